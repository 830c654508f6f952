package querygen

import "fmt"

// deeper is an option that nests.
func (g *Generator) deeper(weight int, text func() string) option {
	return option{weight, func() string { return g.nested(text) }}
}

func (g *Generator) constantFor(weight int, key string) option {
	return option{weight, func() string { return g.constant(g.valueFor(key)) }}
}

// expression returns an expression of one of the kinds of plain values.
func (g *Generator) expression(s *scope, k kind) string {
	switch k {
	case integer:
		return g.integer(s)
	case text:
		return g.text(s)
	case integerList:
		return g.integerList(s)
	}
	return g.oneOf(g.on(6, s, "@.v", node, rel), g.on(3, s, "@", mixed), g.constantFor(1, "v"))
}

func (g *Generator) integer(s *scope) string {
	return g.oneOf(
		g.on(8, s, "@.i", node, rel), g.on(4, s, "@.j", node, rel), g.on(4, s, "@.id", node), g.on(10, s, "@", integer),
		g.on(8, s, "length(@)", path, chosenPath), g.on(6, s, "size(@)", nodeList, relList, integerList, bag),
		g.on(2, s, "@[0].i", nodeList, relList), g.on(2, s, "last(@).id", nodeList, relList), g.on(1, s, "size(labels(@))", node),
		g.on(1, s, "startNode(@).id", rel), g.on(1, s, "endNode(@).i", rel), g.on(1, s, "@['j']", node, rel), g.on(1, s, "size(keys(@))", node, rel),
		g.constantFor(2, "i"), g.deeper(g.in25(4), func() string { return g.newInteger(s) }),
		g.deeper(2, func() string { return "(" + g.integer(s) + g.pick(" + ", " - ", " * ") + g.integer(s) + ")" }),
		g.deeper(1, func() string { return "(" + g.integer(s) + g.pick(" % 2", " / 2") + ")" }),
		g.deeper(1, func() string { return "coalesce(" + g.integer(s) + ", " + g.integer(s) + ")" }),
		g.deeper(1, func() string {
			return "CASE WHEN " + g.predicate(s) + " THEN " + g.integer(s) + " ELSE " + g.integer(s) + " END"
		}),
		g.deeper(1, func() string { return "reduce(t = 0, x IN " + g.integerList(s) + " | t * 2 % 1000 + x)" }),
		g.subquery(3, s, func() string { return "COUNT { " + g.subqueryBody(s) + " }" }),
		g.subquery(1, s, func() string { return g.patternComprehension(s) }),
	)
}

func (g *Generator) text(s *scope) string {
	return g.oneOf(
		g.on(6, s, "@.s", node, rel), g.on(4, s, "@", text), g.on(2, s, "type(@)", rel), g.on(1, s, "toUpper(@.s)", node, rel),
		g.on(1, s, "left(@.s, 1)", node, rel), g.constantFor(2, "s"),
		g.deeper(1, func() string { return "toString(" + g.integer(s) + ")" }),
		g.deeper(g.in25(3), func() string { return g.newText(s) }),
	)
}

func (g *Generator) integerList(s *scope) string {
	return g.oneOf(
		g.on(4, s, "@", integerList), g.on(6, s, "[x IN @ | x.id]", nodeList, relList),
		g.on(3, s, "[x IN nodes(@) | x.id]", path), g.on(3, s, "[x IN relationships(@) WHERE x.i > 0 | x.id]", path),
		option{3, func() string { return g.constantList("i") }},
		g.deeper(2, func() string { return "[" + g.several(1, 3, ", ", func() string { return g.integer(s) }) + "]" }),
		g.on(1, s, "range(0, coalesce(@.i, 0) % 3)", node), g.deeper(g.in25(3), func() string { return g.newList(s) }),
		g.subquery(2, s, func() string {
			inner := s.inner()
			match, name := g.match(inner), g.newName("i")
			return fmt.Sprintf("COLLECT { %s RETURN %s%s AS %s ORDER BY %[4]s%s }",
				match, g.maybe(25, "DISTINCT "), g.integer(inner), name, g.pick("", "", " DESC", " LIMIT 2"))
		}),
	)
}

// constantList returns values for a key, perhaps with repeats and null.
func (g *Generator) constantList(key string) string {
	items := make([]any, g.between(1, 4))
	for i := range items {
		if g.chance(93) {
			items[i] = g.valueFor(key)
		}
	}
	if g.chance(3) {
		items = []any{}
	}
	return g.constant(items)
}

// subquery is an option that runs a pattern for each row.
func (g *Generator) subquery(weight int, s *scope, text func() string) option {
	if s.rows > 4*crowded {
		weight = 0
	}
	return g.deeper(weight, text)
}

// subqueryBody returns the inside of EXISTS { } or COUNT { }.
func (g *Generator) subqueryBody(s *scope) string {
	inner := s.inner()
	inner.inExpression = true
	return g.oneOf(
		option{5, func() string { return g.patterns(inner) + g.where(inner, 35) }},
		option{2, func() string { return g.match(inner) + " " + g.readClause(inner) + " RETURN 1 AS " + g.newName("i") }},
		option{2, func() string {
			return g.match(inner) + " RETURN DISTINCT " + g.integer(inner) + " AS " + g.newName("i") + g.pick("", "", " SKIP 1", " LIMIT 2")
		}},
		option{1, func() string { return g.union(s, []variable{g.newVariable(integer)}, "") }},
		option{g.in25(3), func() string { return g.composed(inner) }},
	)
}

// patternComprehension sums a list whose order is not defined.
func (g *Generator) patternComprehension(s *scope) string {
	return g.using(s, func(from string) string {
		inner := s.inner()
		pattern := "(" + from + ")" + g.relationship(inner) + "(" + g.declare(inner, node) + g.labels() + ")"
		return "reduce(t = 0, x IN [" + pattern + g.where(inner, 30) + " | " + g.integer(inner) + "] | t + coalesce(x, 7))"
	}, node)
}
