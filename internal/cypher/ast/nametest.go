package ast

import "graphd/internal/types"

// NameTest returns the variable and the names if a checked expression is type(r) = 'T',
// type(r) IN ['S', 'T'] or 'L' IN labels(n). The variable is nil for anything else.
func NameTest(e Expr) (subject *Variable, names []string) {
	test, ok := e.(*Binary)
	if !ok {
		return nil, nil
	}
	var literals []Expr
	list, isList := test.Right.(*ListLiteral)
	switch {
	case test.Op == OpEq && argumentOf(test.Right, "type") != nil:
		subject, literals = argumentOf(test.Right, "type"), []Expr{test.Left}
	case test.Op == OpEq:
		subject, literals = argumentOf(test.Left, "type"), []Expr{test.Right}
	case test.Op == OpIn && isList && len(list.Items) > 0:
		subject, literals = argumentOf(test.Left, "type"), list.Items
	case test.Op == OpIn:
		subject, literals = argumentOf(test.Right, "labels"), []Expr{test.Left}
	}
	for i := 0; subject != nil && i < len(literals); i++ {
		name, ok := literals[i].(*Literal)
		if !ok || name.Value.Kind() != types.KindString {
			return nil, nil
		}
		names = append(names, name.Value.Str())
	}
	return subject, names
}

func argumentOf(e Expr, function string) *Variable {
	call, ok := e.(*FunctionCall)
	if !ok || call.Signature == nil || call.Signature.Name != function {
		return nil
	}
	v, _ := call.Args[0].(*Variable)
	return v
}
