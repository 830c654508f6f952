package apoc

import (
	"graphd/internal/builtin/procedures"
	"graphd/internal/builtin/schema"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// intern returns the id of a name that is about to be stored.
func intern[ID ~uint32](p *proc, name string, find, add func(string) ID) ID {
	if id := find(name); id != ^ID(0) {
		return id
	}
	checkName(name)
	must(p.outer.Host.AllowName(name))
	p.hold(entrySize + len(name))
	return add(name)
}

func checkName(name string) {
	if err := schema.CheckName(name); err != nil {
		refuse("%v", err)
	}
}

func (p *proc) internLabels(names []string) []types.LabelID {
	ids := make([]types.LabelID, len(names))
	for i, name := range names {
		p.step()
		ids[i] = intern(p, name, p.Graph.Names().Label, p.Graph.Names().InternLabel)
	}
	return ids
}

// internProps returns a map as properties to write. Removing a key does not intern it.
func (p *proc) internProps(m value) (props []storage.Prop) {
	names := p.Graph.Names()
	p.reserve(len(entries(m).Keys) * entrySize)
	for name, v := range allEntries(entries(m)) {
		key := names.Key(name)
		if p.step(); !v.IsNull() {
			key = intern(p, name, names.Key, names.InternKey)
		}
		if key != storage.NoKey {
			props = append(props, storage.Prop{Key: key, Value: v})
		}
	}
	return props
}

func (p *proc) createNode(labels []string, props value) value {
	return types.Node(got(p.outer.Tx.CreateNode(p.internLabels(labels), p.internProps(props))))
}

func (p *proc) createRel(from value, relType string, props, to value) value {
	start, end := p.nodeID(from), p.nodeID(to)
	t := intern(p, relType, p.Graph.Names().Type, p.Graph.Names().InternType)
	return types.Rel(got(p.outer.Tx.CreateRel(start, end, t, p.internProps(props))), t)
}

// setProperties removes those that are null.
func (p *proc) setProperties(entity, m value) {
	if p.step(); entity.Kind() == types.KindNode {
		must(p.outer.Tx.SetNodeProps(entity.NodeID(), p.internProps(m), false))
	} else {
		must(p.outer.Tx.SetRelProps(entity.RelID(), p.internProps(m), false))
	}
}

func (p *proc) setProperty(entity value, key string, v value) {
	p.setProperties(entity, types.MapOf(fields{key: v}))
}

func (p *proc) relabel(node value, remove, add []string) {
	p.lock(node)
	for _, name := range remove {
		p.step()
		must(p.outer.Tx.RemoveLabel(node.NodeID(), p.Graph.Names().Label(name)))
	}
	for _, label := range p.internLabels(add) {
		p.step()
		must(p.outer.Tx.AddLabel(node.NodeID(), label))
	}
}

// lock comes before a read that a write depends on.
func (p *proc) lock(entity value) {
	if p.step(); entity.Kind() == types.KindNode {
		must(p.outer.Tx.LockNode(entity.NodeID()))
	} else {
		must(p.outer.Tx.LockRel(entity.RelID()))
	}
}

// delete takes a node's relationships with it.
func (p *proc) delete(entity value) {
	if p.step(); entity.Kind() == types.KindNode {
		must(p.outer.Tx.DeleteNode(entity.NodeID(), true))
	} else {
		must(p.outer.Tx.DeleteRel(entity.RelID()))
	}
}

// remake replaces a relationship with one that has its properties. The old one goes
// first, so that the two never hold one unique key together.
func (p *proc) remake(rel, from value, relType string, to value) value {
	props := p.properties(rel)
	p.delete(rel)
	return p.createRel(from, relType, props, to)
}

// batch runs work, perhaps several times, in a transaction of its own, and commits it.
type batch func(work func(inner *proc)) (storage.Counters, error)

// inBatches lets work commit transactions of its own; see procedures.Nester.
func (p *proc) inBatches(work func(batch)) {
	shielded(func(protect func(func()) error) error {
		return p.outer.Host.InBatches(p.outer, func(commit procedures.Batch) error {
			return protect(func() {
				work(func(body func(*proc)) (storage.Counters, error) {
					return commit(func(ctx *procedures.Context) error {
						inner := &proc{call: &call{Context: ctx.Context}, outer: ctx}
						defer inner.releaseTo(0)
						if ended := try(func() { body(inner) }); ended != nil {
							return ended.err
						}
						return nil
					})
				})
			})
		})
	})
}

// counterFields returns what a statement has written, without the schema's counts.
func counterFields(c storage.Counters) map[string]int64 {
	return map[string]int64{
		"nodesCreated": c.NodesCreated, "nodesDeleted": c.NodesDeleted, "propertiesSet": c.PropertiesSet,
		"relationshipsCreated": c.RelsCreated, "relationshipsDeleted": c.RelsDeleted,
		"labelsAdded": c.LabelsAdded, "labelsRemoved": c.LabelsRemoved,
	}
}

// counting returns what work has written, as APOC's statistics have it.
func (p *proc) counting(work func()) map[string]int64 {
	counts := map[string]int64{"indexesAdded": 0, "indexesRemoved": 0, "constraintsAdded": 0, "constraintsRemoved": 0}
	add := func(sign int64) {
		var now storage.Counters
		if p.outer.Tx != nil {
			now = p.outer.Tx.Counters()
		}
		for key, n := range counterFields(now) {
			counts[key] += sign * n
		}
	}
	add(-1)
	work()
	add(1)
	return counts
}
