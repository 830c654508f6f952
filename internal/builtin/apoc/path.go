package apoc

import (
	"slices"

	"graphd/internal/types"
)

var (
	pathColumn      = params{pathArg("path")}
	subgraphColumns = params{param("nodes", nodesType), param("relationships", relsType)}
)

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
			call: func(p *proc, args []value) {
				options := fields{"relationshipFilter": args[1], "labelFilter": args[2], "minLevel": args[3], "maxLevel": args[4]}
				expandConfig(p, []value{args[0], types.MapOf(options)})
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
			name: "path.subgraphAll", args: configured, columns: subgraphColumns,
			doc: "The nodes that can be reached, and all relationships between them, whatever their type.",
			call: func(p *proc, args []value) {
				var nodes []value
				p.newExpander(p.config(args[1]), true).walk(p.resolve(types.KindNode, args[0]), func(b *branch) {
					nodes = append(nodes, p.keep(types.Node(b.node)))
				})
				p.yield(types.List(nodes), types.List(p.cover(nodes)))
			},
		},
	}
}

func expanding(subgraph bool, result func(*branch) value) body {
	return func(p *proc, args []value) {
		e, row := p.newExpander(p.config(args[1]), subgraph), make([]value, 1)
		e.walk(p.resolve(types.KindNode, args[0]), func(b *branch) {
			row[0] = result(b)
			p.yield(row...)
		})
		if e.found == 0 && e.optional {
			p.yield(types.Null)
		}
	}
}

func pathFunctions() []function {
	return []function{
		onGraph("path.elements", pathColumn, types.ListType, "The nodes and relationships of a path in turn.", "(p)", "[a, r, b]",
			func(c *call, args []value) value { return c.asList(args[0]) }),
		onGraph("path.create", params{nodeArg("startNode"), optional(param("rels", relsType), emptyList)}, types.PathType,
			"The path from a node along relationships.", "(a, [r])", "p", func(c *call, args []value) value { return c.follow(args[0], c.withoutNulls(args[1])) }),
		onGraph("path.slice", params{pathColumn[0], optionalInt("offset", 0), optionalInt("length", -1)}, types.PathType,
			"So many relationships of a path from an index on, or with -1 all.", "(p, 0, 1)", "p", slicePath),
		onGraph("path.combine", params{pathArg("path1"), pathArg("path2")}, types.PathType,
			"Joins two paths that meet. If one is null, the other.", "(p, null)", "p", combinePaths).taking("path1 path2"),
	}
}

func (c *call) follow(start value, rels []value) value {
	nodes := []value{start}
	for _, rel := range rels {
		from, to := c.Ends(rel)
		if at := lastOf(nodes); types.Equivalent(to, at) {
			to = from
		} else if !types.Equivalent(from, at) {
			refuse("the relationship %d does not touch the node %d", rel.EntityID(), at.EntityID())
		}
		nodes = append(nodes, c.keep(to))
	}
	return types.PathValue(&types.Path{Nodes: nodes, Rels: rels})
}

func slicePath(c *call, args []value) value {
	p := args[0].Path()
	return c.follow(p.Nodes[clamp(args[1].Int(), len(p.Rels))], page(types.List(p.Rels), args[1].Int(), args[2].Int()).Items())
}

func combinePaths(c *call, args []value) value {
	if args[0].IsNull() || args[1].IsNull() {
		return coalesce(args[0], args[1])
	}
	first, second := args[0].Path(), args[1].Path()
	if !types.Equivalent(lastOf(first.Nodes), second.Nodes[0]) {
		refuse("the second path must start where the first ends")
	}
	must(c.ReserveItems(len(first.Rels) + len(second.Rels)))
	return c.follow(first.Nodes[0], slices.Concat(first.Rels, second.Rels))
}
