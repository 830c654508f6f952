package querygen

import (
	"fmt"
	"slices"
)

func (g *Generator) labelExpression() string {
	return g.pick("A", "A", "A", "A", "A", "B", "B", "B", "B", "C", "A&B", "A|B", "B|C", "!C", "%", "A&!B", "(A|C)&B", "!%|B", "A|Unknown")
}

func (g *Generator) labels() string {
	if g.chance25(3) {
		return g.pick(":$('A')", ":$(toUpper('b'))", ":$any(['B', 'C'])", ":$all(['A', 'B'])")
	}
	return g.maybe(45, ":"+g.labelExpression())
}

func (g *Generator) typeExpression() string {
	return g.pick("R", "R", "R", "R", "R", "R", "S", "S", "S", "T", "R|S", "R|S", "R|T", "!T", "!R", "R|Unknown")
}

func (g *Generator) types() string { return g.maybe(60, ":"+g.typeExpression()) }

func (g *Generator) arrow(detail string) string {
	return fmt.Sprintf(g.pick("-[%s]->", "-[%s]->", "<-[%s]-", "-[%s]-", "-[%s]-"), detail)
}

// inline returns the properties or the WHERE of a node or relationship pattern.
func (g *Generator) inline(s *scope, v variable) string {
	switch {
	case g.chance(6):
		key := g.pick("i", "i", "j", "v", "s")
		return " {" + key + ": " + g.constant(g.valueFor(key)) + "}"
	case v.name != "" && g.chance(7):
		return " WHERE " + g.stepTest(s.only(v), v.name)
	}
	return ""
}

// element returns the inside of a node or a relationship pattern that binds a new entity.
func (g *Generator) element(s *scope, k kind, named int, names string) string {
	v := variable{kind: k}
	if g.chance(named) {
		v.name = g.declare(s, k)
	}
	return v.name + names + g.inline(s, v)
}

// node returns a node pattern, which with the given chance names a known node.
func (g *Generator) node(s *scope, known int) (pattern string, isNew bool) {
	if nodes := s.ofKind(node); len(nodes) > 0 && g.chance(known) {
		return "(" + pickFrom(g, nodes).name + g.maybe(20, g.labels()) + ")", false
	}
	return "(" + g.element(s, node, 85, g.labels()) + ")", true
}

func (g *Generator) relationship(s *scope) string {
	s.rows *= 1.8
	return g.arrow(g.element(s, rel, 40, g.types()))
}

// variableLength leaves the length unbounded only on one type, in few rows.
func (g *Generator) variableLength(s *scope) string {
	name := ""
	if g.chance(35) {
		name = g.declare(s, relList)
	}
	detail := g.pick("", ":R", ":R", ":S", ":R|S", ":R|T") + g.pick("*1..2", "*..2", "*0..1", "*0..2", "*2", "*2..3", "*..3", "*0", "*1")
	if s.rows < 20 && !s.repeatable && g.chance(25) {
		detail = g.pick(":R", ":S") + g.pick("*", "*", "*0..", "*2..")
		s.rows *= 4
	}
	s.rows *= 7
	return g.arrow(name + detail + g.maybe(6, " {i: 1}"))
}

// quantified returns a quantified relationship or path. Its predicates may read outer.
func (g *Generator) quantified(s, outer *scope) string {
	quantifier, types := g.pick("{1,2}", "{1,2}", "{0,2}", "{,1}", "{2}", "{1,3}", "{1}", "{2,3}"), g.types
	if s.rows < 20 && !s.repeatable && g.chance(25) {
		quantifier, types = g.pick("+", "+", "*", "{2,}"), func() string { return g.pick(":R", ":S") }
		s.rows *= 4
	}
	s.rows *= 8
	each := s.only()
	step := func() string { return g.arrow(g.element(each, rel, 50, types())) }
	stop := func() string { return "(" + g.element(each, node, 55, g.maybe(40, g.labels())) + ")" }
	var pattern string
	if g.chance(35) {
		pattern = step()
	} else {
		pattern = "(" + stop() + step() + stop()
		if quantifier != "{1,3}" && quantifier != "{2,3}" && g.chance(25) {
			pattern += step() + stop()
			s.rows *= 3
		}
		visible := s.only(slices.Concat(each.variables, g.subset(outer.ofKind(node, integer), 1))...)
		visible.rows *= 4
		pattern += g.where(visible, 35) + ")"
	}
	for _, v := range each.variables {
		s.variables = append(s.variables, variable{v.name, map[kind]kind{node: nodeList, rel: relList}[v.kind]})
	}
	return pattern + quantifier
}

// repeats says how a MATCH writes its repetitions; Cypher allows only one way in each.
type repeats uint8

const (
	never repeats = iota
	byStar
	byQuantifier
)

// path returns a path pattern of up to three steps.
func (g *Generator) path(s, outer *scope, style repeats, mode string) string {
	known := 80
	if s.rows > crowded/5 {
		known = 100
	}
	pattern, isNew := g.node(s, known)
	if isNew {
		s.rows *= 5
	}
	steps := pickFrom(g, []int{0, 1, 1, 1, 1, 2, 2, 3})
	if !isNew {
		steps = max(steps, 1)
	}
	for i := 0; i < steps && (i == 0 || s.rows < crowded); i++ {
		switch repeat := s.rows < crowded && g.chance(60); {
		case repeat && style == byStar:
			pattern += g.variableLength(s)
		case repeat && style == byQuantifier:
			pattern += g.quantified(s, outer)
		default:
			pattern += g.relationship(s)
		}
		next, _ := g.node(s, 13)
		pattern += next
	}
	if g.chance(15) || style != never && g.chance(25) {
		return g.declare(s, path) + " = " + mode + pattern
	}
	return mode + pattern
}

// patterns returns what follows MATCH.
func (g *Generator) patterns(s *scope) string {
	defer func() { s.repeatable = false }()
	outer, style, mode := s.inner(), pickFrom(g, []repeats{never, never, never, byStar, byQuantifier}), ""
	if !s.repeatable && g.chance25(25) {
		style, mode = pickFrom(g, []repeats{never, byQuantifier, byQuantifier}), g.pathMode()
	}
	if rels := s.ofKind(rel); len(rels) > 0 && g.chance(10) {
		// One end is new: Neo4j takes any known relationship for a loop if both are the same.
		from, _ := g.node(s, 30)
		to, _ := g.node(s, 0)
		return from + g.arrow(pickFrom(g, rels).name+g.maybe(30, g.types())) + to
	}
	patterns := g.path(s, outer, style, mode)
	if s.rows < crowded/3 && g.chance(22) {
		patterns += ", " + g.path(s, outer, style, mode)
	}
	return withoutClash(patterns)
}

// selected returns a path pattern with a selector.
func (g *Generator) selected(s *scope) string {
	outer := s.inner()
	from, _ := g.node(s, 75)
	inner := s.only()
	inner.rows = 1
	middle := g.quantified(inner, outer)
	if g.chance(30) {
		middle += "(" + g.element(inner, node, 50, g.labels()) + ")"
		middle += g.oneOf(option{1, func() string { return g.relationship(inner) }}, option{1, func() string { return g.quantified(inner, outer) }})
	}
	to, _ := g.node(s, 25)
	pattern := from + middle + to
	if g.chance(25) {
		pattern = "(" + pattern + g.where(s.only(inner.variables...), 100) + ")"
	}
	s.rows *= 40
	switch g.rand.IntN(5) {
	case 0:
		return g.selector("ANY ", "ANY 2 ", "ANY 3 PATHS ") + pattern
	case 1, 2:
		return g.declare(s, chosenPath) + " = " + g.selector("ANY SHORTEST ", "SHORTEST 1 ", "SHORTEST 2 ", "SHORTEST 3 PATHS ") + pattern
	}
	s.variables = append(s.variables, inner.variables...)
	return g.declare(s, path) + " = " + g.selector("ALL SHORTEST ", "ALL SHORTEST ", "SHORTEST 2 GROUPS ", "SHORTEST GROUP ", "ALL ") + pattern
}

// shortestPath returns clauses that call shortestPath or allShortestPaths on two
// different nodes.
func (g *Generator) shortestPath(s *scope) string {
	clauses := ""
	for len(s.ofKind(node)) < 2 {
		clauses += "MATCH (" + g.declare(s, node) + g.labels() + ") "
		s.rows *= 5
	}
	ends := g.subset(s.ofKind(node), 2)
	function, result := "shortestPath", g.newVariable(chosenPath)
	if g.chance(45) {
		function, result.kind = "allShortestPaths", path
	}
	// A predicate that no step can test makes the search try every trail.
	length, where := g.pick("*", "*", "*..3", "*0..", "*1..2"), ""
	if g.chance(45) {
		length, where = g.pick("*..3", "*..4", "*0..3"), " WHERE "+g.oneOf(
			option{4, func() string { return g.quantifierOver(s, variable{result.name, path}) }},
			option{1, func() string { return "length(" + result.name + ")" + g.pick(" > 1", " <> 2", " % 2 = 0") }},
		)
	}
	s.variables = append(s.variables, result)
	s.rows *= 3
	return fmt.Sprintf("%sWITH * WHERE %s <> %s %sMATCH %s = %s((%[2]s)%[7]s(%[3]s))%[8]s", clauses, ends[0].name, ends[1].name,
		g.maybe(25, "OPTIONAL "), result.name, function, g.arrow(g.pick("", "", ":R", ":R|S")+length), where)
}
