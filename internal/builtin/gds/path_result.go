package gds

import (
	"iter"
	"strconv"
	"sync/atomic"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/types"
)

const pathSummary = "$written $millis" + timings

// shortest declares an algorithm that finds paths from one node. They are found as they are
// needed, so a query that stops early does not pay for the rest.
func shortest(name, doc string, find func(*job, *kernel.Graph, uint32) iter.Seq[kernel.Path], options ...option) *algorithm {
	return &algorithm{
		name: name, doc: doc, modes: []mode{stream, mutate, write}, product: fixedLinks, memory: linear(53, 0, 0),
		options: append([]option{sourceNodeOption, weightOption}, options...),
		modeOptions: map[mode][]option{write: {
			flag("writeNodeIds", "Store the path's `nodeIds` beside its `totalCost`."), flag("writeCosts", "Store its `costs` too."),
		}},
		streams: "index sourceNode targetNode totalCost nodeIds costs path", summary: pathSummary,
		run: func(j *job) result {
			paths := find(j, j.graph(), j.node(sourceNodeOption.name))
			r := j.pathLinks(paths)
			r.stream = func() { j.streamPaths(paths) }
			if j.mode == stats { // which reports the time that finding them takes
				r.links(func(_, _ uint32, _ ...value) {})
			}
			return r
		},
	}
}

// pathLinks has a relationship from the start of each path to its end.
func (j *job) pathLinks(paths iter.Seq[kernel.Path]) result {
	r := result{linkKeys: []string{"totalCost"}}
	if j.is("writeNodeIds") {
		r.linkKeys = append(r.linkKeys, "nodeIds")
	}
	if j.is("writeCosts") {
		r.linkKeys = append(r.linkKeys, "costs")
	}
	r.links = func(add func(from, to uint32, values ...value)) {
		for p := range paths {
			values := []value{types.Float(p.Cost())}
			if j.is("writeNodeIds") {
				values = append(values, listOf(j.call, p.Nodes, j.id))
			}
			if j.is("writeCosts") {
				values = append(values, types.FloatList(p.Costs))
			}
			add(p.Nodes[0], p.Nodes[len(p.Nodes)-1], values...)
		}
	}
	return r
}

func (j *job) streamPaths(paths iter.Seq[kernel.Path]) {
	index := 0
	for p := range paths {
		path := j.virtualPath(p.Nodes, "PATH_"+strconv.Itoa(index), p.Costs)
		j.emit(integer(index), j.id(p.Nodes[0]), j.id(p.Nodes[len(p.Nodes)-1]), types.Float(p.Cost()),
			listOf(j.call, p.Nodes, j.id), types.FloatList(p.Costs), path)
		index++
	}
}

// virtualIDs counts the relationships of paths, so that no two are equal.
var virtualIDs atomic.Int64

// virtualPath joins nodes by relationships that are in no graph, each with its cost if there are costs.
// It is null if one of the nodes is not in the database.
func (j *job) virtualPath(nodes []uint32, linkType string, costs []float64) value {
	const linkSize, firstID = 200, 1 << 48 // far from the ids of other virtual entities
	if !j.wants("path") {
		return types.Null
	}
	j.Must(j.Reserve(int64(len(nodes)) * linkSize))
	p := &types.Path{Nodes: make([]value, len(nodes)), Rels: make([]value, len(nodes)-1)}
	for i, u := range nodes {
		node, exists := storedNode(j.Graph, j.view.IDs[u])
		if j.Step(1); !exists {
			return types.Null
		}
		if p.Nodes[i] = types.Node(node); i == 0 {
			continue
		}
		link := &types.Virtual{ID: -firstID - virtualIDs.Add(1), Type: linkType, Start: p.Nodes[i-1], End: p.Nodes[i]}
		if link.Props = emptyMap.Map(); costs != nil {
			link.Props = &types.Map{Keys: costKeys, Values: []value{types.Float(costs[i] - costs[i-1])}}
		}
		p.Rels[i-1] = types.VirtualRel(link)
	}
	return types.PathValue(p)
}

var costKeys = []string{"cost"}

func traversal(name, doc string, depthFirst bool, modes ...mode) *algorithm {
	return &algorithm{
		name: name, doc: doc, modes: modes, product: fixedLinks, memory: linear(13, 0, 0),
		options: []option{
			sourceNodeOption, nodesOption("targetNodes", "Stop at the first of these."),
			longOption("maxDepth", "The most relationships from the source; -1 is no limit.").or(integer(-1)),
		},
		streams: "sourceNode nodeIds path", summary: pathSummary,
		run: func(j *job) result {
			targets, maxDepth := j.nodes("targetNodes"), j.int("maxDepth")
			if depthFirst && len(targets) > 0 { // as in GDS
				maxDepth = -1
			}
			nodes := kernel.Traverse(j.Work, j.graph(), j.node(sourceNodeOption.name), targets, maxDepth, depthFirst)
			return result{
				stream: func() { j.emit(j.id(nodes[0]), listOf(j.call, nodes, j.id), j.virtualPath(nodes, "NEXT", nil)) },
				links: func(add func(from, to uint32, values ...value)) {
					for i, u := range nodes[1:] {
						add(nodes[i], u)
					}
				},
			}
		},
	}
}
