package apoc

import (
	"graphd/internal/storage"
	"graphd/internal/types"
)

func nodesProcedures() []procedure {
	nodes, options := param("nodes", nodesType), optionalMap("config")
	getting := func(kind types.Kind) body {
		return func(p *proc, args []value) { p.yieldEach(p.resolve(kind, args[0])) }
	}
	return []procedure{
		{name: "nodes.get", args: params{anyArg("nodes")}, columns: nodeColumn, call: getting(types.KindNode), doc: "The nodes with some ids."},
		{name: "nodes.rels", args: params{anyArg("rels")}, columns: relColumn, call: getting(types.KindRel), doc: "The relationships with some ids."},
		{
			name: "nodes.link", args: params{nodes, textArg("type"), options}, writes: true, call: linkNodes,
			doc: "Joins each node to the next. With the option `avoidDuplicates`, only where they are not joined so yet.",
		},
		{
			name: "nodes.delete", args: params{anyArg("nodes"), intArg("batchSize")}, columns: params{intArg("value")}, writes: true, call: deleteNodes,
			doc: "Deletes nodes with their relationships, in batches, and yields their number.",
		},
		{
			name: "nodes.cycles", args: params{nodes, options}, columns: pathColumn, call: cycles,
			doc: "For each node and each node that it points to, one shortest way back. Options: `relTypes`, `maxDepth`.",
		},
	}
}

func linkNodes(p *proc, args []value) {
	nodes, relType, once := p.resolve(types.KindNode, args[0]), textOf(args[1]), p.config(args[2]).flag("avoidDuplicates", false)
	for i := 1; i < len(nodes); i++ {
		from, to := nodes[i-1], nodes[i]
		if once {
			p.lock(from)
		}
		if t := p.Graph.Names().Type(relType); !once || t == storage.NoType || p.between(from.NodeID(), hop{t, storage.Out}, to.NodeID()) == 0 {
			p.createRel(from, relType, types.Null, to)
		}
	}
}

func deleteNodes(p *proc, args []value) {
	nodes := p.distinct(p.resolve(types.KindNode, args[0]))
	if len(nodes) > 0 {
		p.inBatchesOf(args[1]).changeEach(types.KindNode, nodes, func(*call, value) bool { return true }, (*proc).delete)
	}
	p.yield(integer(len(nodes)))
}
