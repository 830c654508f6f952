package exec

import (
	"slices"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// bidirectionalBFS finds the shortest paths between two different nodes by a bidirectional
// breadth-first search, which always widens the side with less to do.
type bidirectionalBFS struct {
	m     *machine
	hop   *hop
	used  *usedRels
	sides [2]searchSide // from the start, and from the end
	// middle holds the nodes where the sides met; each is in the last level of both.
	middle   []types.NodeID
	cursor   cursor
	unseen   []storage.Edge
	examined *int64 // relationships, for PROFILE

	nodes []types.NodeID
	rels  []types.Value
}

type searchSide struct {
	seen   nodeSet
	levels []int // where each level starts in seen.ids
}

func (s *searchSide) depth() int { return len(s.levels) - 1 }

func (s *searchSide) level(depth int) []types.NodeID {
	if depth == s.depth() {
		return s.seen.ids[s.levels[depth]:]
	}
	return s.seen.ids[s.levels[depth]:s.levels[depth+1]]
}

// search reports whether a path of at most longest relationships exists. With
// all, it finds every node in the middle of a shortest one, and otherwise one.
func (s *bidirectionalBFS) search(from, to types.NodeID, longest int, all bool) (bool, error) {
	s.middle = s.middle[:0]
	for i, root := range [2]types.NodeID{from, to} {
		side := &s.sides[i]
		side.seen.clear()
		side.seen.add(root)
		side.levels = append(side.levels[:0], 0)
	}
	sizes := [2]int{s.edgesAt(0), s.edgesAt(1)}
	for length := 0; length < longest && sizes[0] > 0 && sizes[1] > 0; length++ {
		side := 0
		if sizes[1] < sizes[0] {
			side = 1
		}
		if err := s.widen(side, all); err != nil || len(s.middle) > 0 {
			return err == nil, err
		}
		sizes[side] = s.edgesAt(side)
	}
	return false, nil
}

// length returns the length of the paths that search found.
func (s *bidirectionalBFS) length() int { return s.sides[0].depth() + s.sides[1].depth() }

// surroundEnd prepares for mayReachEnd, after a search for all. It widens the end's side to a
// radius, if that is not there yet.
func (s *bidirectionalBFS) surroundEnd(radius int) (err error) {
	end := &s.sides[1]
	for end.depth() < radius && len(end.level(end.depth())) > 0 && err == nil {
		err = s.widen(1, true)
	}
	for depth := range end.depth() {
		slices.Sort(end.level(depth))
	}
	return err
}

// mayReachEnd reports false if a node is known to be more than so many steps from the end.
func (s *bidirectionalBFS) mayReachEnd(n types.NodeID, steps int) bool {
	end := &s.sides[1]
	if steps >= end.depth() || !end.seen.has(n) {
		return steps > end.depth() || end.seen.has(n)
	}
	for depth := steps; depth >= 0; depth-- {
		if _, found := slices.BinarySearch(end.level(depth), n); found {
			return true
		}
	}
	return false
}

// outward returns the route that leads away from a side's root.
func (s *bidirectionalBFS) outward(side int) *route {
	if side == 0 {
		return &s.hop.route
	}
	return &s.hop.back
}

// edgesAt estimates, from a sample, the edges of a side's last level. It is zero
// only if the level is empty or is known to have none.
func (s *bidirectionalBFS) edgesAt(side int) int {
	const sample = 16
	level := s.sides[side].level(s.sides[side].depth())
	edges := 0
	s.m.fetchRuns(level[:min(len(level), sample)], s.outward(side))
	for _, n := range level[:min(len(level), sample)] {
		edges += s.outward(side).runLength(s.m.Graph, n)
	}
	if len(level) <= sample {
		return edges
	}
	return (edges + 1) * len(level) / sample
}

// allows tests a step from a node of a side to one further from its root.
func (s *bidirectionalBFS) allows(side int, inner types.NodeID, rel types.Value, outer types.NodeID) (bool, error) {
	if s.used.has(rel.RelID()) {
		return false, nil
	}
	if side == 1 {
		inner, outer = outer, inner
	}
	return s.hop.allows(s.m, inner, rel, outer)
}

// widen adds a level to one side.
func (s *bidirectionalBFS) widen(side int, all bool) error {
	const together = 16
	own, other, c := &s.sides[side], &s.sides[1-side], &s.cursor
	level := own.level(own.depth())
	own.levels = append(own.levels, len(own.seen.ids))
	plain := s.hop.filter == nil && len(s.used.ids) == 0
	for i, n := range level {
		if i%together == 0 && i > 0 { // edgesAt has fetched the first
			s.m.fetchRuns(level[i:min(i+together, len(level))], s.outward(side))
		}
		for c.start(s.m.Graph, s.outward(side), n); c.next(); {
			edges := c.edges
			if *s.examined += int64(len(edges)); s.hop.ahead != nil {
				s.unseen = leadingOutOf(&own.seen, edges, s.unseen)
				edges = s.unseen
				s.hop.ahead.fetch(s.m, edges)
			}
			for _, e := range edges {
				if own.seen.has(e.Node) {
					continue
				}
				if !plain {
					if ok, err := s.allows(side, n, types.Rel(e.Rel, c.typ), e.Node); err != nil {
						return err
					} else if !ok {
						continue
					}
				}
				own.seen.add(e.Node)
				if other.seen.has(e.Node) {
					if s.middle = append(s.middle, e.Node); !all {
						return nil
					}
				}
			}
		}
		if err := s.m.proceed(len(c.edges)); err != nil {
			return err
		}
	}
	return nil
}

// paths calls visit for each shortest path through the middle that search found,
// with the path in s.nodes and s.rels.
func (s *bidirectionalBFS) paths(visit step) error {
	before, after := s.sides[0].depth(), s.sides[1].depth()
	s.nodes = slices.Grow(s.nodes[:0], before+after+1)[:before+after+1]
	s.rels = slices.Grow(s.rels[:0], before+after)[:before+after]
	for i := range s.sides {
		for depth := range s.sides[i].depth() {
			slices.Sort(s.sides[i].level(depth))
		}
	}
	for _, n := range s.middle {
		s.nodes[before] = n
		if err := s.trace(0, before, visit); err != nil {
			return err
		}
	}
	return nil
}

// trace goes on from the path's node at a depth of one side, toward that side's root.
func (s *bidirectionalBFS) trace(side, depth int, visit step) error {
	switch {
	case depth == 0 && side == 0:
		return s.trace(1, s.sides[1].depth(), visit)
	case depth == 0:
		return visit()
	}
	at, inner, rel := depth, depth-1, depth-1
	if side == 1 {
		at = len(s.rels) - depth
		inner, rel = at+1, at
	}
	own := &s.sides[side]
	var c cursor
	for c.start(s.m.Graph, s.outward(1-side), s.nodes[at]); c.next(); {
		for _, e := range c.edges {
			if !own.seen.has(e.Node) {
				continue
			}
			if _, found := slices.BinarySearch(own.level(depth-1), e.Node); !found {
				continue
			}
			s.nodes[inner], s.rels[rel] = e.Node, types.Rel(e.Rel, c.typ)
			ok, err := s.allows(side, e.Node, s.rels[rel], c.node)
			if ok {
				err = s.trace(side, depth-1, visit)
			}
			if err != nil {
				return err
			}
		}
	}
	return s.m.Guard.Err()
}
