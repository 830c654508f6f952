package functions

import (
	"slices"
	"strings"

	"graphd/internal/types"
)

// exampleGraph binds the variables that the examples read.
const exampleGraph = "CREATE p = (a:Port {name: 'Oslo'})-[r:FERRY {hours: 20}]->(b:Port {name: 'Kiel'})"

func entityFunctions() []Function {
	entity := types.TypeOf(types.KindNode, types.KindRel)
	mapLike := entity.Union(types.MapType)
	return []Function{
		{
			FunctionSignature: signature("id", types.IntType, input(entity)),
			Category:          categoryScalar,
			Deprecated:        true,
			Doc:               "The number of a node or relationship. It may be given to another after a delete.",
			Example:           Example{Given: exampleGraph, Expr: "id(a) = id(b)", Want: "false"},
			Eval:              unary(func(v types.Value) types.Value { return types.Int(v.EntityID()) }),
		},
		{
			FunctionSignature: signature("elementId", types.StringType, input(entity)),
			Category:          categoryScalar,
			Doc:               "The identifier of a node or relationship. It may be given to another after a delete.",
			Example:           Example{Given: exampleGraph, Expr: "elementId(a) = elementId(r)", Want: "false"},
			Eval: func(ctx *Context, args []types.Value) (types.Value, error) {
				return types.String(ElementID(ctx.DatabaseID, args[0])), nil
			},
		},
		{
			FunctionSignature: signature("db.nameFromElementId", types.StringType, param("elementId", types.StringType)),
			Category:          categoryDatabase,
			Doc:               "The name of the database that an element id belongs to, which must be the current one.",
			Example:           Example{Given: exampleGraph, Expr: "db.nameFromElementId(elementId(a))", Want: "'neo4j'"},
			Eval:              evalDatabaseName,
		},
		{
			FunctionSignature: signature("labels", types.ListOf(types.StringType), input(types.NodeType)),
			Category:          categoryList,
			Doc:               "The labels of a node.",
			Example:           Example{Given: exampleGraph, Expr: "labels(a)", Want: "['Port']"},
			Eval:              evalLabels,
		},
		{
			FunctionSignature: signature("type", types.StringType, input(types.RelType)),
			Category:          categoryScalar,
			Doc:               "The type of a relationship.",
			Example:           Example{Given: exampleGraph, Expr: "type(r)", Want: "'FERRY'"},
			Eval:              evalType,
		},
		{
			FunctionSignature: signature("startNode", types.NodeType, input(types.RelType)),
			Category:          categoryScalar,
			Doc:               "The node that a relationship leaves.",
			Example:           Example{Given: exampleGraph, Expr: "startNode(r).name", Want: "'Oslo'"},
			Eval: func(ctx *Context, args []types.Value) (types.Value, error) {
				start, _ := ctx.Ends(args[0])
				return start, nil
			},
		},
		{
			FunctionSignature: signature("endNode", types.NodeType, input(types.RelType)),
			Category:          categoryScalar,
			Doc:               "The node that a relationship points to.",
			Example:           Example{Given: exampleGraph, Expr: "endNode(r).name", Want: "'Kiel'"},
			Eval: func(ctx *Context, args []types.Value) (types.Value, error) {
				_, end := ctx.Ends(args[0])
				return end, nil
			},
		},
		{
			FunctionSignature: signature("properties", types.MapType, input(mapLike)),
			Category:          categoryScalar,
			Doc:               "The properties of a node or relationship as a map. A map is returned as it is.",
			Example:           Example{Given: exampleGraph, Expr: "properties(r)", Want: "{hours: 20}"},
			Eval:              func(ctx *Context, args []types.Value) (types.Value, error) { return ctx.Properties(args[0]) },
		},
		{
			FunctionSignature: signature("keys", types.ListOf(types.StringType), input(mapLike)),
			Category:          categoryList,
			Doc:               "The property keys of a node or relationship, or the keys of a map.",
			Example:           Example{Expr: "keys({beam: 4, draft: null})", Want: "['beam', 'draft']"},
			Eval:              evalKeys,
		},
	}
}

func pathFunctions() []Function {
	return []Function{
		{
			FunctionSignature: signature("length", types.IntType, input(types.PathType)),
			Category:          categoryScalar,
			Doc:               "The number of relationships in a path.",
			Example:           Example{Given: exampleGraph, Expr: "length(p)", Want: "1"},
			Eval:              unary(func(v types.Value) types.Value { return types.Int(int64(len(v.Path().Rels))) }),
		},
		{
			FunctionSignature: signature("nodes", types.ListOf(types.NodeType), input(types.PathType)),
			Category:          categoryList,
			Doc:               "The nodes of a path, in order.",
			Example:           Example{Given: exampleGraph, Expr: "[n IN nodes(p) | n.name]", Want: "['Oslo', 'Kiel']"},
			Eval:              unary(func(v types.Value) types.Value { return types.EntityList(v.Path().Nodes) }),
		},
		{
			FunctionSignature: signature("relationships", types.ListOf(types.RelType), input(types.PathType)),
			Category:          categoryList,
			Doc:               "The relationships of a path, in order.",
			Example:           Example{Given: exampleGraph, Expr: "relationships(p)[0].hours", Want: "20"},
			Eval:              unary(func(v types.Value) types.Value { return types.EntityList(v.Path().Rels) }),
		},
	}
}

// Ends returns the nodes that a relationship joins.
func (c *Context) Ends(rel types.Value) (start, end types.Value) {
	if e := rel.Virtual(); e != nil {
		return e.Start, e.End
	}
	from, to, _ := c.Graph.RelEnds(rel.RelID())
	return types.Node(from), types.Node(to)
}

func evalDatabaseName(ctx *Context, args []types.Value) (types.Value, error) {
	if _, _, ok := ParseElementID(ctx.DatabaseID, args[0].Str()); !ok {
		return types.Null, types.Errorf(types.ArgumentError, "InvalidArgumentValue", "%s is not an element id of this database", args[0].Brief())
	}
	return types.String(ctx.DatabaseName), nil
}

func evalLabels(ctx *Context, args []types.Value) (types.Value, error) {
	if e := args[0].Virtual(); e != nil {
		return types.StringList(e.Labels), nil
	}
	labels := ctx.Graph.LabelNames(args[0].NodeID())
	if labels.Len() == 0 {
		return labels, ctx.CheckExists(args[0])
	}
	return labels, nil
}

func evalType(ctx *Context, args []types.Value) (types.Value, error) {
	if e := args[0].Virtual(); e != nil {
		return types.String(e.Type), nil
	}
	return types.String(ctx.Graph.Names().TypeName(args[0].RelType())), nil
}

func evalKeys(ctx *Context, args []types.Value) (types.Value, error) {
	if args[0].Kind() == types.KindNode && args[0].Virtual() == nil { // no value need be decoded
		keys := make([]types.Value, 0, 8)
		for id := range ctx.props(args[0]).Keys() {
			keys = append(keys, types.String(ctx.Graph.Names().KeyName(id)))
		}
		slices.SortFunc(keys, func(a, b types.Value) int { return strings.Compare(a.Str(), b.Str()) })
		return types.List(keys), nil
	}
	m, err := ctx.Properties(args[0])
	if err != nil {
		return types.Null, err
	}
	return types.StringList(m.Map().Keys), nil
}
