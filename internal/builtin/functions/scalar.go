package functions

import (
	"github.com/google/uuid"

	"graphd/internal/types"
)

func scalarFunctions() []Function {
	return []Function{
		{
			FunctionSignature: types.FunctionSignature{
				Name: "coalesce", Args: []types.Arg{input(types.AnyType)}, Variadic: true, Returns: types.AnyType,
			},
			Category: categoryScalar,
			Doc:      "The first of any number of arguments that is not null.",
			Example:  Example{Expr: "coalesce(null, 3, 4)", Want: "3"},
			Nulls:    NullsPassed,
			Eval:     evalCoalesce,
		},
		{
			FunctionSignature: signature("nullIf", types.AnyType, param("v1", types.AnyType), param("v2", types.AnyType)),
			Category:          categoryScalar,
			Doc:               "Null if the arguments are equal, else the first.",
			Example:           Example{Expr: "nullIf(3, 3.0)", Want: "null"},
			Nulls:             NullsPassed,
			Eval:              evalNullIf,
		},
		{
			FunctionSignature: signature("valueType", types.StringType, input(types.AnyType)),
			Category:          categoryScalar,
			Doc:               "The name of the narrowest type that holds a value.",
			Example:           Example{Expr: "valueType([3, null])", Want: "'LIST<INTEGER> NOT NULL'"},
			Nulls:             NullsPassed,
			Eval:              unary(func(v types.Value) types.Value { return types.String(types.ValueType(v).String()) }),
		},
		{
			FunctionSignature: volatile(signature("randomUUID", types.StringType)),
			Category:          categoryScalar,
			Doc:               "A random UUID of version 4.",
			Example:           Example{Expr: "size(randomUUID())", Want: "36"},
			Eval:              func(*Context, []types.Value) (types.Value, error) { return types.String(uuid.NewString()), nil },
		},
		{
			FunctionSignature: signature("timestamp", types.IntType),
			Category:          categoryScalar,
			Doc:               "The milliseconds from 1970-01-01T00:00Z to the start of the statement.",
			Example:           Example{Expr: "timestamp() - timestamp()", Want: "0"},
			Eval: func(ctx *Context, _ []types.Value) (types.Value, error) {
				return types.Int(ctx.Clocks.Statement().UnixMilli()), nil
			},
		},
		{
			FunctionSignature: volatile(signature("file", types.StringType)),
			Category:          categoryScalar,
			Doc:               "The path of the file that `LOAD CSV` is reading, or null outside it.",
			Example:           Example{Expr: "file()", Want: "null"},
			Eval:              duringLoad(func(ctx *Context) types.Value { return types.String(ctx.File) }),
		},
		{
			FunctionSignature: volatile(signature("linenumber", types.IntType)),
			Category:          categoryScalar,
			Doc:               "The number of the line that `LOAD CSV` is at, from 1, or null outside it.",
			Example:           Example{Expr: "linenumber()", Want: "null"},
			Eval:              duringLoad(func(ctx *Context) types.Value { return types.Int(ctx.Line) }),
		},
	}
}

func evalCoalesce(_ *Context, args []types.Value) (types.Value, error) {
	for _, arg := range args {
		if !arg.IsNull() {
			return arg, nil
		}
	}
	return types.Null, nil
}

func evalNullIf(_ *Context, args []types.Value) (types.Value, error) {
	if types.Equal(args[0], args[1]).IsTrue() {
		return types.Null, nil
	}
	return args[0], nil
}

func duringLoad(read func(*Context) types.Value) Eval {
	return func(ctx *Context, _ []types.Value) (types.Value, error) {
		if ctx.File == "" {
			return types.Null, nil
		}
		return read(ctx), nil
	}
}
