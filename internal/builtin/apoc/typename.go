package apoc

import (
	"strings"

	"graphd/internal/types"
)

// kindNames holds APOC's names of the kinds, which are older than Cypher's.
var kindNames = [...]string{
	types.KindNull: "NULL", types.KindBool: "BOOLEAN", types.KindInt: "INTEGER", types.KindFloat: "FLOAT",
	types.KindString: "STRING", types.KindBytes: "LIST", types.KindList: "LIST", types.KindMap: "MAP",
	types.KindNode: "NODE", types.KindRel: "RELATIONSHIP", types.KindPath: "PATH", types.KindDate: "DATE",
	types.KindLocalTime: "LOCAL_TIME", types.KindTime: "TIME", types.KindLocalDateTime: "LOCAL_DATE_TIME",
	types.KindDateTime: "DATE_TIME", types.KindDuration: "DURATION", types.KindPoint: "POINT",
	types.KindVector: "VECTOR", types.KindUUID: "UUID",
}

// classNames holds those that come from Java's classes, for what a property may be.
var classNames = map[types.Kind]string{
	types.KindBool: "Boolean", types.KindInt: "Long", types.KindFloat: "Double", types.KindString: "String", types.KindBytes: "ByteArray",
	types.KindDate: "Date", types.KindLocalTime: "LocalTime", types.KindTime: "Time", types.KindLocalDateTime: "LocalDateTime",
	types.KindDateTime: "DateTime", types.KindDuration: "Duration", types.KindPoint: "Point", types.KindVector: "Vector", types.KindUUID: "UUID",
}

func className(v value) string {
	switch {
	case v.Kind() != types.KindList:
		return classNames[v.Kind()]
	case v.Len() == 0:
		return "StringArray"
	}
	return className(v.At(0)) + "Array"
}

func typeFunctions() []function {
	return []function{
		{
			name: "meta.cypher.type", args: params{anyArg("value")}, returns: types.StringType, nullable: "value",
			doc: "The name of a value's type; `'NULL'` for null.", example: "([1, 2])", want: "'LIST OF INTEGER'",
			eval: func(c *call, args []value) value { return c.typeName(args[0]) },
		},
		{
			name: "meta.cypher.isType", args: params{anyArg("value"), textArg("type")}, returns: types.BoolType, nullable: "value type",
			doc: "Whether `apoc.meta.cypher.type` gives that name, in any case.", example: "(1.5, 'FLOAT')", want: "true",
			eval: test(func(c *call, args []value) bool { return strings.EqualFold(c.typeName(args[0]).Str(), textOf(args[1])) }),
		},
		{
			name: "meta.cypher.types", args: params{anyArg("props")}, returns: types.MapType, ifNull: emptyMap,
			doc:     "The name of the type of each entry of a map, node or relationship.",
			example: "({a: 1, b: localtime('12:00')})", want: "{a: 'INTEGER', b: 'LOCAL_TIME'}",
			eval: func(c *call, args []value) value { return c.mapValues(c.propertiesOrNull(args[0]), c.typeName) },
		},
	}
}

func (c *call) typeName(v value) value {
	if !v.IsList() {
		return types.String(kindNames[v.Kind()])
	}
	name := "ANY"
	for i, item := range c.items(v) {
		if i == 0 {
			name = kindNames[item.Kind()]
		} else if kindNames[item.Kind()] != name {
			return types.String("LIST OF ANY")
		}
	}
	return types.String("LIST OF " + name)
}
