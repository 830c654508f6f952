package functions

import (
	"encoding/base64"

	"graphd/internal/types"
)

// BytesFunction names the function by which a script writes a byte array, for which
// Cypher has no literal.
const BytesFunction = "graphd.bytes"

func bytesFunctions() []Function {
	return []Function{{
		FunctionSignature: signature(BytesFunction, types.TypeOf(types.KindBytes, types.KindList), input(types.StringType)),
		Category:          categoryScalar,
		Doc:               "The byte array that a Base64 string spells. Neo4j does not have it.",
		Example:           Example{Expr: "graphd.bytes('Af8=')[1]", Want: "-1"},
		Eval:              func(_ *Context, args []types.Value) (types.Value, error) { return DecodeBytes(args[0].Str()) },
	}}
}

// DecodeBytes is the body of BytesFunction.
func DecodeBytes(text string) (types.Value, error) {
	decoded, err := base64.StdEncoding.DecodeString(text)
	if err != nil {
		return types.Null, types.Errorf(types.ArgumentError, "", "%s is not Base64: %v", types.String(text).Brief(), err)
	}
	return types.Bytes(decoded), nil
}
