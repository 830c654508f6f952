package semantic_test

import (
	"fmt"
	"testing"

	"graphd/internal/builtin/functions"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

type operand struct {
	text  string
	value types.Value
}

// operands has each kind that operators take, written so that its type is known,
// and again as a parameter, whose type is not.
func operands(t *testing.T) []operand {
	known := []operand{
		{"null", types.Null}, {"true", types.True}, {"2", types.Int(2)}, {"2.5", types.Float(2.5)}, {"'a'", types.String("a")},
		{"[1]", types.List([]types.Value{types.Int(1)})}, {"['a']", types.List([]types.Value{types.String("a")})},
		{"{}", types.MapOf(nil)}, {"$bytes", types.Bytes([]byte{1})},
	}
	for _, call := range [][2]string{
		{"date", "2020-01-02"}, {"localtime", "10:00"}, {"time", "10:00Z"}, {"duration", "P1D"},
		{"localdatetime", "2020-01-02T10:00"}, {"datetime", "2020-01-02T10:00Z"},
	} {
		v, err := functions.Builtins().Lookup(call[0]).Call(&functions.Context{Clocks: &functions.Clocks{}}, []types.Value{types.String(call[1])})
		if err != nil {
			t.Fatal(err)
		}
		known = append(known, operand{fmt.Sprintf("%s('%s')", call[0], call[1]), v})
	}
	all := known
	for _, o := range known {
		all = append(all, operand{"$p", o.value})
	}
	return all
}

// The overloads repeat what package types does at run time, so they must not drift from it.
func TestOperatorTypesHoldTheirResults(t *testing.T) {
	samples := operands(t)
	for op, apply := range map[ast.Op]func(a, b types.Value) (types.Value, error){
		ast.OpAdd: types.Add, ast.OpSub: types.Sub, ast.OpMul: types.Mul, ast.OpDiv: types.Div,
		ast.OpMod: types.Mod, ast.OpPow: types.Pow, ast.OpConcat: types.Concat,
	} {
		for _, a := range samples {
			for _, b := range samples {
				result, failure := apply(a.value, b.value)
				text := fmt.Sprintf("RETURN %s %s %s", a.text, op, b.text)
				q, _, err := check(t, text, newCatalog())
				if failure == nil && err == nil && !q.Columns[0].Type.Contains(result) {
					t.Errorf("%s: %v is not a %v", text, result, q.Columns[0].Type)
				}
			}
		}
	}
}
