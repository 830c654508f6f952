package apoc

import (
	"slices"
	"strings"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

func convertFunctions() []function {
	one := params{anyArg("value")}
	return slices.Concat(jsonFunctions(), []function{
		{
			name: "convert.toMap", args: one, returns: types.MapType,
			doc: "A map as it is, the properties of a node or relationship, or null.", given: exampleGraph, example: "(r)", want: "{hours: 20}",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				return anyProperties(ctx, []value{args[0], types.Null})
			},
		},
		{
			name: "convert.toList", args: one, returns: types.ListType,
			doc: "A list as it is, the nodes and relationships of a path in turn, or null.", example: "([1, 1])", want: "[1, 1]",
			eval: pure(func(args []value) value { return asList(args[0]) }),
		},
		{
			name: "convert.toSet", args: one, returns: types.ListType,
			doc: "The different items of `apoc.convert.toList`.", example: "([1, 1])", want: "[1]",
			eval: pure(func(args []value) value {
				if list := asList(args[0]); !list.IsNull() {
					return types.List(distinct(list.Items()))
				}
				return types.Null
			}),
		},
		{
			name: "convert.toString", args: one, returns: types.StringType,
			doc: "Any value as text.", example: "([1, 'a'])", want: "'[1, a]'",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				if err := ctx.Reserve(args[0].Size()); err != nil {
					return types.Null, err
				}
				return types.String(display(args[0])), nil
			},
		},
		{
			name: "convert.toBoolean", args: one, returns: types.BoolType, takesNulls: true,
			doc: "False for null, false, zero, `''`, `'false'`, `'no'` and `'0'`; else true.", example: "('no')", want: "false",
			eval: test(func(args []value) bool {
				v := args[0]
				text, hasText := v.Text()
				spelt := hasText && slices.Contains([]string{"", "false", "no", "0"}, strings.ToLower(text))
				return !v.IsNull() && !spelt && (!v.IsNumber() || v.Truncated() != 0)
			}),
		},
	}, entityCasts(types.KindNode, "Node", "a"), entityCasts(types.KindRel, "Relationship", "r"))
}

func asList(v value) value {
	if v.Kind() == types.KindPath {
		p := v.Path()
		elements := []value{p.Nodes[0]}
		for i, rel := range p.Rels {
			elements = append(elements, rel, p.Nodes[i+1])
		}
		return types.List(elements)
	}
	if v.IsList() {
		return v
	}
	return types.Null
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
			eval: pure(func(args []value) value { return cast(args[0]) }),
		},
		{
			name: "convert.to" + noun + "List", args: params{listArg("list")}, returns: types.ListOf(types.TypeOf(kind)),
			doc:   "`apoc.convert.to" + noun + "` for each item.",
			given: exampleGraph, example: "([" + variable + ", 1])", want: "[" + variable + ", null]",
			eval: pure(func(args []value) value { return types.List(transform(args[0].Items(), cast)) }),
		},
	}
}
