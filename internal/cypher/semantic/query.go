package semantic

import (
	"cmp"
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// body says what a query is the body of. The zero body is a whole statement.
type body struct {
	// outer holds the variables that the query sees throughout.
	outer *scope
	// call is the clause whose body it is.
	call *ast.CallSubquery
	// openEnded lets the query end in any clause, as only its rows count.
	openEnded bool
	// aliased names the place, if there is one, that wants a name for each item of RETURN.
	aliased string
	// manyRows is set if the query starts from a table, and not from one row.
	manyRows bool
	// enter, if set, binds the variables that each part starts with, and returns the clauses that do so.
	enter func() []ast.Clause
}

// query checks q, sets its Columns and returns their names.
func (c *checker) query(q *ast.Query, b body) []string {
	defer c.enter(nil)()
	c.place.inUnion = c.place.inUnion || len(q.Parts) > 1
	var first []*ast.Item
	for i, part := range q.Parts {
		c.singleQuery(part, b)
		if i == 0 {
			first = returnedItems(part)
		} else {
			alignColumns(part, first, "42N39", "sub queries in an UNION")
		}
	}
	return c.columns(q)
}

// columns sets the Columns of a query whose parts are aligned, and returns their names.
func (c *checker) columns(q *ast.Query) (names []string) {
	for i, item := range returnedItems(q.Parts[0]) {
		sym := item.Sym
		if len(q.Parts) > 1 {
			sym = c.newSymbol(item.Name, types.Type{})
			for _, part := range q.Parts {
				sym.Type = merge(sym.Type, returnedItems(part)[i].Sym.Type)
			}
		}
		names, q.Columns = append(names, item.Name), append(q.Columns, sym)
	}
	return names
}

func lastClause(part *ast.SingleQuery) ast.Clause { return part.Clauses[len(part.Clauses)-1] }

func returnedItems(part *ast.SingleQuery) []*ast.Item {
	if p, ok := lastClause(part).(*ast.Projection); ok && p.Return {
		return p.Items
	}
	return nil
}

// alignColumns puts the items of a part of a union in the order of the first part's.
func alignColumns(part *ast.SingleQuery, first []*ast.Item, status, parts string) {
	items := returnedItems(part)
	byName := make(map[string]*ast.Item, len(items))
	for _, item := range items {
		byName[item.Name] = item
	}
	same := len(items) == len(first)
	for i := 0; same && i < len(first); i++ {
		items[i], same = byName[first[i].Name]
	}
	if !same {
		fail(part, differentColumnsInUnion.As(status), "All %s must have the same return column names", parts)
	}
}

func (c *checker) singleQuery(part *ast.SingleQuery, b body) {
	c.scope = &scope{parent: b.outer}
	var checked []ast.Clause
	if b.enter != nil {
		checked = b.enter()
	}
	if b.call != nil {
		c.scope.hidden, c.scope.whyHidden = c.place.caller, reason{text: "A CALL subquery sees only the variables that it imports, as in CALL (x) { ... }"}
	}
	part.Clauses = slices.Concat(checked, c.steps(part, b))
}

// clauses checks a list without NEXT, and returns what the planner is to see of it.
func (c *checker) clauses(clauses []ast.Clause, b body) (checked []ast.Clause) {
	importing := -1
	if b.call != nil && !b.call.Scoped {
		importing = c.importByWith(clauses, b.call)
	}
	for i, clause := range clauses {
		if i > 0 {
			c.checkSequence(clauses[i-1], clause, i == 1 && importing == 0)
		}
		c.meter.Step(0)
		if c.place.subquery == "" {
			c.style = labelStyle{}
		}
		switch n := clause.(type) {
		case *ast.Projection:
			checked = append(checked, c.projection(n, b.aliased)...)
		case *ast.Block:
			checked = append(checked, c.block(n, b)...)
		case *ast.Conditional:
			checked = append(checked, c.conditional(n, b)...)
		case *ast.Show:
			checked = append(checked, c.show(n, clauses[i+1:], b)...)
		default:
			c.clause(n)
			checked = append(checked, n)
		}
	}
	if !b.openEnded {
		checkConclusion(clauses[len(clauses)-1])
	}
	return checked
}

// clause checks a clause that needs no rewriting into others.
func (c *checker) clause(clause ast.Clause) {
	if isUpdate(clause) {
		c.noteWrite(clause)
	}
	switch n := clause.(type) {
	case *ast.Use:
		c.use(n)
	case *ast.Match:
		c.match(n)
	case *ast.Unwind:
		c.declare(n.Var, unwound(c.expr(&n.List)))
	case *ast.Create:
		c.create(n)
	case *ast.Merge:
		c.mergeClause(n)
	case *ast.Set:
		c.updates(n.Updates)
	case *ast.Delete:
		c.delete(n)
	case *ast.Foreach:
		c.foreach(n)
	case *ast.CallProcedure:
		c.callProcedure(n)
	case *ast.CallSubquery:
		c.callSubquery(n)
	case *ast.LoadCSV:
		c.loadCSV(n)
	}
}

func isUpdate(clause ast.Clause) bool {
	switch clause.(type) {
	case *ast.Create, *ast.Merge, *ast.Set, *ast.Delete, *ast.Foreach:
		return true
	}
	return false
}

// endsQuery reports whether clause is RETURN or FINISH.
func endsQuery(clause ast.Clause) bool {
	p, projects := clause.(*ast.Projection)
	_, finishes := clause.(*ast.Finish)
	return finishes || projects && p.Return
}

// checkSequence checks that next may follow previous.
func (c *checker) checkSequence(previous, next ast.Clause, afterImport bool) {
	if endsQuery(previous) {
		fail(previous, invalidClauseComposition.As("42I38"), "%s can only be used at the end of the query.", clauseName(previous))
	}
	switch next.(type) {
	case *ast.Use:
		if !afterImport {
			fail(next, invalidClauseComposition.As("42N73"),
				"USE clause must be either the first clause in a (sub-)query or preceded by an importing WITH clause in a sub-query.")
		}
	case *ast.Match, *ast.Unwind, *ast.LoadCSV, *ast.CallProcedure, *ast.CallSubquery:
		if isUpdate(previous) && !c.has(ast.ReadAfterWrite) {
			failWithout(ast.ReadAfterWrite, fault(types.SyntaxError, next, invalidClauseComposition.As("42N24"),
				"WITH is required between %s and %s", clauseName(previous), clauseName(next)))
		}
	}
}

// checkConclusion checks that a query may end in last, which is checked.
func checkConclusion(last ast.Clause) {
	concludes := endsQuery(last) || isUpdate(last)
	switch n := last.(type) {
	case *ast.Block, *ast.Conditional:
		concludes = true
	case *ast.CallProcedure:
		if len(n.Yields) > 0 {
			fail(n, invalidClauseComposition, "Query cannot conclude with CALL together with YIELD")
		}
		concludes = true
	case *ast.CallSubquery:
		concludes = len(n.Body.Columns) == 0 && (n.Batching == nil || n.Batching.Status == nil)
	}
	if !concludes {
		fail(last, invalidClauseComposition, "Query cannot conclude with %s (must be a RETURN clause, a FINISH clause, "+
			"an update clause, a unit subquery call, or a procedure call with no YIELD).", clauseName(last))
	}
}

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

func clauseName(clause ast.Clause) string {
	switch n := clause.(type) {
	case *ast.Use:
		return "USE"
	case *ast.Match:
		return "MATCH"
	case *ast.Unwind:
		return either(n.For, "FOR", "UNWIND")
	case *ast.Show:
		return string(n.Kind)
	case *ast.Projection:
		return cmp.Or(n.Keyword, either(n.Return, "RETURN", "WITH"))
	case *ast.Create:
		return either(n.Insert, "INSERT", "CREATE")
	case *ast.Merge:
		return "MERGE"
	case *ast.Set:
		return either(n.Updates[0].Kind >= ast.RemoveProperty, "REMOVE", "SET")
	case *ast.Delete:
		return "DELETE"
	case *ast.Foreach:
		return "FOREACH"
	case *ast.LoadCSV:
		return "LOAD CSV"
	case *ast.Finish:
		return "FINISH"
	default:
		return "CALL"
	}
}

func (c *checker) use(u *ast.Use) {
	if c.info.Database != "" && !strings.EqualFold(c.info.Database, u.Database) {
		fail(u, invalidClauseComposition.As("42NA5"), "Multiple graphs in the same query not allowed here. Attempted to access graph %s", u.Database)
	}
	c.info.Database = u.Database
}

func (c *checker) loadCSV(l *ast.LoadCSV) {
	c.expect(&l.URL, types.StringType)
	if l.Headers {
		c.declare(l.Var, types.MapType)
	} else {
		c.declare(l.Var, types.ListOf(types.StringType))
	}
}
