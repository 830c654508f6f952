package apoc

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"graphd/internal/types"
)

func collSorts() []function {
	byProperty := func(c *call, args []value) value { return c.sortByKeys(args[0], []string{args[1].Str()}) }
	return []function{
		{
			name: "coll.sort", args: params{collArg}, returns: types.ListType, ifNull: emptyList,
			doc: "The items as `ORDER BY` sorts them.", example: "([3, 1, 2])", want: "[1, 2, 3]",
			eval: func(c *call, args []value) value { return types.List(c.sorted(args[0])) },
		},
		{
			name: "coll.sortText", args: params{textsArg("coll"), optionalMap("conf")}, returns: stringsType, ifNull: emptyList,
			doc:     "Strings in the order of a dictionary, which passes over spaces and hyphens. Option: `locale`.",
			example: "(['z', 'é', 'A'])", want: "['A', 'é', 'z']", eval: sortText,
		},
		{
			name: "coll.sortMaps", args: params{param("list", mapsType), textArg("prop")}, returns: types.ListType, ifNull: emptyList,
			doc:     "Maps by one key: descending, or ascending if it starts with `^`. A missing value is the least.",
			example: "([{k: 1}, {k: 2}], 'k')", want: "[{k: 2}, {k: 1}]", eval: byProperty,
		},
		{
			name: "coll.sortNodes", args: params{param("coll", nodesType), textArg("prop")}, returns: nodesType, ifNull: emptyList,
			doc:   "`apoc.coll.sortMaps` for nodes.",
			given: exampleGraph, example: "([a, b], '^name')", want: "[b, a]", eval: byProperty,
		},
		{
			name: "coll.sortMulti", returns: types.ListType,
			args:    params{param("coll", mapsType), optional(textsArg("orderFields"), emptyList), optionalInt("limit", -1), optionalInt("skip", 0)},
			doc:     "Maps by several keys, each as in `apoc.coll.sortMaps`, and then one page of them.",
			example: "([{a: 2, b: 3}, {a: 1, b: 1}, {a: 1, b: 2}], ['^a', 'b'], 1)", want: "[{a: 1, b: 2}]",
			eval: func(c *call, args []value) value {
				return page(c.sortByKeys(args[0], c.texts(args[1])), args[3].Int(), args[2].Int())
			},
		},
	}
}

// page skips some items of a list, and keeps at most limit unless that is negative.
func page(list value, skip, limit int64) value {
	if list = list.Sublist(clamp(skip, list.Len()), list.Len()); limit >= 0 {
		return list.Sublist(0, clamp(limit, list.Len()))
	}
	return list
}

func (c *call) sorted(list value) []value {
	return sortStable(c, slices.Clone(c.items(list)), types.Order)
}

func sortText(c *call, args []value) value {
	type keyed struct {
		text string
		key  []byte
	}
	collator := collate.New(language.Make(c.config(args[1]).text("locale", "")))
	var rows []keyed
	for _, text := range c.texts(args[0]) {
		c.hold(2*entrySize + 8*len(text))
		letters := strings.Map(func(r rune) rune {
			if r == '-' || unicode.IsSpace(r) {
				return -1
			}
			return r
		}, text)
		rows = append(rows, keyed{text, bytes.Clone(collator.KeyFromString(new(collate.Buffer), letters))})
	}
	sortStable(c, rows, func(a, b keyed) int { return cmp.Or(bytes.Compare(a.key, b.key), len(a.text)-len(b.text)) })
	return listOf(c, rows, func(r keyed) value { return types.String(r.text) })
}

func (c *call) sortByKeys(list value, keys []string) value {
	type keyed struct{ item, key value }
	all := c.items(list)
	rows := make([]keyed, len(all))
	for i, item := range all {
		rows[i].item = item
	}
	for _, key := range slices.Backward(keys) {
		key, ascending := strings.CutPrefix(key, "^")
		for i := range rows {
			c.step()
			rows[i].key = got(c.Property(rows[i].item, key))
		}
		sortStable(c, rows, func(a, b keyed) int {
			if ascending == (a.key.IsNull() || b.key.IsNull()) { // Order puts null last
				a, b = b, a
			}
			return types.Order(a.key, b.key)
		})
	}
	return listOf(c, rows, func(r keyed) value { return r.item })
}
