package querygen

import (
	"fmt"
	"strings"
)

// shapedQuery returns a query of a shape that a planner rule looks for, and that
// chance alone would seldom give.
func (g *Generator) shapedQuery() string {
	return g.oneOf(
		option{4, g.seekQuery}, option{3, g.orderedQuery}, option{2, g.joinQuery},
		option{4, g.countQuery}, option{2, g.cycleQuery}, option{3, g.reachQuery}, option{2, g.trailQuery},
		option{4, g.sweepQuery}, option{2, g.selectorQuery},
		option{4, g.pipelineQuery}, option{2, g.extremesQuery}, option{3, g.sparingQuery}, option{3, g.distanceQuery},
	)
}

// indexed returns a pattern that starts with a label or a type that has indexes.
func (g *Generator) indexed(s *scope) (pattern, entity string) {
	s.rows *= 5
	if g.chance(30) {
		entity = g.declare(s, rel)
		return "(" + g.declare(s, node) + g.maybe(30, g.labels()) + ")" + g.arrow(entity+g.pick(":R", ":R", ":S")) + "()", entity
	}
	entity = g.declare(s, node)
	pattern = "(" + entity + g.pick(":A", ":A", ":A", ":B", ":B", ":A&B", ":A|B") + ")"
	if g.chance(25) {
		pattern += g.relationship(s) + "(" + g.declare(s, node) + ")"
	}
	return pattern, entity
}

func (g *Generator) indexKeys() []string {
	return strings.Fields(g.pick("i", "s", "v", "m", "m", "id", "p", "j", "i j", "i j", "v m", "s v", "i m s"))
}

func (g *Generator) bounds(s *scope, entity string, keys []string) string {
	bounds := make([]string, len(keys))
	for i, key := range keys {
		bounds[i] = g.bound(s, entity, key)
		if i > 0 && g.chance(40) {
			bounds[i] = entity + "." + key + " IS NOT NULL"
		}
	}
	return strings.Join(bounds, " AND ")
}

func (g *Generator) seekQuery() string {
	s, before := newScope(), ""
	if g.chance(35) {
		before = g.oneOf(option{2, func() string { return g.unwind(s) }}, option{1, func() string { return g.match(s) }}) + " "
	}
	pattern, entity := g.indexed(s)
	where := g.several(1, pickFrom(g, []int{1, 3}), " OR ", func() string { return g.bounds(s, entity, g.indexKeys()) })
	return before + g.maybe(10, "OPTIONAL ") + "MATCH " + pattern + " WHERE " + where + " " + g.result(s)
}

// orderedQuery sorts by the keys of an index. Ties are left open, so with a LIMIT it
// returns nothing but the keys.
func (g *Generator) orderedQuery() string {
	s := newScope()
	pattern, entity := g.indexed(s)
	keys, where := g.indexKeys(), ""
	if g.chance(65) {
		where = " WHERE " + g.bounds(s, entity, keys)
	}
	if len(keys) > 1 && g.chance(40) {
		keys = g.subsetOfKeys(keys)
	}
	direction := g.maybe(45, " DESC")
	var columns, order []string
	for _, key := range keys {
		columns = append(columns, entity+"."+key+" AS "+key)
		order = append(order, g.pick(key, entity+"."+key)+direction)
	}
	page := ""
	if g.chance(65) {
		page = g.page()
	} else {
		columns = append(columns, entity)
	}
	g.query.SortedBy, g.query.Loose = len(keys), true
	return "MATCH " + pattern + where + " RETURN " + strings.Join(columns, ", ") + " ORDER BY " + strings.Join(order, ", ") + page
}

func (g *Generator) subsetOfKeys(keys []string) []string {
	if g.chance(50) {
		return keys[1:]
	}
	return keys[:1]
}

func (g *Generator) joinQuery() string {
	s := newScope()
	left, a := g.indexed(s)
	right, b := g.indexed(s)
	equality := g.pick("%s.i = %s.j", "%s.v = %s.m", "%s.m = %s.m", "%s.s = %s.s", "%s.i + 1 = %s.id", "%s.p = %s.p",
		"[%s.i, 1] = [%s.i, 1.0]", "%s.v = %s.i")
	if a[0] == b[0] && g.chance(40) { // both are nodes, or both relationships
		equality = g.pick("id(%s) = id(%s)", "elementId(%s) = elementId(%s)", "id(%s) IN [id(%s), -1, id(%[2]s)]")
	}
	return "MATCH " + left + g.pick(", ", " MATCH ", " OPTIONAL MATCH ") + right + " WHERE " + fmt.Sprintf(equality, a, b) + " " + g.result(s)
}

// chain returns a path through new nodes, and their names.
func (g *Generator) chain(s *scope, steps int) (pattern string, nodes []string) {
	for i := range steps + 1 {
		if i > 0 {
			pattern += g.arrow(g.pick("", ":R", ":R", ":S", ":R|S"))
		}
		nodes = append(nodes, g.declare(s, node))
		pattern += "(" + nodes[i] + g.maybe(30, g.pick(":A", ":A", ":B")) + ")"
	}
	s.rows *= 15 * float64(steps)
	return pattern, nodes
}

// countQuery counts a tree of steps, less the rows in which two nodes are the same or adjacent.
func (g *Generator) countQuery() string {
	s := newScope()
	pattern, nodes := g.chain(s, pickFrom(g, []int{1, 2, 2, 2, 3}))
	var tests []string
	if len(nodes) > 2 {
		at := g.rand.IntN(len(nodes) - 2)
		if g.chance(65) {
			tests = append(tests, nodes[at]+" <> "+nodes[at+2])
		}
		if g.chance(45) {
			tests = append(tests, "NOT ("+nodes[at]+")"+g.arrow(g.pick("", ":R", ":S"))+"("+nodes[at+2]+")")
		}
	}
	if g.chance(20) {
		tests = append(tests, g.seekable(s))
	}
	query := "MATCH " + pattern
	if len(tests) > 0 {
		query += " WHERE " + strings.Join(tests, " AND ")
	}
	for range pickFrom(g, []int{0, 0, 1, 2}) {
		from := pickFrom(g, s.ofKind(node)).name
		query += " " + g.maybe(60, "OPTIONAL ") + "MATCH (" + from + ")" + g.relationship(s) + "(" + g.declare(s, node) + g.labels() + ")"
	}
	it := g.values(s.only(g.subset(s.variables, 1)...), pickFrom(g, []int{0, 0, 1}), keepNames)
	g.query.Loose = true
	for range g.between(1, 2) {
		it.add(g.pick("count(*)", "count("+pickFrom(g, s.variables).name+")"), g.newVariable(integer))
	}
	return query + " RETURN " + it.String()
}

func (g *Generator) cycleQuery() string {
	s := newScope()
	pattern, nodes := g.chain(s, g.between(1, 3))
	last, closing := "("+nodes[len(nodes)-1]+")", g.arrow(g.pick("", "", ":R", ":R|S"))+"("+nodes[0]+")"
	return "MATCH " + pattern + g.pick("", "", " MATCH "+last, " WHERE "+last, " OPTIONAL MATCH "+last) + closing + " " + g.result(s)
}

// reachQuery asks only which nodes can be reached, not by how many ways.
func (g *Generator) reachQuery() string {
	s := newScope()
	var pattern string
	if g.chance(35) {
		pattern, _ = g.chain(s, g.between(2, 3))
	} else {
		hidden := s.only()
		repeated := g.oneOf(option{2, func() string { return g.variableLength(hidden) }}, option{1, func() string { return g.quantified(hidden, s) }})
		pattern = "(" + g.declare(s, node) + g.labels() + ")" + g.maybe(20, g.arrow(g.types())+"()") + repeated +
			g.maybe(20, "()"+g.arrow(g.types())) + "(" + g.declare(s, node) + g.labels() + ")"
	}
	first, last := s.variables[0].name, s.variables[len(s.variables)-1].name
	result := g.pick("DISTINCT %s.id, %s.id", "%s.id, count(DISTINCT %s)", "%s.i, min(%s.id), max(%[2]s.i)", "DISTINCT %[2]s", "DISTINCT %[1]s")
	return "MATCH " + pattern + g.maybe(25, " WHERE "+first+".id = "+g.pick("0", "1", last+".id")) + " RETURN " + fmt.Sprintf(result, first, last)
}

// trailQuery tests every step of a repeated pattern.
func (g *Generator) trailQuery() string {
	s := newScope()
	repeated := g.oneOf(option{2, func() string { return g.variableLength(s) }}, option{1, func() string { return g.quantified(s, newScope()) }})
	pattern := "(" + g.declare(s, node) + g.labels() + ")" + g.maybe(20, g.arrow(g.types())+"()") + repeated + "(" + g.declare(s, node) + ")"
	return "MATCH " + g.declare(s, path) + " = " + pattern + " WHERE " + g.several(1, 2, " AND ", func() string { return g.quantifier(s) }) + " " + g.result(s)
}

// selectorQuery asks for the lengths of the shortest paths between each two nodes.
func (g *Generator) selectorQuery() string {
	selector := fmt.Sprintf("SHORTEST %d%s", pickFrom(g, []int{1, 2, 3, 7}), g.maybe(25, " GROUPS"))
	step := g.arrow("r"+g.pick("", "", ":R", ":R|S")+g.maybe(25, " WHERE r.i > 0")) + g.pick("{1,6}", "{0,3}", "{2,6}", "{3,5}")
	pattern := fmt.Sprintf(g.pick("(a)%s(b)", "(a)%s(b)", "(q = (a)%s(b) WHERE length(q) %% 2 = 0)"), step)
	return "MATCH (a), (b) WHERE a <> b WITH a, b SKIP 0 MATCH p = " + selector + " " + pattern + " RETURN a.id, b.id, length(p), count(*)"
}

// sweepQuery reads only the properties of what it scans.
func (g *Generator) sweepQuery() string {
	s := newScope()
	var pattern, entity string
	if g.chance(35) {
		entity = g.declare(s, rel)
		pattern = "(" + g.labels() + ")" + g.arrow(entity+g.pick(":R", ":R", ":S")) + "(" + g.labels() + ")"
	} else {
		entity = g.declare(s, node)
		pattern = "(" + entity + g.pick("", ":A", ":B") + ")"
	}
	if g.chance(60) {
		pattern += " WHERE " + g.bounds(newScope(), entity, g.indexKeys())
	}
	result := g.oneOf(
		option{4, func() string {
			keys := g.pick("", "@.i AS i, ", "@.s AS s, ", "@.i % 2 AS odd, size(@.s) AS letters, ", "@.id % 50 AS part, ")
			return keys + "count(*) AS n, " + g.pick("sum(@.j)", "min(@.id)", "max(@.j)", "count(@.v)", "max(@.s)") + " AS x"
		}},
		option{2, func() string { return g.pick("DISTINCT @.i, @.s", "DISTINCT toUpper(@.s)", "@.i, count(DISTINCT @.j)") }},
		option{2, func() string {
			return "@.id ORDER BY " + g.pick("@.i", "@.s", "@.id") + g.maybe(50, " DESC") + ", @.id" + g.page()
		}},
	)
	return "MATCH " + pattern + " RETURN " + strings.ReplaceAll(result, "@", entity)
}

// LargeQuery returns a query that reads a LargeGraph in linear time. In its
// patterns, # stands for a step and ? for labels.
func (g *Generator) LargeQuery() Query {
	return g.build(func() string {
		if g.chance(30) {
			return g.sweepQuery()
		}
		pattern := g.pick("(a?), (b:A {id: 0})", "(a?)#(b?)", "(a?)#(b?)", "(a?)#(b?)#(a)", "(a {id: 0})#(b?)",
			"(a {id: 0})#(b?)#(c)#(a) WHERE b <> a AND c <> a WITH a, b", "(a?) OPTIONAL MATCH (a)#(b?)",
			"(b {id: 0}), (a?) WHERE NOT (a)#(b) WITH a, b", "(a?) WITH a, a AS b")
		for strings.ContainsAny(pattern, "#?") {
			pattern = strings.Replace(strings.Replace(pattern, "#", g.arrow(g.types()), 1), "?", g.labels(), 1)
		}
		s := &scope{variables: []variable{{"a", node}, {"b", node}}, rows: 100 * crowded}
		return "MATCH " + pattern + " WITH a, b" + g.where(s, 50) + " " + g.oneOf(
			option{2, func() string { return "RETURN a.id, b.id" + g.totalOrder(s) + g.page() }},
			option{3, func() string {
				it := &items{}
				if g.chance(60) {
					it.add(g.pick("a.i", "b.s", "a.id % 50"), g.newVariable(text))
				}
				g.aggregate(s, it)
				g.aggregate(s, it)
				g.query.Loose = true
				return "RETURN " + it.String()
			}},
		)
	})
}
