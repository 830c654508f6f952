package apoc

import (
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

func collSorts() []function {
	byProperty := func(ctx *functions.Context, args []value) (value, error) {
		return sortByKeys(ctx, args[0].Items(), []string{args[1].Str()})
	}
	return []function{
		{
			name: "coll.sort", args: params{collArg}, returns: types.ListType, takesNulls: true,
			doc: "The items as `ORDER BY` sorts them. Null gives `[]`.", example: "([3, 1, 2])", want: "[1, 2, 3]",
			eval: pure(func(args []value) value { return types.List(sorted(args[0])) }),
		},
		{
			name: "coll.sortText", args: params{textsArg("coll"), optionalMap("conf")}, returns: stringsType,
			doc:     "Strings in the order of a dictionary. Option: `locale`.",
			example: "(['z', 'é', 'A'])", want: "['A', 'é', 'z']", eval: sortText,
		},
		{
			name: "coll.sortMaps", args: params{param("list", mapsType), textArg("prop")}, returns: types.ListType,
			doc:     "Maps by one key: descending, or ascending if it starts with `^`.",
			example: "([{k: 1}, {k: 2}], 'k')", want: "[{k: 2}, {k: 1}]", eval: byProperty,
		},
		{
			name: "coll.sortNodes", args: params{param("coll", nodesType), textArg("prop")}, returns: nodesType,
			doc:   "Nodes by one property: descending, or ascending if it starts with `^`.",
			given: exampleGraph, example: "([a, b], '^name')", want: "[b, a]", eval: byProperty,
		},
		{
			name: "coll.sortMulti", returns: types.ListType,
			args: params{
				param("coll", mapsType), optional(textsArg("orderFields"), emptyList),
				optional(intArg("limit"), types.Int(-1)), optional(intArg("skip"), types.Int(0)),
			},
			doc:     "Maps by several keys, each as in `apoc.coll.sortMaps`, and then one page of them.",
			example: "([{a: 2, b: 3}, {a: 1, b: 1}, {a: 1, b: 2}], ['^a', 'b'], 1)", want: "[{a: 1, b: 2}]", eval: sortMulti,
		},
	}
}

func sorted(list value) []value {
	all := slices.Clone(items(list))
	slices.SortStableFunc(all, types.Order)
	return all
}

func sortText(_ *functions.Context, args []value) (value, error) {
	c := newConfig(args[1])
	locale := language.Make(c.text("locale"))
	all, err := texts(args[0])
	if err != nil {
		return types.Null, err
	}
	collate.New(locale).SortStrings(all)
	return types.StringList(all), c.check()
}

// sortByKeys puts an item that lacks a key last, in either direction.
func sortByKeys(ctx *functions.Context, all []value, keys []string) (value, error) {
	type keyed struct{ item, key value }
	rows := make([]keyed, len(all))
	for i, item := range all {
		rows[i].item = item
	}
	for _, key := range slices.Backward(keys) {
		key, ascending := strings.CutPrefix(key, "^")
		err := ctx.Guard.Err()
		for i := 0; i < len(rows) && err == nil; i++ {
			rows[i].key, err = ctx.Property(rows[i].item, key)
		}
		if err != nil {
			return types.Null, err
		}
		slices.SortStableFunc(rows, func(a, b keyed) int {
			if ascending || a.key.IsNull() || b.key.IsNull() {
				return types.Order(a.key, b.key)
			}
			return types.Order(b.key, a.key)
		})
	}
	return types.List(transform(rows, func(r keyed) value { return r.item })), nil
}

func sortMulti(ctx *functions.Context, args []value) (value, error) {
	keys, err := texts(args[1])
	if err != nil {
		return types.Null, err
	}
	list, err := sortByKeys(ctx, args[0].Items(), keys)
	if err != nil {
		return types.Null, err
	}
	list = list.Sublist(clamp(args[3].Int(), list.Len()), list.Len())
	if limit := args[2].Int(); limit >= 0 {
		list = list.Sublist(0, clamp(limit, list.Len()))
	}
	return list, nil
}
