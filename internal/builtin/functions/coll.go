package functions

import (
	"math"
	"slices"

	"graphd/internal/types"
)

func collFunctions() []Function {
	list, index, item := param("list", types.ListType), param("index", types.IntType), param("value", types.AnyType)
	declare := func(s types.FunctionSignature, doc, args, want string, eval Eval) Function {
		return Function{
			FunctionSignature: s, Category: categoryList, Doc: doc, Example: Example{Expr: s.Name + args, Want: want}, Exact: true, Eval: eval,
		}
	}
	insert := declare(signature("coll.insert", types.ListType, list, index, item),
		"A list with a value, which may be null, put in at an index from 0 to its size.", "([1, 3], 1, 2)", "[1, 2, 3]", evalInsert)
	insert.Nulls = NullsPassed
	return inCypher25(
		insert,
		declare(signature("coll.remove", types.ListType, list, index),
			"A list without the item at an index, which it must have.", "([1, 2, 3], 0)", "[2, 3]", evalRemove),
		declare(signature("coll.distinct", types.ListType, list),
			"The first of each set of equal items.", "([2, 1, 2.0])", "[2, 1]", evalDistinct),
		declare(signature("coll.flatten", types.ListType, list, optional("depth", types.IntType)),
			"A list with the items of its lists in their place, down to `depth` levels or one.", "([1, [2, [3]]])", "[1, 2, [3]]", evalFlatten),
		declare(signature("coll.indexOf", types.IntType, list, item),
			"The index of the first item that equals a value, or -1.", "([7, 8, 8], 8)", "1", evalIndexOf),
		declare(signature("coll.sort", types.ListType, list),
			"A list in the order of `ORDER BY`.", "([2, null, 1])", "[1, 2, null]", evalSort),
		declare(signature("coll.min", types.AnyType, list),
			"The item that `ORDER BY` puts first, or null if there is none.", "([2, null, 1])", "1", furthestItem(-1)),
		declare(signature("coll.max", types.AnyType, list),
			"The item that `ORDER BY` puts last, which is null if any is.", "([2, 3, 1])", "3", furthestItem(1)),
	)
}

// checkRange fails unless an integer argument is from 0 to most.
func checkRange(function, parameter string, n types.Value, most int) error {
	if n.Int() < 0 || n.Int() > int64(most) {
		return types.Errorf(types.ArgumentError, types.Detail("NumberOutOfRange").As("22N38 22N03"),
			"Function %s() requires '%s' to be from 0 to %d, but it was %s", function, parameter, most, n)
	}
	return nil
}

func evalInsert(ctx *Context, args []types.Value) (types.Value, error) {
	list, index := args[0], args[1]
	if list.IsNull() || index.IsNull() {
		return types.Null, nil
	}
	if err := checkRange("coll.insert", "index", index, list.Len()); err != nil {
		return types.Null, err
	}
	items, err := copyItems(ctx, list)
	if err == nil {
		err = ctx.reserveNext(items)
	}
	if err != nil {
		return types.Null, err
	}
	return ctx.Guard.Checked(types.List(slices.Insert(items, int(index.Int()), args[2])))
}

func evalRemove(ctx *Context, args []types.Value) (types.Value, error) {
	if args[0].Len() == 0 {
		return types.Null, types.Errorf(types.ArgumentError, "InvalidArgumentValue", "Function coll.remove() requires a list that is not empty")
	}
	if err := checkRange("coll.remove", "index", args[1], args[0].Len()-1); err != nil {
		return types.Null, err
	}
	items, err := copyItems(ctx, args[0])
	if err != nil {
		return types.Null, err
	}
	at := int(args[1].Int())
	return types.List(slices.Delete(items, at, at+1)), nil
}

func evalDistinct(ctx *Context, args []types.Value) (types.Value, error) {
	const bytesPerEntry = 128
	var kept []types.Value
	byHash := map[uint64][]types.Value{}
	for i := range args[0].Len() {
		item := args[0].At(i)
		if err := ctx.reserveNext(kept); err != nil {
			return types.Null, err
		}
		if item.Kind() == types.KindFloat && math.IsNaN(item.Float()) { // equal to nothing
			kept = append(kept, item)
			continue
		}
		hash := types.Hash(item)
		if slices.ContainsFunc(byHash[hash], func(seen types.Value) bool { return types.Equivalent(seen, item) }) {
			continue
		}
		if n := len(kept); n&(n-1) == 0 {
			if err := ctx.Guard.Allow(int64(n) * bytesPerEntry); err != nil {
				return types.Null, err
			}
		}
		kept, byHash[hash] = append(kept, item), append(byHash[hash], item)
	}
	return types.List(kept), nil
}

func evalFlatten(ctx *Context, args []types.Value) (types.Value, error) {
	depth := int64(1)
	if len(args) > 1 {
		if err := checkRange("coll.flatten", "depth", args[1], math.MaxInt32); err != nil {
			return types.Null, err
		}
		depth = args[1].Int()
	}
	items, err := appendFlat(ctx, nil, args[0], depth)
	return types.List(items), err
}

func appendFlat(ctx *Context, items []types.Value, list types.Value, depth int64) (_ []types.Value, err error) {
	for i := 0; i < list.Len() && err == nil; i++ {
		switch item := list.At(i); {
		case item.IsList() && depth > 0:
			if err = ctx.Guard.Err(); err == nil {
				items, err = appendFlat(ctx, items, item, depth-1)
			}
		default:
			if err = ctx.reserveNext(items); err == nil {
				items = append(items, item)
			}
		}
	}
	return items, err
}

func evalIndexOf(ctx *Context, args []types.Value) (types.Value, error) {
	for i := 0; i < args[0].Len() && ctx.Guard.Err() == nil; i++ {
		if types.Equal(args[0].At(i), args[1]).IsTrue() {
			return types.Int(int64(i)), nil
		}
	}
	return types.Int(-1), ctx.Guard.Err()
}

func evalSort(ctx *Context, args []types.Value) (types.Value, error) {
	items, err := copyItems(ctx, args[0])
	if err != nil {
		return types.Null, err
	}
	slices.SortStableFunc(items, func(a, b types.Value) int {
		if ctx.Guard.Err() != nil {
			return 0
		}
		return types.Order(a, b)
	})
	return types.List(items), ctx.Guard.Err()
}

// furthestItem finds the first of the items that lie furthest in a direction.
func furthestItem(direction int) Eval {
	return func(ctx *Context, args []types.Value) (best types.Value, _ error) {
		for i := 0; i < args[0].Len() && ctx.Guard.Err() == nil; i++ {
			if item := args[0].At(i); i == 0 || types.Order(item, best)*direction > 0 {
				best = item
			}
		}
		return best, ctx.Guard.Err()
	}
}
