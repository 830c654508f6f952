package apoc

import (
	"cmp"
	"strings"

	"graphd/internal/types"
)

func mapShapes() []function {
	delimited, grouped := params{theMap, optionalText("delimiter", ".")}, params{listArg("values"), textArg("key")}
	return []function{
		{
			name: "map.flatten", args: delimited, returns: types.MapType,
			doc: "Lifts the entries of inner maps, joining their keys.", example: "({a: {b: 1}})", want: "{`a.b`: 1}",
			eval: func(c *call, args []value) value { return c.flatten(args[0], args[1].Str()) },
		},
		{
			name: "map.unflatten", args: delimited, returns: types.MapType,
			doc: "The reverse of `apoc.map.flatten`.", example: "({`a.b`: 1, `a.c`: 2})", want: "{a: {b: 1, c: 2}}",
			eval: func(c *call, args []value) value {
				return c.unflatten(args[0].Map(), cmp.Or(args[1].Str(), "."), types.MaxDepth)
			},
		},
		{
			name: "map.groupBy", args: grouped, returns: types.MapType, nullable: "key",
			doc:     "Maps, nodes or relationships by the text of one property; the last wins.",
			example: "([{k: 'a', n: 1}, {k: 'a', n: 2}], 'k')", want: "{a: {k: 'a', n: 2}}", eval: grouping(lastOf),
		},
		{
			name: "map.groupByMulti", args: grouped, returns: types.MapType, nullable: "key",
			doc:     "`apoc.map.groupBy` with a list for each text.",
			example: "([{k: 'a'}, {k: 'a'}, {}], 'k')", want: "{a: [{k: 'a'}, {k: 'a'}]}", eval: grouping(types.List),
		},
		{
			name: "map.fromNodes", args: params{textArg("label"), textArg("prop")}, returns: types.MapType, volatile: true,
			doc: "`apoc.map.groupBy` for the nodes with a label.", given: exampleGraph, example: "('Port', 'name').Kiel.name", want: "'Kiel'",
			eval: func(c *call, args []value) value {
				c.host()
				var nodes []value
				for node := range c.labelled(c.Graph.Names().Label(args[0].Str())) {
					nodes = append(nodes, c.keep(types.Node(node)))
				}
				return grouping(lastOf)(c, []value{types.List(nodes), args[1]})
			},
		},
		{
			name: "map.updateTree", args: params{param("tree", mapLikeType), textArg("key"), param("data", listsType)}, returns: types.MapType,
			doc:     "For each `[id, map]` pair, adds the map's entries to the maps in the tree whose key has that id.",
			example: "({id: 1, parts: [{id: 2}]}, 'id', [[2, {x: 5}]])", want: "{id: 1, parts: [{id: 2, x: 5}]}", eval: updateTree,
		},
	}
}

func lastOf(all []value) value { return all[len(all)-1] }

func (c *call) flatten(m value, delimiter string) value {
	flat := fields{}
	var add func(prefix string, m value)
	add = func(prefix string, m value) {
		for key, v := range allEntries(entries(m)) {
			if c.hold(len(prefix) + len(delimiter)); v.Kind() == types.KindMap {
				add(prefix+key+delimiter, v)
			} else {
				c.put(flat, prefix+key, v)
			}
		}
	}
	add("", m)
	return c.mapOf(flat)
}

func (c *call) unflatten(m *types.Map, delimiter string, room int) value {
	if room == 0 {
		refuse("a key has more than %d parts", types.MaxDepth)
	}
	result, inner := fields{}, map[string]*types.Map{}
	for key, v := range allEntries(m) {
		head, rest, nested := strings.Cut(key, delimiter)
		if c.hold(2 * entrySize); !nested {
			result[key] = v
			continue
		}
		if inner[head] == nil {
			inner[head] = &types.Map{}
		}
		inner[head].Keys, inner[head].Values = append(inner[head].Keys, rest), append(inner[head].Values, v)
	}
	for head, group := range inner {
		if _, taken := result[head]; taken {
			refuse("the key %s is also the start of another", types.String(head).Brief())
		}
		result[head] = c.unflatten(group, delimiter, room-1)
	}
	return c.mapOf(result)
}

func grouping(keep func(group []value) value) eval {
	return func(c *call, args []value) value {
		groups, result := map[string][]value{}, fields{}
		for _, item := range c.items(args[0]) {
			if key := anyProperty(c, []value{item, args[1]}); !key.IsNull() {
				text := c.display(key)
				c.hold(2*entrySize + len(text))
				groups[text] = append(groups[text], item)
			}
		}
		for text, group := range groups {
			c.put(result, text, keep(group))
		}
		return c.mapOf(result)
	}
}

func updateTree(c *call, args []value) value {
	ids := c.tallyBy(identical, nil)
	changes := map[int]value{}
	for _, pair := range c.withoutNulls(args[2]) {
		if pair.Len() < 2 || pair.At(1).Kind() != types.KindMap {
			refuse("expected an id and a map, but got %s", pair.Brief())
		}
		ids.add(pair.At(0))
		changes[ids.find(pair.At(0))] = pair.At(1)
	}
	var update func(v value, depth int) value
	update = func(v value, depth int) value {
		if depth > types.MaxDepth { // a change may hold its own id
			must(types.ErrTooDeep(types.MaxDepth))
		}
		inner := func(item value) value { return update(item, depth+1) }
		switch v.Kind() {
		case types.KindMap:
			return c.mapValues(c.overlay(v, changes[ids.find(entry(v, args[1].Str()))]), inner)
		case types.KindList:
			return listOf(c, c.items(v), inner)
		}
		return v
	}
	return update(args[0], 0)
}
