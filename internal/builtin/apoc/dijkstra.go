package apoc

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"graphd/internal/types"
)

func dijkstraProcedure() procedure {
	return procedure{
		name: "algo.dijkstra",
		args: params{
			nodeArg("startNode"), nodeArg("endNode"), textArg("relTypesAndDirections"), textArg("weightPropertyName"),
			optional(param("defaultWeight", types.FloatType), types.Float(math.NaN())), optional(intArg("numberOfWantedPaths"), types.Int(1)),
		},
		columns: params{pathColumn[0], param("weight", types.FloatType)},
		doc: "The lightest paths between two nodes that repeat no node, lightest first. " +
			"A weight that is negative, or missing without a default, is an error.",
		call: dijkstra,
	}
}

// route is a path with its weight.
type route struct {
	branch
	from   *route // whose branch is the parent
	weight float64
}

// routes is a heap, lightest first.
type routes []*route

func (h routes) Len() int           { return len(h) }
func (h routes) Less(i, j int) bool { return h[i].weight < h[j].weight }
func (h routes) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *routes) Push(r any)        { *h = append(*h, r.(*route)) }

func (h *routes) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// router finds light paths to one node.
type router struct {
	*call
	filter   relFilter
	key      types.KeyID
	fallback value
	end      types.NodeID
}

// dijkstra finds paths after the first by Yen's method: each leaves an earlier one
// at some node, by a relationship that no earlier one with the same start took.
func dijkstra(p *proc, args []value) {
	if args[0].IsNull() || args[1].IsNull() {
		return
	}
	r := router{call: p.call, filter: p.parseRelFilter(textOf(args[2])), key: p.Graph.Names().Key(textOf(args[3])), fallback: args[4], end: p.nodeID(args[1])}
	candidates := r.offer(nil, &route{branch: branch{node: p.nodeID(args[0])}}, nil)
	for wanted := args[5].Int(); wanted > 0 && len(candidates) > 0; wanted-- {
		best := candidates[0]
		candidates = candidates[1:]
		if p.yield(best.path(), types.Float(best.weight)); wanted == 1 {
			break
		}
		// Detours from before its own fork were offered by the path that it left.
		for step := best.route; step.depth > best.fork; step = step.from {
			barred := []types.RelID{step.rel}
			if step.from.depth == best.fork {
				barred = append(barred, best.barred...)
			}
			candidates = r.offer(candidates, step.from, barred)
		}
	}
}

// detour is the lightest route that shares its first fork steps with another and
// does not go on by a barred relationship.
type detour struct {
	*route
	fork   int32
	barred []types.RelID
}

// offer adds the detour from root, if there is one, to a list that is sorted by weight.
func (r *router) offer(candidates []detour, root *route, barred []types.RelID) []detour {
	kept := r.held
	found := r.lightest(root, barred)
	if r.releaseTo(kept); found == nil {
		return candidates
	}
	r.hold(int(found.depth) * branchSize)
	at, _ := slices.BinarySearchFunc(candidates, found.weight, func(d detour, w float64) int { return cmp.Compare(d.weight, w) })
	return slices.Insert(candidates, at, detour{found, root.depth, barred})
}

// lightest continues root to the end without returning to a node of it, or gives nil.
func (r *router) lightest(root *route, barred []types.RelID) *route {
	best := map[types.NodeID]float64{}
	for b := root; b != nil; b = b.from {
		best[b.node] = math.Inf(-1)
	}
	for open := (routes{root}); len(open) > 0; {
		at := heap.Pop(&open).(*route)
		if at.node == r.end {
			return at
		}
		if at != root && at.weight > best[at.node] {
			continue
		}
		for edge, t := range r.steps(&r.filter, at.node) {
			weight := at.weight + r.weigh(edge.Rel)
			if known, seen := best[edge.Node]; seen && known <= weight || at == root && slices.Contains(barred, edge.Rel) {
				continue
			}
			best[edge.Node] = weight
			heap.Push(&open, &route{at.extend(edge, t), at, weight})
			r.hold(2 * branchSize)
		}
	}
	return nil
}

func (r *router) weigh(rel types.RelID) float64 {
	weight := r.Graph.RelProp(rel, r.key)
	if weight.IsNull() {
		weight = r.fallback
	}
	if !weight.IsNumber() || math.IsNaN(weight.Number()) || weight.Number() < 0 {
		refuse("a weight must be a number that is not negative, but relationship %d has %s", rel, r.Graph.RelProp(rel, r.key).Brief())
	}
	return weight.Number()
}
