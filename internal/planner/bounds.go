package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// boundKind is the way in which a predicate narrows one property of an entity.
type boundKind uint8

const (
	boundEqual boundKind = iota
	boundIn
	boundLower
	boundUpper
	boundPrefix
	boundContains
	boundSuffix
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
	implied := consequence(pred)
	if e, ok := implied.(*ast.Unary); ok && e.Op == ast.OpIsNotNull {
		add(boundExists, e.Operand)
	}
	if args, ok := callOf(implied, "point.withinBBox"); ok {
		add(boundBox, args[0], args[1], args[2])
	}
	for _, e := range readings(implied) {
		if kind, ok := boundOfOperator[e.Op]; ok {
			add(kind, e.Left, e.Right)
		}
		if args, ok := callOf(e.Left, "point.distance"); ok && boundOfOperator[e.Op] == boundUpper {
			add(boundDistance, args[0], args[1], e.Right)
			add(boundDistance, args[1], args[0], e.Right)
		}
	}
	return bounds
}

var boundOfOperator = map[ast.Op]boundKind{
	ast.OpEq: boundEqual, ast.OpIn: boundIn, ast.OpGt: boundLower, ast.OpGe: boundLower, ast.OpLt: boundUpper, ast.OpLe: boundUpper,
	ast.OpStartsWith: boundPrefix, ast.OpContains: boundContains, ast.OpEndsWith: boundSuffix, ast.OpNe: boundExists, ast.OpMatches: boundExists,
}

// consequence returns a predicate that an index may serve, and that is true wherever pred is.
func consequence(pred ast.Expr) ast.Expr {
	isThere := func(e ast.Expr) ast.Expr { return &ast.Unary{Op: ast.OpIsNotNull, Operand: e} }
	switch e := pred.(type) {
	case *ast.IsType:
		if !e.Negated && !e.Type.Contains(types.Null) {
			return isThere(e.Operand)
		}
	case *ast.Unary:
		if inner, ok := e.Operand.(*ast.Unary); ok && e.Op == ast.OpNot && inner.Op == ast.OpIsNull {
			return isThere(inner.Operand)
		}
		// NOT n.x < 1 is no n.x >= 1, for NaN's sake.
		if inner, ok := e.Operand.(*ast.Binary); ok && e.Op == ast.OpNot && inner.Op == ast.OpNe {
			return equals(inner.Left, inner.Right)
		} else if ok && e.Op == ast.OpNot && slices.Contains(comparisons, inner.Op) {
			return isThere(inner.Left)
		}
	case *ast.Quantifier:
		for _, eq := range readings(e.Filter) {
			usesItem := anyNode(eq.Left, func(n ast.Node) bool { v, ok := n.(*ast.Variable); return ok && v.Sym == e.Var.Sym })
			if (e.Kind == ast.Any || e.Kind == ast.Single) && eq.Op == ast.OpEq && symbolOf(eq.Right) == e.Var.Sym && !usesItem {
				return &ast.Binary{Op: ast.OpIn, Left: eq.Left, Right: e.List}
			}
		}
	case *ast.Logical:
		if in := asMembership(e); in != nil {
			return in
		}
	}
	return pred
}

// asMembership turns n.x = 1 OR n.x = 2 into n.x IN [1, 2], which serves a composite index and keeps its order.
func asMembership(or *ast.Logical) ast.Expr {
	var subject ast.Expr
	values := &ast.ListLiteral{}
	for _, operand := range or.Operands {
		eq, ok := operand.(*ast.Binary)
		if !ok || or.Op != ast.OpOr || eq.Op != ast.OpEq || !isTotal(eq.Right) || subject != nil && !ast.SameExpr(subject, eq.Left) {
			return nil
		}
		subject, values.Items = eq.Left, append(values.Items, eq.Right)
	}
	return &ast.Binary{Op: ast.OpIn, Left: subject, Right: values}
}

// drawOnce evaluates a random value that an id or an indexed key is compared with once for each
// row that reaches the pattern, as a seek does in Neo4j. {no: toInteger(rand() * 200)} then finds
// one node. Without an index it is drawn for each node, there too.
func (p *pattern) drawOnce() {
	for i, pred := range p.predicates {
		for _, e := range readings(pred) {
			if isVolatile(e.Right) && !p.declared.hasAny(p.reads(e.Right)) && p.isSeekable(e.Left) {
				drawn := p.temporary(types.AnyType)
				p.add(&Project{Sym: drawn, Expr: e.Right}, 1)
				p.predicates[i] = &ast.Binary{Span: e.Span, Op: e.Op, Left: e.Left, Right: variable(drawn)}
			}
		}
	}
}

// isSeekable reports whether e is the id, or an indexed property, of an entity that the pattern binds.
func (p *pattern) isSeekable(e ast.Expr) bool {
	if args, ok := callOf(e, "id"); ok {
		return p.declared[symbolOf(args[0])]
	}
	property, ok := e.(*ast.Property)
	if !ok || !p.declared[symbolOf(property.Subject)] {
		return false
	}
	owner := &entity{sym: symbolOf(property.Subject)}
	if node := p.nodeOf[owner.sym]; node != nil {
		owner.tokens = node.labels
	} else if at := slices.IndexFunc(p.edges, func(e *patternEdge) bool { return e.rel == owner.sym }); at >= 0 {
		owner.onRels, owner.tokens = true, p.edges[at].Types
	}
	return slices.ContainsFunc(p.indexesOn(owner), func(index *storage.Index) bool {
		return slices.Contains(p.scanOf(owner.sym, index).keys, property.Key)
	})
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
