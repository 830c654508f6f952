package exec

import (
	"slices"

	"graphd/internal/types"
)

// serveGoals passes on the trails of one length, and drops the goals that have
// enough or can get no more. It reports whether there was any goal.
func (s *pathSearch) serveGoals(length int, exhausted bool) (bool, error) {
	goals := s.goals
	s.goals = s.goals[:0]
	for _, g := range goals {
		s.cut, s.found = false, 0
		s.passed.clear()
		s.passed.push(s.vertices[g.vertex].node)
		if err := unless(s.list(g.vertex, length, g.wanted), s.enough); err != nil {
			return true, err
		}
		if s.Groups {
			s.found = min(s.found, 1)
		}
		if g.wanted -= s.found; s.Into {
			s.wanted = g.wanted
		}
		if g.wanted > 0 && (s.cut || !exhausted) {
			s.goals = append(s.goals, g)
		}
	}
	return len(goals) > 0, nil
}

// list completes the trail, backwards from a vertex, with so many more relationships.
func (s *pathSearch) list(v int32, length int, wanted int64) error {
	if v == 0 && length == 0 {
		if err := s.complete(wanted); err != nil {
			return err
		}
	}
	wasCut, budget := s.cut, s.work+2*len(s.arcs)+1000
	for a := s.vertices[v].lastArc; a != noArc; a = s.arcs[a].previous {
		if err := s.follow(a, length, wanted); err != nil {
			return err
		}
		// Listing is exponential where the trail so far has cut off the way back to
		// the start. Once it has cost as much as finding that out, find it out.
		if s.work++; budget > 0 && s.work > budget {
			budget = 0
			if distance, ok := s.distanceBack(v); !ok || distance > length {
				s.cut = wasCut || ok
				break
			}
		}
	}
	return s.m.proceed(1)
}

func (s *pathSearch) follow(a int32, length int, wanted int64) error {
	by := &s.arcs[a]
	moves := !by.rel.IsNull()
	if moves {
		if length--; s.blocks(by) {
			return nil
		}
	}
	if s.vertices[by.from].distance > length {
		s.cut = true
		return nil
	}
	if s.steps = append(s.steps, a); moves {
		if s.trail.push(by.rel); s.acyclic {
			s.passed.push(s.vertices[by.from].node)
		}
	}
	err := s.list(by.from, length, wanted)
	if s.steps = s.steps[:len(s.steps)-1]; moves {
		if s.trail.pop(); s.acyclic {
			s.passed.pop()
		}
	}
	return err
}

// blocks reports whether the trail may not go back along an arc that has a relationship.
func (s *pathSearch) blocks(by *arc) bool {
	if s.acyclic {
		return s.passed.has(s.vertices[by.from].node)
	}
	return !s.repeats && s.trail.has(by.rel.RelID())
}

// distanceBack returns a lower bound on the relationships from the start to v that
// avoid the trail, and false if no way does.
func (s *pathSearch) distanceBack(v int32) (int, bool) {
	var seen idSet[uint32]
	seen.add(uint32(v))
	level := []int32{v}
	for distance := 0; len(level) > 0; distance++ {
		var further []int32
		for i := 0; i < len(level); i++ {
			if level[i] == 0 {
				return distance, true
			}
			for a := s.vertices[level[i]].lastArc; a != noArc; a = s.arcs[a].previous {
				if by := s.arcs[a]; !by.rel.IsNull() && !s.blocks(&by) {
					further = append(further, by.from)
				} else if by.rel.IsNull() && seen.add(uint32(by.from)) {
					level = append(level, by.from)
				}
			}
		}
		level = slices.DeleteFunc(further, func(v int32) bool { return !seen.add(uint32(v)) })
	}
	return 0, false
}

// complete offers the trail, which now reaches back to the start.
func (s *pathSearch) complete(wanted int64) error {
	nodes := make([]types.NodeID, 0, len(s.trail.rels)+1)
	rels := make([]types.Value, 0, len(s.trail.rels))
	ends := make([]int, 0, len(s.segments))
	for _, a := range slices.Backward(s.steps) {
		if by := s.arcs[a]; by.rel.IsNull() {
			ends = append(ends, len(rels))
		} else {
			nodes, rels = append(nodes, s.vertices[by.from].node), append(rels, by.rel)
		}
	}
	nodes = append(nodes, s.vertices[s.arcs[s.steps[0]].from].node)
	ok, err := s.offer(nodes, rels, ends)
	if ok {
		s.found++
	} else {
		s.rejected++
	}
	if err == nil && !s.Groups && s.found == wanted {
		return s.enough
	}
	return err
}
