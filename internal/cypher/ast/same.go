package ast

import (
	"reflect"
	"slices"
	"strings"
)

// SameExpr reports whether a and b are written alike, apart from spacing, redundant
// parentheses and the case of function names. Two checked variables are the same if
// they have one symbol, or are declared by corresponding comprehensions; otherwise
// names decide. So two checked subqueries that declare named variables differ.
func SameExpr(a, b Expr) bool {
	var m matcher
	return m.same(a, b)
}

// matcher compares expressions, pairing the symbols that they declare.
type matcher struct {
	paired map[*Symbol]*Symbol
}

func (m *matcher) pair(a, b *Variable) bool {
	if a.Sym == nil || b.Sym == nil {
		return a.Name == b.Name
	}
	if m.paired == nil {
		m.paired = map[*Symbol]*Symbol{}
	}
	m.paired[a.Sym] = b.Sym
	return true
}

func (m *matcher) variable(a, b *Variable) bool {
	if a.Sym == nil || b.Sym == nil {
		return a.Name == b.Name
	}
	return a.Sym == b.Sym || m.paired[a.Sym] == b.Sym
}

func (m *matcher) all(a, b []Expr) bool { return slices.EqualFunc(a, b, m.same) }

func (m *matcher) same(x, y Expr) bool {
	if x == y {
		return true
	}
	if reflect.TypeOf(x) != reflect.TypeOf(y) {
		return false
	}
	switch a := x.(type) {
	case *Literal:
		return literalText(a.Value) == literalText(y.(*Literal).Value)
	case *Parameter:
		return a.Name == y.(*Parameter).Name
	case *Variable:
		return m.variable(a, y.(*Variable))
	case *CaseSubject:
		return true
	case *Property:
		b := y.(*Property)
		return a.Key == b.Key && m.same(a.Subject, b.Subject)
	case *Index:
		b := y.(*Index)
		return m.same(a.Index, b.Index) && m.same(a.Subject, b.Subject)
	case *Slice:
		b := y.(*Slice)
		return m.same(a.From, b.From) && m.same(a.To, b.To) && m.same(a.Subject, b.Subject)
	case *ListLiteral:
		return m.all(a.Items, y.(*ListLiteral).Items)
	case *MapLiteral:
		b := y.(*MapLiteral)
		return slices.Equal(a.Keys, b.Keys) && m.all(a.Values, b.Values)
	case *MapProjection:
		b := y.(*MapProjection)
		return a.All == b.All && slices.Equal(a.Keys, b.Keys) && m.same(a.Subject, b.Subject) && m.all(a.Values, b.Values)
	case *FunctionCall:
		b := y.(*FunctionCall)
		return strings.EqualFold(a.Name, b.Name) && a.Distinct == b.Distinct && a.Star == b.Star && m.all(a.Args, b.Args)
	case *Case:
		b := y.(*Case)
		return m.same(a.Subject, b.Subject) && m.all(a.Whens, b.Whens) && m.all(a.Thens, b.Thens) && m.same(a.Else, b.Else)
	case *Comprehension, *Quantifier, *Reduce, *PatternExpr, *Subquery:
		return m.sameScope(x, y)
	}
	return m.sameOperator(x, y)
}

func (m *matcher) sameOperator(x, y Expr) bool {
	switch a := x.(type) {
	case *Logical:
		b := y.(*Logical)
		return a.Op == b.Op && m.all(a.Operands, b.Operands)
	case *Unary:
		b := y.(*Unary)
		return a.Op == b.Op && m.same(a.Operand, b.Operand)
	case *Binary:
		b := y.(*Binary)
		return a.Op == b.Op && m.same(a.Right, b.Right) && m.same(a.Left, b.Left)
	case *Chain:
		b := y.(*Chain)
		return slices.Equal(a.Ops, b.Ops) && m.all(a.Operands, b.Operands)
	case *IsType:
		b := y.(*IsType)
		return a.Negated == b.Negated && reflect.DeepEqual(a.Type, b.Type) && m.same(a.Operand, b.Operand)
	case *IsNormalized:
		b := y.(*IsNormalized)
		return a.Negated == b.Negated && a.Form == b.Form && m.same(a.Operand, b.Operand)
	case *Interpolation:
		b := y.(*Interpolation)
		return slices.Equal(a.Texts, b.Texts) && m.all(a.Parts, b.Parts)
	case *HasLabels:
		b := y.(*HasLabels)
		return m.sameLabels(a.Labels, b.Labels) && m.same(a.Subject, b.Subject)
	}
	return false
}

func (m *matcher) sameLabels(a, b *LabelExpr) bool {
	return a.Op == b.Op && a.Name == b.Name && m.same(a.Dynamic, b.Dynamic) &&
		slices.EqualFunc(a.Operands, b.Operands, m.sameLabels)
}

// sameScope compares the expressions that declare variables.
func (m *matcher) sameScope(x, y Expr) bool {
	switch a := x.(type) {
	case *Comprehension:
		b := y.(*Comprehension)
		return m.same(a.List, b.List) && m.pair(a.Var, b.Var) && m.same(a.Filter, b.Filter) && m.same(a.Result, b.Result)
	case *Quantifier:
		b := y.(*Quantifier)
		return a.Kind == b.Kind && m.same(a.List, b.List) && m.pair(a.Var, b.Var) && m.same(a.Filter, b.Filter)
	case *Reduce:
		b := y.(*Reduce)
		return m.same(a.Init, b.Init) && m.same(a.List, b.List) &&
			m.pair(a.Acc, b.Acc) && m.pair(a.Var, b.Var) && m.same(a.Step, b.Step) && m.same(a.Filter, b.Filter)
	}
	return Format(x) == Format(y) && slices.EqualFunc(namedVariables(x), namedVariables(y), m.variable)
}

func namedVariables(e Expr) []*Variable {
	var found []*Variable
	Walk(e, func(n Node) bool {
		if v, ok := n.(*Variable); ok && v.Name != "" {
			found = append(found, v)
		}
		return true
	})
	return found
}
