// Package syntax parses Lucene's classic query language into a tree. It knows no index or
// analyzer, imports no sibling and has no shared state. The depth of a tree is bounded, so
// it may be walked by recursion.
package syntax

// Query is one of the types below.
type Query interface{ isQuery() }

// Occur is what a clause means for a match.
type Occur uint8

// The kinds of clause.
const (
	Should Occur = iota
	Must
	MustNot
)

// Clause is one part of a Group.
type Clause struct {
	Occur Occur
	Query Query
	// And is set if AND stood before the clause, which makes the one before it required.
	// That is the last one that analysis leaves, so the parser cannot tell which.
	And bool
}

type (
	// Group is a list of clauses.
	Group []Clause
	// Field restricts a query to one property, unless a Field within names another.
	Field struct {
		Name  string
		Query Query
	}
	// Boost multiplies the scores of a query.
	Boost struct {
		Factor float32
		Query  Query
	}
	// Words is text to analyze, of which any term may match.
	Words string
	// Phrase is text whose terms must stand within Slop moves of their order.
	Phrase struct {
		Text string
		Slop int
	}
	// Fuzzy matches the terms within some edits of Text.
	Fuzzy struct {
		Text  string
		Edits int
	}
	// Prefix matches the terms that begin with it.
	Prefix string
	// Wildcard is a pattern with * and ?, and with its backslashes.
	Wildcard string
	// Regexp is a regular expression.
	Regexp string
	// Range matches the terms between two bounds.
	Range struct{ Low, High Bound }
)

// Bound is one end of a Range.
type Bound struct {
	Text                 string
	Inclusive, Unbounded bool
}

func (Group) isQuery()    {}
func (Field) isQuery()    {}
func (Boost) isQuery()    {}
func (Words) isQuery()    {}
func (Phrase) isQuery()   {}
func (Fuzzy) isQuery()    {}
func (Prefix) isQuery()   {}
func (Wildcard) isQuery() {}
func (Regexp) isQuery()   {}
func (Range) isQuery()    {}

// Error says why a text is no query.
type Error struct {
	Msg string
	// Lexical is set if the text could not be split into tokens.
	Lexical bool
}

func (e *Error) Error() string { return e.Msg }
