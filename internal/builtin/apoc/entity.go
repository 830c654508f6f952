package apoc

import (
	"slices"

	"graphd/internal/types"
)

// exampleGraph binds the variables that the examples read.
const exampleGraph = "CREATE p = (a:Port {name: 'Oslo'})-[r:FERRY {hours: 20}]->(b:Port {name: 'Kiel'})"

// onGraph declares a function whose example reads exampleGraph.
func onGraph(name string, args params, returns types.Type, doc, example, want string, f eval) function {
	return function{name: name, args: args, returns: returns, doc: doc, given: exampleGraph, example: example, want: want, eval: f}
}

// taking lets some parameters of f be null.
func (f function) taking(nullable string) function {
	f.nullable = nullable
	return f
}

func entityFunctions() []function {
	object, node, rel := anyArg("object"), params{nodeArg("node")}, params{relArg("rel")}
	id := func(_ *call, args []value) value { return types.Int(args[0].EntityID()) }
	end := func(which int) eval {
		return func(c *call, args []value) value { return tuple(c.Ends(args[0])).At(which) }
	}
	return []function{
		onGraph("any.property", params{object, textArg("key")}, types.AnyType,
			"A property of a map, or of a node or relationship, stored or virtual.", "(r, 'hours')", "20", anyProperty),
		onGraph("any.properties", params{object, optional(textsArg("keys"), types.Null)}, types.MapType,
			"The properties of a map, node or relationship: those with the given keys, or all.", "(a, ['name', 'size'])", "{name: 'Oslo'}",
			anyProperties).taking("keys"),
		onGraph("any.isDeleted", params{object}, types.BoolType, "Whether a node or relationship has been deleted, or is null.", "(a)", "false",
			test(isDeleted)).taking("object"),
		onGraph("node.labels", node, stringsType, "The labels of a node, stored or virtual.", "(a)", "['Port']",
			func(c *call, args []value) value { return types.StringList(c.labelsOf(args[0])) }),
		onGraph("node.id", node, types.IntType, "The id of a node, stored or virtual.", "(a)", "id(a)", id),
		onGraph("rel.id", rel, types.IntType, "The id of a relationship, stored or virtual.", "(r)", "id(r)", id),
		onGraph("rel.type", rel, types.StringType, "Its type.", "(r)", "'FERRY'",
			func(c *call, args []value) value { return types.String(c.typeOf(args[0])) }),
		onGraph("rel.startNode", rel, types.NodeType, "Its start.", "(r)", "a", end(0)),
		onGraph("rel.endNode", rel, types.NodeType, "Its end.", "(r)", "b", end(1)),
		onGraph("label.exists", params{anyArg("node"), textArg("label")}, types.BoolType,
			"Whether the value is a node with a label, or a relationship of that type.", "(a, 'Port')", "true",
			test(func(c *call, args []value) bool { return isEntity(args[0]) && c.hasToken(args[0], textOf(args[1])) })).taking("node label"),
		onGraph("diff.nodes", params{nodeArg("leftNode"), nodeArg("rightNode")}, types.MapType,
			"The properties that are `leftOnly`, `rightOnly`, `inCommon` and `different`.", "(a, b).different", "{name: {left: 'Oslo', right: 'Kiel'}}", diffNodes),
	}
}

func (c *call) hasToken(entity value, name string) bool {
	if entity.Kind() == types.KindRel {
		return c.typeOf(entity) == name
	}
	return slices.Contains(c.labelsOf(entity), name)
}

func anyProperty(c *call, args []value) value {
	if c.step(); args[1].IsNull() {
		return types.Null
	} else if isEntity(args[0]) {
		return got(c.Property(args[0], args[1].Str()))
	}
	return entry(args[0], args[1].Str())
}

func anyProperties(c *call, args []value) value {
	props := c.propertiesOrNull(args[0])
	if props.IsNull() || args[1].IsNull() {
		return props
	}
	keys := c.textSet(args[1])
	return c.filterMap(props, func(key string, _ value) bool { return keys[key] })
}

func isDeleted(c *call, args []value) bool {
	if args[0].IsNull() {
		return true
	} else if !isEntity(args[0]) {
		refuse("expected a node or a relationship, but got %s", args[0].Brief())
	}
	return args[0].Virtual() == nil && c.CheckExists(args[0]) != nil
}

func diffNodes(c *call, args []value) value {
	left, right := c.properties(args[0]), c.properties(args[1])
	only := func(own, other value) value {
		return c.filterMap(own, func(key string, _ value) bool { return entry(other, key).IsNull() })
	}
	common, different := fields{}, fields{}
	for key, v := range allEntries(left.Map()) {
		if other := entry(right, key); identical(v, other) {
			c.put(common, key, v)
		} else if !other.IsNull() {
			c.put(different, key, types.MapOf(fields{"left": v, "right": other}))
		}
	}
	return types.MapOf(fields{"leftOnly": only(left, right), "rightOnly": only(right, left), "inCommon": c.mapOf(common), "different": c.mapOf(different)})
}
