package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func isPatternPredicate(e *ast.PatternExpr) bool { return e.Result == nil && !isShortestFunc(e.Path) }

// patternPredicate returns the EXISTS subquery that a pattern in a condition means.
func (c *checker) patternPredicate(e *ast.PatternExpr) ast.Expr {
	defer c.enterSubquery(e, ast.Exists)()
	c.requireBoundElements(e.Path)
	return newSubquery(e, ast.Exists, c.matchOf(e))
}

// patternValue replaces a pattern comprehension, or a call of shortestPath or
// allShortestPaths, by a subquery.
func (c *checker) patternValue(slot *ast.Expr, e *ast.PatternExpr) types.Type {
	if isPatternPredicate(e) {
		raise(fault(types.SyntaxError, e, unexpectedSyntax.As("42I34"), patternAsValue), patternAsValueHint)
	}
	kind := ast.Collect
	if e.Path.Selector == ast.ShortestPathFunc && e.Result == nil {
		kind = ast.First
	}
	defer c.enterSubquery(e, kind)()
	if e.Path.Var != nil {
		c.shadow(e.Path.Var, types.PathType)
	}
	if e.Result == nil {
		c.requireBoundElements(e.Path)
		e.Path.Var = reference(c.newSymbol("", types.PathType), e)
		e.Result = reference(e.Path.Var.Sym, e)
	}
	match := c.matchOf(e)
	item := &ast.Item{Span: e.Result.Where(), Expr: e.Result}
	c.place.inLoop = true
	item.Sym = c.newSymbol("", c.expr(&item.Expr))

	subquery := newSubquery(e, kind, match, &ast.Projection{Span: item.Span, Return: true, Items: []*ast.Item{item}})
	subquery.Body.Columns = []*ast.Symbol{item.Sym}
	*slot = subquery
	if kind == ast.First {
		return types.PathType
	}
	return listOf(item.Sym.Type)
}

func (c *checker) matchOf(e *ast.PatternExpr) *ast.Match {
	match := &ast.Match{Span: e.Span, Paths: []*ast.PathPattern{e.Path}, Filter: e.Filter}
	c.match(match)
	return match
}

func newSubquery(at ast.Node, kind ast.SubqueryKind, clauses ...ast.Clause) *ast.Subquery {
	span := at.Where()
	return &ast.Subquery{Span: span, Kind: kind, Body: &ast.Query{Span: span, Parts: []*ast.SingleQuery{{Span: span, Clauses: clauses}}}}
}

// requireBoundElements checks a pattern that may declare nothing.
func (c *checker) requireBoundElements(path *ast.PathPattern) {
	for _, element := range path.Elements {
		switch e := element.(type) {
		case *ast.NodePattern:
			if e.Var == nil && isShortestFunc(path) {
				fail(e, undefinedVariable, "A %s requires bound nodes when not part of a MATCH clause.", shortestFuncName(path))
			}
			c.requireBound(e.Var, e.Filter)
		case *ast.RelPattern:
			c.requireBound(e.Var, e.Filter)
		case *ast.Group:
			fail(e, unexpectedSyntax, "Quantified path patterns cannot be used in an expression, but only in a MATCH clause.")
		}
	}
}

func (c *checker) requireBound(v *ast.Variable, filter ast.Expr) {
	if v != nil && !c.scope.has(v.Name) {
		raise(fault(types.SyntaxError, v, undefinedVariable.As("42N29"), "PatternExpressions are not allowed to introduce new variables: '%s'", v.Name),
			"EXISTS { ... } and pattern comprehensions may")
	}
	if filter != nil {
		fail(filter, unexpectedSyntax.As("42I32"),
			"Pattern predicates are not allowed in an expression, but only in a MATCH clause or inside a pattern comprehension")
	}
}

// refuseSizeOfPattern fails for size((a)-->()), by which older versions of Cypher counted.
func refuseSizeOfPattern(call *ast.FunctionCall) {
	if e, ok := call.Args[0].(*ast.PatternExpr); ok && isPatternPredicate(e) {
		raise(fault(types.SyntaxError, e, unexpectedSyntax.As("42I52"), patternAsValue), patternAsValueHint)
	}
}

const (
	patternAsValue     = "A pattern expression should only be used in order to test the existence of a pattern"
	patternAsValueHint = "To count its matches use COUNT { pattern }; to list them use [p = pattern | p]"
)
