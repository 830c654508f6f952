package engine_test

import (
	"testing"

	"graphd/internal/auth"
	"graphd/internal/engine"
	"graphd/internal/types"
)

const benchNodes = 10_000

// benchmark runs query once per iteration, as a listener would for RUN and
// PULL 1000, with $id going round the ids of an indexed graph.
func benchmark(b *testing.B, query string) {
	e, err := engine.New(engine.Options{MaxMemory: 1 << 32})
	if err != nil {
		b.Fatal(err)
	}
	defer e.Close()
	session := e.NewSession(auth.Unrestricted(), engine.ClientInfo{})
	defer session.Close()
	params := &types.Map{Keys: []string{"id"}, Values: []types.Value{types.Int(benchNodes)}}
	rows := 0
	sink := func(engine.Entities, []types.Value) error {
		rows++
		return nil
	}
	run := func(query string) {
		result, err := session.Run(query, params, engine.TxOptions{})
		if err == nil {
			_, err = result.Pull(1000, sink)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	run("CREATE INDEX FOR (p:Person) ON (p.id)")
	run("UNWIND range(0, $id - 1) AS i CREATE (:Person {id: i, name: 'p' + i, visits: 0})")

	b.ReportAllocs()
	var i int64
	for ; b.Loop(); i++ {
		params.Values[0] = types.Int(i * 7919 % benchNodes)
		run(query)
	}
	if rows != int(i) {
		b.Fatalf("%d queries gave %d rows", i, rows)
	}
}

func BenchmarkPointQuery(b *testing.B) { benchmark(b, "MATCH (p:Person {id: $id}) RETURN p.name") }

func BenchmarkPointUpdate(b *testing.B) {
	benchmark(b, "MATCH (p:Person {id: $id}) SET p.visits = p.visits + 1 RETURN p.visits")
}

func BenchmarkConstant(b *testing.B) { benchmark(b, "RETURN 1") }
