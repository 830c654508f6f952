package semantic

import (
	"maps"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// This file rewrites NEXT, braces and WHEN into WITH, CALL and UNION. So the planner has no
// case for them, and each of its rules applies to them as to their older twins.

// steps checks clauses that NEXT may divide, and joins the steps into one list.
func (c *checker) steps(part *ast.SingleQuery, b body) (checked []ast.Clause) {
	for clauses := part.Clauses; ; b.manyRows = true {
		at := slices.IndexFunc(clauses, isNext)
		if at < 0 {
			return append(checked, c.clauses(clauses, b)...)
		}
		forbidUnscoped(b, clauses[at], "NEXT")
		step := body{outer: b.outer, manyRows: b.manyRows, aliased: "RETURN followed by NEXT"}
		checked = c.handOn(append(checked, c.clauses(clauses[:at], step)...), clauses[at], b)
		clauses = clauses[at+1:]
	}
}

func isNext(clause ast.Clause) bool {
	_, ok := clause.(*ast.Next)
	return ok
}

// isComposed reports whether a part has NEXT, braces or WHEN.
func isComposed(part *ast.SingleQuery) bool {
	switch lastClause(part).(type) {
	case *ast.Block, *ast.Conditional:
		return true
	}
	return slices.ContainsFunc(part.Clauses, isNext)
}

func forbidUnscoped(b body, at ast.Node, what string) {
	if b.call != nil && !b.call.Scoped {
		fail(at, invalidClauseComposition.As("42N3C"), "Not possible to enclose %s in 'CALL { ... }'. Use 'CALL () { ... }' instead.", what)
	}
}

// handOn makes the last of the clauses so far pass its table to the step after next. One that
// returns nothing gives one empty row, except that, as in Neo4j, a call keeps its rows.
func (c *checker) handOn(checked []ast.Clause, next ast.Node, b body) []ast.Clause {
	switch last := checked[len(checked)-1].(type) {
	case *ast.Projection:
		for _, item := range last.Items {
			c.forbidShadowing(item.Name, item)
		}
		last.Return, c.scope.whyHidden = false, reason{text: "NEXT passes on only the columns that are returned before it"}
		return checked
	case *ast.CallSubquery, *ast.CallProcedure:
	case *ast.Finish:
		checked[len(checked)-1], _ = c.aggregateAll("count", next, nil)
	default:
		count, _ := c.aggregateAll("count", next, nil)
		checked = append(checked, count)
	}
	c.scope = &scope{parent: b.outer}
	return checked
}

// aggregateAll returns WITH function(argument), which makes one row of all, and the symbol of
// its value. Without an argument it counts.
func (c *checker) aggregateAll(function string, at ast.Node, argument ast.Expr) (*ast.Projection, *ast.Symbol) {
	call := &ast.FunctionCall{Span: at.Where(), Name: function, Signature: c.catalog.Function(function), Star: argument == nil}
	t := types.IntType
	if argument != nil {
		call.Args, t = []ast.Expr{argument}, types.ListType
	}
	p := &ast.Projection{Span: at.Where(), Aggregates: []*ast.Aggregate{{Call: call, Sym: c.newSymbol("", t)}}}
	p.Items = aggregateItems(p)
	return p, p.Items[0].Sym
}

// returning returns a checked RETURN of symbols, and makes them the scope.
func (c *checker) returning(names []string, symbols []*ast.Symbol, at ast.Node) *ast.Projection {
	p := &ast.Projection{Span: at.Where(), Return: true}
	c.scope = &scope{parent: c.scope.parent}
	for i, sym := range symbols {
		p.Items = append(p.Items, &ast.Item{Span: p.Span, Name: names[i], Expr: reference(sym, at), Sym: sym})
		c.scope.bind(names[i], sym)
	}
	return p
}

// callOf returns a checked CALL of a checked query.
func callOf(q *ast.Query) *ast.CallSubquery {
	return &ast.CallSubquery{Span: q.Span, Scoped: true, ImportAll: true, Body: q}
}

func (c *checker) block(block *ast.Block, b body) []ast.Clause {
	if !block.Bare {
		forbidUnscoped(b, block, "{ ... }")
		b.aliased = "{ RETURN ... }"
	}
	b.call = nil
	if len(block.Body.Parts) == 1 {
		return c.steps(block.Body.Parts[0], b)
	}
	return c.union(block.Body, b)
}

// union checks a UNION each of whose parts starts from the table so far. If they all take its rows
// one by one they are run for each row. Otherwise the table is collected, and each part unwinds it.
func (c *checker) union(q *ast.Query, b body) (checked []ast.Clause) {
	input, distinct := c.scope.vars, false
	c.chargeStar(q, len(input)*len(q.Parts))
	if b.manyRows && slices.ContainsFunc(q.Parts, c.needsTable) {
		var collect ast.Clause
		collect, b.enter = c.collectTable(q)
		checked = append(checked, collect)
	} else {
		distinct, q.All, b.manyRows = !q.All, true, false
		b.enter = func() []ast.Clause {
			c.scope.vars = maps.Clone(input)
			return nil
		}
	}
	names := c.query(q, b)
	if checked = append(checked, callOf(q)); len(names) == 0 {
		return append(checked, &ast.Finish{Span: q.Span})
	}
	result := c.returning(names, q.Columns, q)
	result.Distinct = distinct
	return append(checked, result)
}

// collectTable returns the clause that gathers the rows so far, and a body's enter that replays them.
func (c *checker) collectTable(at ast.Node) (ast.Clause, func() []ast.Clause) {
	span, input := at.Where(), c.scope.vars
	names, row := slices.Sorted(maps.Keys(input)), &ast.ListLiteral{Span: span}
	for _, name := range names {
		row.Items = append(row.Items, reference(input[name], at))
	}
	collect, table := c.aggregateAll("collect", at, row)
	return collect, func() []ast.Clause {
		row, columns := c.newSymbol("", types.ListType), &ast.Projection{Span: span}
		for i, name := range names {
			cell := &ast.Index{Span: span, Subject: reference(row, at), Index: &ast.Literal{Span: span, Value: types.Int(int64(i))}}
			item := &ast.Item{Span: span, Name: name, Expr: cell, Sym: c.newSymbol(name, input[name].Type)}
			columns.Items = append(columns.Items, item)
			c.scope.bind(name, item.Sym)
		}
		return []ast.Clause{&ast.Unwind{Span: span, List: reference(table, at), Var: reference(row, at)}, columns}
	}
}

// needsTable reports whether an unchecked part may give other rows, or have other effects, when it
// is run for each row of a table than when it is run for all.
func (c *checker) needsTable(part *ast.SingleQuery) (needs bool) {
	var visit func(perRow bool) func(ast.Node) bool
	visit = func(perRow bool) func(ast.Node) bool {
		return func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.CallSubquery, *ast.Conditional:
				if !perRow {
					ast.Walk(n, visit(true))
					return false
				}
			case *ast.CallProcedure:
				sig := c.catalog.Procedure(n.Name)
				needs = needs || sig == nil || sig.Mode != types.ModeRead
			case *ast.Projection:
				needs = needs || !perRow && c.spansRows(n)
			case *ast.Block:
				needs = needs || !perRow && len(n.Body.Parts) > 1 && !n.Body.All
			case *ast.Finish:
				needs = needs || !perRow
			case ast.Clause:
				needs = needs || isUpdate(n)
			case ast.Expr:
				return false
			}
			return !needs
		}
	}
	ast.Walk(part, visit(false))
	return needs
}

// spansRows reports whether an unchecked projection looks at several rows together.
func (c *checker) spansRows(p *ast.Projection) bool {
	return p.Distinct || p.GroupBy != nil || len(p.OrderBy) > 0 || p.Skip != nil || p.Limit != nil ||
		slices.ContainsFunc(p.Items, func(item *ast.Item) bool { return c.containsAggregate(item.Expr) })
}
