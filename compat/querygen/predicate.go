package querygen

import "fmt"

// where returns a WHERE clause with the given chance.
func (g *Generator) where(s *scope, percent int) string {
	if !g.chance(percent) {
		return ""
	}
	if g.chance(20) {
		return " WHERE " + g.predicate(s) + " AND " + g.predicate(s)
	}
	return " WHERE " + g.predicate(s)
}

func (g *Generator) comparison() string {
	return g.pick(" = ", " <> ", " < ", " <= ", " > ", " >= ", " <= ", " >= ")
}

func (g *Generator) predicate(s *scope) string {
	return g.oneOf(
		option{10, func() string { return g.seekable(s) }},
		option{6, func() string { return g.integer(s) + g.comparison() + g.integer(s) }},
		option{4, func() string { return g.relatesEntities(s) }},
		option{1, func() string {
			return g.text(s) + g.pick(" STARTS WITH ", " ENDS WITH ", " CONTAINS ", " < ", " <> ") + g.text(s)
		}},
		option{1, func() string { return g.expression(s, mixed) + g.comparison() + g.expression(s, mixed) }},
		option{1, func() string { return g.integer(s) + " IN " + g.integerList(s) }},
		option{6, func() string { return g.quantifier(s) }},
		option{g.in25(4), func() string { return g.newPredicate(s) }},
		g.on(2, s, "(@:"+g.labelExpression()+")", node), g.on(1, s, "(@:"+g.typeExpression()+")", rel),
		g.on(1, s, g.pick("'A'", "'C'")+" IN labels(@)", node), g.on(1, s, "type(@) "+g.pick("= 'R'", "= 'Unknown'", "IN ['S', 'T']"), rel),
		g.on(2, s, "@ IS "+g.pick("", "NOT ", "NOT ")+"NULL", node, rel, integer, mixed, path),
		g.on(1, s, "(@.m IS :: "+g.pick("INTEGER", "FLOAT NOT NULL", "STRING | INTEGER", "LIST<ANY>", "STRING NOT NULL")+")", node, rel),
		g.deeper(4, func() string {
			return "(" + g.predicate(s) + g.pick(" OR ", " OR ", " OR ", " AND ", " XOR ") + g.predicate(s) + ")"
		}),
		g.deeper(2, func() string { return "(NOT (" + g.predicate(s) + "))" }),
		g.subquery(3, s, func() string { return g.maybe(35, "NOT ") + "EXISTS { " + g.subqueryBody(s) + " }" }),
		g.subquery(4, s, func() string { return g.patternPredicate(s) }),
	)
}

// seekable returns a predicate that an index could serve.
func (g *Generator) seekable(s *scope) string {
	if len(s.ofKind(node, rel)) == 0 {
		return g.integer(s) + " IS NOT NULL"
	}
	entity := pickFrom(g, s.ofKind(node, rel)).name
	bound := func() string { return g.bound(s, entity, g.key()) }
	if g.chance(20) {
		return "(" + g.several(2, 3, " OR ", bound) + ")"
	}
	return bound()
}

func (g *Generator) key() string {
	return g.pick("i", "i", "i", "j", "s", "s", "v", "v", "m", "m", "id", "p")
}

// bound limits one property of an entity.
func (g *Generator) bound(s *scope, entity, key string) string {
	property := entity + "." + key
	value := func() string {
		switch {
		case g.chance(2):
			return g.constant(nil)
		case g.chance(20):
			return g.oneOf(g.on(2, s, "@."+key, node, rel), g.on(2, s, "@", integer, mixed, text), g.constantFor(1, "m"))
		}
		return g.constant(g.valueFor(key))
	}
	strings, places := 0, 0
	switch key {
	case "s":
		strings = 10
	case "p":
		places = 25
	case "v", "m":
		strings = 1
	}
	return g.oneOf(
		option{3, func() string { return property + " = " + value() }},
		option{6, func() string { return property + g.comparison() + value() }},
		option{2, func() string { return value() + g.comparison() + property }},
		option{2, func() string { return value() + g.pick(" < ", " <= ") + property + g.pick(" < ", " <= ") + value() }},
		option{3, func() string { return property + " IN " + g.constantList(key) }},
		option{2, func() string { return property + g.pick(" IS NOT NULL", " IS NOT NULL", " IS NULL") }},
		option{strings, func() string {
			return property + g.pick(" STARTS WITH ", " STARTS WITH ", " ENDS WITH ", " CONTAINS ") + g.constant(g.valueFor("s"))
		}},
		option{places, func() string { return g.near(property) }},
	)
}

func (g *Generator) near(property string) string {
	if g.chance(40) {
		return fmt.Sprintf("point.withinBBox(%s, %s, %s)", property,
			g.constant(cartesian(float64(g.between(-2, 1)), float64(g.between(0, 1)))),
			g.constant(cartesian(float64(g.between(1, 3)), float64(g.between(1, 4)))))
	}
	radius := pickFrom(g, []any{int64(0), int64(1), 2.5, int64(5), int64(5), 3e7})
	return "point.distance(" + property + ", " + g.constant(g.valueFor("p")) + ")" + g.pick(" < ", " <= ", " <= ", " > ") + g.constant(radius)
}

// relatesEntities compares two nodes or two relationships.
func (g *Generator) relatesEntities(s *scope) string {
	pair := g.subset(s.ofKind(pickFrom(g, []kind{node, node, rel})), 2)
	if len(pair) < 2 {
		return ""
	}
	form := g.pick("%s <> %s", "%s <> %s", "%s <> %s", "%s = %s", "%s.i = %s.j", "%s.v = %s.v", "%s.m = %s.m", "%s.s = %s.s", "%s.id < %s.id",
		"id(%s) = id(%s)", "elementId(%s) = elementId(%s)", "id(%s) IN [id(%s), -1, id(%[2]s)]")
	return fmt.Sprintf(form, pair[0].name, pair[1].name)
}

// quantifier tests the entities of a path or a list.
func (g *Generator) quantifier(s *scope) string {
	lists := s.ofKind(path, nodeList, relList)
	if len(lists) == 0 {
		return ""
	}
	return g.quantifierOver(s, pickFrom(g, lists))
}

func (g *Generator) quantifierOver(s *scope, v variable) string {
	list, item := v.name, rel
	switch {
	case v.kind == nodeList:
		item = node
	case v.kind == relList:
	case g.chance(50):
		list, item = "nodes("+list+")", node
	default:
		list = "relationships(" + list + ")"
	}
	inner := s.only(g.subset(s.ofKind(node, integer), g.between(0, 1))...)
	name := g.declare(inner, item)
	if g.chance25(50) {
		return g.allReduce(name, list)
	}
	return fmt.Sprintf("%s(%s IN %s WHERE %s)", g.pick("all", "all", "all", "none", "none", "any", "single"), name, list, g.stepTest(inner, name))
}

// stepTest returns a predicate on one entity that is true often enough for a path
// of several to pass.
func (g *Generator) stepTest(s *scope, entity string) string {
	if g.chance(50) {
		return g.bound(s, entity, g.pick("i", "j", "id", "m"))
	}
	return entity + g.pick(".i > 0", ".i <> 1", ".j < 3", ".id % 4 <> 0", ".id % 5 = 0", ".s IS NOT NULL")
}

func (g *Generator) patternPredicate(s *scope) string {
	ends := g.subset(s.ofKind(node), g.between(1, 2))
	if len(ends) == 0 {
		return ""
	}
	far := g.labels()
	if len(ends) == 2 {
		far = ends[1].name
	}
	length := g.maybe(15, g.pick("*1..2", "*0..2", "*2"))
	pattern := "(" + ends[0].name + ")" + g.arrow(g.pick("", ":R", ":R", ":S", ":R|S")+length+g.maybe(8, " {i: 1}")) + "(" + far + ")"
	if length != "" {
		pattern = "EXISTS { " + pattern + " }" // as the MATCH around it may have a quantifier
	}
	return "(" + g.maybe(45, "NOT ") + pattern + ")"
}
