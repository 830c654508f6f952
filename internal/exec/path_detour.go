package exec

import (
	"slices"

	"graphd/internal/types"
)

// reachNear passes on those of the near nodes that some trail of an allowed length ends at. It
// lists the trails of the least such length. From the end of each, any shortest walk that avoids
// it completes a trail, and every longer trail begins with one of them.
func (r *reacher) reachNear(from types.NodeID) error {
	const entrySize = 32
	if err := r.m.Guard.Allow(int64(len(r.near)) * entrySize); err != nil {
		return err
	}
	if len(r.lengths) > keptCapacity || r.lengths == nil {
		r.lengths = map[types.NodeID]int{}
	}
	clear(r.lengths)
	r.sought = r.sought[:0]
	for _, n := range r.near {
		if r.mayBeEnd(n) {
			r.lengths[n], r.sought = 0, append(r.sought, n)
		}
	}
	if r.open = len(r.lengths); r.open == 0 {
		return nil
	}
	for i := range r.walked {
		r.walked[i].clear()
	}
	outer := len(r.used.ids)
	err := unless(r.extendDetour(from, 0), r.settled)
	r.used.ids = r.used.ids[:outer]
	for i := 0; i < len(r.near) && err == nil; i++ {
		if length := r.lengths[r.near[i]]; length > 0 {
			err = r.emit(r.near[i], length)
		}
	}
	return err
}

// mayBeEnd rules out a node that no relationship of the last hop leads to.
func (r *reacher) mayBeEnd(n types.NodeID) bool {
	return r.hops[len(r.hops)-1].back.runLength(r.m.Graph, n) > 0
}

// extendDetour goes on from the end of a trail of some length, whose relationships are in r.used.
func (r *reacher) extendDetour(at types.NodeID, length int) error {
	if r.Repeats && !r.walked[length].add(at) {
		return nil
	}
	if length == r.shortest {
		return r.completeDetour(at)
	}
	h := &r.hops[length%len(r.hops)]
	var c cursor
	for c.start(r.m.Graph, &h.route, at); c.next(); {
		for _, e := range c.edges {
			if c.skips(e) || r.used.has(e.Rel) {
				continue
			}
			ok, err := h.allows(r.m, at, types.Rel(e.Rel, c.typ), e.Node)
			if ok {
				before := len(r.used.ids)
				if !r.Repeats {
					r.used.ids = append(r.used.ids, e.Rel)
				}
				err = r.extendDetour(e.Node, length+1)
				r.used.ids = r.used.ids[:before]
			}
			if err != nil {
				return err
			}
		}
	}
	return r.m.proceed(1)
}

// completeDetour notes the near nodes that a trail of the least length leads on to.
func (r *reacher) completeDetour(at types.NodeID) error {
	const few = 4 // nodes, which are quicker to search for one by one
	err := r.noteDetour(at, 0)
	left := r.longest - r.shortest
	switch {
	case err != nil || left == 0:
		return err
	case r.open > few || len(r.hops) > 1:
		return r.spread(at, left, nil, r.noteDetour)
	}
	r.sought = slices.DeleteFunc(r.sought, func(n types.NodeID) bool { return !r.isOpen(r.lengths[n]) })
	for _, n := range r.sought {
		limit := left
		if best := r.lengths[n]; best > 0 {
			limit = best - r.shortest - 1
		}
		further, err := r.distance(at, n, limit)
		if further > 0 {
			err = r.noteDetour(n, further)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// isOpen reports whether a node that has been reached by this length, or not at all, needs more search.
func (r *reacher) isOpen(length int) bool { return length == 0 || r.Measures && length > r.shortest }

func (r *reacher) noteDetour(end types.NodeID, further int) error {
	length := r.shortest + further
	if best, isNear := r.lengths[end]; isNear && r.isOpen(best) && (best == 0 || length < best) {
		if r.lengths[end] = length; !r.isOpen(length) {
			r.open--
		}
	}
	if r.open == 0 {
		return r.settled
	}
	return nil
}
