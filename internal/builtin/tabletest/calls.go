package tabletest

import (
	"errors"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"pgregory.net/rapid"

	"graphd/internal/builtin/functions"
	"graphd/internal/guard"
	"graphd/internal/servertest"
	"graphd/internal/types"
	"graphd/internal/types/typestest"
	"graphd/tck/notation"
)

// CheckExamples runs the example of each function on a server.
func CheckExamples(t *testing.T, table *functions.Table) {
	driver := servertest.Start(t).Driver()
	for _, f := range table.All() {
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

// CheckAnyArguments calls each function with random values. The checker trusts
// Returns, and the server trusts that no argument causes a panic.
func CheckAnyArguments(t *testing.T, table *functions.Table) {
	typestest.Check(t, func(t *rapid.T) {
		pool := rapid.SliceOfN(typestest.Parameter(), 40, 40).Draw(t, "pool")
		for _, f := range table.All() {
			if f.Eval == nil {
				continue
			}
			args := drawArguments(t, f, pool)
			call := f.Name + types.List(args).Brief()
			result, err := f.Call(&functions.Context{Guard: new(guard.Guard), Clocks: new(functions.Clocks)}, args)
			if _, typed := errors.AsType[*types.Error](err); err != nil && !typed || err == nil && !f.Returns.Contains(result) {
				t.Fatalf("%s gave %s, %v", call, result.Brief(), err)
			}
		}
	})
}

// drawArguments mostly draws values that fit their parameters.
func drawArguments(t *rapid.T, f *functions.Function, pool []types.Value) []types.Value {
	var args []types.Value
	for _, param := range f.Args {
		if param.Optional && rapid.Bool().Draw(t, "omit") {
			break
		}
		fitting := pool[:1:1]
		for _, v := range pool {
			if param.Type.Contains(v) {
				fitting = append(fitting, v)
			}
		}
		args = append(args, rapid.SampledFrom(fitting).Draw(t, param.Name))
	}
	return args
}
