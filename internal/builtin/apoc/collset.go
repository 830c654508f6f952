package apoc

import (
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

func collSets() []function {
	return slices.Concat(setOperations(), collSearches(), collCounts())
}

func setOperations() []function {
	operation := func(name, doc, want string, of func(a, b []value) []value) function {
		return function{
			name: "coll." + name, args: params{listArg("list1"), listArg("list2")}, returns: types.ListType, takesNulls: true,
			doc: doc + " Null counts as `[]`.", example: "([1, 1, 2], [2, 3])", want: want,
			eval: pure(func(args []value) value { return types.List(of(items(args[0]), items(args[1]))) }),
		}
	}
	return []function{
		{
			name: "coll.toSet", args: params{collArg}, returns: types.ListType,
			doc: "The different items, in order of first appearance.", example: "([2, 1, 2])", want: "[2, 1]",
			eval: pure(func(args []value) value { return types.List(distinct(args[0].Items())) }),
		},
		operation("union", "The different items of both lists.", "[1, 2, 3]", func(a, b []value) []value { return distinct(slices.Concat(a, b)) }),
		operation("unionAll", "All items of both lists.", "[1, 1, 2, 2, 3]", func(a, b []value) []value { return slices.Concat(a, b) }),
		operation("intersection", "The different items that are in both lists.", "[2]",
			func(a, b []value) []value { return distinct(sift(a, b, true)) }),
		operation("subtract", "The different items that are only in the first list.", "[1]",
			func(a, b []value) []value { return distinct(sift(a, b, false)) }),
		operation("removeAll", "All items that are only in the first list.", "[1, 1]", func(a, b []value) []value { return sift(a, b, false) }),
		operation("disjunction", "The different items that are in just one list.", "[1, 3]",
			func(a, b []value) []value { return distinct(append(sift(a, b, false), sift(b, a, false)...)) }),
	}
}

// sift returns the items of a that are in b, or that are not.
func sift(a, b []value, inB bool) []value {
	others := tallyOf(b)
	return slices.DeleteFunc(slices.Clone(a), func(v value) bool { return (others.find(v) >= 0) != inB })
}

func indexOf(list, item value) int {
	return slices.IndexFunc(items(list), func(v value) bool { return !v.IsNull() && types.Equivalent(v, item) })
}

func test(holds func(args []value) bool) functions.Eval {
	return pure(func(args []value) value { return types.Bool(holds(args)) })
}

func collSearches() []function {
	withItem, withList := params{collArg, anyArg("value")}, params{collArg, listArg("values")}
	return []function{
		{
			name: "coll.indexOf", args: withItem, returns: types.IntType, takesNulls: true,
			doc: "The first index of an item; -1 if it is absent or either is null.", example: "([5, 6], 6)", want: "1",
			eval: pure(func(args []value) value { return integer(indexOf(args[0], args[1])) }),
		},
		{
			name: "coll.contains", args: withItem, returns: types.BoolType, takesNulls: true,
			doc: "Whether a list has an item; false for null.", example: "([5, 6], 6)", want: "true",
			eval: test(func(args []value) bool { return indexOf(args[0], args[1]) >= 0 }),
		},
		{
			name: "coll.containsAll", args: withList, returns: types.BoolType, takesNulls: true,
			doc: "Whether a list has all the values; false for null or an empty list.", example: "([5, 6], [6, 7])", want: "false",
			eval: test(func(args []value) bool {
				return len(items(args[0])) > 0 && !args[1].IsNull() && len(sift(args[1].Items(), args[0].Items(), false)) == 0
			}),
		},
		{
			name: "coll.isEqualCollection", args: withList, returns: types.BoolType,
			doc: "Whether two lists have the same items equally often.", example: "([1, 2, 1], [2, 1, 1])", want: "true",
			eval: test(func(args []value) bool { return slices.EqualFunc(sorted(args[0]), sorted(args[1]), types.Equivalent) }),
		},
		{
			name: "coll.containsDuplicates", args: params{collArg}, returns: types.BoolType, takesNulls: true,
			doc: "Whether an item comes twice; false for null.", example: "([1, 2, 1])", want: "true",
			eval: test(func(args []value) bool { return hasDuplicates(items(args[0])) }),
		},
		{
			name: "coll.different", args: params{collArg}, returns: types.BoolType,
			doc: "Whether all items differ.", example: "([1, 2, 1])", want: "false",
			eval: test(func(args []value) bool { return !hasDuplicates(args[0].Items()) }),
		},
	}
}

func hasDuplicates(all []value) bool { return len(distinct(all)) < len(all) }

func collCounts() []function {
	counting := func(name, doc, want string, least int, show func(item value, count int) value) function {
		return function{
			name: "coll." + name, args: params{collArg}, returns: types.ListType, takesNulls: true,
			doc: doc + " Null gives `[]`.", example: "([7, 8, 7])", want: want,
			eval: pure(func(args []value) value {
				var shown []value
				t := tallyOf(items(args[0]))
				for i, item := range t.values {
					if t.counts[i] >= least {
						shown = append(shown, show(item, t.counts[i]))
					}
				}
				return types.List(shown)
			}),
		}
	}
	withCount := func(item value, count int) value {
		return types.MapOf(map[string]value{"item": item, "count": integer(count)})
	}
	return []function{
		counting("duplicates", "The items that come more than once.", "[7]", 2, func(item value, _ int) value { return item }),
		counting("duplicatesWithCount", "The items that come more than once, and how often.", "[{item: 7, count: 2}]", 2, withCount),
		counting("frequencies", "Each item, and how often it comes.", "[{item: 7, count: 2}, {item: 8, count: 1}]", 1, withCount),
		{
			name: "coll.frequenciesAsMap", args: params{collArg}, returns: types.MapType, takesNulls: true,
			doc: "How often each item comes, by its text. Null gives `{}`.", example: "(['a', 'b', 'a'])", want: "{a: 2, b: 1}",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				shown, err := displayAll(ctx, args[0])
				counts := map[string]int64{}
				for _, text := range shown {
					counts[text]++
				}
				return countsMap(counts), err
			},
		},
		{
			name: "coll.occurrences", args: params{collArg, anyArg("item")}, returns: types.IntType, takesNulls: true,
			doc: "How often an item comes; 0 in null.", example: "([7, 8, 7], 7)", want: "2",
			eval: pure(func(args []value) value { return integer(len(sift(items(args[0]), args[1:], true))) }),
		},
	}
}
