package functions

import (
	"encoding/binary"

	"github.com/google/uuid"

	"graphd/internal/types"
)

const categoryUUID = "UUID"

func uuidFunctions() []Function {
	half := func(name, which string, at int, want string) Function {
		return Function{
			FunctionSignature: signature(name, types.IntType, param("uuid", types.UUIDType)),
			Category:          categoryUUID,
			Doc:               "The " + which + " 64 bits of a UUID.",
			Example:           Example{Expr: name + "(uuid('00000000-0000-0007-ffff-ffffffffffff'))", Want: want},
			Eval: unary(func(v types.Value) types.Value {
				u := v.UUID()
				return types.Int(int64(binary.BigEndian.Uint64(u[at:])))
			}),
		}
	}
	return inCypher25(
		Function{
			FunctionSignature: volatile(signature("uuid", types.UUIDType,
				optional("name", types.StringType.Union(types.IntType)), optional("leastSigBits", types.NumberType))),
			Notation: []string{"uuid() :: UUID", "uuid(name :: STRING) :: UUID", "uuid(mostSigBits :: INTEGER, leastSigBits :: INTEGER) :: UUID"},
			Category: categoryUUID,
			Doc:      "A new UUID of version 7, or the one that a text or two halves spell.",
			Example:  Example{Expr: "toString(uuid(7, -1))", Want: "'00000000-0000-0007-ffff-ffffffffffff'"},
			Eval:     evalUUID,
		},
		half("uuid.mostSignificantBits", "first", 0, "7"),
		half("uuid.leastSignificantBits", "last", 8, "-1"),
	)
}

func evalUUID(_ *Context, args []types.Value) (types.Value, error) {
	switch len(args) {
	case 0:
		return types.UUID(uuid.Must(uuid.NewV7())), nil // crypto/rand never fails
	case 1:
		if args[0].Kind() != types.KindString {
			return types.Null, wrongType("uuid", "STRING", args[0])
		}
		if u, ok := types.ParseUUID(args[0].Str()); ok {
			return u, nil
		}
		return types.Null, types.Errorf(types.ArgumentError, "InvalidArgumentValue",
			"The argument `input` in the `uuid()` function must be a valid uuid string, but is %s.", args[0].Brief())
	}
	var u [16]byte
	for i, half := range args {
		if half.Kind() != types.KindInt {
			return types.Null, wrongType("uuid", "INTEGER", half)
		}
		binary.BigEndian.PutUint64(u[8*i:], uint64(half.Int()))
	}
	return types.UUID(u), nil
}
