package graphd_test

import (
	"testing"

	"graphd"
)

func BenchmarkPointRead(b *testing.B) {
	const people = 10_000
	db, err := graphd.Open(graphd.Options{})
	if err != nil {
		b.Fatal(err)
	}
	defer db.Close()
	ctx := b.Context()
	if err := db.ExecScript(ctx, "CREATE INDEX FOR (p:Person) ON (p.id); UNWIND range(0, 9999) AS i CREATE (:Person {id: i, name: 'n' + i, age: i % 90})"); err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		for _, err := range db.Query(ctx, "MATCH (p:Person {id: $id}) RETURN p.name, p.age", graphd.Params{"id": i % people}) {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}
