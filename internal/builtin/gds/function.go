package gds

import (
	"math"
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/types"
)

// function declares one without its body. Its example is its name, then call.
func function(name string, returns types.Type, doc, call, want string, args ...types.Arg) functions.Function {
	f := functions.Function{Category: "Functions", Doc: doc, Example: functions.Example{Expr: "gds." + name + call, Want: want}}
	f.Name, f.Returns, f.Args = "gds."+name, returns, args
	return f
}

func withBody(f functions.Function, eval functions.Eval) functions.Function {
	f.Eval = eval
	return f
}

// stateful is withBody for a function that reads the graph or the catalogue.
func stateful(f functions.Function, given string, eval functions.Eval) functions.Function {
	f.Volatile, f.Example.Given = true, given
	f.Eval = func(ctx *functions.Context, args []value) (value, error) {
		if err := checkReader(ctx); err != nil {
			return types.Null, err
		}
		return eval(ctx, args)
	}
	return f
}

func constant(name, doc, want string, v value) functions.Function {
	return withBody(function(name, types.TypeOf(v.Kind()), doc, "()", want), func(*functions.Context, []value) (value, error) { return v, nil })
}

func finiteness(name, doc, want string, finite bool) functions.Function {
	f := function(name, types.BoolType, doc, "(1.5)", want, required("value", types.NumberType))
	f.Nulls = functions.NullsPassed
	return withBody(f, func(_ *functions.Context, args []value) (value, error) {
		isFinite := !args[0].IsNull() && !math.IsNaN(args[0].Number()) && !math.IsInf(args[0].Number(), 0)
		return types.Bool(isFinite == finite), nil
	})
}

func utilityFunctions() []functions.Function {
	const port = "CREATE (p:Port {name: 'Hull'})"
	return []functions.Function{
		constant("version", "The release of the library that graphd follows.", "'"+Version+"'", types.String(Version)),
		constant("isLicensed", "False, which tells clients to expect the open edition.", "false", types.False),
		constant("util.NaN", "The float that is not a number.", "0.0 / 0.0", types.Float(math.NaN())),
		constant("util.infinity", "The float above all others.", "1.0 / 0.0", types.Float(math.Inf(1))),
		finiteness("util.isFinite", "Whether a number is neither infinite, NaN nor null.", "true", true),
		finiteness("util.isInfinite", "Whether it is one of those.", "false", false),
		stateful(function("util.asNode", types.NodeType, "The node with an id, or null.", "(id(p)).name", "'Hull'", required("nodeId", types.NumberType)),
			port, func(ctx *functions.Context, args []value) (value, error) { return nodeWithID(ctx, args[0]), nil }),
		stateful(function("util.asNodes", types.ListType, "The nodes with some ids, without those that do not exist.", "([id(p), -1])", "[p]",
			required("nodeIds", types.ListOf(types.NumberType))), port, evaluating(nodesWithIDs)),
		stateful(function("util.nodeProperty", types.AnyType, "A property of a node in a projection.", "(g.graphName, 7, 'size')", "2",
			graphNameArg, required("nodeId", types.AnyType), required("propertyKey", types.StringType), optional("nodeLabel", types.StringType, types.Null)),
			"WITH gds.graph.project('one', 7, null, {sourceNodeProperties: {size: 2}}) AS g", evaluating(projectedProperty)),
		stateful(function("graph.exists", types.BoolType, "Whether the user has a projection of that name.", "('none')", "false", graphNameArg),
			"", evaluating(graphExists)),
	}
}

func nodeWithID(ctx *functions.Context, id value) value {
	if node, exists := storedNode(ctx.Graph, id.Truncated()); exists {
		return types.Node(node)
	}
	return types.Null
}

func nodesWithIDs(c *call, args []value) value {
	var nodes []value
	for i := range args[0].Len() {
		c.Step(0)
		if node := nodeWithID(c.Context, integer(c.idIn("nodeIds", args[0].At(i)))); !node.IsNull() {
			nodes = kernel.Append(c.Work, nodes, node)
		}
	}
	return types.List(nodes)
}

func projectedProperty(c *call, args []value) value {
	e, id := c.entryOf(args[0], ""), c.idIn("nodeId", args[1])
	p := projection.Get(c.Work, e.Properties, "node property", args[2].Str())
	u, found := e.Find(id)
	if !found {
		c.Fail("Node id %d does not exist in the in-memory graph.", id)
	}
	if len(args) > 3 && args[3].Str() != projection.Star {
		label := projection.Get(c.Work, e.Labels, "node label", args[3].Str())
		if !slices.Contains(p.Labels, label.Name) {
			c.Fail("Node property `%s` is not there for the label `%s`.", p.Name, label.Name)
		}
		if !label.Has(u) {
			return types.Null
		}
	}
	if v := p.At(u); !v.IsNumber() || !math.IsNaN(projection.Number(v)) {
		return v
	}
	return types.Null
}
