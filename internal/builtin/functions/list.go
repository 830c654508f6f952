package functions

import (
	"math"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func listFunctions() []Function {
	sequence := types.StringType.Union(types.ListType)
	return []Function{
		{
			FunctionSignature: signature("size", types.IntType, input(sequence)),
			Category:          categoryScalar,
			Doc:               "The number of items in a list, or of code points in a string.",
			Example:           Example{Expr: "size([3, null])", Want: "2"},
			Eval:              evalSize,
		},
		{
			FunctionSignature: signature("cardinality", types.IntType, input(types.TypeOf(types.KindMap, types.KindList, types.KindPath))),
			Category:          categoryScalar,
			Only:              ast.Cypher25,
			Doc:               "The number of a map's keys, of a list's items, or of a path's nodes and relationships.",
			Example:           Example{Expr: "cardinality({a: 1, b: null})", Want: "2"},
			Eval:              unary(cardinality),
		},
		{
			FunctionSignature: signature("head", types.AnyType, param("list", types.ListType)),
			Category:          categoryScalar,
			Doc:               "The first item of a list, or null if it is empty.",
			Example:           Example{Expr: "head([3, 4])", Want: "3"},
			Eval:              itemAt(0),
		},
		{
			FunctionSignature: signature("last", types.AnyType, param("list", types.ListType)),
			Category:          categoryScalar,
			Doc:               "The last item of a list, or null if it is empty.",
			Example:           Example{Expr: "last([3, 4])", Want: "4"},
			Eval:              itemAt(-1),
		},
		{
			FunctionSignature: signature("tail", types.ListType, input(types.ListType)),
			Category:          categoryList,
			Doc:               "A list without its first item.",
			Example:           Example{Expr: "tail([3, 4, 5])", Want: "[4, 5]"},
			Eval:              unary(func(v types.Value) types.Value { return v.Sublist(min(1, v.Len()), v.Len()) }),
		},
		{
			FunctionSignature: signature("reverse", sequence, input(sequence)),
			Category:          categoryString,
			Doc:               "The items of a list, or the code points of a string, from last to first.",
			Example:           Example{Expr: "reverse('keel')", Want: "'leek'"},
			Eval:              evalReverse,
		},
		{
			// The TCK wants an argument of the wrong type to fail at run time, so the checker must not see it.
			FunctionSignature: signature("range", types.ListOf(types.IntType),
				param("start", types.AnyType), param("end", types.AnyType), optional("step", types.AnyType)),
			Notation: []string{
				"range(start :: INTEGER, end :: INTEGER) :: LIST<INTEGER>",
				"range(start :: INTEGER, end :: INTEGER, step :: INTEGER) :: LIST<INTEGER>",
			},
			Category: categoryList,
			Doc:      "The integers from `start` to `end` inclusive, `step` apart. They take no memory until they are needed.",
			Example:  Example{Expr: "range(2, 8, 3)", Want: "[2, 5, 8]"},
			Nulls:    NullsPassed,
			Eval:     evalRange,
		},
		{
			FunctionSignature: signature("reduce", types.AnyType),
			Notation: []string{
				"reduce(accumulator :: VARIABLE = initial :: ANY, variable :: VARIABLE IN list :: LIST<ANY> | expression :: ANY) :: ANY",
			},
			Category: categoryList,
			Doc:      "Evaluates the expression for each item in turn, with the accumulator bound to the result so far.",
			Example:  Example{Expr: "reduce(total = 0, x IN [3, 4] | total + x)", Want: "7"},
		},
	}
}

func evalSize(ctx *Context, args []types.Value) (types.Value, error) {
	if args[0].IsList() {
		return types.Int(int64(args[0].Len())), nil
	}
	return types.Int(int64(ctx.runeCount(args[0].Str()))), nil
}

func cardinality(v types.Value) types.Value {
	switch {
	case v.IsList():
		return types.Int(int64(v.Len()))
	case v.Kind() == types.KindMap:
		return types.Int(int64(len(v.Map().Keys)))
	}
	return types.Int(int64(2*len(v.Path().Rels) + 1))
}

func itemAt(i int64) Eval {
	return func(_ *Context, args []types.Value) (types.Value, error) { return types.Index(args[0], types.Int(i)) }
}

func evalReverse(ctx *Context, args []types.Value) (types.Value, error) {
	v := args[0]
	if !v.IsList() {
		return reverseString(ctx, v.Str())
	}
	reversed, err := copyItems(ctx, v)
	slices.Reverse(reversed)
	return types.List(reversed), err
}

// copyItems returns the items of a list in a slice that the caller may change.
func copyItems(ctx *Context, list types.Value) ([]types.Value, error) {
	if err := ctx.ReserveItems(list.Len()); err != nil {
		return nil, err
	}
	items := make([]types.Value, list.Len())
	for i := range items {
		if err := ctx.Guard.Err(); err != nil {
			return nil, err
		}
		items[i] = list.At(i)
	}
	return items, nil
}

func evalRange(_ *Context, args []types.Value) (types.Value, error) {
	bounds := [3]int64{2: 1}
	for i, arg := range args {
		if arg.IsNull() {
			return types.Null, wrongType("range", "INTEGER", arg)
		}
		if arg.Kind() != types.KindInt {
			return types.Null, types.Errorf(types.ArgumentError, "InvalidArgumentType",
				"Invalid input for function 'range()': Expected INTEGER, got: %s", arg.Brief())
		}
		bounds[i] = arg.Int()
	}
	start, end, step := bounds[0], bounds[1], bounds[2]
	distance, stride := uint64(end-start), uint64(step)
	switch {
	case step == 0:
		return types.Null, types.Errorf(types.ArgumentError, "NumberOutOfRange", "Step argument to 'range()' cannot be zero")
	case step > 0 && end < start, step < 0 && end > start:
		return types.List(nil), nil
	case step < 0:
		distance, stride = -distance, -stride
	}
	if distance/stride >= math.MaxInt {
		return types.Null, types.Errorf(types.ArgumentError, "NumberOutOfRange", "A range cannot have more than %d items", math.MaxInt)
	}
	return types.Range(start, step, int(distance/stride)+1), nil
}
