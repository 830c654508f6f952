package apoc

import (
	"iter"
	"slices"
	"strings"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

// mapLikeType is the type of a parameter that gets a node or relationship as its properties.
var mapLikeType = types.TypeOf(types.KindMap, types.KindNode, types.KindRel)

var theMap = param("map", mapLikeType)

func allEntries(m *types.Map) iter.Seq2[string, value] {
	return func(yield func(string, value) bool) {
		for i, key := range m.Keys {
			if !yield(key, m.Values[i]) {
				return
			}
		}
	}
}

func mapFunctions() []function {
	return slices.Concat(
		mapBuilders("Pairs", params{param("pairs", listsType)}, "`[key, value]` pairs", "[['b', 2]]", fromPairs),
		mapBuilders("Lists", params{textsArg("keys"), listArg("values")}, "a list of keys and one of values", "['b'], [2]",
			func(args []value) (value, error) { return zipMap(items(args[0]), items(args[1])) }),
		mapBuilders("Values", params{listArg("values")}, "alternating keys and values", "['b', 2]", fromValues),
		mapEdits(), mapReaders(), mapShapes())
}

// mapBuilders declares the two functions that take entries in one form.
func mapBuilders(form string, args params, doc, example string, build func(args []value) (value, error)) []function {
	return []function{
		{
			name: "map.from" + form, args: args, returns: types.MapType, takesNulls: true,
			doc: "A map from " + doc + ". Null counts as `[]`.", example: "(" + example + ")", want: "{b: 2}",
			eval: func(_ *functions.Context, args []value) (value, error) { return build(args) },
		},
		{
			name: "map.set" + form, args: append(params{theMap}, args...), returns: types.MapType, takesNulls: true,
			doc: "Adds entries from " + doc + ". Null counts as empty.", example: "({a: 1}, " + example + ")", want: "{a: 1, b: 2}",
			eval: func(_ *functions.Context, args []value) (value, error) {
				added, err := build(args[1:])
				return overlay(entries(args[0]), entries(added)), err
			},
		},
	}
}

func fromPairs(args []value) (value, error) {
	var keys, values []value
	for _, pair := range withoutNulls(args[0]) {
		if pair.Len() == 0 {
			continue
		}
		v, _ := types.Index(pair, types.Int(1)) // null if the pair has only a key
		keys, values = append(keys, pair.At(0)), append(values, v)
	}
	return zipMap(keys, values)
}

func fromValues(args []value) (value, error) {
	var columns [2][]value
	for i, v := range items(args[0]) {
		columns[i%2] = append(columns[i%2], v)
	}
	return zipMap(columns[0], columns[1])
}

func mapEdits() []function {
	setKey := function{
		name: "map.setKey", args: params{theMap, textArg("key"), anyArg("value")}, returns: types.MapType, takesNulls: true,
		doc: "Adds or replaces an entry. A null map counts as `{}`.", example: "({a: 1}, 'b', null)", want: "{a: 1, b: null}",
		eval: func(_ *functions.Context, args []value) (value, error) {
			added, err := zipMap(args[1:2], args[2:])
			return overlay(entries(args[0]), entries(added)), err
		},
	}
	setEntry := setKey
	setEntry.name, setEntry.doc = "map.setEntry", "Another name for `apoc.map.setKey`."
	return []function{
		setKey, setEntry,
		{
			name: "map.merge", args: params{param("map1", mapLikeType), param("map2", mapLikeType)}, returns: types.MapType, takesNulls: true,
			doc: "The entries of both maps; the second wins. Null counts as `{}`.", example: "({a: 1, b: 1}, {b: 2})", want: "{a: 1, b: 2}",
			eval: pure(func(args []value) value { return overlay(entries(args[0]), entries(args[1])) }),
		},
		{
			name: "map.mergeList", args: params{param("maps", mapsType)}, returns: types.MapType,
			doc: "The entries of all the maps; the last wins.", example: "([{a: 1}, {a: 2, b: 3}])", want: "{a: 2, b: 3}",
			eval: pure(func(args []value) value {
				var layers []*types.Map
				for _, m := range args[0].Items() {
					layers = append(layers, entries(m))
				}
				return overlay(layers...)
			}),
		},
		{
			name: "map.removeKey", args: params{theMap, textArg("key"), optionalMap("config")}, returns: types.MapType,
			doc: "Removes a key. Option: `recursive`, for inner maps too.", example: "({a: 1, b: 2}, 'a')", want: "{b: 2}",
			eval: func(_ *functions.Context, args []value) (value, error) {
				return removeKeys(args[0], args[1:2], args[2])
			},
		},
		{
			name: "map.removeKeys", args: params{theMap, textsArg("keys"), optionalMap("config")}, returns: types.MapType,
			doc:     "Removes keys. Option: `recursive`, for inner maps too.",
			example: "({a: 1, b: [{a: 2, c: 3}]}, ['a'], {recursive: true})", want: "{b: [{c: 3}]}",
			eval: func(_ *functions.Context, args []value) (value, error) {
				return removeKeys(args[0], args[1].Items(), args[2])
			},
		},
		{
			name: "map.clean", args: params{theMap, textsArg("keys"), listArg("values")}, returns: types.MapType,
			doc:     "Removes the entries that are null, or have one of the keys or values.",
			example: "({a: 1, b: '', c: null, d: 4}, ['a'], [''])", want: "{d: 4}",
			eval: pure(func(args []value) value {
				keys, values := tallyOf(args[1].Items()), tallyOf(args[2].Items())
				return filterMap(args[0].Map(), func(key string, v value) bool {
					return !v.IsNull() && keys.find(types.String(key)) < 0 && values.find(v) < 0
				})
			}),
		},
	}
}

func removeKeys(m value, keys []value, options value) (value, error) {
	c, unwanted := newConfig(options), tallyOf(keys)
	recursive := c.flag("recursive", false)
	var strip func(v value) value
	strip = func(v value) value {
		switch {
		case v.Kind() == types.KindMap:
			kept := filterMap(v.Map(), func(key string, _ value) bool { return unwanted.find(types.String(key)) < 0 })
			if recursive {
				return types.MapValue(&types.Map{Keys: kept.Map().Keys, Values: transform(kept.Map().Values, strip)})
			}
			return kept
		case v.Kind() == types.KindList && v.Depth() > 1:
			return types.List(transform(v.Items(), strip))
		}
		return v
	}
	return strip(m), c.check()
}

func mapReaders() []function {
	fail := optional(boolArg("fail"), types.True)
	several := params{theMap, textsArg("keys"), optional(listArg("values"), emptyList), fail}
	return []function{
		{
			name: "map.get", args: params{theMap, textArg("key"), optional(anyArg("value"), types.Null), fail}, returns: types.AnyType,
			takesNulls: true, doc: "The value for a key, or else the default. With neither, it fails unless `fail` is false.",
			example: "({a: 1}, 'b', 0)", want: "0",
			eval: func(_ *functions.Context, args []value) (value, error) {
				return getEntry(args[0], args[1], args[2], args[3])
			},
		},
		{
			name: "map.mget", args: several, returns: types.ListType,
			doc: "`apoc.map.get` for several keys.", example: "({a: 1}, ['a', 'b'], [0, 0])", want: "[1, 0]", eval: getEntries,
		},
		{
			name: "map.submap", args: several, returns: types.MapType,
			doc: "`apoc.map.mget` as a map.", example: "({a: 1, b: 2}, ['a'])", want: "{a: 1}",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				values, err := getEntries(ctx, args)
				if err != nil {
					return types.Null, err
				}
				return zipMap(args[1].Items(), values.Items())
			},
		},
		{
			name: "map.values", returns: types.ListType,
			args: params{theMap, optional(textsArg("keys"), emptyList), optional(boolArg("addNullsForMissing"), types.False)},
			doc:  "The values for the given keys.", example: "({a: 1, b: 2}, ['b', 'c'])", want: "[2]",
			eval: pure(func(args []value) value {
				var values []value
				for _, key := range withoutNulls(args[1]) {
					if v, found := args[0].Map().Get(key.Str()); found || args[2].Bool() {
						values = append(values, v)
					}
				}
				return types.List(values)
			}),
		},
		{
			name: "map.sortedProperties", args: params{theMap, optional(boolArg("ignoreCase"), types.True)}, returns: listsType,
			doc: "The `[key, value]` pairs in order of key.", example: "({B: 1, a: 2})", want: "[['a', 2], ['B', 1]]",
			eval: pure(func(args []value) value {
				keys := slices.Clone(args[0].Map().Keys)
				if args[1].Bool() {
					slices.SortStableFunc(keys, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
				}
				return types.List(transform(keys, func(key string) value {
					v, _ := args[0].Map().Get(key)
					return types.List([]value{types.String(key), v})
				}))
			}),
		},
	}
}

func getEntry(m, key, fallback, fail value) (value, error) {
	if v, found := entries(m).Get(textOf(key)); found && !key.IsNull() {
		return v, nil
	}
	if fallback.IsNull() && fail.IsTrue() {
		return types.Null, refuse("the map has no key %s", key.Brief())
	}
	return fallback, nil
}

func getEntries(_ *functions.Context, args []value) (_ value, err error) {
	values := make([]value, args[1].Len())
	copy(values, args[2].Items())
	for i := 0; i < len(values) && err == nil; i++ {
		values[i], err = getEntry(args[0], args[1].At(i), values[i], args[3])
	}
	return types.List(values), err
}
