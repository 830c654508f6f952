package storage

import (
	"slices"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// The functions in this file are the only ones that write to a fork. They keep
// adjacency, counts and indexes in step with the records, and trust their callers to
// have checked that the change is possible.

// putNode makes the node what after says, which creates, updates or deletes it. A
// deleted node keeps its adjacency until its relationships are deleted too.
func (g *Graph) putNode(id NodeID, before, after entity) {
	record := g.nodes.edit(g.owner, uint32(id))
	record.labels = after.labels
	if before.props != after.props {
		record.props = newBlob(after.props)
	}
	after.props = record.props.props() // the caller's may be in a buffer that it reuses

	switch {
	case !before.exists():
		g.nodeCount++
		g.nodeLimit = max(g.nodeLimit, uint32(id)+1)
	case !after.exists():
		g.nodeCount--
		dropIfEmpty(&g.nodes, uint32(id))
	}
	if before.labels != after.labels {
		g.countLabels(id, before.labels, after.labels, -1)
		g.countLabels(id, after.labels, before.labels, 1)
	}
	g.reindex(uint32(id), before, after)
}

// countLabels calls countLabel for the labels in set that are not in except.
func (g *Graph) countLabels(id NodeID, set, except *labelSet, delta int) {
	if set == nil {
		return
	}
	for _, l := range set.ids {
		if except == nil || !except.has(l) {
			g.countLabel(id, l, delta)
		}
	}
}

// withLabel returns the node e with a label added or removed.
func (g *Graph) withLabel(e entity, l LabelID, present bool) entity {
	ids := append(make([]LabelID, 0, 8), e.labels.ids...)
	if present {
		ids = append(ids, l)
	} else if i := slices.Index(ids, l); i >= 0 {
		ids = slices.Delete(ids, i, i+1)
	}
	e.labels = g.names.labelSet(ids)
	return e
}

// putRel writes the record of a new relationship.
func (g *Graph) putRel(id RelID, r relRecord) {
	g.rels.edit(g.owner, uint32(id/relGroup))[id%relGroup] = r
	g.relLimit = max(g.relLimit, uint32(id)+1)
	if !g.isMarked(id, r.typ()) {
		*g.typeMarks.edit(g.owner, uint32(id/markedRels)) |= markOf(r.typ())
	}
}

func (g *Graph) createRel(id RelID, r relRecord, props Props) {
	t := r.typ()
	g.putRel(id, r)
	out := &g.adjacency.edit(g.owner, uint32(r.start))[Out]
	*out = (*out).with(g.owner, t, Edge{r.end, id})
	in := &g.adjacency.edit(g.owner, uint32(r.end))[In]
	*in = (*in).with(g.owner, t, Edge{r.start, id})
	g.countRel(r, 1)
	g.putRelProps(id, entity{}, entity{isRel: true, typ: t, props: props})
}

func (g *Graph) deleteRel(id RelID) {
	g.putRelProps(id, g.entity(true, uint32(id)), entity{})
	r := &g.rels.edit(g.owner, uint32(id/relGroup))[id%relGroup]
	r.tag &^= 1
	out := &g.adjacency.edit(g.owner, uint32(r.start))[Out]
	*out = (*out).without(g.owner, r.typ(), Edge{r.end, id})
	in := &g.adjacency.edit(g.owner, uint32(r.end))[In]
	*in = (*in).without(g.owner, r.typ(), Edge{r.start, id})
	dropIfEmpty(&g.adjacency, uint32(r.start))
	dropIfEmpty(&g.adjacency, uint32(r.end))
	g.countRel(*r, -1)
}

func (g *Graph) putRelProps(id RelID, before, after entity) {
	if before.props != after.props {
		stored := newBlob(after.props)
		g.relProps.edit(g.owner, uint32(id/relGroup))[id%relGroup] = stored
		if after.props = stored.props(); after.props == "" {
			dropIfEmpty(&g.relProps, uint32(id/relGroup))
		}
	}
	g.reindex(uint32(id), before, after)
}

// putProps replaces the properties of an entity that exists.
func (g *Graph) putProps(id uint32, before, after entity) {
	if before.isRel {
		g.putRelProps(RelID(id), before, after)
	} else {
		g.putNode(NodeID(id), before, after)
	}
}

// reindex tells every index and constraint of a change to one entity.
func (g *Graph) reindex(id uint32, before, after entity) {
	marks := before.marks() | after.marks()
	for i, ix := range g.schema.Indexes {
		if g.indexes[i].marks&marks == 0 {
			continue
		}
		was, is, changed := ix.compare(before, after)
		if !changed {
			continue
		}
		data := g.editIndex(i)
		if data.search != nil {
			data.search.Update(id, ix.values(before), ix.values(after))
			continue
		}
		if was {
			data.remove(g.indexKey(ix, before), id)
		}
		if is {
			data.add(g.indexKey(ix, after), id)
		}
	}
	for i, c := range g.schema.Constraints {
		if was, is := c.breachedBy(before), c.breachedBy(after); was != is {
			g.breaches = ownSlice(g.breaches, &g.stamps.breaches, g.owner, 0)
			if is {
				g.breaches[i]++
			} else {
				g.breaches[i]--
			}
		}
	}
}

// compare reports whether the index lists an entity before and after a change, and
// whether the change concerns it.
func (ix *Index) compare(before, after entity) (was, is, changed bool) {
	was, is = ix.covers(before), ix.covers(after)
	return was, is, was != is || was && !before.sameValues(after, ix.Keys)
}

// indexKey returns the key of e in a buffer that the next call reuses.
func (g *Graph) indexKey(ix *Index, e entity) []byte {
	g.keyBuf = ix.appendKey(g.keyBuf[:0], e)
	return g.keyBuf
}

func (g *Graph) editIndex(i int) *indexData {
	data := g.indexes[i]
	if data.owner == g.owner {
		return data
	}
	data = cloneOrNew(data)
	data.owner = g.owner
	if data.search != nil {
		data.search = data.search.Fork()
	} else {
		data.entries = forkTree(data.entries)
	}
	g.indexes = ownSlice(g.indexes, &g.stamps.indexes, g.owner, 0)
	g.indexes[i] = data
	return data
}

// addIndex builds an index, whose ID must be above those of all others.
func (g *Graph) addIndex(ix *Index, stop *guard.Guard) error {
	defer func(before int64) { stop.Release(stop.Used() - before) }(stop.Used())
	data := &indexData{def: ix, owner: g.owner}
	switch {
	case ix.Kind.Ordered():
		data = g.buildOrdered(ix, stop)
	case ix.Kind != Lookup:
		if g.factory == nil {
			return types.Errorf(types.ExecutionFailed, "", "This database does not support %s indexes.", ix.Kind)
		}
		var err error
		if data.search, err = g.factory(ix); err != nil {
			return err
		}
		for id, e := range g.entitiesWith(ix.OnRels, ix.Tokens...) {
			if values := ix.values(e); values != nil {
				data.search.Update(id, nil, values)
			}
			if stop.Charge(changeCost+int64(len(e.props))) != nil {
				break
			}
		}
	}
	if err := stop.Err(); err != nil {
		return err
	}
	for _, token := range ix.Tokens {
		data.marks |= markOf(token)
	}
	s := g.editSchema(ix.ID)
	s.Indexes = append(s.Indexes, ix)
	g.indexes = append(ownSlice(g.indexes, &g.stamps.indexes, g.owner, 0), data)
	return nil
}

func (g *Graph) removeIndex(id uint32) {
	i := g.schema.indexAt(id)
	s := g.editSchema(id)
	s.Indexes = slices.Delete(s.Indexes, i, i+1)
	g.indexes = slices.Delete(ownSlice(g.indexes, &g.stamps.indexes, g.owner, 0), i, i+1)
}

// addConstraint adds a constraint, whose ID must be above those of all others, and
// counts the entities that breach it.
func (g *Graph) addConstraint(c *Constraint, stop *guard.Guard) {
	s := g.editSchema(c.ID)
	s.Constraints = append(s.Constraints, c)
	g.breaches = append(ownSlice(g.breaches, &g.stamps.breaches, g.owner, 0), g.countBreaches(c, stop))
}

func (g *Graph) removeConstraint(id uint32) {
	i := g.schema.constraintAt(id)
	s := g.editSchema(id)
	s.Constraints = slices.Delete(s.Constraints, i, i+1)
	g.breaches = slices.Delete(ownSlice(g.breaches, &g.stamps.breaches, g.owner, 0), i, i+1)
}

// editSchema gives g a new Schema, in which id counts as taken.
func (g *Graph) editSchema(id uint32) *Schema {
	g.schema = &Schema{
		Indexes:     slices.Clone(g.schema.Indexes),
		Constraints: slices.Clone(g.schema.Constraints),
		nextID:      max(g.schema.nextID, id+1),
	}
	return g.schema
}
