package apoc

import (
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

// kindNames holds APOC's names of the kinds, which are older than Cypher's.
var kindNames = [...]string{
	types.KindNull: "NULL", types.KindBool: "BOOLEAN", types.KindInt: "INTEGER", types.KindFloat: "FLOAT",
	types.KindString: "STRING", types.KindBytes: "LIST", types.KindList: "LIST", types.KindMap: "MAP",
	types.KindNode: "NODE", types.KindRel: "RELATIONSHIP", types.KindPath: "PATH", types.KindDate: "DATE",
	types.KindLocalTime: "LOCAL_TIME", types.KindTime: "TIME", types.KindLocalDateTime: "LOCAL_DATE_TIME",
	types.KindDateTime: "DATE_TIME", types.KindDuration: "DURATION", types.KindPoint: "POINT",
}

func typeFunctions() []function {
	return []function{
		{
			name: "meta.cypher.type", args: params{anyArg("value")}, returns: types.StringType, takesNulls: true,
			doc: "The name of a value's type; `'NULL'` for null.", example: "([1, 2])", want: "'LIST OF INTEGER'",
			eval: pure(func(args []value) value { return types.String(typeName(args[0])) }),
		},
		{
			name: "meta.cypher.isType", args: params{anyArg("value"), textArg("type")}, returns: types.BoolType, takesNulls: true,
			doc: "Whether `apoc.meta.cypher.type` gives that name.", example: "(1.5, 'FLOAT')", want: "true",
			eval: pure(func(args []value) value { return types.Bool(typeName(args[0]) == textOf(args[1])) }),
		},
		{
			name: "meta.cypher.types", args: params{anyArg("props")}, returns: types.MapType,
			doc:     "The name of the type of each entry of a map, node or relationship.",
			example: "({a: 1, b: localtime('12:00')})", want: "{a: 'INTEGER', b: 'LOCAL_TIME'}",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				props, err := ctx.Properties(args[0])
				if err != nil {
					return types.Null, err
				}
				names := transform(props.Map().Values, func(v value) value { return types.String(typeName(v)) })
				return types.MapValue(&types.Map{Keys: props.Map().Keys, Values: names}), nil
			},
		},
	}
}

func typeName(v value) string {
	if !v.IsList() {
		return kindNames[v.Kind()]
	}
	all := v.Items()
	if len(all) == 0 || slices.ContainsFunc(all, func(item value) bool { return item.Kind() != all[0].Kind() }) {
		return "LIST OF ANY"
	}
	return "LIST OF " + kindNames[all[0].Kind()]
}

func transform[T any](from []T, f func(T) value) []value {
	to := make([]value, len(from))
	for i, item := range from {
		to[i] = f(item)
	}
	return to
}
