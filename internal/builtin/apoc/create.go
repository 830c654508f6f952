package apoc

import (
	"slices"

	"graphd/internal/builtin/procedures"
	"graphd/internal/storage"
	"graphd/internal/types"
)

var (
	nodeColumn = params{nodeArg("node")}
	relColumn  = params{relArg("rel")}
)

func createProcedures() []procedure {
	return slices.Concat([]procedure{
		{
			name: "create.node", args: params{textsArg("labels"), mapArg("props")}, columns: nodeColumn, writes: true,
			doc: "Creates a node.",
			call: func(ctx *procedures.Context, args []value, yield procedures.Yield) error {
				return createNodes(ctx, args[0], args[1:], yield)
			},
		},
		{
			name: "create.nodes", args: params{textsArg("labels"), param("props", mapsType)}, columns: nodeColumn, writes: true,
			doc: "Creates a node for each map.",
			call: func(ctx *procedures.Context, args []value, yield procedures.Yield) error {
				return createNodes(ctx, args[0], items(args[1]), yield)
			},
		},
		{
			name: "create.relationship", args: params{nodeArg("from"), textArg("relType"), mapArg("props"), nodeArg("to")},
			columns: relColumn, writes: true, doc: "Creates a relationship.", call: createRel,
		},
		{
			name: "create.addLabels", args: params{anyArg("nodes"), textsArg("labels")}, columns: nodeColumn, writes: true,
			doc: "Adds labels to nodes.", call: updating(types.KindNode, labelling(false)),
		},
		{
			name: "create.setLabels", args: params{anyArg("nodes"), textsArg("labels")}, columns: nodeColumn, writes: true,
			doc: "Replaces the labels of nodes.", call: updating(types.KindNode, labelling(true)),
		},
		{
			name: "create.removeLabels", args: params{anyArg("nodes"), textsArg("labels")}, columns: nodeColumn, writes: true,
			doc: "Removes labels from nodes.", call: updating(types.KindNode, removeLabels),
		},
	},
		propertyProcedures(types.KindNode, "", "nodes", nodeColumn),
		propertyProcedures(types.KindRel, "Rel", "relationships", relColumn))
}

func propertyProcedures(kind types.Kind, infix, noun string, columns params) []procedure {
	targets := anyArg(columns[0].Name + "s")
	setting := func(toMap func(args []value) (value, error)) procedureCall {
		return updating(kind, func(ctx *procedures.Context, args []value) (update, error) {
			m, err := toMap(args)
			if err != nil {
				return nil, err
			}
			props, err := internProps(ctx, m.Map())
			return func(entity value) error { return setProps(ctx.Tx, entity, props) }, err
		})
	}
	return []procedure{
		{
			name: "create.set" + infix + "Property", args: params{targets, textArg("key"), anyArg("value")}, columns: columns, writes: true,
			doc:  "Sets a property of " + noun + ".",
			call: setting(func(args []value) (value, error) { return zipMap(args[:1], args[1:]) }),
		},
		{
			name: "create.set" + infix + "Properties", args: params{targets, textsArg("keys"), listArg("values")}, columns: columns, writes: true,
			doc:  "Sets properties of " + noun + ".",
			call: setting(func(args []value) (value, error) { return zipMap(items(args[0]), items(args[1])) }),
		},
		{
			name: "create.remove" + infix + "Properties", args: params{targets, textsArg("keys")}, columns: columns, writes: true,
			doc: "Removes properties from " + noun + ".",
			call: setting(func(args []value) (value, error) {
				keys := items(args[0])
				return zipMap(keys, make([]value, len(keys)))
			}),
		},
	}
}

// zipMap pairs keys with values. Of two equal keys the last wins.
func zipMap(keys, values []value) (value, error) {
	if len(keys) != len(values) {
		return types.Null, refuse("there are %d keys but %d values", len(keys), len(values))
	}
	m := make(map[string]value, len(keys))
	for i, key := range keys {
		if key.Kind() != types.KindString {
			return types.Null, refuse("a key must be a string, but it was %s", key.Brief())
		}
		m[key.Str()] = values[i]
	}
	return types.MapOf(m), nil
}

func createNodes(ctx *procedures.Context, labels value, maps []value, yield procedures.Yield) error {
	ids, err := internLabels(ctx, labels)
	if err != nil {
		return err
	}
	nodes := make([]value, len(maps))
	for i, m := range maps {
		props, err := internProps(ctx, entries(m))
		if err != nil {
			return err
		}
		id, err := ctx.Tx.CreateNode(ids, props)
		if err != nil {
			return err
		}
		nodes[i] = types.Node(id)
	}
	return yieldEach(nodes, yield)
}

func createRel(ctx *procedures.Context, args []value, yield procedures.Yield) error {
	from, to := args[0], args[3]
	if err := storedNodes(ctx, from, to); err != nil {
		return err
	}
	t, err := internType(ctx, args[1])
	if err != nil {
		return err
	}
	props, err := internProps(ctx, entries(args[2]))
	if err != nil {
		return err
	}
	id, err := ctx.Tx.CreateRel(from.NodeID(), to.NodeID(), t, props)
	if err != nil {
		return err
	}
	return yield([]value{types.Rel(id, t)})
}

func storedNodes(ctx *procedures.Context, nodes ...value) error {
	for _, node := range nodes {
		if err := stored(ctx.Context, types.KindNode, node); err != nil {
			return err
		}
	}
	return nil
}

type (
	procedureCall = func(*procedures.Context, []value, procedures.Yield) error
	// update changes one entity; an updater makes one from the arguments after the first.
	update  func(entity value) error
	updater func(*procedures.Context, []value) (update, error)
)

// updating changes all the entities that the first argument names, and then yields
// them, so that a LIMIT cannot cut the change short.
func updating(kind types.Kind, prepare updater) procedureCall {
	return func(ctx *procedures.Context, args []value, yield procedures.Yield) error {
		targets, err := resolve(ctx.Context, kind, args[0])
		if err != nil || len(targets) == 0 {
			return err
		}
		change, err := prepare(ctx, args[1:])
		for i := 0; i < len(targets) && err == nil; i++ {
			err = change(targets[i])
		}
		if err != nil {
			return err
		}
		return yieldEach(targets, yield)
	}
}

func labelling(replace bool) updater {
	return func(ctx *procedures.Context, args []value) (update, error) {
		labels, err := internLabels(ctx, args[0])
		return func(node value) error {
			var unwanted []types.LabelID
			if replace {
				unwanted = slices.DeleteFunc(slices.Clone(ctx.Graph.NodeLabels(node.NodeID())),
					func(l types.LabelID) bool { return slices.Contains(labels, l) })
			}
			return relabel(ctx.Tx, node.NodeID(), unwanted, labels)
		}, err
	}
}

func removeLabels(ctx *procedures.Context, args []value) (update, error) {
	names, err := texts(args[0])
	var labels []types.LabelID
	for _, name := range names {
		labels = append(labels, ctx.Graph.Names().Label(name))
	}
	return func(node value) error { return relabel(ctx.Tx, node.NodeID(), labels, nil) }, err
}

func relabel(tx *storage.Tx, node types.NodeID, remove, add []types.LabelID) error {
	err := tx.LockNode(node)
	for i := 0; i < len(remove) && err == nil; i++ {
		err = tx.RemoveLabel(node, remove[i])
	}
	for i := 0; i < len(add) && err == nil; i++ {
		err = tx.AddLabel(node, add[i])
	}
	return err
}
