package apoc

import (
	"slices"

	"graphd/internal/builtin/schema"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// outcomes holds the rows of a refactoring back until it has made all its writes.
type outcomes struct {
	*proc
	rows []value
}

func (o *outcomes) done(input, output value) {
	o.rows = append(o.rows, o.keep(tuple(types.Int(input.EntityID()), output, types.Null)))
}

func (o *outcomes) failed(input value, reason string) {
	o.rows = append(o.rows, o.keep(tuple(types.Int(input.EntityID()), types.Null, types.String(reason))))
}

// refactoring declares a procedure that yields, for each input, its id and what became of it.
func refactoring(name string, args params, output types.Type, doc string, work func(o *outcomes, args []value)) procedure {
	return procedure{
		name: "refactor." + name, args: args, columns: params{intArg("input"), param("output", output), textArg("error")}, writes: true, doc: doc,
		call: func(p *proc, args []value) {
			o := outcomes{proc: p}
			work(&o, args)
			for _, row := range o.rows {
				p.yield(row.Items()...)
			}
		},
	}
}

// relShape is what a relationship is made with, apart from its properties.
type relShape struct {
	start, end value
	relType    string
}

func refactorProcedures() []procedure {
	remaking := func(name string, extra params, doc string, change func(s *relShape, with []value)) procedure {
		return refactoring(name, append(params{relArg("rel")}, extra...), types.RelType, doc, func(o *outcomes, args []value) {
			if slices.ContainsFunc(args, value.IsNull) {
				return
			}
			rel := o.stored(types.KindRel, args[0])
			s := relShape{relType: o.typeOf(rel)}
			s.start, s.end = o.Ends(rel)
			change(&s, args[1:])
			if err := schema.CheckName(s.relType); err != nil {
				o.failed(rel, err.Error())
			} else {
				o.done(rel, o.remake(rel, s.start, s.relType, s.end))
			}
		})
	}
	return slices.Concat(foldingProcedures(), cloneProcedures(), renameProcedures(), []procedure{
		remaking("setType", params{textArg("newType")}, "Makes a relationship anew, with another type.", func(s *relShape, with []value) { s.relType = with[0].Str() }),
		remaking("from", params{nodeArg("newNode")}, "Makes a relationship anew, with another start.", func(s *relShape, with []value) { s.start = with[0] }),
		remaking("to", params{nodeArg("endNode")}, "Makes a relationship anew, with another end.", func(s *relShape, with []value) { s.end = with[0] }),
		remaking("invert", nil, "Makes a relationship anew, the other way round.", func(s *relShape, _ []value) { s.start, s.end = s.end, s.start }),
		refactoring("extractNode", params{anyArg("rels"), textsArg("labels"), textArg("outType"), textArg("inType")}, types.NodeType,
			"Puts a node with its properties, and two relationships, in place of each relationship.", extractNodes),
		refactoring("collapseNode", params{anyArg("nodes"), textArg("relType")}, types.RelType,
			"The reverse of `apoc.refactor.extractNode`, for nodes with one relationship each way.", collapseNodes),
		{
			name: "refactor.deleteAndReconnect", args: params{pathArg("path"), param("nodes", nodesType), optionalMap("config")},
			columns: subgraphColumns, writes: true, call: deleteAndReconnect,
			doc: "Deletes nodes of a path, and joins their neighbours on it. Options: `relationshipSelectionStrategy` " +
				"(`incoming`, `outgoing`, `merge`), `properties`.",
		},
		{
			name: "refactor.normalizeAsBoolean", args: params{anyArg("entity"), textArg("propertyKey"), listArg("trueValues"), listArg("falseValues")},
			writes: true, call: normalizeAsBoolean, doc: "Makes a property true or false if it is among those values, and else removes it.",
		},
	})
}

func extractNodes(o *outcomes, args []value) {
	labels := o.texts(args[1])
	for _, rel := range o.distinct(o.resolve(types.KindRel, args[0])) {
		start, end := o.Ends(rel)
		node := o.createNode(labels, o.properties(rel))
		o.createRel(node, textOf(args[2]), types.Null, end)
		o.createRel(start, textOf(args[3]), types.Null, node)
		o.delete(rel)
		o.done(rel, node)
	}
}

func collapseNodes(o *outcomes, args []value) {
	for _, node := range o.distinct(o.resolve(types.KindNode, args[0])) {
		o.lock(node)
		rels := o.incident(node)
		if o.Graph.TotalDegree(node.NodeID(), storage.Out) != 1 || o.Graph.TotalDegree(node.NodeID(), storage.In) != 1 || len(rels) != 2 {
			o.failed(node, "The node must have one incoming and one outgoing relationship.")
			continue
		}
		if o.linkOf(rels[0]).start == node.NodeID() {
			slices.Reverse(rels)
		}
		start, end := types.Node(o.linkOf(rels[0]).start), types.Node(o.linkOf(rels[1]).end)
		props := o.overlay(o.properties(rels[0]), o.properties(rels[1]), o.properties(node))
		o.delete(node)
		o.done(node, o.createRel(start, textOf(args[1]), props, end))
	}
}

func deleteAndReconnect(p *proc, args []value) {
	if args[0].IsNull() {
		return
	}
	options, doomed, path := p.config(args[2]), p.tallyOf(p.resolve(types.KindNode, args[1])), args[0].Path()
	policy, strategy := p.propertyPolicy(options), options.choice("relationshipSelectionStrategy", "incoming", "outgoing", "merge")
	var nodes, rels, bridge []value // bridge holds the relationships since the last node that stays
	for i, node := range path.Nodes {
		if i > 0 && len(nodes) > 0 {
			bridge = append(bridge, p.stored(types.KindRel, path.Rels[i-1]))
		}
		if doomed.has(node) {
			continue
		}
		if len(bridge) > 0 {
			rels = append(rels, policy.reconnect(lastOf(nodes), bridge, node, strategy))
		}
		nodes, bridge = append(nodes, p.keep(node)), nil
	}
	for _, node := range doomed.values {
		p.delete(node)
	}
	p.yield(types.List(nodes), types.List(rels))
}

// reconnect returns the one relationship that stands for a stretch of a path, and points as its first does.
func (p propertyPolicy) reconnect(from value, stretch []value, to value, strategy string) value {
	if len(stretch) == 1 {
		return stretch[0]
	}
	if p.linkOf(stretch[0]).start != from.NodeID() {
		from, to = to, from
		slices.Reverse(stretch)
	}
	switch strategy {
	case "incoming":
		stretch = stretch[:1]
	case "outgoing":
		stretch = stretch[len(stretch)-1:]
	}
	name := builder{c: p.call}
	for i, rel := range stretch {
		name.separate(i, "_")
		name.add(p.typeOf(rel))
	}
	joined := p.remake(stretch[0], from, name.String(), to)
	for _, rel := range stretch[1:] {
		p.foldRel(joined, rel)
	}
	return joined
}

func normalizeAsBoolean(p *proc, args []value) {
	if !isEntity(args[0]) {
		return
	}
	p.lock(p.stored(args[0].Kind(), args[0]))
	old, normal := anyProperty(p.call, args), types.Null
	if isTrue, isFalse := p.indexOf(args[2], old) >= 0, p.indexOf(args[3], old) >= 0; isTrue != isFalse {
		normal = types.Bool(isTrue)
	}
	p.setProperty(args[0], textOf(args[1]), normal)
}
