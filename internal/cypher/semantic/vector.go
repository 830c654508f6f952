package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// argumentType returns what an argument must be able to be. For the functions of vectors and
// UUIDs that is less than their signatures take at run time.
func argumentType(call *ast.FunctionCall, i int) types.Type {
	want := call.Signature.Args[min(i, len(call.Signature.Args)-1)].Type
	switch name := call.Name; {
	case name == "uuid" && len(call.Args) == 1:
		return types.StringType
	case name == "uuid", name == "vector" && i == 1:
		return types.IntType
	case name == "toString":
		want.Kinds &^= vectorKind
	}
	return want
}

func checkDimensions(e ast.Expr) {
	if n, ok := e.(*ast.Literal); ok && !n.Value.IsNull() && (n.Value.Int() < 1 || n.Value.Int() > types.MaxDimensions) {
		fail(n, numberOutOfRange, "Invalid input. '%s' is not a valid value. Must be a number in the range 1 to %d.", ast.Format(n), types.MaxDimensions)
	}
}
