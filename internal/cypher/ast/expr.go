package ast

import "graphd/internal/types"

// Expr is an expression.
type Expr interface {
	Node
	expr()
}

// Literal is a constant. The parser makes one for null, a boolean, a number
// (with its sign) or a string.
type Literal struct {
	Span
	Value types.Value
}

// Parameter is $name, or a literal that was lifted out so that plans are shared.
type Parameter struct {
	Span
	Name  string
	Index int        // checked: its place in the statement's argument list
	Type  types.Type // checked: any, or the type of a lifted literal
}

// Variable is a use or a declaration of a name.
type Variable struct {
	Span
	Name string
	Sym  *Symbol // checked
}

// Property is subject.key.
type Property struct {
	Span
	Subject Expr
	Key     string
}

// Index is subject[index].
type Index struct {
	Span
	Subject, Index Expr
}

// Slice is subject[from..to]; either bound may be nil.
type Slice struct {
	Span
	Subject, From, To Expr
}

// ListLiteral is [a, b].
type ListLiteral struct {
	Span
	Items []Expr
}

// MapLiteral is {key: value}. Of two equal keys the last wins.
type MapLiteral struct {
	Span
	Keys   []string
	Values []Expr
}

// MapProjection is subject{.*, .key, name, key: value}. The parser writes the
// short forms as entries, .key as a Property of its own copy of the variable.
type MapProjection struct {
	Span
	Subject Expr
	All     bool
	Keys    []string
	Values  []Expr
}

// Op is an operator, spelt as in Cypher.
type Op string

// The operators.
const (
	OpOr  Op = "OR"
	OpXor Op = "XOR"
	OpAnd Op = "AND"

	OpNot       Op = "NOT"
	OpNegate    Op = "-x"
	OpPlus      Op = "+x"
	OpIsNull    Op = "IS NULL"
	OpIsNotNull Op = "IS NOT NULL"

	OpEq         Op = "="
	OpNe         Op = "<>"
	OpLt         Op = "<"
	OpLe         Op = "<="
	OpGt         Op = ">"
	OpGe         Op = ">="
	OpAdd        Op = "+"
	OpSub        Op = "-"
	OpMul        Op = "*"
	OpDiv        Op = "/"
	OpMod        Op = "%"
	OpPow        Op = "^"
	OpConcat     Op = "||"
	OpIn         Op = "IN"
	OpStartsWith Op = "STARTS WITH"
	OpEndsWith   Op = "ENDS WITH"
	OpContains   Op = "CONTAINS"
	OpMatches    Op = "=~"
)

// Logical is a run of AND, OR or XOR. It is flat, so thousands of terms need no
// deep recursion.
type Logical struct {
	Span
	Op       Op
	Operands []Expr
}

// Unary is a prefix or postfix operator.
type Unary struct {
	Span
	Op      Op
	Operand Expr
}

// Binary is an infix operator other than AND, OR and XOR.
type Binary struct {
	Span
	Op          Op
	Left, Right Expr
}

// Chain is two or more comparisons in a row, as in a < b <= c. Ops[i] stands
// between Operands[i] and Operands[i+1].
type Chain struct {
	Span
	Ops      []Op
	Operands []Expr
}

// IsType is operand IS [NOT] :: type.
type IsType struct {
	Span
	Operand Expr
	Type    types.Type
	Negated bool
}

// IsNormalized is operand IS [NOT] form NORMALIZED.
type IsNormalized struct {
	Span
	Operand Expr
	Form    string // NFC, NFD, NFKC or NFKD
	Negated bool
}

// HasLabels tests a node's labels or a relationship's type.
type HasLabels struct {
	Span
	Subject Expr
	Labels  *LabelExpr
}

// FunctionCall is name(args). count(*) has Star and no arguments. The parser
// writes keyword arguments as strings: normalize(s, 'NFC'), and
// trim('BOTH', [characters,] s) for every form of trim with FROM.
type FunctionCall struct {
	Span
	Name      string
	Distinct  bool
	Star      bool
	Args      []Expr
	Signature *types.FunctionSignature // checked
}

// Case is CASE. With a Subject, each condition is still a whole predicate, in
// which a *CaseSubject stands for the subject's value: WHEN 1, > 5 is parsed as
// subject = 1 OR subject > 5.
type Case struct {
	Span
	Subject Expr
	Sym     *Symbol // checked: holds the subject's value
	Whens   []Expr
	Thens   []Expr
	Else    Expr
}

// CaseSubject is the value of the subject of the Case whose condition it is in.
type CaseSubject struct {
	Span
	Sym *Symbol // checked
}

// Comprehension is [x IN list WHERE filter | result]; Filter and Result may be nil.
type Comprehension struct {
	Span
	Var                  *Variable
	List, Filter, Result Expr
}

// QuantifierKind tells the list predicates apart.
type QuantifierKind string

// The list predicates.
const (
	All    QuantifierKind = "all"
	Any    QuantifierKind = "any"
	None   QuantifierKind = "none"
	Single QuantifierKind = "single"
)

// Quantifier is all(x IN list WHERE filter) or one of its kin.
type Quantifier struct {
	Span
	Kind         QuantifierKind
	Var          *Variable
	List, Filter Expr
}

// Reduce is reduce(acc = init, x IN list | step) or, with a Filter,
// allReduce(acc = init, x IN list | step, filter).
type Reduce struct {
	Span
	Acc, Var         *Variable
	Init, List, Step Expr
	Filter           Expr
}

// Interpolation is s"text {part} text". It has one more text than parts.
type Interpolation struct {
	Span
	Texts []string
	Parts []Expr
}

// PatternExpr is a pattern where an expression stands: a predicate, a pattern
// comprehension (with Result), or a call of shortestPath or allShortestPaths.
// The semantic pass replaces each by a Subquery.
type PatternExpr struct {
	Span
	Path           *PathPattern
	Filter, Result Expr
}

// SubqueryKind says what a subquery expression makes of its rows.
type SubqueryKind string

// The kinds of subquery expression.
const (
	Exists  SubqueryKind = "EXISTS"
	Count   SubqueryKind = "COUNT"
	Collect SubqueryKind = "COLLECT"
	First   SubqueryKind = "FIRST" // the first row's value or null, for shortestPath()
)

// Subquery is EXISTS { }, COUNT { } or COLLECT { }. The parser writes a bare
// pattern as a MATCH. The body names outer variables by their outer symbols.
type Subquery struct {
	Span
	Kind SubqueryKind
	Body *Query
}

func (*Literal) expr()       {}
func (*Parameter) expr()     {}
func (*Variable) expr()      {}
func (*Property) expr()      {}
func (*Index) expr()         {}
func (*Slice) expr()         {}
func (*ListLiteral) expr()   {}
func (*MapLiteral) expr()    {}
func (*MapProjection) expr() {}
func (*Logical) expr()       {}
func (*Unary) expr()         {}
func (*Binary) expr()        {}
func (*Chain) expr()         {}
func (*IsType) expr()        {}
func (*IsNormalized) expr()  {}
func (*HasLabels) expr()     {}
func (*FunctionCall) expr()  {}
func (*Case) expr()          {}
func (*CaseSubject) expr()   {}
func (*Comprehension) expr() {}
func (*Quantifier) expr()    {}
func (*Reduce) expr()        {}
func (*Interpolation) expr() {}
func (*PatternExpr) expr()   {}
func (*Subquery) expr()      {}
