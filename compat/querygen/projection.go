package querygen

import (
	"slices"
	"strings"
)

// naming says whether a projection may pass variables on under their own names.
type naming bool

const (
	keepNames naming = false
	renameAll naming = true
)

// items is the list of a WITH or a RETURN being built.
type items struct {
	texts []string
	bound []variable
}

func (it *items) add(expression string, v variable) {
	if expression != v.name {
		expression += " AS " + v.name
	}
	it.texts, it.bound = append(it.texts, expression), append(it.bound, v)
}

func (it *items) String() string { return strings.Join(it.texts, ", ") }

// values returns count items, which are variables or computed from them.
func (g *Generator) values(s *scope, count int, names naming) *items {
	it := &items{}
	for _, v := range g.subset(s.variables, g.between(count/2, count)) {
		switch {
		case v.kind == chosenPath:
			it.add(v.identity(), g.newVariable(integer))
		case v.kind == bag:
			it.add(v.identity(), g.newVariable(integerList))
		case names == renameAll || g.chance(15):
			it.add(v.name, g.newVariable(v.kind))
		default:
			it.add(v.name, v)
		}
	}
	for len(it.bound) < count {
		k := pickFrom(g, []kind{integer, integer, integer, integer, text, mixed, integerList})
		it.add(g.expression(s, k), g.newVariable(k))
	}
	return it
}

func (g *Generator) aggregate(s *scope, it *items) {
	result := integer
	call := g.oneOf(
		option{8, func() string { return "count(*)" }},
		g.on(5, s, "count(@)", node, rel, path, integer, relList), g.on(4, s, "count(DISTINCT @)", node, rel, mixed, integer),
		g.on(1, s, "count(@.i)", node, rel), g.on(1, s, "count(DISTINCT @.v)", node, rel),
		option{4, func() string { return g.pick("sum(", "sum(", "min(", "max(", "sum(DISTINCT ") + g.integer(s) + ")" }},
		option{1, func() string { return "count(*) * 2 + coalesce(max(" + g.integer(s) + "), 0)" }},
		option{1, func() string { result = mixed; return g.pick("min(", "max(") + g.expression(s, mixed) + ")" }},
		option{2, func() string { result = bag; return "collect(" + g.maybe(30, "DISTINCT ") + g.integer(s) + ")" }},
	)
	it.add(call, g.newVariable(result))
}

// projection returns what follows WITH or RETURN, and leaves its items in the scope.
func (g *Generator) projection(s *scope, names naming) string {
	var it *items
	sortable, text, groups := s, "", ""
	switch n := g.rand.IntN(10); {
	case n < 4 && !s.inExpression:
		it = g.values(s, pickFrom(g, []int{0, 0, 1, 1, 1, 2}), names)
		keys := len(it.bound)
		for range g.between(1, 2) {
			g.aggregate(s, it)
		}
		if keys == 0 && g.depth == 0 {
			s.rows = 1
		}
		sortable, groups = s.only(it.bound...), g.groupBy(s, it, it.bound[:keys])
	case n < 6:
		it, text = g.values(s, g.between(1, 2), names), "DISTINCT "
		sortable = s.only(it.bound...)
	default:
		it = g.values(s, g.between(1, 4), names)
	}
	text += it.String() + groups
	hasMixed := func(v variable) bool { return v.kind == mixed }
	if sortable != s && slices.ContainsFunc(it.bound, hasMixed) {
		g.query.Loose = true
	}
	// Neo4j cannot sort by a path that is also a grouping key.
	if !s.written && len(sortable.variables) > 0 && (sortable == s || len(sortable.ofKind(path)) == 0) && g.chance(25) {
		text += g.totalOrder(sortable) + g.page()
	}
	s.variables = it.bound
	return text
}

// totalOrder returns an ORDER BY under which only rows that are alike tie.
func (g *Generator) totalOrder(s *scope) string {
	var keys []string
	if key := g.on(0, s, "@."+g.pick("i", "s", "v", "j"), node, rel).text(); key != "" && g.chance(50) {
		keys = append(keys, key+g.maybe(40, " DESC"))
	}
	for _, v := range g.subset(s.variables, len(s.variables)) {
		g.query.Loose = g.query.Loose || v.kind == mixed
		keys = append(keys, v.identity()+g.maybe(30, " DESC"))
	}
	return " ORDER BY " + strings.Join(keys, ", ")
}

func (g *Generator) page() string {
	skip := ""
	if g.chance(25) {
		skip = " SKIP " + g.constant(int64(g.between(0, 2)))
	}
	return skip + " LIMIT " + g.constant(int64(g.between(1, 6)))
}

func (g *Generator) with(s *scope) string {
	if len(s.variables) > 0 && g.chance(25) {
		return "WITH " + g.pick("*", namesOf(s.variables)) + g.where(s, 100)
	}
	clause := "WITH " + g.projection(s, keepNames)
	if len(s.ofKind(path)) > 0 {
		clause += " WITH *" // Neo4j cannot test a path that is a grouping key
	}
	return clause + g.where(s, 20)
}

// result returns a query's RETURN.
func (g *Generator) result(s *scope) string {
	if s.written || len(s.variables) == 0 || g.chance(80) {
		return "RETURN " + g.projection(s, keepNames)
	}
	it := g.values(s, g.between(1, 3), keepNames)
	g.query.SortedBy = len(it.bound)
	text := "RETURN " + it.String() + g.totalOrder(s)
	if g.chance(60) {
		text += g.page()
	}
	return text
}
