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
	Rel, Start, End        *Symbol // the ends may be nil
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
	// Part is what the string contains or, with AtEnd, ends in. Such a seek keeps no order.
	Part  ast.Expr
	AtEnd bool

	Descending bool
	// WithMissing adds the label's nodes that lack the key, where null sorts.
	WithMissing bool

	OfVar Uses

	token   string
	keys    []string
	ordered bool // something relies on its direction
}

func (o *IndexSeek) flow(f *flow) {
	for _, key := range o.Equal {
		f.expr(key.Expr)
	}
	f.expr(o.Lower, o.Upper, o.Prefix, o.Corner, o.Across, o.Center, o.Radius, o.Part)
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

// NodeJoin passes on the rows of Build that agree with the current one on the nodes of Keys, and
// share no relationship between Own and Others. Build binds Keys for itself, and is run again only
// when what it takes from the row, Scope, changes.
type NodeJoin struct {
	estimated
	Build              Pipeline
	Keys, Binds, Scope []*Symbol
	Own, Others        []Used
}

func (o *NodeJoin) flow(f *flow) {
	f.read(o.Keys...)
	f.read(o.Scope...)
	f.used(o.Others)
	f.bind(o.Binds...)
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
