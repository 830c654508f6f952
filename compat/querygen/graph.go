package querygen

import (
	"math"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"
)

// Nodes have any of the labels A, B and C, and relationships one of the types R, S
// and T. Both have these properties, of which all but id may be missing:
//
//	id    an integer that no other entity has
//	i, j  small integers
//	s     a short string
//	v     a value of any type
//	m     the same, or NaN or -0.0, on whose grouping Neo4j and graphd differ
//	p     a point

var (
	texts  = []any{"", "a", "a", "ab", "abc", "b", "ba", "B", "é"}
	points = []any{
		cartesian(0, 0), cartesian(1, 1), cartesian(1, 2), cartesian(3, 4), cartesian(-2, 1), cartesian(2, 0.5),
		dbtype.Point3D{SpatialRefId: 9157, X: 1, Y: 1, Z: 1},
		dbtype.Point2D{SpatialRefId: 4326, X: 1, Y: 1}, dbtype.Point2D{SpatialRefId: 4326, X: 179.5, Y: 2},
	}
	numbers = []any{int64(0), int64(1), int64(1), 1.0, 1.0, 1.5, int64(2), 2.0, int64(-1), int64(3)}
	oddOnes = []any{math.NaN(), math.NaN(), math.Copysign(0, -1), []any{math.NaN()}}
	others  = []any{
		true, false, "a", "ab", "1", "", math.Inf(1), math.Inf(-1), int64(math.MaxInt64), int64(1<<53 + 1),
		[]any{}, []any{int64(1)}, []any{1.0}, []any{int64(1), int64(2)}, []any{1.5, 2.0}, []any{"a"}, []any{"a", "b"}, []any{true},
		dbtype.Date(noon(1).Truncate(24 * time.Hour)), dbtype.Date(noon(2).Truncate(24 * time.Hour)), dbtype.LocalDateTime(noon(1)),
		noon(1).In(time.FixedZone("Offset", 3600)), noon(1).In(time.FixedZone("Offset", -7200)), noon(2).In(time.FixedZone("Offset", 3600)),
		dbtype.Duration{Days: 1}, dbtype.Duration{Seconds: 86400}, dbtype.Duration{Months: 1},
		cartesian(1, 1), cartesian(1, 2),
	}
)

func cartesian(x, y float64) dbtype.Point2D { return dbtype.Point2D{SpatialRefId: 7203, X: x, Y: y} }

func noon(day int) time.Time { return time.Date(2020, time.March, day, 12, 0, 0, 0, time.UTC) }

func (g *Generator) smallInteger() int64 { return int64(g.rand.IntN(4)) }

func (g *Generator) anyValue() any {
	if g.chance(55) {
		return pickFrom(g, numbers)
	}
	return pickFrom(g, others)
}

// valueFor returns a value that the property with this key may have.
func (g *Generator) valueFor(key string) any {
	switch key {
	case "id":
		return int64(g.rand.IntN(7))
	case "i", "j":
		return g.smallInteger()
	case "s":
		return pickFrom(g, texts)
	case "p":
		return pickFrom(g, points)
	}
	if key == "m" && g.chance(15) {
		if odd := pickFrom(g, oddOnes); odd != 0.0 || !g.UnsignedZero {
			return odd
		}
		return 0.0
	}
	return g.anyValue()
}

func (g *Generator) properties(id int) map[string]any {
	properties := map[string]any{"id": int64(id)}
	for _, key := range []string{"i", "j", "s", "v", "m", "p"} {
		if g.chance(85) {
			properties[key] = g.valueFor(key)
		}
	}
	return properties
}

const loadGraph = `CALL () { MATCH (old) DETACH DELETE old }
UNWIND $nodes AS row CREATE (n:$(row.labels)) SET n = row.properties
WITH collect(n) AS nodes
UNWIND $rels AS row WITH row, nodes[row.from] AS a, nodes[row.to] AS b
CREATE (a)-[r:$(row.type)]->(b) SET r = row.properties`

// graph gathers the parameters of loadGraph.
type graph struct {
	*Generator
	nodes, rels []any
	// regular graphs have the label A on every node, and B at the end of every S,
	// so that their counts prove some label tests.
	regular bool
	hasB    []bool
}

func (g *Generator) newGraph(nodes int) *graph {
	b := &graph{Generator: g, regular: g.chance(30)}
	for id := range nodes {
		labels := []any{}
		if b.regular || g.chance(70) {
			labels = append(labels, "A")
		}
		if b.hasB = append(b.hasB, g.chance(55)); b.hasB[id] {
			labels = append(labels, "B")
		}
		if g.chance(30) {
			labels = append(labels, "C")
		}
		b.nodes = append(b.nodes, map[string]any{"labels": labels, "properties": g.properties(id)})
	}
	return b
}

func (b *graph) connect(from, to int) {
	relType := b.pick("R", "R", "R", "S", "S", "T")
	if b.regular && relType == "S" && !b.hasB[to] {
		relType = "T"
	}
	b.rels = append(b.rels, map[string]any{
		"from": int64(from), "to": int64(to), "type": relType, "properties": b.properties(len(b.nodes) + len(b.rels)),
	})
}

// connectAtRandom adds relationships, among them loops and parallel ones.
func (b *graph) connectAtRandom(count int) {
	from, to := 0, 1
	for range count {
		switch n := b.rand.IntN(100); {
		case n < 8:
			from, to = to, from
		case n < 16: // the same pair again
		default:
			from, to = b.rand.IntN(len(b.nodes)), b.rand.IntN(len(b.nodes))
		}
		if b.chance(4) {
			b.connect(from, from)
		} else {
			b.connect(from, to)
		}
	}
}

func (b *graph) load() Query {
	return Query{Text: loadGraph, Params: map[string]any{"nodes": b.nodes, "rels": b.rels}, Writes: true}
}

// Graph returns the statement that replaces a database's contents with a graph of
// under ten nodes.
func (g *Generator) Graph() Query {
	b := g.newGraph(g.between(6, 9))
	b.connectAtRandom(g.between(9, 14))
	return b.load()
}

// LargeGraph is Graph for LargeQuery. It has enough nodes for a scan to be shared
// among cores, and the node with the id 0 has over 1,024 relationships each way.
func (g *Generator) LargeGraph() Query {
	const nodes, hubDegree = 2500, 1100
	b := g.newGraph(nodes)
	b.connectAtRandom(nodes)
	for range hubDegree {
		b.connect(0, g.rand.IntN(nodes/2))
		b.connect(g.rand.IntN(nodes/2), 0)
	}
	return b.load()
}

var indexes = []string{
	"INDEX FOR (n:A) ON (n.i)", "INDEX FOR (n:A) ON (n.s)", "INDEX FOR (n:A) ON (n.v)", "INDEX FOR (n:A) ON (n.m)",
	"INDEX FOR (n:B) ON (n.id)", "INDEX FOR (n:B) ON (n.j)", "INDEX FOR (n:B) ON (n.m)", "INDEX FOR (n:B) ON (n.p)",
	"INDEX FOR (n:C) ON (n.i)", "INDEX FOR (n:C) ON (n.v)",
	"INDEX FOR (n:A) ON (n.i, n.j)", "INDEX FOR (n:A) ON (n.v, n.m)", "INDEX FOR (n:B) ON (n.i, n.m, n.s)", "INDEX FOR (n:B) ON (n.s, n.v)",
	"TEXT INDEX FOR (n:A) ON (n.v)", "TEXT INDEX FOR (n:B) ON (n.s)", "TEXT INDEX FOR (n:B) ON (n.v)",
	"POINT INDEX FOR (n:A) ON (n.p)", "POINT INDEX FOR (n:B) ON (n.v)",
	"INDEX FOR ()-[r:R]-() ON (r.i)", "INDEX FOR ()-[r:R]-() ON (r.m)", "INDEX FOR ()-[r:S]-() ON (r.v)", "INDEX FOR ()-[r:S]-() ON (r.s)",
	"INDEX FOR ()-[r:R]-() ON (r.i, r.j)", "INDEX FOR ()-[r:R]-() ON (r.v, r.m)",
	"TEXT INDEX FOR ()-[r:R]-() ON (r.s)", "POINT INDEX FOR ()-[r:R]-() ON (r.p)",
	"CONSTRAINT FOR (n:A) REQUIRE n.id IS UNIQUE", "CONSTRAINT FOR ()-[r:R]-() REQUIRE r.id IS UNIQUE",
}

// Schema returns commands that create indexes, and constraints that no graph or
// query of this package breaks.
func (g *Generator) Schema() []Query {
	var commands []Query
	share := g.between(40, 90)
	for _, index := range indexes {
		if g.chance(share) {
			commands = append(commands, Query{Text: "CREATE " + index})
		}
	}
	return commands
}
