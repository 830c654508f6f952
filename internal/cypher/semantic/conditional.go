package semantic

import (
	"cmp"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// conditional rewrites WHEN a THEN x ELSE y as
//
//	LET chosen = CASE WHEN a THEN 0 ELSE 1 END
//	CALL (*) { FILTER chosen = 0 CALL (*) { x } RETURN * UNION ALL FILTER chosen = 1 CALL (*) { y } RETURN * }
//
// The inner calls keep an aggregate from giving a row in a branch that was not chosen.
func (c *checker) conditional(n *ast.Conditional, b body) []ast.Clause {
	forbidUnscoped(b, n, "WHEN ... THEN ...")
	number := func(i int) ast.Expr { return &ast.Literal{Span: n.Span, Value: types.Int(int64(i))} }
	choice := &ast.Case{Span: n.Span, Whens: n.Conditions, Else: number(len(n.Conditions))}
	for i := range choice.Whens {
		c.predicate(&choice.Whens[i])
		choice.Thens = append(choice.Thens, number(i))
	}
	chosen := c.newSymbol("", types.IntType)

	union := &ast.Query{Span: n.Span, All: true}
	incoming := &scope{vars: c.scope.vars, parent: c.scope.parent, incoming: true}
	for i, branch := range n.Branches {
		test := &ast.Binary{Span: n.Span, Op: ast.OpEq, Left: reference(chosen, n), Right: number(i)}
		part := &ast.SingleQuery{Span: branch.Span, Clauses: []ast.Clause{&ast.Projection{Span: n.Span, Filter: test}}}
		part.Clauses = append(part.Clauses, c.branch(branch, incoming)...)
		if union.Parts = append(union.Parts, part); i > 0 {
			first, status := returnedItems(union.Parts[0]), "42N39"
			if (len(first) == 0) != (len(returnedItems(part)) == 0) {
				status = "42N3A"
			}
			alignColumns(part, first, status, "conditional queries")
		}
	}
	checked := []ast.Clause{&ast.Projection{Span: n.Span, Items: []*ast.Item{{Span: n.Span, Expr: choice, Sym: chosen}}}, callOf(union)}
	if names := c.columns(union); len(names) > 0 {
		checked = append(checked, c.returning(names, union.Columns, n))
	}
	return checked
}

// branch checks one branch as a subquery that sees the incoming variables throughout.
func (c *checker) branch(branch *ast.SingleQuery, incoming *scope) []ast.Clause {
	defer c.enter(incoming)()
	c.place.caller = cmp.Or(c.place.caller, &scope{})
	q, firstOwn := &ast.Query{Span: branch.Span, Parts: []*ast.SingleQuery{branch}}, len(c.info.Symbols)
	names := c.query(q, body{outer: incoming, aliased: "WHEN ... THEN ..."})
	if len(names) == 0 {
		return []ast.Clause{callOf(q)}
	}
	for i, item := range returnedItems(branch) {
		if item.Sym.ID < firstOwn { // a call binds its columns, so none may be a symbol from outside
			q.Columns[i] = c.newSymbol(item.Name, item.Sym.Type)
		}
	}
	last := lastClause(branch).(*ast.Projection)
	copies := c.returning(names, q.Columns, branch)
	for i, item := range last.Items {
		copies.Items[i].Expr = reference(item.Sym, item)
	}
	last.Return, branch.Clauses = false, append(branch.Clauses, copies)
	return []ast.Clause{callOf(q), c.returning(names, q.Columns, branch)}
}
