package apoc

import (
	"fmt"
	"slices"

	"graphd/internal/types"
)

var (
	partitionArgs = params{collArg, intArg("batchSize")}
	zipArgs       = params{listArg("list1"), listArg("list2")}
	offsetArgs    = params{collArg, intArg("offset")}
)

func collShapes() []function {
	list := params{listArg("list")}
	return []function{
		{
			name: "coll.flatten", args: params{collArg, optionalBool("recursive", false)}, returns: types.ListType, ifNull: emptyList, nullable: "recursive",
			doc: "Puts the items of inner lists in their place: one level, or all.", example: "([1, [2, [3]]])", want: "[1, 2, [3]]",
			eval: func(c *call, args []value) value {
				levels := 1
				if args[1].IsTrue() {
					levels = types.MaxDepth
				}
				c.reserve(2 * int(args[0].Size()))
				return types.List(c.appendFlat(nil, args[0], levels))
			},
		},
		{
			name: "coll.zip", args: zipArgs, returns: listsType, eval: zip,
			doc:     "Pairs each item of the first list with that of the second, or null; `[]` if either is empty.",
			example: "([1, 2], ['a'])", want: "[[1, 'a'], [2, null]]",
		},
		{
			name: "coll.pairs", args: list, returns: listsType,
			doc: "`apoc.coll.zip` of a list and its tail.", example: "([1, 2])", want: "[[1, 2], [2, null]]",
			eval: func(c *call, args []value) value { return zip(c, []value{args[0], tail(args[0])}) },
		},
		{
			name: "coll.pairsMin", args: list, returns: listsType,
			doc: "Pairs each item but the last with the next.", example: "([1, 2, 3])", want: "[[1, 2], [2, 3]]",
			eval: func(c *call, args []value) value {
				return c.pairUp(args[0].Sublist(0, tail(args[0]).Len()), args[0], 1)
			},
		},
		{
			name: "coll.pairWithOffset", args: offsetArgs, returns: listsType, eval: pairWithOffset,
			doc: "Pairs each item with the one so many places on, or null.", example: "([1, 2], -1)", want: "[[1, null], [2, 1]]",
		},
		{
			name: "coll.partition", args: partitionArgs, returns: listsType, ifNull: emptyList,
			doc: "Cuts a list into lists of a size.", example: "([1, 2, 3], 2)", want: "[[1, 2], [3]]", eval: partition,
		},
		{
			name: "coll.dropDuplicateNeighbors", args: list, returns: types.ListType,
			doc: "Keeps one of each run of equal items, and no nulls at the start.", example: "([1, 1, 2, 1])", want: "[1, 2, 1]",
			eval: func(c *call, args []value) value {
				var last value
				return types.List(filter(c, c.items(args[0]), func(v value) (differs bool) {
					differs, last = !types.Equivalent(v, last), v
					return differs
				}))
			},
		},
		{
			name: "coll.combinations", args: params{collArg, intArg("minSelect"), optionalInt("maxSelect", -1)}, returns: listsType, ifNull: emptyList,
			doc: "All choices of so many items, or of a range of sizes.", example: "([1, 2, 3], 2)", want: "[[1, 2], [1, 3], [2, 3]]",
			eval: combinations,
		},
	}
}

func collProcedures() []procedure {
	columns := params{listArg("value")}
	return []procedure{
		{name: "coll.partition", args: partitionArgs, columns: columns, doc: "A row for each part of a list.", call: unwinding(partition)},
		{name: "coll.zipToRows", args: zipArgs, columns: columns, doc: "A row for each pair of `apoc.coll.zip`.",
			call: unwinding(func(c *call, args []value) value { return c.pairUp(args[0], args[1], 0) })},
		{name: "coll.pairWithOffset", args: offsetArgs, columns: columns, doc: "A row for each pair of the function.", call: unwinding(pairWithOffset)},
		{
			name: "coll.split", args: params{collArg, anyArg("value")}, columns: columns, call: splitList,
			doc: "A row for each part of a list between the items that equal a value.",
		},
		elementsProcedure(),
	}
}

func (c *call) appendFlat(flat []value, list value, levels int) []value {
	for i := range list.Len() {
		if item := list.At(i); item.Kind() == types.KindList && levels > 0 {
			flat = c.appendFlat(flat, item, levels-1)
		} else {
			c.hold(2 * types.ValueSize)
			flat = append(flat, item)
		}
	}
	return flat
}

func tail(list value) value { return list.Sublist(min(1, list.Len()), list.Len()) }

// pairUp pairs each item of first with the item of second that is offset places further on.
func (c *call) pairUp(first, second value, offset int64) value {
	return c.generate(int64(first.Len()), func(i int) value {
		if at := int64(i) + offset; at >= 0 && at < int64(second.Len()) {
			return tuple(first.At(i), second.At(int(at)))
		}
		return tuple(first.At(i), types.Null)
	})
}

func zip(c *call, args []value) value {
	if args[1].Len() == 0 {
		return emptyList
	}
	return c.pairUp(args[0], args[1], 0)
}

func pairWithOffset(c *call, args []value) value { return c.pairUp(args[0], args[0], args[1].Int()) }

func partition(c *call, args []value) value {
	list := args[0]
	if args[1].Int() == 0 {
		refuse("the size of a part must not be 0")
	}
	size := clamp(args[1].Int(), list.Len())
	if size == 0 {
		return emptyList
	}
	return c.generate(int64((list.Len()-1)/size+1), func(i int) value { return list.Sublist(i*size, min(list.Len(), (i+1)*size)) })
}

func splitList(p *proc, args []value) {
	for rest := p.items(args[0]); len(rest) > 0; {
		end := slices.IndexFunc(rest, p.isItem(args[1]))
		if end < 0 {
			end = len(rest)
		}
		if end > 0 {
			p.yield(types.List(rest[:end]))
		}
		rest = rest[min(end+1, len(rest)):]
	}
}

func combinations(c *call, args []value) value {
	all, least, most := c.items(args[0]), args[1].Int(), args[2].Int()
	if most == -1 {
		most = least
	}
	var chosen []value
	for size := least; size >= 1 && size <= most && most <= int64(len(all)); size++ {
		picks := make([]int, size)
		for i := range picks {
			picks[i] = i
		}
		for more := true; more; more = nextCombination(picks, len(all)) {
			chosen = append(chosen, listOf(c, picks, func(i int) value { return all[i] }))
			must(types.CheckSize(c.held))
		}
	}
	return types.List(chosen)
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

// elementsProcedure has a column for each of ten places and each type, named _1, _1s, _1i and so on.
func elementsProcedure() procedure {
	const places = 10
	var columns params
	for _, kind := range (params{
		anyArg(""), textArg("s"), intArg("i"), floatArg("f"), boolArg("b"), listArg("l"), mapArg("m"), nodeArg("n"), relArg("r"), pathArg("p"),
	}) {
		for place := range places {
			columns = append(columns, param(fmt.Sprintf("_%d%s", place+1, kind.Name), kind.Type))
		}
	}
	return procedure{
		name: "coll.elements", args: params{collArg, optionalInt("limit", -1), optionalInt("offset", 0)}, columns: append(columns, intArg("elements")),
		doc: "Up to ten items of a list as columns, each also under the suffix of its type.",
		call: func(p *proc, args []value) {
			list := page(coalesce(args[0], emptyList), args[2].Int(), args[1].Int())
			count, row := min(list.Len(), places), make([]value, len(columns))
			for i, column := range columns {
				if i%places >= count {
					continue
				}
				switch item := list.At(i % places); {
				case item.IsNumber() && column.Type.Is(types.KindInt):
					row[i] = types.Int(item.Truncated())
				case item.IsNumber() && column.Type.Is(types.KindFloat):
					row[i] = types.Float(item.Number())
				case column.Type.Contains(item):
					row[i] = item
				}
			}
			p.yield(append(row, integer(count))...)
		},
	}
}
