package exec

import (
	"slices"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// reacher passes on each end of a segment's trails once, with its least length, in polynomial time.
//
// A shortest walk repeats no relationship. So a breadth-first search is right about every node that
// it finds far enough away for the lower bound. A nearer node, and the start itself, needs a detour:
// some trail as long as the bound, and then a shortest walk that avoids it.
type reacher struct {
	*traverser
	bidirectional *bidirectionalBFS
	// seen has the nodes that the search has reached before each hop of a repetition.
	seen          []nodeSet
	cursor        cursor
	found, unseen []storage.Edge

	// near has the ends that need a detour, and lengths the shortest found for each, or 0.
	near    []types.NodeID
	lengths map[types.NodeID]int
	open    int            // how many of them a further detour may still matter for
	sought  []types.NodeID // those, and some that were
	settled error
	// walked has, with Repeats, the ends of the detours of each length. How a walk may go on does
	// not depend on the way it came, so one to each is enough.
	walked []nodeSet
}

func newReacher(t *traverser) *reacher {
	r := &reacher{traverser: t, seen: make([]nodeSet, len(t.hops)), settled: new(stop)}
	if t.Repeats {
		r.walked = make([]nodeSet, t.shortest+1)
	}
	r.bidirectional = &bidirectionalBFS{m: t.m, hop: &t.hops[0], used: &t.used, examined: t.m.examinedBy(t.op)}
	t.m.onEnd(func() { r.near, r.sought, r.lengths = emptied(r.near), emptied(r.sought), nil })
	return r
}

func (r *reacher) reach(from types.NodeID) error {
	r.near = r.near[:0]
	if !r.op.Into || r.target == from {
		if r.shortest == 0 {
			if err := r.emit(from, 0); err != nil {
				return err
			}
		} else if !r.Acyclic {
			r.near = append(r.near, from)
		}
	}
	if !r.op.Into || r.target != from {
		err := r.search(from, r.longest, r.ahead, func(end types.NodeID, length int) error {
			if length >= r.shortest {
				return r.emit(end, length)
			}
			r.near = append(r.near, end)
			return nil
		})
		if err != nil {
			return err
		}
	}
	if len(r.near) == 0 {
		return nil
	}
	return r.reachNear(from)
}

// search visits the wanted nodes other than from that are at most so far away, the nearest first.
func (r *reacher) search(from types.NodeID, longest int, ahead *prefetcher, visit func(types.NodeID, int) error) error {
	if !r.op.Into {
		return r.spread(from, longest, ahead, visit)
	}
	length, err := r.distance(from, r.target, longest)
	if length == 0 {
		return err
	}
	return visit(r.target, length)
}

// distance returns the least length from one node to another, or 0.
func (r *reacher) distance(from, to types.NodeID, longest int) (length int, err error) {
	if from == to {
		return 0, nil
	}
	if len(r.hops) == 1 {
		if found, err := r.bidirectional.search(from, to, longest, false); !found {
			return 0, err
		}
		return r.bidirectional.length(), nil
	}
	err = r.spread(from, longest, nil, func(end types.NodeID, depth int) error {
		if end != to {
			return nil
		}
		length = depth
		return r.settled
	})
	return length, unless(err, r.settled)
}

// spread is the breadth-first search. It takes a few nodes at a time, so that the memory of all
// of them is fetched at once.
func (r *reacher) spread(from types.NodeID, longest int, ahead *prefetcher, visit func(types.NodeID, int) error) error {
	const together = 32
	for i := range r.seen {
		r.seen[i].clear()
	}
	r.seen[0].add(from)
	for depth, level := 0, r.seen[0].ids; depth < longest && len(level) > 0; depth++ {
		hop := depth % len(r.hops)
		next := &r.seen[(hop+1)%len(r.hops)]
		known := len(next.ids)
		for nodes := range slices.Chunk(level, together) {
			err := r.discover(nodes, &r.hops[hop], next)
			if err == nil && hop == len(r.hops)-1 {
				err = r.visitFound(depth+1, ahead, visit)
			}
			if err != nil {
				return err
			}
		}
		level = next.ids[known:]
	}
	return nil
}

// discover leaves in r.found an edge to each neighbour of the nodes that is new to seen.
func (r *reacher) discover(nodes []types.NodeID, h *hop, seen *nodeSet) error {
	g, c := r.m.Graph, &r.cursor
	r.m.fetchRuns(nodes, &h.route)
	r.found = r.found[:0]
	for _, n := range nodes {
		for c.start(g, &h.route, n); c.next(); {
			r.unseen = leadingOutOf(seen, c.edges, r.unseen)
			h.ahead.fetch(r.m, r.unseen)
			for _, e := range r.unseen {
				if seen.has(e.Node) || r.used.has(e.Rel) {
					continue
				}
				if ok, err := h.allows(r.m, n, types.Rel(e.Rel, c.typ), e.Node); err != nil {
					return err
				} else if ok {
					seen.add(e.Node)
					r.found = append(r.found, e)
				}
			}
		}
	}
	return r.m.proceed(len(nodes) + len(r.found))
}

func (r *reacher) visitFound(length int, ahead *prefetcher, visit func(types.NodeID, int) error) error {
	for edges := range slices.Chunk(r.found, fetchTogether) {
		ahead.fetch(r.m, edges)
		for _, e := range edges {
			if err := visit(e.Node, length); err != nil {
				return err
			}
		}
		if err := r.m.proceed(len(edges)); err != nil {
			return err
		}
	}
	return nil
}
