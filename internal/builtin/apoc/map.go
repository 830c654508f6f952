package apoc

import (
	"slices"
	"strings"

	"graphd/internal/types"
)

// mapLikeType is the type of a parameter that gets a node or relationship as its properties.
var mapLikeType = types.TypeOf(types.KindMap, types.KindNode, types.KindRel)

var theMap = param("map", mapLikeType)

func mapFunctions() []function {
	return slices.Concat(
		mapBuilders("Pairs", params{param("pairs", listsType)}, "`[key, value]` pairs", "[['b', 2]]", fromPairs),
		mapBuilders("Lists", params{textsArg("keys"), listArg("values")}, "a list of keys and one of values", "['b'], [2]", fromLists),
		mapBuilders("Values", params{listArg("values")}, "alternating keys and values", "['b', 2]", fromValues),
		mapEdits(), mapReaders(), mapShapes())
}

// mapBuilders declares the two functions that take entries in one form.
func mapBuilders(form string, args params, doc, example string, build eval) []function {
	const nullable = "map pairs keys values"
	return []function{
		{
			name: "map.from" + form, args: args, returns: types.MapType, nullable: nullable, eval: build,
			doc: "A map from " + doc + ". A key becomes text, and a null key is passed over.", example: "(" + example + ")", want: "{b: 2}",
		},
		{
			name: "map.set" + form, args: append(params{theMap}, args...), returns: types.MapType, nullable: nullable,
			doc: "Adds entries as `apoc.map.from" + form + "` reads them.", example: "({a: 1}, " + example + ")", want: "{a: 1, b: 2}",
			eval: func(c *call, args []value) value { return c.overlay(args[0], build(c, args[1:])) },
		},
	}
}

// zipMap pairs keys with values. Of two equal keys the last wins.
func (c *call) zipMap(keys, values []value) value {
	if len(keys) != len(values) {
		refuse("there are %d keys but %d values", len(keys), len(values))
	}
	m := fields{}
	for i, key := range keys {
		if !key.IsNull() {
			c.put(m, c.display(key), values[i])
		}
	}
	return c.mapOf(m)
}

func fromLists(c *call, args []value) value {
	if args[0].IsNull() || args[1].IsNull() {
		refuse("the keys and the values must not be null")
	}
	return c.zipMap(c.items(args[0]), c.items(args[1]))
}

func fromPairs(c *call, args []value) value {
	var keys, values []value
	for _, pair := range c.withoutNulls(args[0]) {
		if pair.Len() > 0 {
			keys, values = append(keys, pair.At(0)), append(values, got(types.Index(pair, types.Int(1))))
		}
	}
	return c.zipMap(keys, values)
}

func fromValues(c *call, args []value) value {
	var columns [2][]value
	for i, v := range c.items(args[0]) {
		columns[i%2] = append(columns[i%2], v)
	}
	return c.zipMap(columns[0], columns[1])
}

func mapEdits() []function {
	setKey := function{
		name: "map.setKey", args: params{theMap, textArg("key"), anyArg("value")}, returns: types.MapType, nullable: "map key value",
		doc: "Adds or replaces an entry. A null map counts as `{}`.", example: "({a: 1}, 'b', null)", want: "{a: 1, b: null}",
		eval: func(c *call, args []value) value { return c.overlay(args[0], c.zipMap(args[1:2], args[2:])) },
	}
	return []function{
		setKey, setKey.alias("map.setEntry"),
		{
			name: "map.merge", args: params{param("map1", mapLikeType), param("map2", mapLikeType)}, returns: types.MapType, nullable: "map1 map2",
			doc: "The entries of both maps; the second wins. Null counts as `{}`.", example: "({a: 1, b: 1}, {b: 2})", want: "{a: 1, b: 2}",
			eval: func(c *call, args []value) value { return c.overlay(args...) },
		},
		{
			name: "map.mergeList", args: params{param("maps", types.ListOf(mapLikeType))}, returns: types.MapType,
			doc: "The entries of all the maps; the last wins.", example: "([{a: 1}, {a: 2, b: 3}])", want: "{a: 2, b: 3}",
			eval: func(c *call, args []value) value {
				return c.overlay(listOf(c, c.items(args[0]), c.properties).Items()...)
			},
		},
		{
			name: "map.removeKey", args: params{theMap, textArg("key"), optionalMap("config")}, returns: types.MapType, nullable: "key",
			doc: "`apoc.map.removeKeys` for one key.", example: "({a: 1, b: 2}, 'a')", want: "{b: 2}",
			eval: func(c *call, args []value) value {
				if _, has := args[0].Map().Get(textOf(args[1])); !has {
					return args[0]
				}
				return removeKeys(c, []value{args[0], tuple(args[1]), args[2]})
			},
		},
		{
			name: "map.removeKeys", args: params{theMap, textsArg("keys"), optionalMap("config")}, returns: types.MapType, eval: removeKeys,
			doc:     "Removes keys. With the option `recursive` also from inner maps, and then the maps and lists that are empty.",
			example: "({a: 1, b: [{a: 2, c: 3}]}, ['a'], {recursive: true})", want: "{b: [{c: 3}]}",
		},
		{
			name: "map.clean", args: params{theMap, textsArg("keys"), listArg("values")}, returns: types.MapType,
			doc:     "Removes the entries that are null, or have one of the keys, or one of the values as it is or as text.",
			example: "({a: 1, b: '', c: null, d: 4}, ['a'], [''])", want: "{d: 4}",
			eval: func(c *call, args []value) value {
				keys, values := c.textSet(args[1]), c.tallyBy(identical, c.items(args[2]))
				hasTexts := slices.ContainsFunc(values.values, func(v value) bool { return v.Kind() == types.KindString })
				return c.filterMap(args[0], func(key string, v value) bool {
					return !v.IsNull() && !keys[key] && !values.has(v) && (!hasTexts || !values.has(types.String(c.display(v))))
				})
			},
		},
	}
}

func removeKeys(c *call, args []value) value {
	unwanted, recursive := c.textSet(args[1]), c.config(args[2]).flag("recursive", false)
	isEmptyMap := func(v value) bool { return v.Kind() == types.KindMap && len(v.Map().Keys) == 0 }
	var strip func(m value) value
	stripInner := func(v value) value {
		if v.Kind() != types.KindList {
			return strip(v)
		}
		return types.List(filter(c, listOf(c, c.items(v), strip).Items(), func(item value) bool { return !isEmptyMap(item) }))
	}
	strip = func(m value) value {
		if m.Kind() != types.KindMap {
			return m
		}
		if m = c.filterMap(m, func(key string, _ value) bool { return !unwanted[key] }); !recursive {
			return m
		}
		return c.filterMap(c.mapValues(m, stripInner), func(_ string, v value) bool { return !isEmptyMap(v) && (!v.IsList() || v.Len() > 0) })
	}
	return strip(args[0])
}

func mapReaders() []function {
	fail := optionalBool("fail", true)
	several := params{theMap, textsArg("keys"), optional(listArg("values"), emptyList), fail}
	return []function{
		{
			name: "map.get", args: params{theMap, textArg("key"), optional(anyArg("value"), types.Null), fail}, returns: types.AnyType,
			nullable: "map key value fail", doc: "The value for a key, or else the default. With neither, it fails unless `fail` is false.",
			example: "({a: 1}, 'b', 0)", want: "0",
			eval: func(_ *call, args []value) value { return getEntry(args[0], args[1], args[2], args[3]) },
		},
		{
			name: "map.mget", args: several, returns: types.ListType,
			doc: "`apoc.map.get` for several keys.", example: "({a: 1}, ['a', 'b'], [0, 0])", want: "[1, 0]", eval: getEntries,
		},
		{
			name: "map.submap", args: several, returns: types.MapType,
			doc: "`apoc.map.mget` as a map.", example: "({a: 1, b: 2}, ['a'])", want: "{a: 1}",
			eval: func(c *call, args []value) value { return c.zipMap(c.items(args[1]), getEntries(c, args).Items()) },
		},
		{
			name: "map.values", returns: types.ListType, ifNull: emptyList,
			args: params{theMap, optional(textsArg("keys"), emptyList), optionalBool("addNullsForMissing", false)},
			doc:  "The values for the given keys.", example: "({a: 1, b: 2}, ['b', 'c'])", want: "[2]",
			eval: func(c *call, args []value) value {
				keys := filter(c, c.texts(args[1]), func(key string) bool {
					_, found := args[0].Map().Get(key)
					return found || args[2].Bool()
				})
				return listOf(c, keys, func(key string) value { return entry(args[0], key) })
			},
		},
		{
			name: "map.sortedProperties", args: params{theMap, optionalBool("ignoreCase", true)}, returns: listsType,
			doc: "The `[key, value]` pairs in order of key.", example: "({B: 1, a: 2})", want: "[['a', 2], ['B', 1]]",
			eval: func(c *call, args []value) value {
				keys := args[0].Map().Keys
				if args[1].Bool() {
					keys = c.ignoringCase(keys)
				}
				return listOf(c, keys, func(key string) value { return tuple(types.String(key), entry(args[0], key)) })
			},
		},
	}
}

// ignoringCase returns keys sorted without regard to letter case.
func (c *call) ignoringCase(keys []string) []string {
	return sortStable(c, slices.Clone(keys), func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
}

func getEntry(m, key, fallback, fail value) value {
	if v, found := entries(m).Get(textOf(key)); found && !key.IsNull() {
		return v
	}
	if fallback.IsNull() && fail.IsTrue() {
		refuse("the map has no key %s", key.Brief())
	}
	return fallback
}

func getEntries(c *call, args []value) value {
	return c.generate(int64(args[1].Len()), func(i int) value {
		return getEntry(args[0], args[1].At(i), got(types.Index(args[2], integer(i))), args[3])
	})
}
