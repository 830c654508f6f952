package apoc

import (
	"slices"

	"graphd/internal/builtin/schema"
	"graphd/internal/types"
)

// renaming is what one of the procedures renames.
type renaming struct {
	kind   types.Kind
	ofKeys bool
	has    func(c *call, entity value, name string) bool
	change func(p *proc, entity value, old, name string)
}

func renameProcedures() []procedure {
	nodes, rels, options := optional(param("nodes", nodesType), emptyList), optional(param("rels", relsType), emptyList), optionalMap("config")
	declare := func(name, noun, what string, rest params, r renaming) procedure {
		return procedure{
			name: "refactor.rename." + name, args: append(params{textArg("old" + noun), textArg("new" + noun)}, rest...), writes: true, call: r.run,
			columns: slices.Concat(batchColumns, params{textsArg("constraints"), textsArg("indexes")}),
			doc:     "Renames " + what + ", or on all, in batches. It lists the constraints and indexes that still have the old name.",
		}
	}
	hasKey := func(c *call, entity value, key string) bool {
		return c.packedProps(entity).Has(c.Graph.Names().Key(key))
	}
	moveKey := func(p *proc, entity value, old, key string) {
		changes := fields{old: types.Null}
		changes[key] = got(p.Property(entity, old))
		p.setProperties(entity, types.MapOf(changes))
	}
	return []procedure{
		declare("label", "Label", "a label on the given nodes", params{nodes}, renaming{kind: types.KindNode, has: (*call).hasToken,
			change: func(p *proc, node value, old, label string) { p.relabel(node, []string{old}, []string{label}) }}),
		declare("type", "Type", "a type on the given relationships", params{rels, options}, renaming{kind: types.KindRel, has: (*call).hasToken,
			change: func(p *proc, rel value, _, name string) {
				start, end := p.Ends(rel)
				p.remake(rel, start, name, end)
			}}),
		declare("nodeProperty", "Name", "a key on the given nodes", params{nodes, options}, renaming{types.KindNode, true, hasKey, moveKey}),
		declare("typeProperty", "Name", "a key on the given relationships", params{rels, options}, renaming{types.KindRel, true, hasKey, moveKey}),
		{
			name: "refactor.categorize", writes: true, call: categorize,
			args: params{
				textArg("sourceKey"), textArg("type"), boolArg("outgoing"), textArg("label"), textArg("targetKey"), textsArg("copiedKeys"), intArg("batchSize"),
			},
			doc: "Moves a property of all nodes to one node for each value, in batches, and links them to it. That label and key must be unique.",
		},
	}
}

func (r renaming) run(p *proc, args []value) {
	old, name := textOf(args[0]), textOf(args[1])
	checkName(name)
	b := p.newBatching(p.config(append(args[3:len(args):len(args)], types.Null)[0]), 100000)
	b.changeEach(r.kind, p.distinct(p.resolve(r.kind, args[2])),
		func(c *call, entity value) bool { return r.has(c, entity, old) },
		func(inner *proc, entity value) { r.change(inner, entity, old, name) })
	var constraints, indexes []string
	mentions := func(t schema.Target) bool {
		return t.OnRels == (r.kind == types.KindRel) && (r.ofKeys && slices.Contains(t.Keys, old) || !r.ofKeys && slices.Contains(t.Tokens, old))
	}
	for _, c := range schema.Constraints(p.Graph) {
		if mentions(c.Target) {
			constraints = append(constraints, describeConstraint(p.Graph, c))
		}
	}
	for _, ix := range schema.Indexes(p.Graph) {
		if mentions(ix.Target) {
			indexes = append(indexes, describeIndex(ix))
		}
	}
	b.report(types.StringList(constraints), types.StringList(indexes))
}

// changeEach changes those of the given entities, or else of all, that are wanted. Others may have
// written since the call began, so each batch looks again once it has the lock.
func (b *batching) changeEach(kind types.Kind, given []value, wanted func(*call, value) bool, change func(inner *proc, entity value)) {
	b.act = func(inner *proc, entities []value, _ int64) {
		for _, entity := range entities {
			if inner.CheckExists(entity) != nil {
				continue
			}
			if inner.lock(entity); wanted(inner.call, entity) {
				change(inner, entity)
			}
		}
	}
	b.runOver(func(take func(value)) {
		source := slices.Values(given)
		if len(given) == 0 && kind == types.KindNode {
			source = b.allNodes()
		} else if len(given) == 0 {
			source = b.allRels()
		}
		for entity := range source {
			if wanted(b.call, entity) {
				take(entity)
			}
		}
	})
}

// inBatchesOf returns a batching for a procedure that has no report, and so ends at the first failure.
func (p *proc) inBatchesOf(size value) *batching {
	b := p.newBatching(p.config(types.MapOf(fields{"batchSize": size})), 10000)
	b.strict = true
	return b
}

func categorize(p *proc, args []value) {
	key, relType, label, targetKey, copied := textOf(args[0]), textOf(args[1]), args[3], textOf(args[4]), p.textSet(args[5])
	if !slices.ContainsFunc(schema.Constraints(p.Graph), func(c *schema.Constraint) bool {
		return c.IndexName() != "" && covers(c.Target, false, textOf(label), []string{targetKey})
	}) {
		refuse("this needs a uniqueness constraint on the label %s and the key %s", label.Brief(), args[4].Brief())
	}
	p.inBatchesOf(args[6]).changeEach(types.KindNode, nil,
		func(c *call, node value) bool { return !got(c.Property(node, key)).IsNull() },
		func(inner *proc, node value) {
			props := inner.properties(node)
			category := mergeNode(inner, []value{tuple(label), types.MapOf(fields{targetKey: entry(props, key)}), emptyMap, emptyMap})[0]
			if args[2].IsTrue() {
				inner.createRel(node, relType, types.Null, category)
			} else {
				inner.createRel(category, relType, types.Null, node)
			}
			inner.setProperties(category, inner.filterMap(props, func(name string, _ value) bool { return copied[name] }))
			moved := inner.filterMap(props, func(name string, _ value) bool { return copied[name] || name == key })
			inner.setProperties(node, inner.mapValues(moved, func(value) value { return types.Null }))
		})
}
