package apoc

import (
	"iter"
	"slices"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// levels are the nodes that are first reached at each hop, in order of id. They end at the last that is not empty.
type levels struct {
	*proc
	start value
	hops  int64
	nodes [][]value
}

func neighborProcedures() []procedure {
	declare := func(name string, column types.Arg, doc string, report func(l levels)) procedure {
		return procedure{
			name: "neighbors." + name, args: params{nodeArg("node"), optionalText("relTypes", ""), optionalInt("distance", 1)},
			columns: params{column}, doc: doc,
			call: func(p *proc, args []value) {
				if !args[0].IsNull() && args[1].Str() != "" && args[2].Int() > 0 {
					report(p.spread(args[0], p.parseRelFilter(args[1].Str()), args[2].Int()))
				}
			},
		}
	}
	return []procedure{
		declare("athop", nodeColumn[0], "The nodes that are first reached after so many hops. As in APOC, an empty filter gives no rows.",
			func(l levels) { l.yieldEach(l.at(l.hops - 1)) }),
		declare("athop.count", intArg("value"), "The number of those.", func(l levels) { l.yield(integer(len(l.at(l.hops - 1)))) }),
		declare("tohop", nodeColumn[0], "The other nodes within so many hops.", func(l levels) { l.yieldEach(l.within()) }),
		declare("tohop.count", intArg("value"), "The number of those.", func(l levels) { l.yield(integer(len(l.within()))) }),
		declare("byhop", param("nodes", nodesType), "A row for each hop, with the nodes that it first reaches.", func(l levels) {
			for hop := range l.hops {
				l.yield(types.List(l.at(hop)))
			}
		}),
		declare("byhop.count", listArg("value"), "The numbers of those, as a list.", func(l levels) {
			l.yield(l.generate(l.hops, func(hop int) value { return integer(len(l.at(int64(hop)))) }))
		}),
	}
}

func (l levels) at(hop int64) []value {
	if hop < int64(len(l.nodes)) {
		return l.nodes[hop]
	}
	return nil
}

func (l levels) within() []value {
	return sortStable(l.call, filter(l.call, slices.Concat(l.nodes...), func(n value) bool { return n.NodeID() != l.start.NodeID() }), types.Order)
}

// spread counts the start as reached at the first hop if it has a loop, as APOC does.
func (p *proc) spread(start value, f relFilter, hops int64) levels {
	l, seen := levels{proc: p, start: start, hops: hops}, map[types.NodeID]bool{}
	for frontier := []value{p.stored(types.KindNode, start)}; len(frontier) > 0 && int64(len(l.nodes)) < hops; {
		var next []value
		for _, node := range frontier {
			for edge := range p.steps(&f, node.NodeID()) {
				if !seen[edge.Node] {
					p.hold(2 * entrySize)
					seen[edge.Node], next = true, append(next, types.Node(edge.Node))
				}
			}
		}
		frontier = sortStable(p.call, next, types.Order)
		seen[start.NodeID()], l.nodes = true, append(l.nodes, frontier)
	}
	return l
}

func algoProcedures() []procedure {
	return []procedure{
		dijkstraProcedure(),
		{
			name: "algo.allSimplePaths", args: params{nodeArg("startNode"), nodeArg("endNode"), textArg("relTypesAndDirections"), intArg("maxNodes")},
			columns: pathColumn, doc: "The paths between two nodes that repeat no node, of at most so many relationships.", call: simplePaths,
		},
		{
			name: "algo.cover", args: params{anyArg("nodes")}, columns: relColumn, doc: "The relationships between some nodes.",
			call: func(p *proc, args []value) { p.yieldEach(p.cover(p.resolve(types.KindNode, args[0]))) },
		},
	}
}

func simplePaths(p *proc, args []value) {
	if args[0].IsNull() || args[1].IsNull() {
		return
	}
	options := fields{
		"relationshipFilter": args[2], "maxLevel": types.Int(max(0, coalesce(args[3], types.Int(0)).Int())), "terminatorNodes": args[1],
		"uniqueness": types.String("NODE_PATH"), "bfs": types.False, "filterStartNode": types.True,
	}
	expanding(false, (*branch).path)(p, []value{args[0], types.MapOf(options)})
}

// cycles yields, for each node and each of its next nodes, one shortest way back.
func cycles(p *proc, args []value) {
	options := p.config(args[1])
	forward, depth := relFilter{}, options.number("maxDepth", -1, -1)
	for name := range options.set("relTypes") {
		forward.hops = append(forward.hops, hop{p.Graph.Names().Type(name), storage.Out})
	}
	forward.anyType[storage.Out] = len(forward.hops) == 0
	for _, start := range p.resolve(types.KindNode, args[0]) {
		tried, mark := map[types.NodeID]bool{}, p.held
		for edge, t := range p.steps(&forward, start.NodeID()) {
			if tried[edge.Node] {
				continue
			}
			tried[edge.Node] = true
			first := (&branch{node: start.NodeID()}).extend(edge, t)
			for b := range p.breadthFirst(&first, &forward, depth) {
				if b.node == start.NodeID() {
					p.yield(b.path())
					break
				}
			}
			p.releaseTo(mark)
		}
	}
}

// breadthFirst yields one shortest continuation of a branch to each node, of at most so many steps unless that is negative.
func (c *call) breadthFirst(root *branch, f *relFilter, steps int64) iter.Seq[*branch] {
	return func(yield func(*branch) bool) {
		seen := map[types.NodeID]bool{root.node: true}
		for queue := []*branch{root}; len(queue) > 0 && yield(queue[0]); queue = queue[1:] {
			if int64(queue[0].depth-root.depth) == steps {
				continue
			}
			for edge, t := range c.steps(f, queue[0].node) {
				if !seen[edge.Node] {
					c.hold(2 * branchSize)
					seen[edge.Node], queue = true, append(queue, new(queue[0].extend(edge, t)))
				}
			}
		}
	}
}
