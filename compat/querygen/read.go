package querygen

import "strings"

func (g *Generator) readQuery() string {
	s := newScope()
	return g.readClauses(s, g.between(1, 3)) + " " + g.result(s)
}

// readClauses returns count clauses, of which the first finds or makes rows.
func (g *Generator) readClauses(s *scope, count int) string {
	clauses := []string{g.oneOf(
		option{16, func() string { return g.match(s) }},
		option{2, func() string { return g.unwind(s) + " " + g.match(s) }},
		option{3, func() string { return g.search(s) }},
	)}
	for range count - 1 {
		clauses = append(clauses, g.readClause(s))
	}
	return strings.Join(clauses, " ")
}

func (g *Generator) readClause(s *scope) string {
	roomy := 1
	if s.rows > crowded {
		roomy = 0
	}
	return g.oneOf(
		option{5 * roomy, func() string { return g.match(s) }},
		option{5 * roomy, func() string { return "OPTIONAL " + g.match(s) }},
		option{roomy, func() string { return g.search(s) }},
		option{2, func() string { return g.unwind(s) }},
		option{6, func() string { return g.with(s) }},
		option{g.in25(6), func() string { return g.letOrFilter(s) }},
		g.deeper(4*roomy, func() string { return g.call(s) }),
	)
}

func (g *Generator) match(s *scope) string {
	return "MATCH " + g.matchMode(s) + g.patterns(s) + g.where(s, 40)
}

func (g *Generator) search(s *scope) string {
	switch {
	case s.rows > crowded/4:
		return ""
	case g.depth == 0 && g.chance(35):
		return g.shortestPath(s)
	}
	return g.maybe(15, "OPTIONAL ") + "MATCH " + withoutClash(g.selected(s)) + g.where(s, 20)
}

func (g *Generator) unwind(s *scope) string {
	item := integer
	from := func(weight int, form string, list, of kind) option {
		return option{weight, func() string {
			item = of
			return g.on(0, s, form, list).text()
		}}
	}
	list := g.oneOf(
		from(3, "nodes(@)", path, node), from(3, "relationships(@)", path, rel), from(4, "@", nodeList, node),
		from(4, "@", relList, rel), from(6, "@", bag, integer),
		option{3, func() string { item = integer; return g.integerList(s) }},
		option{1, func() string { item = mixed; return g.constantList("v") }},
	)
	s.rows *= 2.5
	if g.chance25(60) {
		return "FOR " + g.declare(s, item) + " IN " + list
	}
	return "UNWIND " + list + " AS " + g.declare(s, item)
}

// call returns a CALL subquery that only reads.
func (g *Generator) call(s *scope) string {
	imported := g.subset(s.ofKind(node, node, rel, integer, mixed), g.between(1, 3))
	inner := s.only(imported...)
	head, imports := "CALL ("+namesOf(imported)+") { ", ""
	if len(imported) > 0 && g.chance(25) {
		head, imports = "CALL { ", "WITH "+namesOf(imported)+" "
	}
	var body string
	var columns []variable
	switch {
	case imports == "" && g.chance25(50):
		body = g.composed(inner)
		columns, s.rows = inner.variables, max(s.rows, inner.rows)
	case g.chance(25):
		columns = g.columns()
		body = g.union(inner, columns, imports)
		s.rows *= 10
	default:
		body = imports + g.match(inner)
		if g.chance(30) {
			body += " " + g.readClause(inner)
		}
		body += " RETURN " + g.projection(inner, renameAll)
		columns, s.rows = inner.variables, max(s.rows, inner.rows)
	}
	s.variables = append(s.variables, columns...)
	return g.maybe(20, "OPTIONAL ") + head + body + " }"
}

func (g *Generator) columns() []variable {
	columns := make([]variable, g.between(1, 2))
	for i := range columns {
		columns[i] = g.newVariable(pickFrom(g, []kind{node, node, integer, text, mixed}))
	}
	return columns
}

// union returns two or three queries with the given columns, each after imports.
func (g *Generator) union(s *scope, columns []variable, imports string) string {
	return g.several(2, 3, g.pick(" UNION ", " UNION ALL "), func() string {
		inner := s.inner()
		return imports + g.match(inner) + " " + g.returning(inner, columns)
	})
}

func (g *Generator) returning(s *scope, columns []variable) string {
	items := make([]string, len(columns))
	for i, column := range columns {
		g.query.Loose = g.query.Loose || column.kind == mixed
		switch {
		case column.kind == node:
			items[i] = g.oneOf(g.on(20, s, "@", node), option{1, func() string { return "null" }})
		case column.kind == integer && !s.inExpression && g.chance25(25):
			items[i] = "count(*)"
		default:
			items[i] = g.expression(s, column.kind)
		}
		items[i] += " AS " + column.name
	}
	return "RETURN " + strings.Join(items, ", ")
}

func (g *Generator) unionQuery() string { return g.union(newScope(), g.columns(), "") }
