package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// overload is one meaning of a binary operator. A result of zero is the kind of
// whichever operand is an instant.
type overload struct{ left, right, result types.KindSet }

// textKinds are what + joins to a string.
const textKinds = stringKind | numberKinds | boolKind | instantKinds | durationKind | vectorKind

// sequenceKinds are what + and || treat as a list.
const sequenceKinds = listKind | bytesKind

func arithmetic(more ...overload) []overload {
	return append([]overload{
		{intKind, intKind, intKind},
		{floatKind, numberKinds, floatKind},
		{intKind, floatKind, floatKind},
	}, more...)
}

// overloads mirrors the operators of package types.
var overloads = map[ast.Op][]overload{
	ast.OpAdd: arithmetic(
		overload{stringKind, textKinds, stringKind},
		overload{textKinds, stringKind, stringKind},
		overload{sequenceKinds, valueKinds, listKind},
		overload{valueKinds, sequenceKinds, listKind},
		overload{instantKinds, durationKind, 0},
		overload{durationKind, instantKinds, 0},
		overload{durationKind, durationKind, durationKind},
	),
	ast.OpSub: arithmetic(
		overload{instantKinds, durationKind, 0},
		overload{durationKind, durationKind, durationKind},
		overload{dateKind, dateKind, durationKind},
	),
	ast.OpMul: arithmetic(
		overload{durationKind, numberKinds, durationKind},
		overload{numberKinds, durationKind, durationKind},
	),
	ast.OpDiv:     arithmetic(overload{durationKind, numberKinds, durationKind}),
	ast.OpMod:     arithmetic(),
	ast.OpPow:     {{numberKinds, numberKinds, floatKind}},
	ast.OpConcat:  {{stringKind, stringKind, stringKind}, {sequenceKinds, sequenceKinds, listKind}},
	ast.OpMatches: {{stringKind, stringKind, boolKind}},
	ast.OpIn:      {{valueKinds, sequenceKinds, boolKind}},
}

func (c *checker) operator(expr ast.Expr) types.Type {
	switch e := expr.(type) {
	case *ast.Logical:
		for i := range e.Operands {
			c.predicate(&e.Operands[i])
		}
	case *ast.Unary:
		return c.unary(e)
	case *ast.Binary:
		return c.binary(e)
	case *ast.Chain:
		c.merged(e.Operands)
	case *ast.IsType:
		c.expr(&e.Operand)
	case *ast.IsNormalized:
		c.expr(&e.Operand)
	case *ast.HasLabels:
		c.labelPredicate(e)
	}
	return types.BoolType
}

func (c *checker) unary(e *ast.Unary) types.Type {
	switch e.Op {
	case ast.OpNot:
		c.predicate(&e.Operand)
	case ast.OpNegate, ast.OpPlus:
		operand := c.expr(&e.Operand)
		if e.Op == ast.OpNegate || !may(operand, instantKinds|durationKind) {
			require(e.Operand, operand, types.NumberType)
		}
		return ofKinds(operand.Kinds & (numberKinds | instantKinds | durationKind))
	default:
		c.expr(&e.Operand)
	}
	return types.BoolType
}

func (c *checker) binary(e *ast.Binary) types.Type {
	left, right := c.expr(&e.Left), c.expr(&e.Right)
	meanings, restricted := overloads[e.Op]
	if !restricted {
		return types.BoolType
	}
	var lefts, rights, result types.KindSet
	for _, m := range meanings {
		lefts |= m.left
		if !may(left, m.left) {
			continue
		}
		rights |= m.right
		switch {
		case !may(right, m.right):
		case m.result == 0:
			result |= (left.Kinds&m.left | right.Kinds&m.right) & instantKinds
		default:
			result |= m.result
		}
	}
	c.useAs(e.Left, ofKinds(lefts))
	c.useAs(e.Right, ofKinds(rights))
	switch {
	case rights == 0:
		mismatch(types.SyntaxError, e.Left.Where(), left, ofKinds(lefts&^bytesKind))
	case result == 0:
		mismatch(types.SyntaxError, e.Right.Where(), right, ofKinds(rights&^bytesKind))
	case result == listKind:
		return listOf(merge(unwound(left), unwound(right)))
	}
	return ofKinds(result)
}
