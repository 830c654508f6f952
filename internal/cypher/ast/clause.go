package ast

import "graphd/internal/types"

// Clause is one step of a linear query.
type Clause interface {
	Node
	clause()
}

// Use names the database that the query is for.
type Use struct {
	Span
	Database string
}

// Match is MATCH or OPTIONAL MATCH.
type Match struct {
	Span
	Optional bool
	Mode     MatchMode
	Paths    []*PathPattern
	Hints    []*Hint
	Search   *Search // may be nil
	Filter   Expr
}

// MatchMode says whether the patterns of a MATCH may use a relationship twice. It is spelt as in
// Cypher, and is empty if it was left out.
type MatchMode string

// The match modes.
const (
	DifferentRelationships MatchMode = "DIFFERENT RELATIONSHIPS"
	RepeatableElements     MatchMode = "REPEATABLE ELEMENTS"
)

// HintKind tells planner hints apart.
type HintKind uint8

// The kinds of planner hint.
const (
	IndexHint HintKind = iota
	ScanHint
	JoinHint
)

// Hint is USING INDEX, USING SCAN or USING JOIN.
type Hint struct {
	Span
	Kind      HintKind
	IndexType string // RANGE, TEXT, POINT or empty
	Seek      bool
	Vars      []*Variable
	Label     string // or relationship type
	Keys      []string
}

// Unwind turns a list into rows.
type Unwind struct {
	Span
	List Expr
	Var  *Variable
	For  bool // written as FOR
}

// Projection is WITH or RETURN. The parser writes a stand-alone ORDER BY, SKIP
// or LIMIT as WITH *, and so too LET and FILTER.
//
// Once checked, * is expanded into Items, and the steps run in this order:
//  1. If there are Aggregates, rows are grouped by the items that are not
//     Aggregating, and each aggregate is bound to its symbol.
//  2. The remaining items are evaluated. An Aggregating item has its aggregate
//     calls and grouping expressions replaced by variables.
//  3. DISTINCT, ORDER BY, SKIP, LIMIT, WHERE.
//
// After grouping or DISTINCT, OrderBy and Filter read only the symbols of Items
// and Aggregates; otherwise they may also read what was in scope before.
type Projection struct {
	Span
	Return     bool
	Keyword    string // LET or FILTER, if it was written so
	Distinct   bool
	Star       bool
	Items      []*Item
	Aggregates []*Aggregate // checked
	GroupBy    *GroupBy     // nil once checked, when a projection before this one does the grouping
	OrderBy    []*SortKey
	Skip       Expr
	Limit      Expr
	Filter     Expr
}

// GroupBy is GROUP BY ALL, or GROUP BY with any number of keys.
type GroupBy struct {
	Span
	All  bool
	Keys []Expr
}

// Item is one projected expression. If Expr is a variable whose symbol is Sym,
// the item binds nothing.
type Item struct {
	Span
	Expr        Expr
	Alias       *Variable // nil without AS
	Name        string    // the alias, or else the expression's text
	Sym         *Symbol   // checked
	Aggregating bool      // checked
}

// Aggregate is a call of an aggregating function, lifted out of its item.
type Aggregate struct {
	Call *FunctionCall
	Sym  *Symbol
}

// SortKey is one key of ORDER BY.
type SortKey struct {
	Span
	Expr       Expr
	Descending bool
}

// Create is CREATE or INSERT.
type Create struct {
	Span
	Insert bool
	Paths  []*PathPattern
}

// Merge matches its pattern or else creates it.
type Merge struct {
	Span
	Path     *PathPattern
	OnCreate []*Set
	OnMatch  []*Set
}

// Set is SET or REMOVE.
type Set struct {
	Span
	Updates []*Update
}

// UpdateKind tells the items of SET and REMOVE apart.
type UpdateKind uint8

// The kinds of update.
const (
	SetProperty    UpdateKind = iota // SET e.key = v, SET e[k] = v
	ReplaceProps                     // SET e = v
	MergeProps                       // SET e += v
	AddLabels                        // SET n:A:$(b)
	RemoveProperty                   // REMOVE e.key, REMOVE e[k]
	RemoveLabels                     // REMOVE n:A:$(b)
)

// Update is one item of SET or REMOVE.
type Update struct {
	Span
	Kind       UpdateKind
	Target     Expr
	Key        string
	DynamicKey Expr // instead of Key
	Value      Expr
	Labels     *LabelExpr // names and dynamic labels, joined by LabelAnd
}

// Delete is DELETE, NODETACH DELETE or DETACH DELETE.
type Delete struct {
	Span
	Detach  bool
	Targets []Expr
}

// Foreach runs updating clauses for each item of a list.
type Foreach struct {
	Span
	Var  *Variable
	List Expr
	Body []Clause
}

// CallProcedure is CALL name(...) YIELD ... . Once checked, Args has one entry
// per parameter (implicit ones as parameters, defaults as literals), and a
// stand-alone call has its Yields filled in and a RETURN after it.
type CallProcedure struct {
	Span
	Optional  bool
	Name      string
	Implicit  bool // written without parentheses
	Args      []Expr
	YieldAll  bool
	Yields    []*Yield
	Filter    Expr
	Signature *types.ProcedureSignature // checked
}

// Yield binds one column of a procedure.
type Yield struct {
	Span
	Column string
	Var    *Variable
	Index  int // checked: the column's place in the signature
}

// CallSubquery is CALL { } or CALL (x) { }. Once checked, the body names imported
// variables by their outer symbols.
type CallSubquery struct {
	Span
	Optional  bool
	Scoped    bool // has a scope clause
	ImportAll bool // CALL (*)
	Imports   []*Variable
	Body      *Query
	Batching  *Batching
}

// OnError says what IN TRANSACTIONS does after a batch fails.
type OnError uint8

// The forms of ON ERROR.
const (
	OnErrorFail OnError = iota
	OnErrorContinue
	OnErrorBreak
)

// Batching is IN [n] [CONCURRENT] TRANSACTIONS and its options.
type Batching struct {
	Span
	Concurrent  bool
	Concurrency Expr
	Rows        Expr
	OnError     OnError // with Retry, what happens when that has given up
	Retry       bool
	RetryFor    Expr // in seconds
	Disjoint    bool
	DisjointBy  []Expr // none for AUTO and NONE
	Status      *Variable
}

// LoadCSV binds each record of a file.
type LoadCSV struct {
	Span
	Headers   bool
	URL       Expr
	Var       *Variable
	Separator string // empty without FIELDTERMINATOR
}

// Finish ends a query without a result.
type Finish struct{ Span }

func (*Use) clause()           {}
func (*Match) clause()         {}
func (*Unwind) clause()        {}
func (*Projection) clause()    {}
func (*Create) clause()        {}
func (*Merge) clause()         {}
func (*Set) clause()           {}
func (*Delete) clause()        {}
func (*Foreach) clause()       {}
func (*CallProcedure) clause() {}
func (*CallSubquery) clause()  {}
func (*LoadCSV) clause()       {}
func (*Finish) clause()        {}
