//go:build compat

package gds

import (
	"context"
	"flag"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	peer "graphd/compat/neo4j"
	"graphd/internal/servertest"
)

var (
	uri    = flag.String("uri", "", "use the OpenGDS at this Bolt URI, and erase its contents, instead of starting one")
	graphs = flag.Int("graphs", 4, "the number of generated graphs")
)

type row = map[string]any

// server is one side of the comparison. Node k of a generated graph has the k-th least id.
type server struct {
	name   string
	driver neo4j.DriverWithContext
	ids    []int64
	called map[string]bool
}

// servers is OpenGDS, then graphd.
type servers [2]*server

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T) servers {
	address := *uri
	if address == "" {
		s, err := peer.Start(t.Context(), peer.Options{QuickJIT: true, Plugins: []peer.Plugin{peer.GDS}})
		must(t, err)
		t.Cleanup(func() { must(t, s.Stop()) })
		address = s.URI()
	}
	driver, err := neo4j.NewDriverWithContext(address, neo4j.NoAuth())
	must(t, err)
	t.Cleanup(func() { must(t, driver.Close(context.Background())) })
	return servers{
		{name: "OpenGDS", driver: driver, called: map[string]bool{}},
		{name: "graphd", driver: servertest.Start(t).Driver(), called: map[string]bool{}},
	}
}

var callee = regexp.MustCompile(`gds\.[\w.]+`)

// try runs a query, in which $n lists the ids of the nodes.
func (s *server) try(t *testing.T, query string, params row) (rows []row, err error) {
	for _, name := range callee.FindAllString(query, -1) {
		s.called[name] = true
	}
	if params == nil {
		params = row{}
	}
	params["n"] = s.ids
	session := s.driver.NewSession(t.Context(), neo4j.SessionConfig{})
	defer session.Close(t.Context())
	result, err := session.Run(t.Context(), query, params)
	records, err := neo4j.CollectWithContext(t.Context(), result, err)
	for _, record := range records {
		rows = append(rows, record.AsMap())
	}
	return rows, err
}

func (s *server) run(t *testing.T, query string, params row) []row {
	t.Helper()
	rows, err := s.try(t, query, params)
	if err != nil {
		t.Fatalf("%s: %s: %v", s.name, query, err)
	}
	return rows
}

// columns returns those of a query, or nil if it fails.
func (s *server) columns(t *testing.T, query string) []string {
	s.called[callee.FindString(query)] = true
	result, err := neo4j.ExecuteQuery(t.Context(), s.driver, query, nil, neo4j.EagerResultTransformer)
	if err != nil {
		t.Logf("%s: %v", s.name, err)
		return nil
	}
	return result.Keys
}

// load replaces the data. A node has a list of labels and properties; a relationship has from, to, type and properties.
func (both servers) load(t *testing.T, nodes, relationships []row) {
	for _, s := range both {
		s.run(t, "CALL gds.graph.list() YIELD graphName CALL gds.graph.drop(graphName) YIELD nodeCount RETURN count(*)", nil)
		s.run(t, "MATCH (x) DETACH DELETE x", nil)
		s.ids = nil
		for _, r := range s.run(t, "UNWIND range(1, $count) AS i CREATE (x) RETURN id(x) AS id", row{"count": len(nodes)}) {
			s.ids = append(s.ids, r["id"].(int64))
		}
		slices.Sort(s.ids)
		s.run(t, `UNWIND range(0, size($n) - 1) AS k MATCH (x) WHERE id(x) = $n[k] SET x = $nodes[k].properties, x.k = k
			FOREACH (_ IN [l IN $nodes[k].labels WHERE l = 'A'] | SET x:A) FOREACH (_ IN [l IN $nodes[k].labels WHERE l = 'B'] | SET x:B)`,
			row{"nodes": nodes})
		for _, name := range []string{"R", "S"} {
			s.run(t, `UNWIND $relationships AS r WITH r WHERE r.type = $type MATCH (a) WHERE id(a) = $n[r.from] MATCH (b) WHERE id(b) = $n[r.to]
				CREATE (a)-[x:`+name+`]->(b) SET x = r.properties`, row{"relationships": relationships, "type": name})
		}
	}
}

// generate returns a small graph with loops, parallel relationships, isolated nodes and missing
// properties. The weights w all differ, so that shortest paths and spanning trees are unique.
// S has no cycle.
func generate(seed int) (nodes, relationships []row) {
	r := rand.New(rand.NewPCG(uint64(seed), 20))
	n := 16 + r.IntN(16)
	for k := range n {
		properties := row{
			"x": r.Float64() * 10, "i": r.IntN(1000), "vector": []float64{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()},
			"set": r.Perm(9)[:1+r.IntN(5)], "lat": r.Float64() / 1000, "lon": r.Float64() / 1000,
		}
		if k%3 > 0 {
			properties["seed"], properties["gap"] = r.IntN(n), r.Float64()
		}
		nodes = append(nodes, row{"labels": [][]string{{"A"}, {"A"}, {"A", "B"}, {"B"}}[k%4], "properties": properties})
	}
	add := func(from, to int, name string) {
		properties := row{"w": 0.5 + 4*r.Float64(), "whole": 1 + r.IntN(3)}
		if len(relationships)%4 > 0 {
			properties["some"] = r.Float64()
		}
		relationships = append(relationships, row{"from": from, "to": to, "type": name, "properties": properties})
	}
	joined := n - 2
	for i := range 2 * n {
		from, to := r.IntN(joined), r.IntN(1+r.IntN(joined))
		if i < 6 { // the tests' sources reach their targets
			from, to = i, i+1
		}
		if add(from, to, "R"); i%7 == 0 {
			add(from, to, "R")
		}
		if i%13 == 0 {
			add(from, from, "R")
		}
		if i%3 == 0 && from != to {
			add(min(from, to), max(from, to), "S")
		}
	}
	return nodes, relationships
}
