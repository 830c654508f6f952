package planner

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Scan is an operator that binds entities in order of id, whatever the row holds.
type Scan interface {
	Op
	// Vectorized returns the symbol that it binds, and its Vectorization.
	Vectorized() (*Symbol, Vectorization)
}

// NodeScan binds each node that has Label, or every node if Label is empty.
type NodeScan struct {
	estimated
	Node          *Symbol
	Label         string
	Vectorization Vectorization
	OfNode        Uses
}

func (o *NodeScan) flow(f *flow) { f.bind(o.Node) }

// Vectorized implements Scan.
func (o *NodeScan) Vectorized() (*Symbol, Vectorization) { return o.Node, o.Vectorization }

// RelScan binds each relationship of a type whose ends have the labels, and those ends.
type RelScan struct {
	estimated
	Rel, Start, End        *Symbol
	Type                   string
	StartLabels, EndLabels []string
	BindsEnds              bool // something may read them
	OfRel                  Uses
	Vectorization          Vectorization
}

func (o *RelScan) flow(f *flow) { f.bind(o.Rel, o.Start, o.End) }

// Vectorized implements Scan.
func (o *RelScan) Vectorized() (*Symbol, Vectorization) { return o.Rel, o.Vectorization }

// SeekKey is a value to look up or, with Many, a list of them.
type SeekKey struct {
	Expr ast.Expr
	Many bool
}

// IDSeek binds the entities that have the given ids or element ids.
//
// Like every seek it finds each entity once and may find too many: the predicate
// that it came from always follows as a Filter, and that alone decides.
type IDSeek struct {
	estimated
	Var     *Symbol
	OnRels  bool
	Element bool
	Key     SeekKey
}

func (o *IDSeek) flow(f *flow) {
	f.expr(o.Key.Expr)
	f.bind(o.Var)
}

// IndexSeek binds the entities of an index whose first keys are Equal and whose
// next key is within one of the optional bounds. It keeps the index's order.
type IndexSeek struct {
	estimated
	Var   *Symbol
	Index *storage.Index
	Equal []SeekKey

	Lower, Upper   ast.Expr // inclusive
	Prefix         ast.Expr
	Corner, Across ast.Expr // a bounding box
	Center, Radius ast.Expr

	Descending bool
	// WithMissing adds the label's nodes that lack the key, where null sorts.
	WithMissing bool

	OfVar Uses

	token string
	keys  []string
}

func (o *IndexSeek) flow(f *flow) {
	for _, key := range o.Equal {
		f.expr(key.Expr)
	}
	f.expr(o.Lower, o.Upper, o.Prefix, o.Corner, o.Across, o.Center, o.Radius)
	f.bind(o.Var)
}

// UnionSeek binds, once, each entity that any of its parts binds to Var.
type UnionSeek struct {
	estimated
	Var   *Symbol
	Parts []Op
}

func (o *UnionSeek) flow(f *flow) {
	for _, part := range o.Parts {
		part.flow(f)
	}
}

// HashJoin binds the entities of Build whose BuildKey may equal ProbeKey. Build
// reads nothing from the row, so its table serves until the graph changes.
type HashJoin struct {
	estimated
	Var                *Symbol
	Build              Pipeline
	BuildKey, ProbeKey ast.Expr
}

func (o *HashJoin) flow(f *flow) {
	f.expr(o.ProbeKey)
	f.bind(o.Var)
}

// Require keeps the rows where Var, bound before its pattern, is not null. Any
// other value that is not of the given kind is an error.
type Require struct {
	estimated
	Var  *Symbol
	Kind types.Kind
}

func (o *Require) flow(f *flow) { f.read(o.Var) }

// Route says which of a node's relationships to follow. Nil Types means all.
type Route struct {
	Direction ast.Direction
	Types     []string
}

func (r Route) reversed() Route {
	switch r.Direction {
	case ast.Outgoing:
		r.Direction = ast.Incoming
	case ast.Incoming:
		r.Direction = ast.Outgoing
	}
	return r
}

// Used is a relationship, or a list of them, that a pattern may not use again.
type Used struct {
	Rel *Symbol
	// Start and End are set for a single relationship: its ends, in that order
	// if Directed.
	Start, End *Symbol
	Directed   bool
}

// Leg is a step from a bound node.
type Leg struct {
	From *Symbol
	Route
}

// Expand binds each relationship of From and the node at its other end. With
// Into, To is already bound and selects the relationships.
type Expand struct {
	estimated
	Leg
	Rel, To *Symbol
	Into    bool
	Labels  []string // that To must have
	Unique  []Used
	// Near allows skipping each To that this leg does not reach as well.
	Near *Leg
	// Once allows skipping a To that was already passed on, for as long as the
	// symbols of Scope keep their values.
	Once  bool
	Scope []*Symbol

	OfRel, OfTo Uses

	// The relationships expected on the route from one From, and back from one To.
	walked, fanIn float64
}

func (o *Expand) flow(f *flow) {
	f.read(o.From)
	f.used(o.Unique)
	if o.Near != nil {
		f.read(o.Near.From)
	}
	f.read(o.Scope...)
	f.bind(o.Rel)
	f.readOrBind(o.Into, o.To)
}

// Connected keeps the rows where the leg leads to To, or those where it does not.
type Connected struct {
	estimated
	Leg
	To      *Symbol
	Negated bool
}

func (o *Connected) flow(f *flow) { f.read(o.From, o.To) }

// RelEnds binds the ends of a bound relationship, or checks those already bound.
type RelEnds struct {
	estimated
	Route
	Rel, From, To      *Symbol
	FromBound, ToBound bool
	Unique             []Used
}

func (o *RelEnds) flow(f *flow) {
	f.read(o.Rel)
	f.used(o.Unique)
	f.readOrBind(o.FromBound, o.From)
	if o.To != o.From {
		f.readOrBind(o.ToBound, o.To)
	}
}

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
	// Rel is set, instead of Rels, if the segment is one plain relationship.
	Rel *Symbol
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
	f.bind(s.Rels, s.Rel)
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
	// Distinct allows passing on each To only once for each input row.
	Distinct bool
	OfTo     Uses
}

func (o *Traverse) flow(f *flow) {
	f.read(o.From)
	f.used(o.Unique)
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
	From, To  *Symbol
	Into      bool
	Segments  []Segment
	Junctions []Junction // one for each segment; the last holds To
	Check     Pipeline   // sees all that the search binds; passes one row or none
	Count     int64
	Groups    bool
	// Function is set for shortestPath() and allShortestPaths(), which refuse
	// to search from a node to itself.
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
}

func (o *BuildPath) flow(f *flow) {
	f.read(o.Start)
	f.read(o.Parts...)
	f.bind(o.Path)
}
