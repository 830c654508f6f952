package querygen

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// in25 is the weight of an option that only Cypher 25 has.
func (g *Generator) in25(weight int) int {
	if g.Cypher25 {
		return weight
	}
	return 0
}

func (g *Generator) chance25(percent int) bool { return g.Cypher25 && g.chance(percent) }

func (g *Generator) letOrFilter(s *scope) string {
	if g.chance(50) {
		return "FILTER " + g.maybe(20, "WHERE ") + g.predicate(s)
	}
	before := s.inner()
	return "LET " + g.several(1, 2, ", ", func() string {
		k := pickFrom(g, []kind{integer, integer, text, mixed, integerList})
		return g.declare(s, k) + " = " + g.expression(before, k)
	})
}

// composed returns steps joined by NEXT, and leaves the columns of the last in the scope.
func (g *Generator) composed(s *scope) string {
	imported := slices.Clone(s.variables)
	steps := make([]string, pickFrom(g, []int{1, 2, 2, 2, 3}))
	for i := range steps {
		if i > 0 {
			s.variables = append(s.variables, imported...)
		}
		steps[i] = g.oneOf(
			option{3, func() string { return g.clausesOver(s, i == 0) + "RETURN " + g.projection(s, renameAll) }},
			option{2, func() string {
				columns := g.columns()
				step := g.branching(s, columns, i == 0)
				s.variables, s.rows = columns, max(s.rows*3, 20)
				return step
			}},
		)
	}
	return strings.Join(steps, " NEXT ")
}

// clausesOver returns the clauses that come before a RETURN, each with a space after it.
func (g *Generator) clausesOver(s *scope, first bool) string {
	switch {
	case first && len(s.variables) == 0:
		return g.readClauses(s, 1) + " "
	case g.chance(70):
		return g.readClause(s) + " "
	}
	return ""
}

// branching returns a UNION or a WHEN with the given columns.
func (g *Generator) branching(s *scope, columns []variable, first bool) string {
	part := func() string {
		return g.oneOf(
			option{5, func() string {
				inner := s.inner()
				return g.clausesOver(inner, first) + g.returning(inner, columns)
			}},
			g.deeper(1, func() string {
				if !first { // Neo4j then runs some parts row by row
					return ""
				}
				return "{ " + g.branching(s, columns, first) + " }"
			}),
		)
	}
	if g.chance(50) {
		return g.several(2, 3, g.pick(" UNION ", " UNION ALL "), part)
	}
	branches := g.several(1, 2, " ", func() string { return "WHEN " + g.predicate(s) + " THEN " + part() })
	if g.chance(70) {
		branches += " ELSE " + part()
	}
	return branches
}

var subquery = regexp.MustCompile(`[A-Z] \{|\]-`)

// groupBy returns the GROUP BY, if any, for the keys of a projection. It may add a key that is not returned.
// Neo4j takes no subquery beside it, and no property of a key for a key.
func (g *Generator) groupBy(s *scope, it *items, keys []variable) string {
	if !g.chance25(50) || subquery.MatchString(it.String()) {
		return ""
	}
	if hidden := g.on(0, s, "@.j", node, rel).text(); hidden != "" && g.chance(40) {
		if slices.ContainsFunc(keys, func(key variable) bool { return hidden == key.name+".j" }) {
			return ""
		}
		s.rows = max(s.rows, 4)
		return " GROUP BY " + namesOf(append(slices.Clone(keys), variable{name: hidden}))
	}
	if len(keys) == 0 {
		return " GROUP BY ()"
	}
	return " GROUP BY " + g.pick(namesOf(keys), namesOf(keys), "ALL")
}

func (g *Generator) matchMode(s *scope) string {
	switch {
	case g.chance25(12):
		s.repeatable, s.rows = true, s.rows*2
		return "REPEATABLE ELEMENTS "
	case g.chance25(3):
		return "DIFFERENT RELATIONSHIPS "
	}
	return ""
}

func (g *Generator) pathMode() string {
	return g.pick("ACYCLIC ", "ACYCLIC ", "ACYCLIC ", "TRAIL ", "WALK ")
}

var (
	pathMode   = regexp.MustCompile(`(ACYCLIC|TRAIL|WALK) `)
	namedNode  = regexp.MustCompile(`\(n\d+\b`)
	mayBeEmpty = regexp.MustCompile(`\{0?,|\*\(`)
	star       = regexp.MustCompile(`\*[\d.\]]|\* \{`)
)

// withoutClash drops the path modes from a pattern with -[*]- in a subquery, which Neo4j takes for the pattern's
// own, and from one that may stay at a node that it names twice, where Neo4j finds a cycle.
func withoutClash(pattern string) string {
	nodes := namedNode.FindAllString(pattern, -1)
	slices.Sort(nodes)
	if star.MatchString(pattern) || mayBeEmpty.MatchString(pattern) && len(slices.Compact(nodes)) < len(nodes) {
		return pathMode.ReplaceAllString(pattern, "")
	}
	return pattern
}

// withoutModesBesideShortestPath drops all modes from a query that calls that function, as Neo4j refuses them in any clause.
func withoutModesBesideShortestPath(query string) string {
	if !strings.Contains(query, "hortestPath") {
		return query
	}
	return strings.NewReplacer("REPEATABLE ELEMENTS ", "", "DIFFERENT RELATIONSHIPS ", "").Replace(pathMode.ReplaceAllString(query, ""))
}

// selector picks a selector, and may put a path mode into it.
func (g *Generator) selector(selectors ...string) string {
	selector := g.pick(selectors...)
	if g.chance25(30) {
		selector = strings.Replace(selector, "2", g.constant(int64(2)), 1)
	}
	if !g.chance25(40) {
		return selector
	}
	at := max(strings.Index(selector, "PATH"), strings.Index(selector, "GROUP"))
	if at < 0 {
		at = len(selector)
	}
	return selector[:at] + g.pathMode() + selector[at:]
}

func (g *Generator) allReduce(item, list string) string {
	step := g.pick("t + coalesce(@.i, 1), t < 5", "t + @.i, t <= 3", "t + 1, t < 3", "t + @.id % 3, t <> 2", "t + coalesce(@.j, 0), t <> @.id")
	return fmt.Sprintf("allReduce(t = 0, %s IN %s | %s)", item, list, strings.ReplaceAll(step, "@", item))
}

func (g *Generator) newPredicate(s *scope) string {
	if len(s.ofKind(node, rel)) == 0 {
		return ""
	}
	return g.oneOf(
		g.on(2, s, "property_exists(@, "+g.pick("i", "s", "m")+")", node, rel),
		g.on(2, s, "(@ IS "+g.pick("LABELED ", "NOT LABELED ", "NOT ")+g.pick("A", "B|C", "A&!B")+")", node),
		g.on(1, s, "(@:"+g.pick("$('A')", "$any(['B', 'C'])")+")", node),
		g.on(1, s, "CASE @.i WHEN IN [0, 2] THEN true WHEN > 2 THEN null ELSE false END", node, rel),
	)
}

func (g *Generator) newInteger(s *scope) string {
	return g.oneOf(
		g.on(2, s, g.pick("cardinality(@)", "path_length(@)"), path, chosenPath),
		option{3, func() string { return g.pick("coll.min(", "coll.max(", "cardinality(") + g.integerList(s) + ")" }},
		option{1, func() string { return "coll.indexOf(" + g.integerList(s) + ", " + g.integer(s) + ")" }},
		option{1, func() string { return "string.indexOf(" + g.text(s) + ", 'b')" }},
	)
}

func (g *Generator) newText(s *scope) string {
	return g.oneOf(
		g.on(3, s, "s'{@.s}-{@.i + 1}'", node, rel), g.on(2, s, `s"<{@}>"`, integer, text),
		option{1, func() string { return "string.join([" + g.text(s) + ", " + g.text(s) + "], '/')" }},
		option{1, func() string { return "replace(" + g.text(s) + ", 'a', 'z', 1)" }},
	)
}

func (g *Generator) newList(s *scope) string {
	return fmt.Sprintf(g.pick("coll.sort(%s)", "coll.distinct(%s)", "coll.insert(%s, 0, 7)", "coll.flatten([%s, 1])"), g.integerList(s))
}

// beforeReading returns what stands between a write and a read, with a space after it.
func (g *Generator) beforeReading(s *scope) string {
	switch {
	case g.chance25(50):
		return ""
	case len(s.variables) > 0 && g.chance25(70):
		return "RETURN " + namesOf(s.variables) + " NEXT "
	}
	return passOn(s) + " "
}

// conditionalWrite returns a WHEN that returns nothing. Its conditions read nothing that it changes.
func (w *writer) conditionalWrite(s *scope) string {
	branch := func() string { return w.inner().change(s.inner()) }
	text := "WHEN " + w.value(s) + " % 2 = 0 THEN " + branch()
	if w.chance(50) {
		text += " ELSE CREATE (:D {made: " + w.value(s) + "})"
	}
	return text
}
