package querygen

import (
	"fmt"
	"strings"
)

// These shapes need only part of what their patterns match: its first rows in some order,
// its extremes, whether it exists, or how near it is. In their templates # stands for a
// step, ? for labels, @ for an indexed key and ^ for a direction of sorting.

func (g *Generator) filled(template string) string {
	template = strings.ReplaceAll(template, "@", g.pick("i", "i", "j", "s", "v", "m", "id"))
	for _, hole := range []struct {
		mark string
		fill func() string
	}{
		{"#", func() string { return g.arrow(g.types()) }},
		{"?", g.labels},
		{"^", func() string { return g.maybe(45, " DESC") }},
	} {
		for strings.Contains(template, hole.mark) {
			template = strings.Replace(template, hole.mark, hole.fill(), 1)
		}
	}
	return template
}

// indexedStart binds n, and may bound it by the key @.
func (g *Generator) indexedStart() string {
	return "MATCH " + g.pick("(n:A)", "(n:A)", "(n:B)", "(n:A)#(?)", g.pick("(n:$('A'))", "(n:$(['B', 'A']))", "(n:$any(['A', 'B']))")) +
		g.pick("", " WHERE n.@ IS NOT NULL", " WHERE n.@ > 0",
			" WHERE n.@ >= ''", " WHERE n.@ IN [3, 1, 'a', 2.0, 1]", " WHERE n.@ < 3 AND n.id % 3 > 0")
}

// pipelineQuery sorts by a key some clauses after the scan that could give that order. The
// order is total, or the rows have nothing else.
func (g *Generator) pipelineQuery() string {
	start := g.indexedStart()
	if g.chance(20) {
		start = "CALL () { " + start + " RETURN n }"
	}
	between := g.several(1, 2, "", func() string {
		return g.pick("", " WITH n", " WITH DISTINCT n", " WITH n WHERE n.id <> 2", " WITH n, 1 AS one", " OPTIONAL MATCH (n)#(?)", " MATCH (n)#()",
			" WITH n ORDER BY n.@^", " WITH n ORDER BY n.id^ LIMIT 7", " WITH n, count(*) AS c", " UNWIND [1, 2] AS u WITH n")
	})
	g.query.SortedBy, g.query.Loose = 1, true
	return g.filled(start + between + g.pick(
		" RETURN n.@ AS k ORDER BY k^",
		" RETURN DISTINCT n.@ AS k ORDER BY k^",
		" RETURN n.@ AS k, n.id AS id ORDER BY k^, id^",
		" RETURN n.@ AS k, count(*) AS total, max(n.id) AS top ORDER BY k^",
		" RETURN DISTINCT n.@ AS k, n.id % 2 AS odd ORDER BY k^, odd^",
		" OPTIONAL MATCH (n)#(x) WITH n, count(x) AS near RETURN n.@ AS k, n.id AS id, near ORDER BY k^, id",
		" CALL (n) { MATCH (n)#(x) RETURN count(x) AS near } RETURN n.@ AS k, n.id AS id, near ORDER BY k^, id",
		" WITH n ORDER BY n.@^, n.id^ RETURN n.@ AS k, n.id AS id",
	) + g.maybe(75, g.page()))
}

func (g *Generator) extremesQuery() string {
	g.query.Loose = true
	return g.filled(g.pick(g.indexedStart(), g.indexedStart(), "MATCH ()-[n:R]->()", "UNWIND [1, 2] AS u MATCH (n:A)") + " RETURN " +
		g.pick("min(n.@)", "max(n.@)", "min(n.@), max(n.@)", "[max(n.@), min(n.j)]", "max(n.@), count(*)"))
}

func (g *Generator) sparingQuery() string {
	return g.filled("MATCH (n?) " + g.pick(
		"OPTIONAL MATCH (n)#(x?) RETURN DISTINCT n.id",
		"OPTIONAL MATCH (n)#(x?) WITH n, x WHERE x IS NULL RETURN DISTINCT n.id",
		"MATCH (n)#(x?)#(y) WHERE y.id > n.id RETURN DISTINCT n.id",
		"MATCH (n)#(x?), (n)#(y?) RETURN count(DISTINCT n), max(x.id)",
		"MATCH (n)#(x?), (y?) RETURN n.id AS id UNION MATCH (n?)#() RETURN n.i AS id",
		"RETURN n.id, size([(n)#(x?) | x.i]), isEmpty([(n)#(x) WHERE x.i > 1 | x])",
		"RETURN n.id, head([(n)#(?) | n.i]), size([(n)#() | 1][..2]), [(n)#() | n.id][1]",
		"WHERE COUNT { (n)#(?) } "+g.pick(">", ">=", "=", "<", "<=", "<>")+g.pick(" 0", " 1", " 2")+" RETURN n.id",
		"RETURN n.id, "+g.pick("COUNT { (n)#() }", "size([(n)#(x) | x])")+g.pick(" + 1", " % 2", " * 2", " - 1", " / 2", " IN [0, 3]"),
		"MATCH (n)#(m?)#(x?) USING JOIN ON m RETURN n.id, m.id, x.id",
		"MATCH (x:A) WHERE x.s "+g.pick("CONTAINS ", "ENDS WITH ")+g.pick("n.s", "'ab'", "'abc'", "right(n.s, 2)")+" RETURN n.id, x.id",
	))
}

// distanceQuery needs only the ends of its paths, or their least length.
func (g *Generator) distanceQuery() string {
	least := g.between(0, 3)
	most := least + g.between(1, 2)
	repeated := g.arrow(fmt.Sprintf("%s*%d..%d", g.pick("", ":R", ":R|S"), least, most))
	if g.chance(40) {
		repeated = fmt.Sprintf(g.pick("#{%d,%d}", "((x)#(y) WHERE y.id <> 1){%d,%d}", "((x)#(y) WHERE x.id <= y.id + 2){%d,%d}"), least, most)
	}
	where := g.pick("", "", " WHERE all(r IN relationships(p) WHERE r.i > 0)", " WHERE none(z IN nodes(p) WHERE z.i = 1)", " WHERE length(p) > 1")
	return g.filled("MATCH p = (a?)" + repeated + "(b?)" + where + g.pick(
		" RETURN a.id, b.id, min(length(p))", " RETURN b.id, min(length(p)), count(DISTINCT a)", " RETURN a.id, max(length(p))",
		" RETURN DISTINCT a.id, b.id", " RETURN a.id, count(DISTINCT b)", " RETURN length(p), count(*)",
	))
}
