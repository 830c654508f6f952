package apoc

import (
	"strings"

	"graphd/internal/builtin/apoc/jsondoc"
	"graphd/internal/types"
)

func jsonFunctions() []function {
	path, options := optionalText("path", ""), optional(textsArg("pathOptions"), types.Null)
	reader := func(name string, source types.Arg, returns types.Type, doc, example, want string) function {
		return function{
			name: name, args: params{source, path, options}, returns: returns, nullable: "path pathOptions", doc: doc, example: example, want: want,
			eval: func(c *call, args []value) value { return c.fromJSON(args[0], args[1], args[2], returns) },
		}
	}
	property := func(name string, returns types.Type, doc string) function {
		return function{
			name: name, args: params{nodeArg("node"), textArg("key"), path, options}, returns: returns, nullable: "path pathOptions", doc: doc,
			given: `CREATE (n {data: '{"a": {"b": 1}}'})`, example: "(n, 'data', '$.a')", want: "{b: 1}",
			eval: func(c *call, args []value) value { return c.fromJSON(anyProperty(c, args), args[2], args[3], returns) },
		}
	}
	anyValue := reader("json.path", textArg("json"), types.AnyType, "What a [JSON path](#json) selects from a text.", `('{"a": [1, 2]}', '$.a[-1]')`, "2")
	anyValue.args[1] = optionalText("path", "$")
	return []function{
		anyValue,
		reader("convert.fromJsonMap", textArg("map"), types.MapType, "Reads a [JSON](#json) object; null for `''`.", `('{"a": [1, 2.5]}')`, "{a: [1, 2.5]}"),
		reader("convert.fromJsonList", textArg("list"), types.ListType, "Reads a JSON array.", `('[true, null, "a"]')`, "[true, null, 'a']"),
		property("convert.getJsonProperty", types.AnyType, "Reads the JSON in a property."),
		property("convert.getJsonPropertyMap", types.MapType, "The same for an object."),
		{
			name: "convert.toJson", args: params{anyArg("value")}, returns: types.StringType, nullable: "value",
			doc: "Any value, null too, as JSON.", example: "({b: [1.0, null], a: date('2024-03-09')})", want: `'{"a":"2024-03-09","b":[1.0,null]}'`,
			eval: func(c *call, args []value) value { return c.toJSON(args[0]) },
		},
		{
			name: "convert.toSortedJsonMap", args: params{anyArg("value"), optionalBool("ignoreCase", true)}, returns: types.StringType, nullable: "value",
			doc: "A map, or the properties of a node, as JSON with sorted keys.", example: "({B: 1, a: 2})", want: `'{"a":2,"B":1}'`,
			eval: func(c *call, args []value) value {
				v, order := args[0], func(keys []string) []string { return keys }
				if v.Kind() == types.KindNode {
					v = c.properties(v)
				}
				if args[1].Bool() {
					order = c.ignoringCase
				}
				return types.String(c.json(v, order, convertedEntity))
			},
		},
	}
}

// fromJSON reads the first value of a text.
func (c *call) fromJSON(text, path, options value, want types.Type) value {
	if !types.StringType.Contains(text) {
		refuse("expected JSON in a string, but got %s", text.Brief())
	} else if textOf(text) == "" {
		return types.Null
	}
	const largestBuffer = 4096
	source := &guardedReader{c: c, source: strings.NewReader(text.Str()), cost: jsondoc.MemoryPerByte}
	v := c.selector(path, options)(valid(jsondoc.NewReader(source, min(len(text.Str()), largestBuffer)).Next()))
	if !want.Contains(v) {
		refuse("expected JSON for a %s, but got %s", want, v.Brief())
	}
	return v
}

// selector returns what applies a JSON path with a list of options, or with null for the default ones.
func (c *call) selector(text, names value) func(value) value {
	path, options := valid(jsondoc.ParsePath(textOf(text))), jsondoc.Options{MissingAsNull: names.IsNull(), Lenient: names.IsNull()}
	flags := map[string]*bool{
		"DEFAULT_PATH_LEAF_TO_NULL": &options.MissingAsNull, "SUPPRESS_EXCEPTIONS": &options.Lenient,
		"REQUIRE_PROPERTIES": &options.RequireProperties, "ALWAYS_RETURN_LIST": &options.AlwaysList, "AS_PATH_LIST": &options.Places,
	}
	for _, name := range c.texts(names) {
		*flags[oneOf("an option of a path", name, sortedKeys(flags)...)] = true
	}
	return func(document value) value { return valid(path.Select(document, options, c.hold)) }
}
