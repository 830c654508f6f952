package querygen

import (
	"fmt"
	"strings"
)

// wideProperties are expressions of a number x below 2,000 and of an id. Between them they
// give every form in which graphd keeps a column, and one that differs from block to block.
var wideProperties = [][2]string{
	{"byte", "x % 200 - 100"},
	{"short", "x - 1000"},
	{"long", "x * 4000000000 - 9000000000"},
	{"rising", "id + x % 50"},
	{"sparse", "x % 7 * 100000"},
	{"float", "x / 4.0 - 100"},
	{"half", "x % 9 / 2.0"},
	{"day", "date('2020-01-01') + duration({days: x})"},
	{"instant", "datetime({epochSeconds: 1600000000 + id * 60 + x})"},
	{"word", "['ash', 'beech', 'Ash', 'cedar', ''][x % 5]"},
	{"text", "'item-with-a-long-common-start-' + x"},
	{"flag", "x % 3 = 0"},
	{"shifting", "[x, x / 2.0, toString(x % 20)][id / 4096 % 3]"},
	{"blend", "[x % 5, x % 5 + 0.5, 0.0 / 0.0, 'a', [x % 2]][x % 5]"},
}

const wideNodes = 9000

// wideValues returns a map of all properties for an id, each missing one time in eleven.
func wideValues(salt int) string {
	entries := []string{"id: id"}
	for i, p := range wideProperties {
		entries = append(entries, fmt.Sprintf("%s: [x IN [(id * id + %d) * %d %% 1999] WHERE x %% 11 <> 0 | %s][0]", p[0], salt, 7919+i*104, p[1]))
	}
	return "{" + strings.Join(entries, ", ") + "}"
}

// WideGraph is Graph for WideQuery: several blocks of nodes and of relationships.
func (g *Generator) WideGraph() Query {
	return Query{Writes: true, Text: fmt.Sprintf(`CALL () { MATCH (old) DETACH DELETE old }
		UNWIND range(0, %d) AS id CREATE (n:$(['A', 'A', 'B'][id %% 3])) SET n = %s
		WITH collect(n) AS nodes UNWIND range(0, size(nodes) - 1) AS id
		WITH id, nodes[id] AS a, nodes[id * 31 %% size(nodes)] AS b CREATE (a)-[r:$(['R', 'R', 'S'][id / 7 %% 3])]->(b) SET r = %s`,
		wideNodes-1, wideValues(g.rand.IntN(1000)), wideValues(g.rand.IntN(1000)))}
}

// WideChange returns a statement that rewrites or deletes a little of a WideGraph.
func (g *Generator) WideChange() Query {
	first := g.rand.IntN(wideNodes)
	change := g.pick("SET e = "+wideValues(g.rand.IntN(1000)), "DETACH DELETE e", "SET e.byte = 1000, e.float = 7, e.word = 'elm', e.short = null")
	return Query{Writes: true, Text: fmt.Sprintf("MATCH %s WHERE %d <= e.id < %d WITH e, e.id AS id %s", g.pick("(e)", "()-[e]->()"), first, first+20, change)}
}

func (g *Generator) wideKey() string { return "e." + pickFrom(g, wideProperties)[0] }

// wideTest compares a property with a value, mostly one of its own kind.
func (g *Generator) wideTest() string {
	p := pickFrom(g, wideProperties)
	key := "e." + p[0]
	if g.chance(15) {
		p = pickFrom(g, wideProperties)
	}
	value := fmt.Sprintf("[id IN [%d] | [x IN [%d] | %s][0]][0]", g.rand.IntN(wideNodes), g.rand.IntN(2000), p[1])
	return g.pick(key+g.comparison()+value, key+g.comparison()+value, "e.instant"+g.comparison()+fmt.Sprintf("datetime({epochSeconds: %d})", 1600000000+g.rand.IntN(wideNodes*60)),
		value+g.comparison()+key, key+" IS NULL",
		"("+key+" > "+value+" OR e.flag)", "toLower(e.word) = 'ash'", "e.byte % 3 = e.sparse % 3")
}

// WideQuery returns a query that scans a WideGraph. Its floats add up exactly, in any order.
func (g *Generator) WideQuery() Query {
	return g.build(func() string {
		text := "MATCH " + g.pick("(e)", "(e:A)", "(e:B)", "()-[e:R]->()", "(:A)-[e:R]->(:B)", "()<-[e:S]-(:A)")
		if g.chance(60) {
			text += " WHERE " + g.several(1, 2, " AND ", g.wideTest)
		}
		return text + " RETURN " + g.oneOf(option{3, g.wideGroups}, option{1, func() string { return "count(*)" }},
			option{1, func() string {
				g.query.Loose = true
				return "DISTINCT e.word AS w, " + g.pick("e.half", "e.flag", "e.blend", "e.byte / 50")
			}},
			option{3, func() string {
				g.query.SortedBy = 1
				return fmt.Sprintf("e.id ORDER BY %s%s, e.id LIMIT %d", g.wideKey(), g.maybe(50, " DESC"), pickFrom(g, []int{1, 10, 1000}))
			}})
	})
}

func (g *Generator) wideGroups() string {
	g.query.Loose = true
	number := "e." + g.pick("byte", "short", "long", "sparse", "float", "half")
	return g.pick("", "", "e.word, ", "e.byte, ", "e.half, e.flag, ", "toLower(e.word), ", "e.blend, ", "e.shifting, ") +
		fmt.Sprintf("count(*) AS n, count(%s) AS known, sum(%s) AS total, avg(%[2]s) AS mean, %s(%s) AS extreme", g.wideKey(), number, g.pick("min", "max"), g.wideKey())
}
