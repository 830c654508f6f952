package semantic

import (
	"fmt"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func (c *checker) callSubquery(call *ast.CallSubquery) {
	if call.Batching != nil {
		c.batching(call.Batching)
	}
	if !call.Scoped {
		c.notify(call, "01N00", "CALL subquery without a variable scope clause is now deprecated. Use CALL (x) { ... } or CALL () { ... }")
	}
	b := body{outer: c.importByScopeClause(call), call: call, aliased: "CALL { RETURN ... }"}
	outside, writes := c.place, c.writes
	c.place.caller, c.place.inBatch = c.scope, outside.inBatch || call.Batching != nil
	names := c.query(call.Body, b)
	c.place = outside

	mayFail := call.Batching != nil && call.Batching.OnError != ast.OnErrorFail
	for i, sym := range call.Body.Columns {
		if c.scope.has(names[i]) {
			fail(returnedItems(call.Body.Parts[0])[i], variableAlreadyBound.As("42N07"), "Variable `%s` already declared in outer scope", names[i])
		}
		if call.Optional || mayFail {
			sym.Type = nullable(sym.Type)
		}
		c.scope.bind(names[i], sym)
	}
	if call.Batching != nil {
		c.disjointBy(call)
		c.batchedWrites += c.writes - writes
		if call.Batching.Status != nil {
			c.declare(call.Batching.Status, types.MapType)
		}
	}
}

// importByScopeClause returns the scope of what CALL (x) imports, and lists in
// call.Imports what CALL (*) does.
func (c *checker) importByScopeClause(call *ast.CallSubquery) *scope {
	if !call.Scoped {
		return nil
	}
	if call.ImportAll {
		call.Imports = variablesNamed(c.scope.readableNames(), call)
		c.chargeStar(call, len(call.Imports))
	}
	imported := &scope{}
	for _, v := range call.Imports {
		imported.bind(v.Name, c.resolve(v))
	}
	return imported
}

func variablesNamed(names []string, at ast.Node) []*ast.Variable {
	vars := make([]*ast.Variable, len(names))
	for i, name := range names {
		vars[i] = &ast.Variable{Span: at.Where(), Name: name}
	}
	return vars
}

// importByWith binds, and adds to the call's Imports, the variables that a leading
// WITH imports. It returns the position of that WITH, or -1.
func (c *checker) importByWith(clauses []ast.Clause, call *ast.CallSubquery) int {
	at := 0
	if _, ok := clauses[0].(*ast.Use); ok && len(clauses) > 1 {
		at = 1
	}
	with, ok := clauses[at].(*ast.Projection)
	if !ok || with.Return || with.Keyword != "" || !with.Star && !slices.ContainsFunc(with.Items, readsVariable) {
		return -1
	}
	names := importedNames(with)
	if with.Star {
		names = append(names, c.place.caller.readableNames()...)
	}
	inner := c.scope
	defer c.enter(c.place.caller)()
	for _, v := range variablesNamed(names, with) {
		inner.bind(v.Name, c.resolve(v))
		call.Imports = append(call.Imports, v)
	}
	return at
}

// readsVariable reports whether an item has a variable outside the expressions that
// declare their own. In the first clause of a subquery that must be an outer one.
func readsVariable(item *ast.Item) bool {
	found := false
	ast.Walk(item.Expr, func(n ast.Node) bool {
		switch n.(type) {
		case *ast.Comprehension, *ast.Quantifier, *ast.Reduce, *ast.PatternExpr, *ast.Subquery:
			return false
		case *ast.Variable:
			found = true
		}
		return !found
	})
	return found
}

// importedNames returns the variables that an importing WITH lists; it may do no more.
func importedNames(with *ast.Projection) []string {
	refuse := func(condition bool, what string) {
		if condition {
			fail(with, invalidClauseComposition.As("42I28"), "Importing WITH should consist only of simple references to outside variables. %s.", what)
		}
	}
	refuse(with.Distinct, "DISTINCT is not allowed")
	refuse(with.GroupBy != nil, "GROUP BY is not allowed")
	refuse(len(with.OrderBy) > 0, "ORDER BY is not allowed")
	refuse(with.Skip != nil, "SKIP is not allowed")
	refuse(with.Limit != nil, "LIMIT is not allowed")
	refuse(with.Filter != nil, "WHERE is not allowed")
	var names []string
	for _, item := range with.Items {
		v, ok := item.Expr.(*ast.Variable)
		refuse(!ok || item.Alias != nil && item.Alias.Name != v.Name, "Aliasing or expressions are not supported")
		names = append(names, v.Name)
	}
	return names
}

// enterSubquery starts a subquery expression, in a child of the current scope.
func (c *checker) enterSubquery(at ast.Node, kind ast.SubqueryKind) (leave func()) {
	if c.place.constant != "" {
		fail(at, nonConstantExpression,
			"It is not allowed to use patterns in the expression for %[1]s, so that the value for %[1]s can be statically calculated.",
			c.place.constant)
	}
	leave = c.enter(&scope{parent: c.scope})
	c.place.subquery, c.place.expression = kind, expression{}
	return leave
}

func (c *checker) subqueryExpr(e *ast.Subquery) types.Type {
	defer c.enterSubquery(e, e.Kind)()
	for _, part := range e.Body.Parts {
		last := lastClause(part)
		if _, ok := last.(*ast.Finish); ok {
			fail(last, invalidClauseComposition.As("42I57"), "%s cannot contain a query ending with FINISH.", expressionName(e.Kind))
		}
		if p, ok := last.(*ast.Projection); ok && e.Kind == ast.Collect && p.Return && p.Star {
			failCollectColumns(p)
		}
	}
	// The rows of UNION are counted after duplicates are dropped, which takes columns.
	openEnded := e.Kind == ast.Exists || e.Kind == ast.Count && (len(e.Body.Parts) == 1 || e.Body.All)
	composed := slices.ContainsFunc(e.Body.Parts, isComposed)
	if names := c.query(e.Body, body{outer: c.scope.parent, openEnded: openEnded && !composed}); composed && len(names) == 0 {
		fail(e, invalidClauseComposition, "%s with NEXT, WHEN or braces must end with RETURN.", expressionName(e.Kind))
	}
	switch e.Kind {
	case ast.Exists:
		return types.BoolType
	case ast.Count:
		return types.IntType
	default:
		if len(e.Body.Columns) != 1 {
			failCollectColumns(e)
		}
		return listOf(e.Body.Columns[0].Type)
	}
}

func failCollectColumns(at ast.Node) {
	fail(at, invalidClauseComposition.As("42N22"), "A Collect Expression must end with a single return column.")
}

func expressionName(kind ast.SubqueryKind) string {
	if kind == ast.Exists {
		return "An Exists Expression"
	}
	return fmt.Sprintf("A %s Expression", either(kind == ast.Count, "Count", "Collect"))
}

// noteWrite records that a clause changes the graph.
func (c *checker) noteWrite(at ast.Clause) {
	if c.place.subquery != "" {
		fail(at, invalidClauseComposition.As("42N57"), "%s cannot contain any updates", expressionName(c.place.subquery))
	}
	c.writes++
}
