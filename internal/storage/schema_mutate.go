package storage

import (
	"slices"

	"graphd/internal/guard"
)

// reindex tells every index and constraint of a change to one entity.
func (g *Graph) reindex(id uint32, before, after entity) {
	concerned := g.schema.rulesFor(before, after)
	for _, i := range concerned.indexes {
		if data := g.indexes[i]; data.keyMarks&^after.untouched != 0 && data.maintained() {
			if _, _, changed := data.def.compare(before, after); changed {
				g.editIndex(i).update(g, id, before, after)
			}
		}
	}
	for _, i := range concerned.constraints {
		c := g.schema.Constraints[i]
		if delta := oneIf(c.breachedBy(after)) - oneIf(c.breachedBy(before)); delta != 0 {
			g.breaches = ownSlice(g.breaches, &g.stamps.breaches, g.owner, 0)
			g.breaches[i] += delta
		}
	}
}

// compare reports whether the index lists an entity before and after a change, and
// whether the change concerns it.
func (ix *Index) compare(before, after entity) (was, is, changed bool) {
	was, is = ix.covers(before), ix.covers(after)
	return was, is, was != is || was && !before.sameValues(after, ix.Keys)
}

// maintained reports whether the index has content that writes must keep up.
func (d *indexData) maintained() bool { return d.entries != nil || d.search != nil }

// update enters a change that concerns the index. d must be writable, and g is a fork.
func (d *indexData) update(g *Graph, id uint32, before, after entity) {
	ix := d.def
	if d.search != nil {
		d.search.Update(id, ix.values(before), ix.values(after))
	}
	if d.entries != nil && ix.covers(before) {
		d.remove(g.indexKey(ix, before), id)
	}
	if d.entries != nil && ix.covers(after) {
		d.add(g.indexKey(ix, after), id)
	}
}

// indexKey returns the key of e in a buffer that the next call reuses.
func (g *Graph) indexKey(ix *Index, e entity) []byte {
	g.keyBuf = ix.appendKey(g.keyBuf[:0], e)
	return g.keyBuf
}

// fork returns a writable copy of content that will not be written again.
func (d *indexData) fork(owner generation) *indexData {
	d = cloneOrNew(d)
	d.owner = owner
	if d.search != nil {
		d.search = d.search.Fork()
	}
	if d.entries != nil {
		d.entries = forkTree(d.entries)
	}
	return d
}

func (g *Graph) editIndex(i int) *indexData {
	if data := g.indexes[i]; data.owner != g.owner {
		g.indexes = ownSlice(g.indexes, &g.stamps.indexes, g.owner, 0)
		g.indexes[i] = data.fork(g.owner)
	}
	return g.indexes[i]
}

// addIndex adds an index, whose ID must be above those of all others.
func (g *Graph) addIndex(ix *Index, stop *guard.Guard) error {
	defer func(before int64) { stop.Release(stop.Used() - before) }(stop.Used())
	data, err := g.contentFor(ix, stop)
	if err != nil {
		return err
	}
	g.editSchema(ix.ID, func(s *Schema) { s.Indexes = append(s.Indexes, data.def) })
	g.indexes = append(ownSlice(g.indexes, &g.stamps.indexes, g.owner, 0), data)
	return nil
}

// contentFor builds an index, or brings the donor's up to date.
func (g *Graph) contentFor(ix *Index, stop *guard.Guard) (*indexData, error) {
	if g.donor != nil && g.donor.indexData(ix) != nil {
		data := g.donor.indexData(ix).fork(g.owner)
		for id := range g.differing(g.donor, ix.OnRels) {
			before, after := g.donor.entity(ix.OnRels, id), g.entity(ix.OnRels, id)
			if _, _, changed := ix.compare(before, after); changed {
				data.update(g, id, before, after)
			}
			if stop.Charge(changeCost) != nil {
				break
			}
		}
		return data, stop.Err()
	}
	data := &indexData{def: ix, owner: g.owner}
	if ix.Kind.Ordered() {
		if data = g.buildOrdered(ix, stop); stop.Err() != nil {
			return nil, stop.Err()
		}
	}
	for _, key := range ix.Keys {
		data.keyMarks |= markOf(key)
	}
	return data, g.addSearchContent(data, stop)
}

func (g *Graph) removeIndex(id uint32) {
	i := g.schema.indexAt(id)
	g.editSchema(id, func(s *Schema) { s.Indexes = slices.Delete(s.Indexes, i, i+1) })
	g.indexes = slices.Delete(ownSlice(g.indexes, &g.stamps.indexes, g.owner, 0), i, i+1)
}

// addConstraint adds a constraint, whose ID must be above those of all others, and
// counts the entities that breach it.
func (g *Graph) addConstraint(c *Constraint, stop *guard.Guard) {
	var breaches int
	if g.donor != nil && g.donor.schema.constraintAt(c.ID) >= 0 {
		breaches = g.donor.breaches[g.donor.schema.constraintAt(c.ID)]
		for id := range g.differing(g.donor, c.OnRels) {
			breaches += oneIf(c.breachedBy(g.entity(c.OnRels, id))) - oneIf(c.breachedBy(g.donor.entity(c.OnRels, id)))
		}
	} else {
		breaches = g.countBreaches(c, stop)
	}
	g.editSchema(c.ID, func(s *Schema) { s.Constraints = append(s.Constraints, c) })
	g.breaches = append(ownSlice(g.breaches, &g.stamps.breaches, g.owner, 0), breaches)
}

func (g *Graph) removeConstraint(id uint32) {
	i := g.schema.constraintAt(id)
	g.editSchema(id, func(s *Schema) { s.Constraints = slices.Delete(s.Constraints, i, i+1) })
	g.breaches = slices.Delete(ownSlice(g.breaches, &g.stamps.breaches, g.owner, 0), i, i+1)
}

// editSchema gives g a new Schema, in which id counts as taken.
func (g *Graph) editSchema(id uint32, edit func(*Schema)) {
	s := &Schema{
		Indexes:     slices.Clone(g.schema.Indexes),
		Constraints: slices.Clone(g.schema.Constraints),
		Language:    g.schema.Language,
		nextID:      max(g.schema.nextID, id+1),
	}
	edit(s)
	s.listRules()
	g.schema = s
}
