package functions_test

import (
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/exec/functions"
	"graphd/internal/servertest"
	"graphd/tck/notation"
)

func TestExamples(t *testing.T) {
	driver := servertest.Start(t).Driver()
	for _, f := range functions.Builtins().All() {
		e := f.Example
		if f.Doc == "" || !strings.Contains(e.Expr, f.Name+"(") {
			t.Errorf("%s needs a description and an example that calls it", f.Name)
		}
		query := e.Given + " RETURN " + e.Expr + " AS got, " + e.Want + " AS want"
		result, err := neo4j.ExecuteQuery(t.Context(), driver, query, nil, neo4j.EagerResultTransformer)
		if err != nil || len(result.Records) != 1 {
			t.Errorf("%s: no single row: %v", query, err)
			continue
		}
		row := result.Records[0].Values
		if got, want := notation.Format(row[0]), notation.Format(row[1]); got != want {
			t.Errorf("%s is %s, want %s", e.Expr, got, want)
		}
	}
}
