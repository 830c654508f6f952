package semantic_test

import (
	"fmt"
	"strings"
	"testing"

	"graphd/internal/cypher"
	"graphd/internal/cypher/ast"
	"graphd/internal/cypher/semantic"
)

// repeated joins n copies of part, in which %[1]d is the copy's number.
func repeated(n int, part, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = fmt.Sprintf(part, i)
	}
	return strings.Join(parts, separator)
}

func BenchmarkCheckAndLift(b *testing.B) {
	const n = 20_000
	for _, query := range []struct{ name, text string }{
		{"typical", "MATCH (p:Person {id: 7})-[:KNOWS]->(f) WHERE f.age > 30 RETURN f.name, count(*) AS c ORDER BY c DESC LIMIT 10"},
		{"create", "CREATE " + repeated(n, "(a%[1]d:A {id: %[1]d})-[:R]->(b%[1]d)", ", ")},
		{"clauses", repeated(n, "MERGE (a%[1]d:A {id: %[1]d})", " ")},
		{"match", "MATCH " + repeated(n, "(a%[1]d)-[r%[1]d]->(b%[1]d)", ", ") + " RETURN *"},
		{"subqueries", repeated(n, "CALL () { RETURN %[1]d AS a%[1]d }", " ") + " RETURN *"},
		{"union", repeated(n, "RETURN %d AS a", " UNION ")},
		{"sort", "MATCH (n) RETURN DISTINCT " + repeated(n, "n.p%d + 1", ", ") + " ORDER BY " + repeated(n, "n.p%d + 1", ", ")},
		{"list", "RETURN [" + repeated(50*n, "%d", ", ") + "] AS l"},
	} {
		b.Run(query.name, func(b *testing.B) {
			c := newCatalog()
			for b.Loop() {
				b.StopTimer()
				script, err := cypher.Parse(query.text)
				if err != nil {
					b.Fatal(err)
				}
				q := script.Statement.(*ast.Query)
				b.StartTimer()
				info, err := semantic.Check(q, c)
				if err != nil {
					b.Fatal(err)
				}
				semantic.Lift(q, info)
			}
		})
	}
}
