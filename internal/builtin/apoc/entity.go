package apoc

import (
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// exampleGraph binds the variables that the examples read.
const exampleGraph = "CREATE (a:Port {name: 'Oslo'})-[r:FERRY {hours: 20}]->(b:Port {name: 'Kiel'})"

func entityFunctions() []function {
	return []function{
		{
			name: "any.property", args: params{anyArg("object"), textArg("key")}, returns: types.AnyType,
			doc:   "A property of a map, or of a node or relationship, stored or virtual.",
			given: exampleGraph, example: "(r, 'hours')", want: "20",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				if !hasProperties(args[0]) {
					return types.Null, nil
				}
				return ctx.Property(args[0], args[1].Str())
			},
		},
		{
			name: "any.properties", args: params{anyArg("object"), optional(textsArg("keys"), types.Null)}, returns: types.MapType,
			takesNulls: true, doc: "The properties of a map, node or relationship: those with the given keys, or all.",
			given: exampleGraph, example: "(a, ['name', 'size'])", want: "{name: 'Oslo'}", eval: anyProperties,
		},
		{
			name: "node.labels", args: params{nodeArg("node")}, returns: stringsType,
			doc: "The labels of a node, stored or virtual.", given: exampleGraph, example: "(a)", want: "['Port']",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				return types.StringList(labelsOf(ctx.Graph, args[0])), nil
			},
		},
		{
			name: "rel.type", args: params{relArg("rel")}, returns: types.StringType,
			doc: "The type of a relationship, stored or virtual.", given: exampleGraph, example: "(r)", want: "'FERRY'",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				return types.String(typeOf(ctx.Graph, args[0])), nil
			},
		},
		{
			name: "node.degree", args: params{nodeArg("node"), optionalText("relTypes", "")}, returns: types.IntType,
			doc:   "The number of a node's relationships that pass a [relationship filter](#path-options).",
			given: exampleGraph, example: "(a, 'FERRY>')", want: "1", eval: degree,
		},
	}
}

func hasProperties(v value) bool {
	return v.Kind() == types.KindMap || v.Kind() == types.KindNode || v.Kind() == types.KindRel
}

func anyProperties(ctx *functions.Context, args []value) (value, error) {
	if !hasProperties(args[0]) {
		return types.Null, nil
	}
	props, err := ctx.Properties(args[0])
	if err != nil || args[1].IsNull() {
		return props, err
	}
	keys, err := texts(args[1])
	return filterMap(props.Map(), func(key string, _ value) bool { return slices.Contains(keys, key) }), err
}

func filterMap(m *types.Map, keep func(key string, v value) bool) value {
	kept := &types.Map{}
	for i, key := range m.Keys {
		if keep(key, m.Values[i]) {
			kept.Keys, kept.Values = append(kept.Keys, key), append(kept.Values, m.Values[i])
		}
	}
	return types.MapValue(kept)
}

func labelsOf(g *storage.Graph, node value) (names []string) {
	if v := node.Virtual(); v != nil {
		return v.Labels
	}
	for _, label := range g.NodeLabels(node.NodeID()) {
		names = append(names, g.Names().LabelName(label))
	}
	return names
}

func typeOf(g *storage.Graph, rel value) string {
	if v := rel.Virtual(); v != nil {
		return v.Type
	}
	return g.Names().TypeName(rel.RelType())
}

func degree(ctx *functions.Context, args []value) (value, error) {
	if err := stored(ctx, types.KindNode, args[0]); err != nil {
		return types.Null, err
	}
	filter, n := parseRelFilter(ctx.Graph.Names(), args[1].Str()), 0
	for range filter.steps(ctx.Graph, args[0].NodeID()) {
		n++
	}
	return integer(n), nil
}
