package ast

// Unbounded is the upper bound of a repetition that has none.
const Unbounded = -1

// SelectorKind says which of the paths between two nodes a pattern keeps.
type SelectorKind uint8

// The path selectors.
const (
	SelectAll            SelectorKind = iota
	SelectAny                         // ANY k
	SelectShortest                    // SHORTEST k, ANY SHORTEST
	SelectShortestGroups              // SHORTEST k GROUPS, ALL SHORTEST
	ShortestPathFunc                  // shortestPath(...)
	AllShortestPathsFunc              // allShortestPaths(...)
)

// PathMode says what a path may repeat. It is spelt as in Cypher, and is empty if it was left out.
type PathMode string

// The path modes. Only Acyclic asks for more than the match mode does.
const (
	WalkMode    PathMode = "WALK"
	TrailMode   PathMode = "TRAIL"
	AcyclicMode PathMode = "ACYCLIC"
)

// PathPattern is one comma-separated part of a pattern.
//
// As parsed, Elements is what was written. Once checked, it alternates between a
// *NodePattern and a *RelPattern or quantified *Group, and begins and ends with a
// node: groups without a quantifier are dissolved, their predicates joining
// Filter; a node is added beside a group that has none; and nodes written side by
// side are joined into one, with an equality in Filter if both are named.
type PathPattern struct {
	Span
	Var            *Variable // nil if the path is not named
	Selector       SelectorKind
	Count          int64 // the selector's k
	CountParameter Expr  // in place of Count
	Mode           PathMode
	Elements       []Element
	// Filter and SubPaths are checked. Filter holds before the selector chooses.
	Filter   Expr
	SubPaths []*SubPath
}

// SubPath is the path variable of a dissolved group, which spans
// Elements[From:To] of its pattern.
type SubPath struct {
	Var      *Variable
	From, To int
}

// Element is a *NodePattern, a *RelPattern or a *Group.
type Element interface {
	Node
	element()
}

// NodePattern is (n:Label {key: value} WHERE predicate).
type NodePattern struct {
	Span
	Var    *Variable // once checked never nil: an anonymous node gets a symbol
	Labels *LabelExpr
	Props  Expr // a *MapLiteral, a *Parameter or nil
	Filter Expr
}

// Direction is the way a relationship pattern points, read from left to right.
type Direction uint8

// The directions.
const (
	Outgoing Direction = iota
	Incoming
	Either
)

// RelPattern is -[r:TYPE*min..max {key: value} WHERE predicate]->. With Length,
// the variable is a list. The parser writes a quantified relationship, such as
// -[r]->+, as a Group around ()-[r]->().
type RelPattern struct {
	Span
	Var       *Variable // once checked never nil
	Direction Direction
	Types     *LabelExpr
	Length    *Repetition
	Props     Expr
	Filter    Expr
}

// Repetition bounds a variable-length relationship or a quantified group.
type Repetition struct {
	Min, Max int64 // Max may be Unbounded
	Implied  bool  // checked: the text has no length
}

// Group is a parenthesised path pattern, with or without a quantifier. Inside a
// quantified group a variable is one node or relationship; outside it is a list,
// with a symbol of its own.
type Group struct {
	Span
	Path       *PathPattern
	Filter     Expr
	Quantifier *Repetition
	Lists      []GroupVariable // checked: one for each named variable inside
}

// GroupVariable ties a variable inside a quantified group to its list outside.
type GroupVariable struct {
	Inner, Outer *Symbol
}

// LabelOp is the operator of a label expression.
type LabelOp uint8

// The operators of label expressions.
const (
	LabelName       LabelOp = iota
	LabelWildcard           // %
	LabelNot                // !a
	LabelAnd                // a&b, a:b
	LabelOr                 // a|b
	LabelDynamicAll         // $(e), $all(e)
	LabelDynamicAny         // $any(e)
)

// LabelExpr is an expression over labels or relationship types.
type LabelExpr struct {
	Span
	Op       LabelOp
	Name     string
	Operands []*LabelExpr
	Dynamic  Expr
	Colon    bool // written the old way, as :A:B or :A|:B
	Is       bool // on the root: introduced by IS rather than a colon
}

func (*NodePattern) element() {}
func (*RelPattern) element()  {}
func (*Group) element()       {}
