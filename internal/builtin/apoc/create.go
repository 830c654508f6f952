package apoc

import (
	"slices"

	"graphd/internal/types"
)

var (
	nodeColumn = params{nodeArg("node")}
	relColumn  = params{relArg("rel")}
	relArgs    = params{nodeArg("from"), textArg("relType"), mapArg("props"), nodeArg("to")}
)

func createProcedures() []procedure {
	relabelling := func(name, doc string, change func(p *proc, node value, labels []string)) procedure {
		return procedure{
			name: "create." + name, args: params{anyArg("nodes"), textsArg("labels")}, columns: nodeColumn, writes: true, doc: doc,
			call: func(p *proc, args []value) {
				labels := p.texts(args[1])
				p.update(types.KindNode, args[0], func(node value) { change(p, node, labels) })
			},
		}
	}
	return slices.Concat([]procedure{
		{
			name: "create.node", args: params{textsArg("labels"), mapArg("props")}, columns: nodeColumn, writes: true, doc: "Creates a node.",
			call: func(p *proc, args []value) { p.yield(p.createNode(p.texts(args[0]), args[1])) },
		},
		{
			name: "create.nodes", args: params{textsArg("labels"), param("props", mapsType)}, columns: nodeColumn, writes: true,
			doc: "Creates a node for each map.",
			call: func(p *proc, args []value) {
				labels := p.texts(args[0])
				p.yieldEach(listOf(p.call, p.items(args[1]), func(props value) value { return p.createNode(labels, props) }).Items())
			},
		},
		{
			name: "create.relationship", args: relArgs, columns: relColumn, writes: true, doc: "Creates a relationship.",
			call: func(p *proc, args []value) { p.yield(p.createRel(args[0], textOf(args[1]), args[2], args[3])) },
		},
		relabelling("addLabels", "Adds labels to nodes.", func(p *proc, node value, labels []string) { p.relabel(node, nil, labels) }),
		relabelling("removeLabels", "Removes labels from nodes.", func(p *proc, node value, labels []string) { p.relabel(node, labels, nil) }),
		relabelling("setLabels", "Replaces the labels of nodes.", func(p *proc, node value, labels []string) {
			p.relabel(node, filter(p.call, p.labelsOf(node), func(label string) bool { return !slices.Contains(labels, label) }), labels)
		}),
	},
		propertyProcedures(types.KindNode, "", "nodes", nodeColumn),
		propertyProcedures(types.KindRel, "Rel", "relationships", relColumn), lockProcedures())
}

func propertyProcedures(kind types.Kind, infix, noun string, columns params) []procedure {
	setting := func(name, doc string, args params, toMap eval) procedure {
		return procedure{
			name: name, args: append(params{anyArg(columns[0].Name + "s")}, args...), columns: columns, writes: true, doc: doc + noun + ".",
			call: func(p *proc, args []value) {
				m := toMap(p.call, args[1:])
				p.update(kind, args[0], func(entity value) { p.setProperties(entity, m) })
			},
		}
	}
	return []procedure{
		setting("create.set"+infix+"Property", "Sets a property of ", params{textArg("key"), anyArg("value")}, func(c *call, args []value) value {
			if args[0].IsNull() && !args[1].IsNull() {
				refuse("the key must not be null")
			}
			return c.zipMap(args[:1], args[1:])
		}),
		setting("create.set"+infix+"Properties", "Sets properties of ", params{textsArg("keys"), listArg("values")}, fromLists),
		setting("create.remove"+infix+"Properties", "Removes properties from ", params{textsArg("keys")}, func(c *call, args []value) value {
			keys := c.items(args[0])
			return c.zipMap(keys, make([]value, len(keys)))
		}),
	}
}

// update changes all the entities that an argument names, and then yields them, so
// that a LIMIT cannot cut the change short.
func (p *proc) update(kind types.Kind, named value, change func(entity value)) {
	targets := p.resolve(kind, named)
	for _, target := range targets {
		change(target)
	}
	p.yieldEach(targets)
}

func lockProcedures() []procedure {
	nodes, rels := param("nodes", nodesType), param("rels", relsType)
	lock := func(p *proc, args []value) {
		for _, list := range args {
			for _, entity := range p.withoutNulls(list) {
				p.lock(p.stored(entity.Kind(), entity))
			}
		}
	}
	return []procedure{
		{name: "lock.nodes", args: params{nodes}, writes: true, call: lock, doc: "Takes the locks that changes to nodes would take."},
		{name: "lock.rels", args: params{rels}, writes: true, call: lock, doc: "The same for relationships."},
		{name: "lock.all", args: params{nodes, rels}, writes: true, call: lock, doc: "`apoc.lock.nodes` and `apoc.lock.rels`."},
	}
}
