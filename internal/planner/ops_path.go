package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
)

// Hop is one relationship of a repeated pattern. Its symbols hold the
// relationship and its ends while Filter, which reads no other hop, is tested.
type Hop struct {
	Route
	From, Rel, To *Symbol
	Filter        ast.Expr
	OfRel, OfTo   Uses // by Filter
}

// GroupList is the list that a variable of a quantified group has outside it:
// from each repetition, the node or relationship at Offset, counted from the left.
type GroupList struct {
	Sym    *Symbol
	Offset int
	OfRels bool
}

// Segment is a pattern repeated from Min to Max times. Hops is in the order of
// travel, which is from right to left if Reversed; what it binds is not.
type Segment struct {
	Hops     []Hop
	Min, Max int64 // Max may be ast.Unbounded
	Reversed bool
	// Filter reads several hops, and is tested for each whole repetition.
	Filter ast.Expr
	// Rels is the list of all its relationships, or nil if nothing reads it.
	Rels  *Symbol
	Lists []GroupList
	// Measures says that Rels holds only the number of relationships.
	Measures bool
	// Nodes, if set, is the list of all its nodes, from left to right.
	Nodes *Symbol
	// Rel is set, instead of Rels, if the segment is one plain relationship.
	Rel *Symbol
	// Repeats lets it use a relationship twice. Acyclic keeps it from passing a node twice.
	Repeats, Acyclic bool
	// Interior, if set, is the list of its nodes without the two ends, in no order.
	Interior *Symbol
	// Folds allows giving up a trail whose beginning fails one of them. It is empty if Reversed.
	Folds []Fold
}

// Fold is an allReduce over entities of a segment, with an empty list in their place.
type Fold struct {
	Reduce *ast.Reduce
	// First says that the list begins with the segment's first node. Then come the entities that
	// Hops picks from each repetition.
	First bool
	Hops  []struct{ From, Rel, To bool }
}

func (s *Segment) flow(f *flow) {
	var inner []*Symbol
	for _, hop := range s.Hops {
		inner = append(inner, hop.From, hop.Rel, hop.To)
	}
	f.without(inner, func() {
		for _, hop := range s.Hops {
			f.expr(hop.Filter)
		}
		f.expr(s.Filter)
	})
	for _, fold := range s.Folds {
		f.expr(fold.Reduce)
	}
	f.bind(s.Rels, s.Rel, s.Nodes, s.Interior)
	for _, list := range s.Lists {
		f.bind(list.Sym)
	}
}

// Traverse binds each trail from From that fits its segment.
type Traverse struct {
	estimated
	Segment
	From, To *Symbol
	Into     bool
	Unique   []Used
	// Avoid holds nodes, and lists of them, that no trail need pass through.
	Avoid []*Symbol
	// Bidirectional, with Into and one hop, allows skipping the nodes that are too far from To.
	Bidirectional bool
	// Distinct allows passing on each To only once for each input row, by its shortest trail.
	Distinct bool
	OfTo     Uses
}

func (o *Traverse) flow(f *flow) {
	f.read(o.From)
	f.used(o.Unique)
	f.read(o.Avoid...)
	o.Segment.flow(f)
	f.readOrBind(o.Into, o.To)
}

// Junction is the node that follows a segment of a Shortest.
type Junction struct {
	Node   *Symbol
	Filter ast.Expr
}

// Shortest binds, for each To, the shortest trails from From that fit its
// segments and pass Check: Count of them or, with Groups, all of Count lengths.
type Shortest struct {
	estimated
	From, To       *Symbol
	Into           bool
	Segments       []Segment
	Junctions      []Junction // one for each segment; the last holds To
	Check          Pipeline   // sees all that the search binds; passes one row or none
	Count          int64
	CountParameter ast.Expr // in place of Count
	Groups         bool
	// Function is set for shortestPath() and allShortestPaths(), which do not search from
	// a node to itself. They pass such a row on, for a DistinctEnds to refuse.
	Function bool
	// Bidirectional allows a search that meets in the middle.
	Bidirectional bool
}

func (o *Shortest) flow(f *flow) {
	f.read(o.From)
	f.readOrBind(o.Into, o.To)
	for i := range o.Segments {
		o.Segments[i].flow(f)
		if node := o.Junctions[i].Node; node != o.To {
			f.bind(node)
		}
	}
	f.without(f.binds, func() {
		for _, junction := range o.Junctions {
			f.expr(junction.Filter)
		}
		f.read(f.free(o.Check)...)
	})
}

// BuildPath binds the path that leaves Start along Parts, each of which is a
// relationship or a list of them.
type BuildPath struct {
	estimated
	Path, Start *Symbol
	Parts       []*Symbol
	// Nodes, if set, is the list of all the nodes of a path that has one part.
	Nodes *Symbol
	// Measures says that Path holds only the length. So may some of the Parts then.
	Measures bool
}

func (o *BuildPath) flow(f *flow) {
	f.read(o.Start, o.Nodes)
	f.read(o.Parts...)
	f.bind(o.Path)
}

// DistinctEnds fails if the ends of a shortestPath() are one node. It stands at the end of its
// MATCH, so that a row which the rest of that drops raises no error.
type DistinctEnds struct {
	estimated
	From, To *Symbol
}

func (o *DistinctEnds) flow(f *flow) { f.read(o.From, o.To) }

// IsBreadthFirst reports whether the ends of the segment's trails, and the least length for each,
// can be found breadth first. That needs a shortest walk to be a trail. It is one if a repetition
// is a single step, or is directed steps that no relationship can fit two of. Only in the
// first case is it acyclic too, and a detour need not be.
func (s *Segment) IsBreadthFirst() bool {
	const mostListed = 32 // steps of a lower bound, which are tried one by one
	if s.Filter != nil || s.Acyclic && (s.Min > 1 || len(s.Hops) > 1) || s.Min > mostListed/int64(len(s.Hops)) {
		return false
	}
	var seen []string
	for _, hop := range s.Hops {
		overlaps := hop.Types == nil || slices.ContainsFunc(hop.Types, func(t string) bool { return slices.Contains(seen, t) })
		if len(s.Hops) > 1 && (overlaps || hop.Direction == ast.Either) {
			return false
		}
		seen = append(seen, hop.Types...)
	}
	return true
}
