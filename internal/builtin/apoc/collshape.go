package apoc

import (
	"cmp"
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

func collShapes() []function {
	return []function{
		{
			name: "coll.flatten", args: params{collArg, optional(boolArg("recursive"), types.False)}, returns: types.ListType, takesNulls: true,
			doc:     "Puts the items of inner lists in their place: one level, or all. Null gives `[]`.",
			example: "([1, [2, [3]]])", want: "[1, 2, [3]]",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				levels := 1
				if args[1].IsTrue() {
					levels = types.MaxDepth
				}
				if err := ctx.Reserve(args[0].Size()); err != nil {
					return types.Null, err
				}
				return types.List(appendFlat(nil, items(args[0]), levels)), nil
			},
		},
		{
			name: "coll.zip", args: params{listArg("list1"), listArg("list2")}, returns: listsType,
			doc: "Pairs each item of the first list with that of the second, or null.", example: "([1, 2], ['a'])", want: "[[1, 'a'], [2, null]]",
			eval: func(ctx *functions.Context, args []value) (value, error) { return zip(ctx, args[0], args[1]) },
		},
		{
			name: "coll.pairs", args: params{collArg}, returns: listsType,
			doc: "Pairs each item with the next, and the last with null.", example: "([1, 2])", want: "[[1, 2], [2, null]]",
			eval: func(ctx *functions.Context, args []value) (value, error) { return zip(ctx, args[0], tail(args[0])) },
		},
		{
			name: "coll.pairsMin", args: params{collArg}, returns: listsType,
			doc: "Pairs each item but the last with the next.", example: "([1, 2, 3])", want: "[[1, 2], [2, 3]]",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				return zip(ctx, args[0].Sublist(0, tail(args[0]).Len()), tail(args[0]))
			},
		},
		{
			name: "coll.partition", args: params{collArg, intArg("batchSize")}, returns: listsType,
			doc: "Cuts a list into lists of a size.", example: "([1, 2, 3], 2)", want: "[[1, 2], [3]]", eval: partition,
		},
		{
			name: "coll.dropDuplicateNeighbors", args: params{collArg}, returns: types.ListType,
			doc: "Keeps one of each run of equal items.", example: "([1, 1, 2, 1])", want: "[1, 2, 1]",
			eval: pure(func(args []value) value {
				return types.List(slices.CompactFunc(slices.Clone(args[0].Items()), types.Equivalent))
			}),
		},
		{
			name: "coll.combinations", args: params{collArg, intArg("minSelect"), optional(intArg("maxSelect"), types.Int(-1))}, returns: listsType,
			doc: "All choices of so many items, or of a range of sizes.", example: "([1, 2, 3], 2)", want: "[[1, 2], [1, 3], [2, 3]]",
			eval: combinations,
		},
	}
}

func collProcedures() []procedure {
	columns := params{listArg("value")}
	return []procedure{
		{
			name: "coll.partition", args: params{collArg, intArg("batchSize")}, columns: columns,
			doc: "A row for each part of a list.", call: unwinding(partition),
		},
		{
			name: "coll.zipToRows", args: params{listArg("list1"), listArg("list2")}, columns: columns, doc: "A row for each pair of `apoc.coll.zip`.",
			call: unwinding(func(ctx *functions.Context, args []value) (value, error) { return zip(ctx, args[0], args[1]) }),
		},
	}
}

// unwinding yields the items of a function's result, and none if an argument is null.
func unwinding(eval functions.Eval) procedureCall {
	return func(ctx *procedures.Context, args []value, yield procedures.Yield) error {
		if slices.ContainsFunc(args, value.IsNull) {
			return nil
		}
		list, err := eval(ctx.Context, args)
		if err == nil {
			list, err = types.Checked(list)
		}
		if err != nil {
			return err
		}
		return yieldEach(list.Items(), yield)
	}
}

func appendFlat(flat, all []value, levels int) []value {
	for _, item := range all {
		if item.Kind() == types.KindList && levels > 0 {
			flat = appendFlat(flat, item.Items(), levels-1)
		} else {
			flat = append(flat, item)
		}
	}
	return flat
}

func tail(list value) value { return list.Sublist(min(1, list.Len()), list.Len()) }

func zip(ctx *functions.Context, first, second value) (value, error) {
	if err := ctx.ReserveItems(4 * first.Len()); err != nil {
		return types.Null, err
	}
	pairs := make([]value, first.Len())
	for i := range pairs {
		pair := []value{first.At(i), types.Null}
		if i < second.Len() {
			pair[1] = second.At(i)
		}
		pairs[i] = types.List(pair)
	}
	return types.List(pairs), nil
}

func partition(_ *functions.Context, args []value) (value, error) {
	if args[1].Int() < 1 {
		return types.Null, refuse("the size of a part must be at least 1")
	}
	var parts []value
	for part := range slices.Chunk(args[0].Items(), clamp(args[1].Int(), args[0].Len()+1)) {
		parts = append(parts, types.List(part))
	}
	return types.List(parts), nil
}

func combinations(ctx *functions.Context, args []value) (value, error) {
	all, least, most := args[0].Items(), args[1].Int(), args[2].Int()
	if most == -1 {
		most = least
	}
	held := holding{guard: ctx.Guard}
	defer held.release()
	var chosen []value
	for size := least; size >= 1 && size <= min(most, int64(len(all))); size++ {
		picks := make([]int, size)
		for i := range picks {
			picks[i] = i
		}
		for more := true; more; more = nextCombination(picks, len(all)) {
			chosen = append(chosen, types.List(transform(picks, func(i int) value { return all[i] })))
			if err := cmp.Or(held.add((size+2)*types.ValueSize), types.CheckSize(held.bytes)); err != nil {
				return types.Null, err
			}
		}
	}
	return types.List(chosen), nil
}

// nextCombination moves the first pick that has room, so those of a list's start come first.
func nextCombination(picks []int, n int) bool {
	for i := range picks {
		limit := n
		if i+1 < len(picks) {
			limit = picks[i+1]
		}
		if picks[i]++; picks[i] < limit {
			return true
		}
		picks[i] = i
	}
	return false
}
