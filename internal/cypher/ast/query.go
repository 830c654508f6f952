// Package ast is the syntax tree of Cypher. It imports only types.
//
// The parser builds the tree and the semantic pass annotates and normalises it
// in place; fields that the pass fills are marked "checked". After that nothing
// changes it, so plans may share it.
package ast

import "graphd/internal/types"

// Span is the part of the query's text that a node came from. End is the byte
// offset just past it.
type Span struct {
	Pos types.Pos
	End int
}

// Where returns the span; every node has the method by embedding.
func (s Span) Where() Span { return s }

// Node is any part of the tree.
type Node interface{ Where() Span }

// Statement is a *Query or a command.
type Statement interface {
	Node
	statement()
}

// Symbol is one declaration of a variable. IDs are dense within a statement,
// subqueries and comprehensions included, and serve as row slots. Exactly one
// place binds each symbol; `WITH x` and a subquery's imports pass x's symbol on.
type Symbol struct {
	ID   int
	Name string // empty for an anonymous element or an unnamed temporary
	Type types.Type
}

// Query is one or more linear queries joined by UNION.
type Query struct {
	Span
	Parts []*SingleQuery
	All   bool // UNION ALL
	// Columns is checked: the symbols that hold the result, in order, or none if
	// the query returns nothing. With one part they are the symbols of its RETURN;
	// a union has its own, and each part's items are put in the same order.
	Columns []*Symbol
}

// SingleQuery is a sequence of clauses.
type SingleQuery struct {
	Span
	Clauses []Clause
}

func (*Query) statement() {}
