package apoc

import (
	"slices"
	"sync/atomic"

	"graphd/internal/exec/functions"
	"graphd/internal/types"
)

// exampleGraph binds the variables that the examples read.
const exampleGraph = "CREATE (a:Port {name: 'Oslo'})-[r:FERRY {hours: 20}]->(b:Port {name: 'Kiel'})"

// virtualIDs counts the virtual entities that have been made, so that no two are equal.
var virtualIDs atomic.Int64

// nextVirtualID starts far below the ids that db.schema.visualization gives.
func nextVirtualID() int64 { return -(1<<32 + virtualIDs.Add(1)) }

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
