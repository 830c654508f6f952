package exec

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// pathSearch finds the trails of any pattern in order of length. A breadth-first
// search over pairs of a node and a place in the pattern finds all walks. For each
// length in turn, the trails among them are then listed backwards from their end,
// with the distance from the start pruning the way.
type pathSearch struct {
	*selector
	held   account
	target types.NodeID
	// wanted is how many paths, or lengths, each end needs. With Into it is counted down.
	wanted int64
	// guide, if set, knows which nodes are too far from the target for a trail of limit steps.
	guide *bidirectionalBFS
	limit int
	// repeated counts the segments whose length may vary.
	repeated int

	numbers  map[place]int32
	vertices []vertex // in order of distance; the start is first
	arcs     []arc
	expanded int // vertices whose arcs are known
	goals    []goal
	cursor   cursor

	// The trail being listed, from its end backwards.
	trail  relStack
	passed nodeStack // its nodes, if it must be acyclic
	steps  []int32   // its arcs
	cut    bool      // some trail was given up only for being too long
	work   int
	found  int64

	rejected int // trails, by their check
	folding  *foldStates
}

// place is a node together with how much of the pattern has been matched.
type place struct {
	node                types.NodeID
	segment, hop, count uint32
	state               uint32 // see foldStates
}

type vertex struct {
	place
	distance int
	lastArc  int32 // into it, or noArc
}

// arc leads to a vertex, along a relationship or, if that is null, from the end of
// one segment to the start of the next.
type arc struct {
	rel            types.Value
	from, previous int32
}

const noArc = -1

// longestWalk bounds the recursion of list, where the size of the graph does not.
const longestWalk = 500_000

// goal is a vertex at the end of the pattern, and how many more paths or lengths it needs.
type goal struct {
	vertex int32
	wanted int64
}

func newPathSearch(sel *selector) *pathSearch {
	s := &pathSearch{selector: sel, held: account{m: sel.m}}
	for _, seg := range sel.segments {
		if seg.Min != seg.Max {
			s.repeated++
		}
	}
	sel.m.onEnd(func() {
		s.clear()
		s.folding = nil
	})
	return s
}

func (s *pathSearch) clear() {
	s.numbers, s.expanded = nil, 0
	s.vertices, s.arcs, s.goals = emptied(s.vertices), emptied(s.arcs), emptied(s.goals)
	s.trail.clear()
	s.passed.clear()
	s.steps = s.steps[:0]
	s.held.release()
}

// run passes on the trails that have from shortest to longest relationships.
func (s *pathSearch) run(from, to types.NodeID, shortest, longest int, guide *bidirectionalBFS) (err error) {
	s.clear()
	s.numbers, s.target, s.guide, s.limit = map[place]int32{}, to, guide, longest
	if err := s.reach(place{node: from}, 0, arc{from: noArc}); err != nil {
		return err
	}
	for length := 0; ; length++ {
		switch {
		case s.shouldFold():
			s.startFolding()
			return s.run(from, to, max(shortest, length), longest, guide)
		case length > longestWalk && s.repeats:
			return types.Errorf(types.ExecutionFailed, "", "A path selector cannot search walks of more than %d relationships", longestWalk)
		}
		exhausted, met := s.expanded == len(s.vertices), false
		if length >= shortest {
			met, err = s.serveGoals(length, exhausted)
		}
		if err != nil || length == longest || len(s.goals) == 0 && (exhausted || s.Into && met) {
			return err
		}
		for end := len(s.vertices); s.expanded < end; s.expanded++ {
			if err := s.expand(int32(s.expanded)); err != nil {
				return err
			}
		}
	}
}

// reach records an arc to a place, and what follows from being there.
func (s *pathSearch) reach(p place, distance int, by arc) error {
	const vertexSize, arcSize = 96, 40
	v, known := s.numbers[p]
	if !known {
		v = int32(len(s.vertices))
		s.numbers[p] = v
		s.vertices = append(s.vertices, vertex{p, distance, noArc})
	}
	if by.from != noArc {
		by.previous, s.vertices[v].lastArc = s.vertices[v].lastArc, int32(len(s.arcs))
		s.arcs = append(s.arcs, by)
	}
	if known {
		return s.held.charge(arcSize)
	}
	if err := s.held.charge(vertexSize + arcSize); err != nil {
		return err
	}
	if int(p.segment) == len(s.segments) {
		s.addGoal(v, p.node)
		return nil
	}
	if ok, err := s.mayLeaveSegment(p); !ok {
		return err
	}
	return s.reach(place{node: p.node, segment: p.segment + 1}, distance, arc{from: v})
}

func (s *pathSearch) addGoal(v int32, node types.NodeID) {
	wanted := s.wanted
	if s.folding != nil {
		if left, known := s.folding.wanted[node]; known {
			wanted = left
		}
	}
	if wanted > 0 {
		s.goals = append(s.goals, goal{v, wanted})
	}
}

func (s *pathSearch) mayLeaveSegment(p place) (bool, error) {
	i := int(p.segment)
	if p.hop != 0 || int64(p.count) < s.segments[i].Min || s.Into && i == len(s.segments)-1 && p.node != s.target {
		return false, nil
	}
	if s.junctions[i] == nil {
		return true, nil
	}
	s.m.row[s.Junctions[i].Node.ID] = types.Node(p.node)
	return s.junctions[i](s.m.Frame)
}

// after returns where in the pattern one more relationship leads, if there may be one.
func (s *pathSearch) after(p place) (place, bool) {
	if int(p.segment) == len(s.segments) {
		return p, false
	}
	seg := s.segments[p.segment]
	if p.hop == 0 && int64(p.count) == seg.Max {
		return p, false
	}
	if p.hop++; int(p.hop) == len(seg.hops) {
		// Counting past the minimum multiplies the places. If this is the only
		// segment that varies, the bound on the whole length does the same job.
		if p.hop = 0; int64(p.count) < seg.Min || seg.Max != ast.Unbounded && s.repeated > 1 {
			p.count++
		}
	}
	return p, true
}

func (s *pathSearch) expand(v int32) error {
	from := s.vertices[v]
	to, ok := s.after(from.place)
	if !ok || !s.repeats && from.distance > s.m.Graph.RelCount() {
		return nil
	}
	h, c := &s.segments[from.segment].hops[from.hop], &s.cursor
	for c.start(s.m.Graph, &h.route, from.node); c.next(); {
		for _, e := range c.edges {
			if c.skips(e) || s.guide != nil && !s.guide.mayReachEnd(e.Node, s.limit-from.distance-1) {
				continue
			}
			rel := types.Rel(e.Rel, c.typ)
			ok, err := h.allows(s.m, from.node, rel, e.Node)
			if ok {
				to.state, ok, err = s.stateAfter(from.place, rel, e.Node)
			}
			if to.node = e.Node; ok {
				err = s.reach(to, from.distance+1, arc{rel: rel, from: v})
			}
			if err != nil {
				return err
			}
		}
	}
	return s.m.proceed(1)
}
