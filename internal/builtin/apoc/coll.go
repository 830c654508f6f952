package apoc

import (
	"math"
	"math/rand/v2"
	"slices"

	"graphd/internal/types"
)

var collArg = listArg("coll")

func collFunctions() []function {
	return slices.Concat(collStatistics(), collEdits(), collShapes(), setOperations(), collSearches(), collCounts(), collSorts())
}

func collStatistics() []function {
	numbers, list := params{param("coll", numbersType)}, param("list", numbersType)
	return []function{
		{
			name: "coll.sum", args: numbers, returns: types.FloatType, doc: "The sum, as a float; null if there are no numbers.",
			example: "([1, 2, 4])", want: "7.0", eval: statistic(func(all []value) float64 { return sumAround(0, all) }),
		},
		{
			name: "coll.sumLongs", args: numbers, returns: types.IntType, doc: "The sum of the whole parts.",
			example: "([1.9, 2])", want: "3",
			eval: func(c *call, args []value) value {
				total := types.Int(0)
				for _, n := range c.withoutNulls(args[0]) {
					total = got(types.Add(total, types.Int(n.Truncated())))
				}
				return total
			},
		},
		{
			name: "coll.avg", args: numbers, returns: types.FloatType, doc: "The mean; null if there are no numbers.",
			example: "([1, 2])", want: "1.5", eval: statistic(mean),
		},
		{
			name: "coll.stdev", args: params{list, optionalBool("isBiasCorrected", true)}, returns: types.NumberType,
			doc: "The standard deviation of a sample, or with false of a population; an integer if it is whole.", example: "([1, 2], false)", want: "0.5",
			eval: func(c *call, args []value) value {
				if all := c.withoutNulls(args[0]); len(all) > 0 {
					return wholeAsInteger(types.Float(deviation(all, args[1].Bool())))
				}
				return types.Null
			},
		},
		{
			name: "coll.runningTotal", args: params{list}, returns: types.ListType, eval: runningTotal,
			doc: "The sum up to each item, an integer where it is whole; null for `[]`.", example: "([1, 2, 0.5])", want: "[1, 3, 3.5]",
		},
		{
			name: "coll.min", args: params{listArg("values")}, returns: types.AnyType, doc: "The least item, by `<`.",
			example: "([3, null, 1])", want: "1", eval: extreme(types.Less),
		},
		{
			name: "coll.max", args: params{listArg("values")}, returns: types.AnyType, doc: "The greatest item, by `>`.",
			example: "([3, null, 1])", want: "3", eval: extreme(func(a, b value) value { return types.Less(b, a) }),
		},
	}
}

func statistic(of func(numbers []value) float64) eval {
	return func(c *call, args []value) value {
		if all := c.withoutNulls(args[0]); len(all) > 0 {
			return types.Float(of(all))
		}
		return types.Null
	}
}

func sumAround(centre float64, numbers []value) (total float64) {
	for _, n := range numbers {
		total += n.Number() - centre
	}
	return total
}

func mean(numbers []value) float64 { return sumAround(0, numbers) / float64(len(numbers)) }

// deviation uses the corrected two-pass method, in which each sum's rounding error is measured and taken off.
func deviation(numbers []value, ofSample bool) float64 {
	centre, squares, n := mean(numbers), 0.0, float64(len(numbers))
	centre += sumAround(centre, numbers) / n
	for _, x := range numbers {
		squares += float64((x.Number() - centre) * (x.Number() - centre))
	}
	drift := sumAround(centre, numbers)
	if squares -= drift * drift / n; ofSample && n > 1 {
		n--
	}
	return math.Sqrt(squares / n)
}

func runningTotal(c *call, args []value) value {
	if args[0].Len() == 0 {
		return types.Null
	}
	total := types.Int(0)
	return listOf(c, c.items(args[0]), func(n value) value {
		if total = got(types.Add(total, n)); total.IsNull() {
			return total
		}
		return wholeAsInteger(total)
	})
}

func extreme(beats func(a, b value) value) eval {
	return func(c *call, args []value) (best value) {
		for _, v := range c.items(args[0]) {
			if c.step(); best.IsNull() || beats(v, best).IsTrue() {
				best = v
			}
		}
		return best
	}
}

func collEdits() []function {
	index := intArg("index")
	return []function{
		{
			name: "coll.set", args: params{collArg, index, anyArg("value")}, returns: types.ListType, nullable: "value",
			doc: "Replaces the item at an index that exists, unless the value is null.", example: "([1, 2], 1, 9)", want: "[1, 9]",
			eval: func(c *call, args []value) value {
				if args[2].IsNull() || args[1].Int() == int64(args[0].Len()) {
					return args[0]
				}
				return c.splice(args[0], args[1].Int(), 1, args[2])
			},
		},
		{
			name: "coll.insert", args: params{collArg, index, anyArg("value")}, returns: types.ListType, nullable: "value",
			doc: "Inserts an item other than null at an index, up to the length.", example: "([1, 2], 1, 9)", want: "[1, 9, 2]",
			eval: func(c *call, args []value) value {
				return c.splice(args[0], args[1].Int(), 0, c.withoutNulls(tuple(args[2]))...)
			},
		},
		{
			name: "coll.insertAll", args: params{collArg, index, listArg("values")}, returns: types.ListType, nullable: "values",
			doc: "Inserts items at an index, up to the length.", example: "([1], 0, [8, 9])", want: "[8, 9, 1]",
			eval: func(c *call, args []value) value { return c.splice(args[0], args[1].Int(), 0, c.items(args[2])...) },
		},
		{
			name: "coll.remove", args: params{collArg, index, optionalInt("length", 1)}, returns: types.ListType,
			doc: "Removes items from an index on.", example: "([1, 2, 3, 4], 1, 2)", want: "[1, 4]",
			eval: func(c *call, args []value) value { return c.splice(args[0], args[1].Int(), args[2].Int()) },
		},
		{
			name: "coll.fill", args: params{textArg("item"), intArg("count")}, returns: types.ListType, nullable: "item",
			doc: "A list of one item, repeated.", example: "('a', 2)", want: "['a', 'a']",
			eval: func(c *call, args []value) value {
				if args[1].Int() < 0 {
					refuse("the count must not be negative")
				}
				return c.generate(args[1].Int(), func(int) value { return args[0] })
			},
		},
		{
			name: "coll.shuffle", args: params{collArg}, returns: types.ListType, volatile: true, ifNull: emptyList,
			doc: "The items in a random order.", example: "([1, 2]) IN [[1, 2], [2, 1]]", want: "true", eval: shuffled,
		},
		{
			name: "coll.randomItem", args: params{collArg}, returns: types.AnyType, volatile: true,
			doc: "One item, picked at random; null if there is none.", example: "([1, 2]) IN [1, 2]", want: "true",
			eval: func(_ *call, args []value) value { return randomItem(args[0]) },
		},
		{
			name: "coll.randomItems", args: params{collArg, intArg("itemCount"), optionalBool("allowRepick", false)},
			returns: types.ListType, volatile: true, ifNull: emptyList,
			doc: "So many items, picked at random.", example: "([7], 2, true)", want: "[7, 7]",
			eval: func(c *call, args []value) value {
				if !args[2].Bool() || args[0].Len() == 0 {
					return shuffled(c, args).Sublist(0, clamp(args[1].Int(), args[0].Len()))
				}
				return c.generate(args[1].Int(), func(int) value { return randomItem(args[0]) })
			},
		},
	}
}

// generate returns the list of item(0) to item(count-1).
func (c *call) generate(count int64, item func(i int) value) value {
	i := -1
	return listOf(c, make([]struct{}, clamp(count, math.MaxInt32)), func(struct{}) value {
		i++
		return item(i)
	})
}

// splice replaces so many items at an index. An index outside the list changes nothing.
func (c *call) splice(list value, at, removed int64, added ...value) value {
	if at < 0 || at > int64(list.Len()) {
		return list
	}
	all := c.items(list)
	rest := all[at:]
	return types.List(slices.Concat(all[:at], added, rest[clamp(removed, len(rest)):]))
}

func shuffled(c *call, args []value) value {
	all := slices.Clone(c.items(args[0]))
	rand.Shuffle(len(all), func(i, j int) {
		c.step()
		all[i], all[j] = all[j], all[i]
	})
	return types.List(all)
}

func randomItem(list value) value {
	if list.Len() == 0 {
		return types.Null
	}
	return list.At(rand.IntN(list.Len()))
}
