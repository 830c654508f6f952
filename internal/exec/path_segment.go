package exec

import (
	"math"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/types"
)

// hop is a compiled planner.Hop.
type hop struct {
	route, back   route
	from, rel, to int
	filter        expr.Predicate
	ahead         *prefetcher // for filter
}

// allows tests one step against the hop's filter.
func (h *hop) allows(m *machine, from types.NodeID, rel types.Value, to types.NodeID) (bool, error) {
	if h.filter == nil {
		return true, nil
	}
	h.bind(m, from, rel, to)
	return h.filter(m.Frame)
}

func (h *hop) bind(m *machine, from types.NodeID, rel types.Value, to types.NodeID) {
	m.row[h.from], m.row[h.rel], m.row[h.to] = types.Node(from), rel, types.Node(to)
}

// segment is a compiled planner.Segment.
type segment struct {
	*planner.Segment
	hops   []hop
	filter expr.Predicate
	folds  []*fold
	// shortest and longest bound its length, in relationships.
	shortest, longest int
}

func (c *compiler) segment(op *planner.Segment) *segment {
	s := &segment{Segment: op, filter: c.predicate(op.Filter)}
	for _, h := range op.Hops {
		r := c.route(h.Route)
		s.hops = append(s.hops, hop{r, r.reversed(), h.From.ID, h.Rel.ID, h.To.ID, c.predicate(h.Filter), c.prefetcher(h.OfTo, h.OfRel, 0)})
	}
	for i := range op.Folds {
		s.folds = append(s.folds, c.fold(&op.Folds[i]))
	}
	// No trail is longer than there can be relationships.
	length := func(repetitions int64) int { return int(min(repetitions, math.MaxUint32)) * len(s.hops) }
	s.shortest, s.longest = length(op.Min), length(op.Max)
	if op.Max == ast.Unbounded {
		s.longest = length(math.MaxUint32)
	}
	return s
}

// allowsRepetition tests the repetition that starts at the front of nodes and rels.
func (s *segment) allowsRepetition(m *machine, nodes []types.NodeID, rels []types.Value) (bool, error) {
	if s.filter == nil {
		return true, nil
	}
	for i := range s.hops {
		s.hops[i].bind(m, nodes[i], rels[i], nodes[i+1])
	}
	return s.filter(m.Frame)
}

// bind sets the segment's variables from its part of a trail, in the order of travel.
func (s *segment) bind(m *machine, nodes []types.NodeID, rels []types.Value) {
	if s.Rel != nil {
		m.row[s.Rel.ID] = rels[0]
	}
	if s.Rels != nil {
		list := slices.Clone(rels)
		if s.Reversed {
			slices.Reverse(list)
		}
		m.row[s.Rels.ID] = types.EntityList(list)
	}
	s.bindGroups(m, nodes, rels)
}

func (s *segment) bindGroups(m *machine, nodes []types.NodeID, rels []types.Value) {
	if s.Interior != nil {
		items := make([]types.Value, max(len(nodes)-2, 0))
		for i := range items {
			items[i] = types.Node(nodes[i+1])
		}
		m.row[s.Interior.ID] = types.EntityList(items)
	}
	for _, list := range s.Lists {
		items := make([]types.Value, len(rels)/len(s.hops))
		for i := range items {
			switch at := i*len(s.hops) + list.Offset; {
			case list.OfRels && s.Reversed:
				items[i] = rels[len(rels)-1-at]
			case list.OfRels:
				items[i] = rels[at]
			case s.Reversed:
				items[i] = types.Node(nodes[len(rels)-at])
			default:
				items[i] = types.Node(nodes[at])
			}
		}
		m.row[list.Sym.ID] = types.EntityList(items)
	}
}

// relStack is the relationships of a growing trail, with a quick test for membership.
type relStack struct {
	rels []types.Value
	deep map[types.RelID]bool // those beyond the first searchedRels
}

const searchedRels = 32

func (s *relStack) push(rel types.Value) {
	if len(s.rels) >= searchedRels {
		if s.deep == nil {
			s.deep = map[types.RelID]bool{}
		}
		s.deep[rel.RelID()] = true
	}
	s.rels = append(s.rels, rel)
}

func (s *relStack) pop() {
	last := len(s.rels) - 1
	if last >= searchedRels {
		delete(s.deep, s.rels[last].RelID())
	}
	s.rels = s.rels[:last]
}

func (s *relStack) has(id types.RelID) bool {
	for i := range min(len(s.rels), searchedRels) {
		if s.rels[i].RelID() == id {
			return true
		}
	}
	return len(s.rels) > searchedRels && s.deep[id]
}

func (s *relStack) clear() { s.rels, s.deep = emptied(s.rels), nil }

// nodeStack is relStack for nodes, which must all differ.
type nodeStack struct {
	nodes []types.NodeID
	deep  map[types.NodeID]bool
}

func (s *nodeStack) push(n types.NodeID) {
	if len(s.nodes) >= searchedRels {
		if s.deep == nil {
			s.deep = map[types.NodeID]bool{}
		}
		s.deep[n] = true
	}
	s.nodes = append(s.nodes, n)
}

func (s *nodeStack) pop() {
	last := len(s.nodes) - 1
	if last >= searchedRels {
		delete(s.deep, s.nodes[last])
	}
	s.nodes = s.nodes[:last]
}

func (s *nodeStack) has(n types.NodeID) bool {
	return slices.Contains(s.nodes[:min(len(s.nodes), searchedRels)], n) || len(s.nodes) > searchedRels && s.deep[n]
}

func (s *nodeStack) clear() { s.nodes, s.deep = emptied(s.nodes), nil }
