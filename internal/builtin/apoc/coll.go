package apoc

import (
	"math"
	"math/rand/v2"
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

var collArg = listArg("coll")

func collFunctions() []function {
	return slices.Concat(collStatistics(), collEdits(), collShapes(), collSets(), collSorts())
}

func collStatistics() []function {
	numbers := params{param("coll", types.ListOf(types.NumberType))}
	return []function{
		{
			name: "coll.sum", args: numbers, returns: types.FloatType, doc: "The sum, as a float; null if there are no numbers.",
			example: "([1, 2, 4])", want: "7.0", eval: statistic(sum),
		},
		{
			name: "coll.sumLongs", args: numbers, returns: types.IntType, doc: "The sum of the whole parts.",
			example: "([1.9, 2])", want: "3",
			eval: func(_ *functions.Context, args []value) (total value, err error) {
				total = types.Int(0)
				for all := withoutNulls(args[0]); len(all) > 0 && err == nil; all = all[1:] {
					total, err = types.Add(total, types.Int(all[0].Truncated()))
				}
				return total, err
			},
		},
		{
			name: "coll.avg", args: numbers, returns: types.FloatType, doc: "The mean; null if there are no numbers.",
			example: "([1, 2])", want: "1.5", eval: statistic(mean),
		},
		{
			name: "coll.stdev", args: params{numbers[0], optional(boolArg("isBiasCorrected"), types.True)}, returns: types.FloatType,
			doc: "The standard deviation of a sample, or with false of a population.", example: "([1, 3], false)", want: "1.0",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				return statistic(func(all []value) float64 { return deviation(all, args[1].Bool()) })(ctx, args)
			},
		},
		{
			name: "coll.runningTotal", args: numbers, returns: types.ListType, doc: "The sum up to each item.",
			example: "([1, 2, 0.5])", want: "[1, 3, 3.5]",
			eval: func(_ *functions.Context, args []value) (_ value, err error) {
				totals := slices.Clone(args[0].Items())
				for i := 1; i < len(totals) && err == nil; i++ {
					totals[i], err = types.Add(totals[i-1], totals[i])
				}
				return types.List(totals), err
			},
		},
		{
			name: "coll.min", args: params{collArg}, returns: types.AnyType, doc: "The least item, as `min()` finds it.",
			example: "([3, null, 1])", want: "1", eval: extreme(slices.MinFunc),
		},
		{
			name: "coll.max", args: params{collArg}, returns: types.AnyType, doc: "The greatest item, as `max()` finds it.",
			example: "([3, null, 1])", want: "3", eval: extreme(slices.MaxFunc),
		},
	}
}

func withoutNulls(list value) []value {
	return slices.DeleteFunc(slices.Clone(items(list)), value.IsNull)
}

func statistic(of func(numbers []value) float64) functions.Eval {
	return pure(func(args []value) value {
		if all := withoutNulls(args[0]); len(all) > 0 {
			return types.Float(of(all))
		}
		return types.Null
	})
}

func sum(numbers []value) (total float64) {
	for _, n := range numbers {
		total += n.Number()
	}
	return total
}

func mean(numbers []value) float64 { return sum(numbers) / float64(len(numbers)) }

func deviation(numbers []value, ofSample bool) float64 {
	centre, squares, n := mean(numbers), 0.0, len(numbers)
	for _, x := range numbers {
		squares += (x.Number() - centre) * (x.Number() - centre)
	}
	if ofSample && n > 1 {
		n--
	}
	return math.Sqrt(squares / float64(n))
}

func extreme(pick func([]value, func(a, b value) int) value) functions.Eval {
	return pure(func(args []value) value {
		if all := withoutNulls(args[0]); len(all) > 0 {
			return pick(all, types.Order)
		}
		return types.Null
	})
}

func collEdits() []function {
	index := intArg("index")
	return []function{
		{
			name: "coll.set", args: params{collArg, index, anyArg("value")}, returns: types.ListType,
			doc: "Replaces the item at an index that exists.", example: "([1, 2], 1, 9)", want: "[1, 9]",
			eval: pure(func(args []value) value {
				if args[1].Int() == int64(args[0].Len()) {
					return args[0]
				}
				return splice(args[0], args[1].Int(), 1, args[2])
			}),
		},
		{
			name: "coll.insert", args: params{collArg, index, anyArg("value")}, returns: types.ListType,
			doc: "Inserts an item at an index, up to the length.", example: "([1, 2], 1, 9)", want: "[1, 9, 2]",
			eval: pure(func(args []value) value { return splice(args[0], args[1].Int(), 0, args[2]) }),
		},
		{
			name: "coll.insertAll", args: params{collArg, index, listArg("values")}, returns: types.ListType,
			doc: "Inserts items at an index, up to the length.", example: "([1], 0, [8, 9])", want: "[8, 9, 1]",
			eval: pure(func(args []value) value { return splice(args[0], args[1].Int(), 0, args[2].Items()...) }),
		},
		{
			name: "coll.remove", args: params{collArg, index, optional(intArg("length"), types.Int(1))}, returns: types.ListType,
			doc: "Removes items from an index on.", example: "([1, 2, 3, 4], 1, 2)", want: "[1, 4]",
			eval: pure(func(args []value) value { return splice(args[0], args[1].Int(), args[2].Int()) }),
		},
		{
			name: "coll.fill", args: params{textArg("item"), intArg("count")}, returns: types.ListType,
			doc: "A list of one item, repeated.", example: "('a', 2)", want: "['a', 'a']",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				n := clamp(args[1].Int(), math.MaxInt32)
				if err := ctx.ReserveItems(n); err != nil {
					return types.Null, err
				}
				return types.List(slices.Repeat(args[:1], n)), nil
			},
		},
		{
			name: "coll.shuffle", args: params{collArg}, returns: types.ListType, volatile: true,
			doc: "The items in a random order.", example: "([1, 2]) IN [[1, 2], [2, 1]]", want: "true",
			eval: pure(func(args []value) value { return shuffled(args[0]) }),
		},
		{
			name: "coll.randomItem", args: params{collArg}, returns: types.AnyType, volatile: true,
			doc: "One item, picked at random; null if there is none.", example: "([1, 2]) IN [1, 2]", want: "true",
			eval: pure(func(args []value) value {
				if args[0].Len() == 0 {
					return types.Null
				}
				return args[0].At(rand.IntN(args[0].Len()))
			}),
		},
		{
			name: "coll.randomItems", args: params{collArg, intArg("itemCount"), optional(boolArg("allowRepick"), types.False)},
			returns: types.ListType, volatile: true,
			doc: "So many items, picked at random.", example: "([7], 2, true)", want: "[7, 7]", eval: randomItems,
		},
	}
}

// clamp returns n within 0 and limit.
func clamp(n int64, limit int) int { return int(max(0, min(n, int64(limit)))) }

// splice replaces so many items at an index. An index outside the list changes nothing.
func splice(list value, at, removed int64, added ...value) value {
	if at < 0 || at > int64(list.Len()) {
		return list
	}
	all := list.Items()
	rest := all[at:]
	return types.List(slices.Concat(all[:at], added, rest[clamp(removed, len(rest)):]))
}

func shuffled(list value) value {
	all := slices.Clone(list.Items())
	rand.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return types.List(all)
}

func randomItems(ctx *functions.Context, args []value) (value, error) {
	list := args[0]
	if !args[2].Bool() || list.Len() == 0 {
		return shuffled(list).Sublist(0, clamp(args[1].Int(), list.Len())), nil
	}
	n := clamp(args[1].Int(), math.MaxInt32)
	if err := ctx.ReserveItems(n); err != nil {
		return types.Null, err
	}
	return types.List(transform(make([]struct{}, n), func(struct{}) value { return list.At(rand.IntN(list.Len())) })), nil
}
