package apoc

import (
	"slices"
	"strings"

	"graphd/internal/types"
)

func convertFunctions() []function {
	one := params{anyArg("value")}
	return slices.Concat(jsonFunctions(), []function{
		{
			name: "convert.toMap", args: params{anyArg("map")}, returns: types.MapType,
			doc: "A map as it is, the properties of a node or relationship, or null.", given: exampleGraph, example: "(r)", want: "{hours: 20}",
			eval: func(c *call, args []value) value { return c.propertiesOrNull(args[0]) },
		},
		{
			name: "convert.toList", args: one, returns: types.ListType, example: "(1)", want: "[1]",
			doc:  "A list as it is, the nodes and relationships of a path in turn, or a list of any other value.",
			eval: func(c *call, args []value) value { return c.asList(args[0]) },
		},
		{
			name: "convert.toSet", args: params{anyArg("list")}, returns: types.ListType,
			doc: "The different items of `apoc.convert.toList`, where `1` is not `1.0`.", example: "([1, 1])", want: "[1]",
			eval: func(c *call, args []value) value {
				return types.List(c.tallyBy(identical, c.items(c.asList(args[0]))).values)
			},
		},
		{
			name: "convert.toString", args: one, returns: types.StringType,
			doc: "Any value as text.", example: "([1, 'a'])", want: "'[1, a]'",
			eval: func(c *call, args []value) value { return types.String(c.display(args[0])) },
		},
		{
			name: "convert.toBoolean", args: one, returns: types.BoolType, ifNull: types.False,
			doc: "False for false, zero, `''`, `'false'`, `'no'` and `'0'`; else true.", example: "('no')", want: "false",
			eval: test(func(_ *call, args []value) bool { return truthy(args[0]) }),
		},
	}, entityCasts(types.KindNode, "Node", "a"), entityCasts(types.KindRel, "Relationship", "r"))
}

func convertProcedures() []procedure {
	return append(treeProcedures(), procedure{
		name: "convert.setJsonProperty", args: params{nodeArg("node"), textArg("key"), anyArg("value")}, writes: true,
		doc: "Stores a value in a property as JSON.",
		call: func(p *proc, args []value) {
			p.setProperty(p.stored(types.KindNode, args[0]), textOf(args[1]), p.toJSON(args[2]))
		},
	})
}

func (c *call) asList(v value) value {
	switch {
	case v.IsList() || v.IsNull():
		return v
	case v.Kind() != types.KindPath:
		return tuple(v)
	}
	p := v.Path()
	return c.generate(int64(len(p.Nodes)+len(p.Rels)), func(i int) value { return [][]value{p.Nodes, p.Rels}[i%2][i/2] })
}

func entityCasts(kind types.Kind, noun, variable string) []function {
	cast := func(v value) value {
		if v.Kind() == kind {
			return v
		}
		return types.Null
	}
	return []function{
		{
			name: "convert.to" + noun, args: params{anyArg("value")}, returns: types.TypeOf(kind),
			doc:   "The value if it is a " + strings.ToLower(noun) + ", else null.",
			given: exampleGraph, example: "(" + variable + ")", want: variable,
			eval: func(_ *call, args []value) value { return cast(args[0]) },
		},
		{
			name: "convert.to" + noun + "List", args: params{anyArg("list")}, returns: types.ListOf(types.TypeOf(kind)),
			doc:   "`apoc.convert.to" + noun + "` for each item of `apoc.convert.toList`.",
			given: exampleGraph, example: "([" + variable + ", 1])", want: "[" + variable + ", null]",
			eval: func(c *call, args []value) value { return listOf(c, c.items(c.asList(args[0])), cast) },
		},
	}
}
