package semantic_test

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"testing"

	"graphd/internal/builtin/functions"
	"graphd/internal/cypher"
	"graphd/internal/cypher/ast"
	"graphd/internal/cypher/semantic"
	"graphd/internal/types"
)

// catalog has the built-in functions and some procedures.
type catalog map[string]*types.ProcedureSignature

func newCatalog() catalog {
	c := catalog{}
	for _, p := range []*types.ProcedureSignature{
		{Name: "db.labels", Columns: []types.Arg{{Name: "label", Type: types.StringType}}},
		{Name: "db.createLabel", Mode: types.ModeWrite, Args: []types.Arg{{Name: "newLabel", Type: types.StringType}}},
		{Name: "db.awaitIndexes", Args: []types.Arg{{Name: "timeOutSeconds", Type: types.IntType, Optional: true, Default: types.Int(300)}}},
	} {
		c[p.Name] = p
	}
	return c
}

func (c catalog) Procedure(name string) *types.ProcedureSignature { return c[name] }

func (c catalog) ProcedureNames() []string { return slices.Collect(maps.Keys(c)) }

func (catalog) Function(name string) *types.FunctionSignature {
	if f := functions.Builtins().Lookup(name); f != nil {
		return &f.FunctionSignature
	}
	return nil
}

func (catalog) FunctionNames() []string {
	var names []string
	for _, f := range functions.Builtins().All() {
		names = append(names, f.Name)
	}
	return names
}

var errNoQuery = errors.New("the statement is a command")

// check parses and checks text, and verifies the invariants of the checked tree.
func check(tb testing.TB, text string, c catalog) (*ast.Query, *semantic.Info, error) {
	tb.Helper()
	script, err := cypher.Parse(text)
	if err != nil {
		return nil, nil, err
	}
	q, ok := script.Statement.(*ast.Query)
	if !ok {
		return nil, nil, errNoQuery
	}
	info, err := semantic.CheckWith(q, cmp.Or(cypher.Prefix(text), ast.Cypher5), c, nil)
	if err != nil {
		return nil, nil, err
	}
	for _, problem := range brokenInvariants(q, info) {
		tb.Errorf("%.300s\n%s", text, problem)
	}
	return q, info, nil
}
