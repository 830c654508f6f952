package storage

import (
	"slices"
)

// The functions in this file and in schema_mutate.go are the only ones that write to a fork. They keep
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
		if after.props = stored.props(); after.props == (Props{}) {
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
