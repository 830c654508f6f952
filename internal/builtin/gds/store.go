package gds

import (
	"math"

	"graphd/internal/builtin/gds/projection"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// What errors call the parts of a projection.
const (
	nodeProperty     = "Node property"
	relationshipType = "Relationship type"
)

// store puts a result into the projection or the database, and returns how many values or relationships that took.
func (j *job) store(p product, r result) int {
	property, linkType := j.text(string(j.mode)+"Property"), j.text(string(j.mode)+"RelationshipType")
	if p.named {
		r.linkKeys = []string{property}
	}
	switch {
	case j.mode == mutate && p.links:
		return j.mutateLinks(linkType, r)
	case j.mode == mutate:
		added := j.view.Property(j.Work, property, r.values)
		j.change(j.entry, func(g *projection.Graph) { g.Properties = projection.With(j.Work, g.Properties, nodeProperty, added) })
		return len(j.view.IDs)
	case p.links:
		w := j.newLinkWriter(linkType, r.linkKeys)
		r.links(func(from, to uint32, values ...value) { w.write(j.view.IDs[from], j.view.IDs[to], values) })
		return w.written
	}
	key, written := j.key(property), 0
	for u := range j.shown(r) {
		written += j.setProperty(j.view.IDs[u], key, r.values.At(u))
	}
	return written
}

func (c *call) change(e *projection.Entry, change func(*projection.Graph)) {
	c.Must(c.catalog().Change(c.host, e, change))
}

func (j *job) mutateLinks(name string, r result) int {
	list := &projection.EdgeList{Name: name}
	if len(r.linkKeys) > 0 {
		list.Properties = []projection.Weights{{Name: r.linkKeys[0], Default: math.NaN()}}
	}
	r.links(func(from, to uint32, values ...value) {
		weight := 0.0
		if len(values) > 0 {
			weight = values[0].Float()
		}
		list.Add(j.Work, j.view.InWhole(from), j.view.InWhole(to), weight)
	})
	j.addRelationships(j.entry, list.Build(j.Work, len(j.entry.IDs), false))
	return len(list.From)
}

func (c *call) addRelationships(e *projection.Entry, added *projection.Relationships) {
	c.change(e, func(g *projection.Graph) { g.Types = projection.With(c.Work, g.Types, relationshipType, added) })
}

// key returns the id of a property key. A new one needs the role for it.
func (c *call) key(name string) storage.KeyID {
	if c.Graph.Names().Key(name) == storage.NoKey {
		c.Must(c.host.AllowName(name))
	}
	return c.Graph.Names().InternKey(name)
}

// storedNode returns the node with an id, unless it has been deleted since it was projected, or never was one.
func storedNode(db *storage.Graph, id int64) (storage.NodeID, bool) {
	return storage.NodeID(id), id >= 0 && id < int64(db.NodeIDLimit()) && db.NodeExists(storage.NodeID(id))
}

// setProperty returns how many values it wrote: none for null, NaN or a deleted node.
func (c *call) setProperty(id int64, key storage.KeyID, v value) int {
	node, exists := storedNode(c.Graph, id)
	if c.Step(1); !exists || v.IsNull() || v.Kind() == types.KindFloat && math.IsNaN(v.Float()) {
		return 0
	}
	c.Must(c.tx.SetNodeProps(node, []storage.Prop{{Key: key, Value: v}}, false))
	return 1
}

// linkWriter creates relationships of one type.
type linkWriter struct {
	*call
	linkType storage.TypeID
	props    []storage.Prop
	written  int
}

func (c *call) newLinkWriter(linkType string, keys []string) *linkWriter {
	if c.Graph.Names().Type(linkType) == storage.NoType {
		c.Must(c.host.AllowName(linkType))
	}
	w := &linkWriter{call: c, linkType: c.Graph.Names().InternType(linkType)}
	for _, key := range keys {
		w.props = append(w.props, storage.Prop{Key: c.key(key)})
	}
	return w
}

// write passes over a relationship with a deleted end.
func (w *linkWriter) write(from, to int64, values []value) {
	start, hasStart := storedNode(w.Graph, from)
	end, hasEnd := storedNode(w.Graph, to)
	if w.Step(len(values)); !hasStart || !hasEnd {
		return
	}
	for i := range w.props {
		w.props[i].Value = values[i]
	}
	_, err := w.tx.CreateRel(start, end, w.linkType, w.props)
	w.Must(err)
	w.written++
}
