package exec

import (
	"graphd/internal/builtin/schema"
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/types"
)

// selection is a compiled planner.Shortest.
type selection struct {
	*planner.Shortest
	segments  []*segment
	junctions []expr.Predicate
	longest   int
	parameter expr.Expr
	// The modes are those of each segment.
	repeats, acyclic, hasFolds bool
}

// selector passes on the selected paths of a pattern, in one machine.
type selector struct {
	*selection
	m                *machine
	next             step
	count            int64
	check            *pipeline
	passed           bool // set by check
	bidirectionalBFS *bidirectionalBFS
	search           *pathSearch
	enough           error
}

func (c *compiler) shortest(op *planner.Shortest) operator {
	sel := &selection{Shortest: op, parameter: c.expr(op.CountParameter), repeats: op.Segments[0].Repeats, acyclic: op.Segments[0].Acyclic}
	for i := range op.Segments {
		seg := c.segment(&op.Segments[i])
		sel.segments = append(sel.segments, seg)
		sel.junctions = append(sel.junctions, c.predicate(op.Junctions[i].Filter))
		sel.longest += seg.longest
		sel.hasFolds = sel.hasFolds || len(seg.folds) > 0
	}
	check := c.pipeline(op.Check)
	return func(m *machine, next step) stage {
		s := &selector{selection: sel, m: m, next: next, enough: new(stop)}
		s.check = check.build(m, func() error {
			s.passed = true
			return nil
		})
		s.bidirectionalBFS = &bidirectionalBFS{m: m, hop: &sel.segments[0].hops[0], used: &usedRels{}, examined: m.examinedBy(op)}
		s.search = newPathSearch(s)
		return stage{push: s.push}
	}
}

func (s *selector) push() error {
	from, ok := storedNode(s.m.row[s.From.ID])
	var to types.NodeID
	if ok && s.Into {
		to, ok = storedNode(s.m.row[s.To.ID])
	}
	if !ok {
		return nil
	}
	switch err := s.begin(); {
	case err != nil:
		return err
	case s.Function && from == to && s.segments[0].shortest > 0:
		for _, sym := range []*planner.Symbol{s.segments[0].Rels, s.segments[0].Rel} {
			if sym != nil {
				s.m.row[sym.ID] = types.List(nil) // for a path that is never seen
			}
		}
		return s.next()
	case s.Bidirectional && from != to:
		return s.bidirectional(from, to)
	}
	s.search.wanted = s.count
	return s.search.run(from, to, 0, s.longest, nil)
}

// begin prepares for the searches of one row.
func (s *selector) begin() error {
	if s.count, s.search.rejected, s.search.folding = s.Count, 0, nil; s.parameter == nil {
		return nil
	}
	switch v, err := s.parameter(s.m.Frame); {
	case err != nil:
		return err
	case v.Kind() != types.KindInt:
		return types.Errorf(types.TypeError, "InvalidArgumentType", "The count of a path selector must be an integer, got: %s", v.Brief())
	case v.Int() <= 0:
		return types.Errorf(schema.InvalidArguments, types.Status("22003 22N02"), "Count requires positive integer argument, got `%d`", v.Int())
	default:
		s.count = v.Int()
		return nil
	}
}

// bidirectional finds the distance by meeting in the middle. A shortest walk between two
// different nodes repeats no relationship, so if one is wanted, any that passes the check will do.
func (s *selector) bidirectional(from, to types.NodeID) error {
	simple := s.count == 1 && s.segments[0].shortest <= 1
	found, err := s.bidirectionalBFS.search(from, to, s.longest, !simple || s.Groups || len(s.Check) > 0)
	if !found {
		return err
	}
	length := s.bidirectionalBFS.length()
	if simple {
		if done, err := s.offerShortest(); done || err != nil {
			return err
		}
		length++
	}
	return s.lengthByLength(from, to, max(length, s.segments[0].shortest))
}

// offerShortest is not done if the check rejects them all, for a longer one may pass.
func (s *selector) offerShortest() (done bool, err error) {
	err = s.bidirectionalBFS.paths(func() error {
		ok, err := s.offer(s.bidirectionalBFS.nodes, s.bidirectionalBFS.rels, []int{len(s.bidirectionalBFS.rels)})
		if done = done || ok; ok && err == nil && !s.Groups {
			return s.enough
		}
		return err
	})
	return done, unless(err, s.enough)
}

// lengthByLength searches for the trails of one length at a time, and only among the nodes
// that are near enough to the end. After a few lengths it searches them all at once, which
// alone can tell that there are no more.
func (s *selector) lengthByLength(from, to types.NodeID, length int) (err error) {
	const tries = 3
	s.search.wanted = s.count
	for try := 0; try <= tries && length <= s.longest && s.search.wanted > 0 && err == nil; try, length = try+1, length+1 {
		if try == tries {
			return s.search.run(from, to, length, s.longest, nil)
		}
		if err = s.bidirectionalBFS.surroundEnd(length / 2); err == nil {
			err = s.search.run(from, to, length, length, s.bidirectionalBFS)
		}
	}
	return err
}

// offer passes on a trail, unless a test that needs all of it rejects it. Segment
// i ends after ends[i] relationships.
func (s *selector) offer(nodes []types.NodeID, rels []types.Value, ends []int) (bool, error) {
	start := 0
	for i, seg := range s.segments {
		end := ends[i]
		if end-start > seg.longest {
			return false, nil
		}
		for at := start; at < end && seg.filter != nil; at += len(seg.hops) {
			if ok, err := seg.allowsRepetition(s.m, nodes[at:], rels[at:]); !ok {
				return false, err
			}
		}
		seg.bind(s.m, nodes[start:end+1], rels[start:end])
		s.m.row[s.Junctions[i].Node.ID] = types.Node(nodes[end])
		start = end
	}
	s.passed = false
	if err := s.check.run(); err != nil || !s.passed {
		return false, err
	}
	return true, s.next()
}

func distinctEnds(op *planner.DistinctEnds) operator {
	return func(m *machine, next step) stage {
		return stage{push: func() error {
			if m.row[op.From.ID] == m.row[op.To.ID] {
				return errSameEnds()
			}
			return next()
		}}
	}
}

func errSameEnds() error {
	return &types.Error{
		Class: types.ExecutionFailed, Detail: types.Status("51N23"),
		Msg:  "The shortest path algorithm does not work when the start and end nodes are the same",
		Hint: "Exclude such rows with WHERE a <> b, allow a length of 0, or use SHORTEST 1 to find a cycle",
	}
}
