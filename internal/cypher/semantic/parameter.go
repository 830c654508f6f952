package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// ParameterUse is a parameter in a place that needs a certain type. Neo4j checks a
// query together with its parameters, so it refuses x IN $name for a string, though
// at run time a value that is no list counts as a list of one.
type ParameterUse struct {
	parameter *ast.Parameter
	want      types.Type
}

// useAs notes that an expression, if it is a parameter, must be a want.
func (c *checker) useAs(e ast.Expr, want types.Type) {
	if p, ok := e.(*ast.Parameter); ok && kindsOf(want) != valueKinds {
		c.info.ParameterUses = append(c.info.ParameterUses, ParameterUse{p, want})
	}
}

// Check returns a compile-time error if the parameter's value, among all of them by
// index, is of a type that Neo4j knows while checking and that does not fit.
func (u ParameterUse) Check(values []types.Value) error {
	var have types.Type
	switch kind := values[u.parameter.Index].Kind(); kind {
	case types.KindBool, types.KindInt, types.KindString:
		have = ofKinds(1 << kind)
	case types.KindList:
		if have = types.ListType; may(u.want, boolKind) {
			return nil // a list is true unless it is empty
		}
	case types.KindMap:
		have = ofKinds(mapLikeKinds)
	default:
		return nil
	}
	if fits(have, u.want) {
		return nil
	}
	want := u.want
	want.Kinds &^= bytesKind // which no query can name
	return fault(types.SyntaxError, u.parameter, invalidArgumentType,
		"Type mismatch for parameter '%s': expected %s but was %s", u.parameter.Name, describe(want), describe(have))
}
