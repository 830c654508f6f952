package planner

import (
	"graphd/internal/cypher/ast"
)

// boundKind is the way in which a predicate narrows one property of an entity.
type boundKind uint8

const (
	boundEqual boundKind = iota
	boundIn
	boundLower
	boundUpper
	boundPrefix
	boundBox
	boundDistance
	boundExists // it is true only if the property is there
)

// bound is a predicate seen as a limit on a property. Its values do not depend
// on the entity.
type bound struct {
	kind   boundKind
	key    string
	values []ast.Expr
	pred   ast.Expr
}

var mirrored = map[ast.Op]ast.Op{ast.OpEq: ast.OpEq, ast.OpNe: ast.OpNe, ast.OpLt: ast.OpGt, ast.OpLe: ast.OpGe, ast.OpGt: ast.OpLt, ast.OpGe: ast.OpLe}

// readings returns a binary predicate as written and, if it has one, mirrored.
func readings(pred ast.Expr) []*ast.Binary {
	e, ok := pred.(*ast.Binary)
	if !ok {
		return nil
	}
	if op, ok := mirrored[e.Op]; ok {
		return []*ast.Binary{e, {Op: op, Left: e.Right, Right: e.Left}}
	}
	return []*ast.Binary{e}
}

// independent reports whether expressions can be computed once, before sym is bound.
func (b *builder) independent(sym *Symbol, exprs ...ast.Expr) bool {
	for _, e := range exprs {
		if isVolatile(e) || setOf(b.reads(e))[sym] {
			return false
		}
	}
	return true
}

// boundsOn returns what a predicate tells of the properties of sym.
func (b *builder) boundsOn(sym *Symbol, pred ast.Expr) []bound {
	var bounds []bound
	add := func(kind boundKind, subject ast.Expr, values ...ast.Expr) {
		if key, ok := propertyOf(subject, sym); ok {
			if b.independent(sym, values...) {
				bounds = append(bounds, bound{kind, key, values, pred})
			}
			bounds = append(bounds, bound{kind: boundExists, key: key, pred: pred})
		}
	}
	if e, ok := pred.(*ast.Unary); ok && e.Op == ast.OpIsNotNull {
		add(boundExists, e.Operand)
	}
	if args, ok := callOf(pred, "point.withinBBox"); ok {
		add(boundBox, args[0], args[1], args[2])
	}
	for _, e := range readings(pred) {
		switch e.Op {
		case ast.OpEq:
			add(boundEqual, e.Left, e.Right)
		case ast.OpIn:
			add(boundIn, e.Left, e.Right)
		case ast.OpGt, ast.OpGe:
			add(boundLower, e.Left, e.Right)
		case ast.OpLt, ast.OpLe:
			add(boundUpper, e.Left, e.Right)
			if args, ok := callOf(e.Left, "point.distance"); ok {
				add(boundDistance, args[0], args[1], e.Right)
				add(boundDistance, args[1], args[0], e.Right)
			}
		case ast.OpStartsWith:
			add(boundPrefix, e.Left, e.Right)
		case ast.OpNe, ast.OpEndsWith, ast.OpContains, ast.OpMatches:
			add(boundExists, e.Left)
		}
	}
	return bounds
}

// idSeek recognises id(sym) = x, id(sym) IN xs and the same with elementId.
func (b *builder) idSeek(sym *Symbol, pred ast.Expr) *IDSeek {
	for _, e := range readings(pred) {
		if e.Op != ast.OpEq && e.Op != ast.OpIn || !b.independent(sym, e.Right) {
			continue
		}
		for _, function := range []string{"id", "elementId"} {
			if args, ok := callOf(e.Left, function); ok && symbolOf(args[0]) == sym {
				return &IDSeek{Var: sym, Element: function == "elementId", Key: SeekKey{Expr: e.Right, Many: e.Op == ast.OpIn}}
			}
		}
	}
	return nil
}
