package exec_test

import (
	"testing"

	"graphd/internal/auth"
	"graphd/internal/engine"
	"graphd/internal/types"
)

// BenchmarkRows runs queries on 10,000 nodes with 20 relationships each, and
// reports the time and the allocations for each row of their results.
func BenchmarkRows(b *testing.B) {
	e, err := engine.New(engine.Options{})
	if err != nil {
		b.Fatal(err)
	}
	defer e.Close()
	session := e.NewSession(auth.Unrestricted(), engine.ClientInfo{})
	defer session.Close()
	run := func(query string) (rows float64) {
		result, err := session.Run(query, nil, engine.TxOptions{})
		if err == nil {
			_, err = result.Pull(-1, func(engine.Entities, []types.Value) error {
				rows++
				return nil
			})
		}
		if err != nil {
			b.Fatal(err)
		}
		return rows
	}
	run(`UNWIND range(0, 9999) AS i CREATE (n:Person {id: i, age: i % 80}) WITH collect(n) AS all
		UNWIND range(0, 199999) AS i WITH all[i / 20] AS a, all[i * 7919 % 10000] AS b CREATE (a)-[:KNOWS]->(b)`)

	for _, query := range []struct{ name, text string }{
		{"Expand", "MATCH (a:Person)-[r:KNOWS]->(b) RETURN a, r, b"},
		{"ExpandAndFilter", "MATCH (a:Person)-[:KNOWS]->(b) WHERE b.age >= 0 RETURN b.id"},
		{"ThreeHops", "MATCH (a:Person)-[:KNOWS]->()-[:KNOWS]->()-[:KNOWS]->(d) WHERE a.id < 100 RETURN d"},
		{"VariableLength", "MATCH (a:Person)-[:KNOWS*1..3]->(d) WHERE a.id < 100 RETURN d"},
	} {
		b.Run(query.name, func(b *testing.B) {
			rows := run(query.text)
			allocations := testing.AllocsPerRun(3, func() { run(query.text) })
			for b.Loop() {
				run(query.text)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/rows, "ns/row")
			b.ReportMetric(allocations, "allocs/query")
			b.ReportMetric(rows, "rows/query")
		})
	}
}
