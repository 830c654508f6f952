package apoc

import (
	"sync/atomic"

	"github.com/google/uuid"

	"graphd/internal/types"
)

// virtualIDs counts the virtual entities that have been made, so that no two are equal.
var virtualIDs atomic.Int64

// nextVirtualID starts far below the ids that db.schema.visualization gives.
func nextVirtualID() int64 { return -(1<<32 + virtualIDs.Add(1)) }

var virtualNodeArgs = params{textsArg("labels"), optionalMap("props")}

func virtualFunctions() []function {
	all := []function{
		onGraph("create.vNode", virtualNodeArgs, types.NodeType, "A virtual node: one that is in no graph.", "(['Port'], {name: 'Hull'}).name", "'Hull'",
			func(c *call, args []value) value { return c.virtualNode(c.texts(args[0]), args[1]) }),
		onGraph("create.vRelationship", relArgs, types.RelType, "A virtual relationship.", "(b, 'BACK', {hours: 21}, a).hours", "21", virtualRelOf),
		onGraph("create.virtual.fromNode", params{nodeArg("node"), textsArg("propertyNames")}, types.NodeType,
			"A virtual copy of a node, with some of its properties.", "(a, ['name']).name", "'Oslo'",
			func(c *call, args []value) value { return c.virtualNode(c.labelsOf(args[0]), anyProperties(c, args)) }),
	}
	for i := range all {
		all[i].volatile, all[i].nullable = true, "labels props"
	}
	return all
}

func virtualProcedures() []procedure {
	return []procedure{
		{
			name: "create.vNode", args: virtualNodeArgs, columns: nodeColumn, doc: "A virtual node.",
			call: func(p *proc, args []value) { p.yield(p.virtualNode(p.texts(args[0]), args[1])) },
		},
		{
			name: "create.vNodes", args: params{textsArg("labels"), param("props", mapsType)}, columns: nodeColumn, doc: "A virtual node for each map.",
			call: func(p *proc, args []value) {
				labels := p.texts(args[0])
				for _, props := range p.items(args[1]) {
					p.yield(p.virtualNode(labels, props))
				}
			},
		},
		{
			name: "create.vRelationship", args: relArgs, columns: relColumn, doc: "A virtual relationship.",
			call: func(p *proc, args []value) {
				if !args[0].IsNull() && !args[1].IsNull() && !args[3].IsNull() {
					p.yield(virtualRelOf(p.call, args))
				}
			},
		},
		{
			name: "create.virtualPath", columns: params{nodeArg("from"), relColumn[0], nodeArg("to")}, doc: "Two virtual nodes and a relationship.",
			args: params{textsArg("labelsN"), mapArg("n"), textArg("arelType"), mapArg("props"), textsArg("labelsM"), mapArg("m")},
			call: func(p *proc, args []value) {
				from, to := p.virtualNode(p.texts(args[0]), args[1]), p.virtualNode(p.texts(args[4]), args[5])
				p.yield(from, p.virtualRel(from, textOf(args[2]), args[3], to), to)
			},
		},
		{name: "create.clonePathToVirtual", args: pathColumn, columns: pathColumn, call: clonePaths, doc: "A virtual copy of a path."},
		{
			name: "create.clonePathsToVirtual", args: params{param("paths", pathsType)}, columns: pathColumn, call: clonePaths,
			doc: "Virtual copies of paths, which share what those share.",
		},
		{
			name: "create.uuids", args: params{intArg("count")}, columns: params{intArg("row"), textArg("uuid")}, doc: "So many random UUIDs.",
			call: func(p *proc, args []value) {
				for row := range coalesce(args[0], types.Int(0)).Int() {
					p.yield(types.Int(row), types.String(uuid.NewString()))
				}
			},
		},
	}
}

// virtualProps refuses entities, since those within entities would nest beyond the reach of types.MaxDepth.
func (c *call) virtualProps(props value) *types.Map {
	inner := c.newSubgraph()
	if inner.gather(props, false); len(inner.nodes.values)+len(inner.rels.values) > 0 {
		refuse("a property cannot hold a node, a relationship or a path")
	}
	return entries(props)
}

func (c *call) virtualNode(labels []string, props value) value {
	c.hold(2 * entrySize)
	return types.VirtualNode(&types.Virtual{ID: nextVirtualID(), Labels: labels, Props: c.virtualProps(props)})
}

func (c *call) virtualRel(from value, relType string, props, to value) value {
	c.hold(2 * entrySize)
	return types.VirtualRel(&types.Virtual{ID: nextVirtualID(), Type: relType, Start: from, End: to, Props: c.virtualProps(props)})
}

func virtualRelOf(c *call, args []value) value {
	return c.virtualRel(args[0], args[1].Str(), args[2], args[3])
}

func clonePaths(p *proc, args []value) {
	originals := p.tallyOf(nil)
	copies := map[int]value{}
	var copyOf func(entity value) value
	copyOf = func(entity value) value {
		if originals.add(entity) > 1 {
			return copies[originals.find(entity)]
		}
		at := originals.find(entity)
		if entity.Kind() == types.KindNode {
			copies[at] = p.virtualNode(p.labelsOf(entity), p.properties(entity))
		} else {
			start, end := p.Ends(entity)
			copies[at] = p.virtualRel(copyOf(start), p.typeOf(entity), p.properties(entity), copyOf(end))
		}
		return copies[at]
	}
	paths := args[0]
	if paths.Kind() == types.KindPath {
		paths = tuple(paths)
	}
	for _, path := range p.withoutNulls(paths) {
		p.yield(p.follow(copyOf(path.Path().Nodes[0]), listOf(p.call, path.Path().Rels, copyOf).Items()))
	}
}
