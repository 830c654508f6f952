package storage

import (
	"slices"

	"graphd/internal/types"
)

// Schema is the indexes and constraints of a Graph, each in order of ID. Neither it
// nor they ever change.
type Schema struct {
	Indexes     []*Index
	Constraints []*Constraint
	// Language is the version of the query language that the database defaults to, or 0.
	Language uint8
	nextID   uint32
	byToken  [2][]rules // of labels, then of types
}

// IndexKind tells what an index is for.
type IndexKind uint8

// The kinds of index. Range, Text and Point indexes are all ordered by key. A Lookup
// index stores nothing, as labels and types can always be scanned. Fulltext and
// Vector indexes are made by Options.IndexFactory.
const (
	Range IndexKind = iota
	Text
	Point
	Lookup
	Fulltext
	Vector
)

// String returns the kind as SHOW INDEXES names it.
func (k IndexKind) String() string {
	return [...]string{"RANGE", "TEXT", "POINT", "LOOKUP", "FULLTEXT", "VECTOR"}[k]
}

// Ordered reports whether indexes of this kind answer SeekIndex and SeekPrefix.
func (k IndexKind) Ordered() bool { return k <= Point }

// Index is the definition of an index.
type Index struct {
	ID     uint32
	Name   string
	Kind   IndexKind
	OnRels bool
	// Tokens holds labels or types: none for Lookup, one or more for Fulltext and Vector, else one.
	Tokens []uint32
	// Keys holds properties. Those of a Vector index after the first are for filters.
	Keys    []KeyID
	Options *types.Map // never nil
	// Constraint names the constraint that owns the index, if Unique is set.
	Constraint string
	Unique     bool
}

// ConstraintKind tells what a constraint demands.
type ConstraintKind uint8

// The kinds of constraint.
const (
	// UniqueConstraint: no two entities that have all the keys agree on them.
	UniqueConstraint ConstraintKind = iota
	// KeyConstraint: every entity has all the keys, and no two agree on them.
	KeyConstraint
	// ExistenceConstraint: every entity has the key.
	ExistenceConstraint
	// TypeConstraint: the property, where it exists, has the given type.
	TypeConstraint
)

func (k ConstraintKind) indexed() bool  { return k == UniqueConstraint || k == KeyConstraint }
func (k ConstraintKind) requires() bool { return k == KeyConstraint || k == ExistenceConstraint }

// Constraint is the definition of a constraint. One of kind UniqueConstraint or
// KeyConstraint owns the index that has its name.
type Constraint struct {
	ID     uint32
	Name   string
	Kind   ConstraintKind
	OnRels bool
	Token  uint32 // a label or a type
	Keys   []KeyID
	Type   types.Type // of a TypeConstraint
}

// TypeName returns the constraint's type as SHOW CONSTRAINTS names it.
func (c *Constraint) TypeName() string {
	if c.OnRels {
		return "RELATIONSHIP_" + [...]string{"UNIQUENESS", "KEY", "PROPERTY_EXISTENCE", "PROPERTY_TYPE"}[c.Kind]
	}
	return [...]string{"UNIQUENESS", "NODE_KEY", "NODE_PROPERTY_EXISTENCE", "NODE_PROPERTY_TYPE"}[c.Kind]
}

// Index returns the index with the given name, or nil.
func (s *Schema) Index(name string) *Index {
	if i := slices.IndexFunc(s.Indexes, func(ix *Index) bool { return ix.Name == name }); i >= 0 {
		return s.Indexes[i]
	}
	return nil
}

// Constraint returns the constraint with the given name, or nil.
func (s *Schema) Constraint(name string) *Constraint {
	if i := slices.IndexFunc(s.Constraints, func(c *Constraint) bool { return c.Name == name }); i >= 0 {
		return s.Constraints[i]
	}
	return nil
}

// sameContent reports whether two indexes list the same entities in the same way.
func (ix *Index) sameContent(other *Index) bool {
	return ix.Kind == other.Kind && ix.OnRels == other.OnRels &&
		slices.Equal(ix.Tokens, other.Tokens) && slices.Equal(ix.Keys, other.Keys)
}

// indexAt returns the position of the index with an ID, or -1.
func (s *Schema) indexAt(id uint32) int {
	return slices.IndexFunc(s.Indexes, func(ix *Index) bool { return ix.ID == id })
}

// constraintAt returns the position of the constraint with an ID, or -1.
func (s *Schema) constraintAt(id uint32) int {
	return slices.IndexFunc(s.Constraints, func(c *Constraint) bool { return c.ID == id })
}
