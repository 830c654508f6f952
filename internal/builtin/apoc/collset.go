package apoc

import (
	"slices"

	"graphd/internal/types"
)

func setOperations() []function {
	operation := func(name, nullable, doc, want string, of func(c *call, a, b []value) []value) function {
		return function{
			name: "coll." + name, args: params{listArg("list1"), listArg("list2")}, returns: types.ListType, nullable: nullable,
			doc: doc, example: "([1, 1, 2], [2, 3])", want: want,
			eval: func(c *call, args []value) value {
				if args[0].IsNull() {
					return args[1]
				} else if args[1].IsNull() {
					return args[0]
				}
				return types.List(of(c, c.items(args[0]), c.items(args[1])))
			},
		}
	}
	const both, eitherNull, secondNull = "list1 list2", " If one is null, the other as it is.", " If the second is null, the first as it is."
	intersection := operation("intersection", "", "The different items that are in both lists.", "[2]",
		func(c *call, a, b []value) []value { return c.hashSet(c.sift(a, b, true), a, nil) })
	intersection.ifNull = emptyList
	return []function{
		{
			name: "coll.toSet", args: params{collArg}, returns: types.ListType,
			doc: "The different items, in order of first appearance.", example: "([2, 1, 2])", want: "[2, 1]",
			eval: func(c *call, args []value) value { return types.List(c.distinct(c.items(args[0]))) },
		},
		intersection,
		operation("union", both, "The different items of both lists."+eitherNull, "[1, 2, 3]",
			func(c *call, a, b []value) []value { return c.hashSet(slices.Concat(a, b), a, b) }),
		operation("unionAll", both, "All items of both lists."+eitherNull, "[1, 1, 2, 2, 3]",
			func(_ *call, a, b []value) []value { return slices.Concat(a, b) }),
		operation("subtract", "list2", "The different items that are only in the first list."+secondNull, "[1]",
			func(c *call, a, b []value) []value { return c.hashSet(c.sift(a, b, false), a, nil) }),
		operation("removeAll", "list2", "All items that are only in the first list."+secondNull, "[1, 1]",
			func(c *call, a, b []value) []value { return c.sift(a, b, false) }),
		operation("disjunction", both, "The different items that are in just one list."+eitherNull, "[1, 3]",
			func(c *call, a, b []value) []value {
				return c.hashSet(append(c.sift(a, b, false), c.sift(b, a, false)...), a, b)
			}),
	}
}

// hashSet returns the different items of result, in the order of a hash table that has held first and second.
func (c *call) hashSet(result, first, second []value) []value {
	return inBuckets(c, c.distinct(result), len(c.distinct(slices.Concat(first, second))), valueHash)
}

// sift returns the items of a that are in b, or that are not.
func (c *call) sift(a, b []value, inB bool) []value {
	others := c.tallyOf(b)
	return filter(c, a, func(v value) bool { return others.has(v) == inB })
}

// isItem is = as a test, so null is never found.
func (c *call) isItem(item value) func(value) bool {
	return func(v value) bool {
		c.step()
		return !v.IsNull() && types.Equivalent(v, item)
	}
}

func (c *call) indexOf(list, item value) int { return slices.IndexFunc(c.items(list), c.isItem(item)) }

func collSearches() []function {
	withItem, withList := params{collArg, anyArg("value")}, params{listArg("coll1"), listArg("coll2")}
	hasAll := func(c *call, args []value) bool {
		return len(c.sift(c.items(args[1]), c.withoutNulls(args[0]), false)) == 0
	}
	hasDuplicates := func(c *call, args []value) bool { return len(c.distinct(c.items(args[0]))) < args[0].Len() }
	contains := function{
		name: "coll.contains", args: withItem, returns: types.BoolType, ifNull: types.False,
		doc: "Whether a list has an item.", example: "([5, 6], 6)", want: "true",
		eval: test(func(c *call, args []value) bool { return c.indexOf(args[0], args[1]) >= 0 }),
	}
	return []function{
		contains, contains.alias("coll.containsSorted"),
		{
			name: "coll.indexOf", args: withItem, returns: types.IntType, ifNull: types.Int(-1),
			doc: "The first index of an item, or -1.", example: "([5, 6], 6)", want: "1",
			eval: func(c *call, args []value) value { return integer(c.indexOf(args[0], args[1])) },
		},
		{
			name: "coll.containsAll", args: withList, returns: types.BoolType, ifNull: types.False,
			doc: "Whether a list is not empty and has all the values.", example: "([5, 6], [6, 7])", want: "false",
			eval: test(func(c *call, args []value) bool { return args[0].Len() > 0 && hasAll(c, args) }),
		},
		{
			name: "coll.containsAllSorted", args: withList, returns: types.BoolType, ifNull: types.False,
			doc: "Whether a list has all the values.", example: "([5, 6], [6])", want: "true", eval: test(hasAll),
		},
		{
			name: "coll.isEqualCollection", args: params{collArg, listArg("values")}, returns: types.BoolType, nullable: "coll values",
			doc: "Whether two lists have the same items equally often, or both are null.", example: "([1, 2, 1], [2, 1, 1])", want: "true",
			eval: test(func(c *call, args []value) bool {
				return args[0].IsNull() == args[1].IsNull() && slices.EqualFunc(c.sorted(args[0]), c.sorted(args[1]), types.Equivalent)
			}),
		},
		{
			name: "coll.containsDuplicates", args: params{collArg}, returns: types.BoolType, ifNull: types.False,
			doc: "Whether an item comes twice.", example: "([1, 2, 1])", want: "true", eval: test(hasDuplicates),
		},
		{
			name: "coll.different", args: params{collArg}, returns: types.BoolType, ifNull: types.False,
			doc: "Whether all items differ.", example: "([1, 2, 1])", want: "false",
			eval: test(func(c *call, args []value) bool { return !hasDuplicates(c, args) }),
		},
	}
}

func collCounts() []function {
	counting := func(name, doc, want string, least int) function {
		return function{
			name: "coll." + name, args: params{collArg}, returns: types.ListType, ifNull: emptyList, doc: doc, example: "([7, 8, 7])", want: want,
			eval: func(c *call, args []value) value {
				var shown []value
				t, keys := c.tallyOf(c.items(args[0])), []string{"count", "item"}
				for i, item := range t.values {
					if t.counts[i] >= least {
						shown = append(shown, c.keep(types.MapValue(&types.Map{Keys: keys, Values: []value{integer(t.counts[i]), item}})))
					}
				}
				return types.List(shown)
			},
		}
	}
	return []function{
		counting("duplicatesWithCount", "The items that come more than once, and how often.", "[{item: 7, count: 2}]", 2),
		counting("frequencies", "Each item, and how often it comes.", "[{item: 7, count: 2}, {item: 8, count: 1}]", 1),
		{
			name: "coll.duplicates", args: params{collArg}, returns: types.ListType, ifNull: emptyList,
			doc: "The items that come more than once, in order of second appearance.", example: "([7, 8, 7])", want: "[7]",
			eval: func(c *call, args []value) value {
				seen := c.tallyOf(nil)
				return types.List(filter(c, c.items(args[0]), func(v value) bool { return seen.add(v) == 2 }))
			},
		},
		{
			name: "coll.frequenciesAsMap", args: params{collArg}, returns: types.MapType, ifNull: emptyMap,
			doc: "How often each item comes, by its text.", example: "(['a', 'b', 'a'])", want: "{a: 2, b: 1}",
			eval: func(c *call, args []value) value {
				t, counts := c.tallyOf(c.items(args[0])), fields{}
				for i, item := range t.values {
					text := c.display(item)
					if item.IsNull() {
						text = "NO_VALUE"
					}
					c.put(counts, text, got(types.Add(coalesce(counts[text], types.Int(0)), integer(t.counts[i]))))
				}
				return c.mapOf(counts)
			},
		},
		{
			name: "coll.occurrences", args: params{collArg, anyArg("item")}, returns: types.IntType, ifNull: types.Int(0),
			doc: "How often an item comes.", example: "([7, 8, 7], 7)", want: "2",
			eval: func(c *call, args []value) value { return integer(len(filter(c, c.items(args[0]), c.isItem(args[1])))) },
		},
	}
}
