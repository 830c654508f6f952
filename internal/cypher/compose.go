package cypher

import "graphd/internal/cypher/ast"

// Queries are composed by NEXT, which binds loosest, then by UNION or WHEN, whose parts are lists
// of clauses or any query in braces.

// query parses steps joined by NEXT into one list of clauses; opening is the clauses already read.
func (p *parser) query(opening []ast.Clause) *ast.Query {
	step := p.step(opening)
	if !p.has(ast.Composition) || p.peek() != "NEXT" {
		return step
	}
	clauses := asClauses(step)
	for p.accept("NEXT") {
		clauses = append(clauses, &ast.Next{Span: p.spanFrom(p.at - 1)})
		clauses = append(clauses, asClauses(p.step(nil))...)
	}
	return queryOf(singleQuery(clauses))
}

func asClauses(step *ast.Query) []ast.Clause {
	if len(step.Parts) == 1 {
		return step.Parts[0].Clauses
	}
	return []ast.Clause{&ast.Block{Span: step.Span, Body: step, Bare: true}}
}

func singleQuery(clauses []ast.Clause) *ast.SingleQuery {
	return &ast.SingleQuery{Span: ast.Span{Pos: clauses[0].Where().Pos, End: clauses[len(clauses)-1].Where().End}, Clauses: clauses}
}

func queryOf(parts ...*ast.SingleQuery) *ast.Query {
	return &ast.Query{Span: ast.Span{Pos: parts[0].Pos, End: parts[len(parts)-1].End}, Parts: parts}
}

func (s *source) startsQuery(i int) bool {
	return s.startsClause(i) || s.has(ast.Composition) && (s.symbol(i) == "WHEN" || s.symbol(i) == "{")
}

// step parses a conditional query, or parts joined by UNION.
func (p *parser) step(opening []ast.Clause) *ast.Query {
	if opening == nil && p.has(ast.Composition) && p.peek() == "WHEN" {
		return queryOf(singleQuery([]ast.Clause{p.conditional()}))
	}
	parts, all := []*ast.SingleQuery{p.part(opening)}, false
	for union := p.at; p.accept("UNION"); union = p.at {
		keeps := !p.accept("DISTINCT") && p.accept("ALL")
		if len(parts) > 1 && keeps != all {
			p.fail(syntaxError(p.pos(union), invalidClauseComposition.As("42I40"), "Invalid combination of UNION and UNION ALL"))
		}
		parts, all = append(parts, p.part(nil)), keeps
	}
	q := queryOf(parts...)
	q.All = all
	return q
}

// part parses clauses, or a query in braces, which only USE may precede.
func (p *parser) part(clauses []ast.Clause) *ast.SingleQuery {
	if clauses == nil && p.peek() == "USE" {
		clauses = append(clauses, p.clause())
	}
	first := p.at
	if !p.has(ast.Composition) || !p.accept("{") {
		return singleQuery(p.clauses(clauses))
	}
	body := p.query(nil)
	p.expect("}")
	return singleQuery(append(clauses, &ast.Block{Span: p.spanFrom(first), Body: body}))
}

func (p *parser) conditional() ast.Clause {
	first, c := p.at, &ast.Conditional{}
	for p.accept("WHEN") {
		c.Conditions = append(c.Conditions, p.expression())
		p.close("THEN")
		c.Branches = append(c.Branches, p.part(nil))
	}
	if p.accept("ELSE") {
		c.Branches = append(c.Branches, p.part(nil))
	}
	c.Span = p.spanFrom(first)
	return c
}
