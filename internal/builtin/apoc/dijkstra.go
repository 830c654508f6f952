package apoc

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"graphd/internal/builtin/procedures"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func algoProcedures() []procedure {
	return []procedure{{
		name: "algo.dijkstra",
		args: params{
			nodeArg("startNode"), nodeArg("endNode"), textArg("relTypesAndDirections"), textArg("weightPropertyName"),
			optional(param("defaultWeight", types.FloatType), types.Float(math.NaN())), optional(intArg("numberOfWantedPaths"), types.Int(1)),
		},
		columns: params{pathColumn[0], param("weight", types.FloatType)},
		doc: "The lightest paths between two nodes that repeat no node, lightest first. " +
			"A weight that is negative, or missing without a default, is an error.",
		call: dijkstra,
	}}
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
	graph    *storage.Graph
	filter   relFilter
	key      types.KeyID
	fallback value
	end      types.NodeID
	held     holding
}

// dijkstra finds paths after the first by Yen's method: each leaves an earlier one
// at some node, by a relationship that no earlier one with the same start took.
func dijkstra(ctx *procedures.Context, args []value, yield procedures.Yield) error {
	if args[0].IsNull() || args[1].IsNull() {
		return nil
	}
	if err := storedNodes(ctx, args[0], args[1]); err != nil {
		return err
	}
	names, wanted := ctx.Graph.Names(), args[5].Int()
	r := router{
		graph: ctx.Graph, filter: parseRelFilter(names, textOf(args[2])), key: names.Key(textOf(args[3])),
		fallback: args[4], end: args[1].NodeID(), held: holding{guard: ctx.Guard},
	}
	defer r.held.release()
	var candidates []detour
	err := r.offer(&candidates, &route{branch: branch{node: args[0].NodeID()}}, nil)
	for ; err == nil && wanted > 0 && len(candidates) > 0; wanted-- {
		best := candidates[0]
		candidates = candidates[1:]
		if err = yield([]value{best.path(), types.Float(best.weight)}); wanted == 1 {
			break
		}
		// Detours from before its own fork were offered by the path that it left.
		for step := best.route; err == nil && step.depth > best.fork; step = step.from {
			barred := []types.RelID{step.rel}
			if step.from.depth == best.fork {
				barred = append(barred, best.barred...)
			}
			err = r.offer(&candidates, step.from, barred)
		}
	}
	return err
}

// detour is the lightest route that shares its first fork steps with another and
// does not go on by a barred relationship.
type detour struct {
	*route
	fork   int32
	barred []types.RelID
}

// offer adds the detour from root, if there is one, to a list that is sorted by weight.
func (r *router) offer(candidates *[]detour, root *route, barred []types.RelID) error {
	kept := r.held.bytes
	found, err := r.lightest(root, barred)
	if found == nil {
		return cmp.Or(err, r.held.reach(kept))
	}
	at, _ := slices.BinarySearchFunc(*candidates, found.weight, func(d detour, w float64) int { return cmp.Compare(d.weight, w) })
	*candidates = slices.Insert(*candidates, at, detour{found, root.depth, barred})
	return r.held.reach(kept + int64(found.depth)*branchSize)
}

// lightest continues root to the end without returning to a node of it, or gives nil.
func (r *router) lightest(root *route, barred []types.RelID) (*route, error) {
	best := map[types.NodeID]float64{}
	for b := root; b != nil; b = b.from {
		best[b.node] = math.Inf(-1)
	}
	for open := (routes{root}); len(open) > 0; {
		at := heap.Pop(&open).(*route)
		if at.node == r.end {
			return at, nil
		}
		if at != root && at.weight > best[at.node] {
			continue
		}
		for edge, t := range r.filter.steps(r.graph, at.node) {
			weight, err := r.weigh(edge.Rel)
			if err != nil {
				return nil, err
			}
			weight += at.weight
			if known, seen := best[edge.Node]; seen && known <= weight || at == root && slices.Contains(barred, edge.Rel) {
				continue
			}
			best[edge.Node] = weight
			heap.Push(&open, &route{at.extend(edge, t), at, weight})
			if err := r.held.add(2 * branchSize); err != nil {
				return nil, err
			}
		}
	}
	return nil, nil
}

func (r *router) weigh(rel types.RelID) (float64, error) {
	weight := r.graph.RelProp(rel, r.key)
	if weight.IsNull() {
		weight = r.fallback
	}
	if !weight.IsNumber() || math.IsNaN(weight.Number()) || weight.Number() < 0 {
		return 0, refuse("a weight must be a number that is not negative, but relationship %d has %s", rel, r.graph.RelProp(rel, r.key).Brief())
	}
	return weight.Number(), nil
}
