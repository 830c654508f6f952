package apoc

import (
	"graphd/internal/builtin/procedures"
	"graphd/internal/storage"
	"graphd/internal/types"
)

var pathColumn = params{param("path", types.PathType)}

func pathProcedures() []procedure {
	configured := params{anyArg("startNode"), mapArg("config")}
	expandConfig := expanding(false, (*branch).path)
	return []procedure{
		{
			name: "path.expandConfig", args: configured, columns: pathColumn, call: expandConfig,
			doc: "The paths from the start nodes that the [options](#path-options) allow.",
		},
		{
			name: "path.expand", columns: pathColumn,
			args: params{anyArg("startNode"), textArg("relFilter"), textArg("labelFilter"), intArg("minDepth"), intArg("maxDepth")},
			doc:  "`apoc.path.expandConfig` with four of its options.",
			call: func(ctx *procedures.Context, args []value, yield procedures.Yield) error {
				options := map[string]value{"relationshipFilter": args[1], "labelFilter": args[2], "minLevel": args[3], "maxLevel": args[4]}
				return expandConfig(ctx, []value{args[0], types.MapOf(options)}, yield)
			},
		},
		{
			name: "path.spanningTree", args: configured, columns: pathColumn, call: expanding(true, (*branch).path),
			doc: "One path to each node that can be reached.",
		},
		{
			name: "path.subgraphNodes", args: configured, columns: nodeColumn,
			call: expanding(true, func(b *branch) value { return types.Node(b.node) }),
			doc:  "Each node that can be reached.",
		},
		{
			name: "path.subgraphAll", args: configured, columns: subgraphColumns, call: subgraphAll,
			doc: "The nodes that can be reached, and all relationships between them, whatever their type.",
		},
	}
}

func expanding(subgraph bool, result func(*branch) value) procedureCall {
	return func(ctx *procedures.Context, args []value, yield procedures.Yield) error {
		starts, err := resolve(ctx.Context, types.KindNode, args[0])
		if err != nil {
			return err
		}
		e, err := newExpander(ctx.Context, args[1], subgraph)
		if err != nil {
			return err
		}
		row := make([]value, 1)
		err = e.walk(starts, func(b *branch) error {
			row[0] = result(b)
			return yield(row)
		})
		if err == nil && e.found == 0 && e.optional {
			return yield([]value{types.Null})
		}
		return err
	}
}

func subgraphAll(ctx *procedures.Context, args []value, yield procedures.Yield) error {
	var nodes, rels []value
	inside := map[types.NodeID]bool{}
	collect := expanding(true, func(b *branch) value { return types.Node(b.node) })
	err := collect(ctx, args, func(row []value) error {
		if node := row[0]; !node.IsNull() {
			nodes, inside[node.NodeID()] = append(nodes, node), true
		}
		return ctx.ReserveItems(len(nodes))
	})
	outgoing := relFilter{anyType: [2]bool{storage.Out: true}}
	for i := 0; i < len(nodes) && err == nil; i++ {
		for edge, t := range outgoing.steps(ctx.Graph, nodes[i].NodeID()) {
			if inside[edge.Node] {
				rels = append(rels, types.Rel(edge.Rel, t))
			}
		}
		err = ctx.ReserveItems(len(rels))
	}
	if err != nil {
		return err
	}
	return yield([]value{types.List(nodes), types.List(rels)})
}
