package exec

import (
	"graphd/internal/planner"
	"graphd/internal/storage"
)

// lookahead fetches what later operators will read of a run of edges, all at once. One at
// a time, each would wait for memory by itself.
type lookahead struct {
	directions  []storage.Direction
	nodes, rels propertyReads
	touched     byte
}

// propertyReads is the properties that are read of one kind of entity.
type propertyReads struct {
	any     bool
	columns []*storage.Column // nil unless they all have one
}

func (c *compiler) lookahead(node, rel planner.Uses) lookahead {
	l := lookahead{nodes: c.propertyReads(node.Keys, false), rels: c.propertyReads(rel.Keys, true)}
	if node.Outgoing {
		l.directions = append(l.directions, storage.Out)
	}
	if node.Incoming {
		l.directions = append(l.directions, storage.In)
	}
	return l
}

func (c *compiler) propertyReads(keys []string, ofRels bool) propertyReads {
	const mostColumns = 3 // beyond which one look at the record is cheaper
	r := propertyReads{any: len(keys) > 0}
	if len(keys) <= mostColumns {
		r.columns, _ = c.columns(keys, ofRels)
	}
	return r
}

func (l *lookahead) fetch(g *storage.Graph, edges []storage.Edge) {
	if len(edges) < 2 {
		return
	}
	if l.nodes.any {
		l.touched += l.nodes.fetch(g, edges, false)
	}
	if l.rels.any {
		l.touched += l.rels.fetch(g, edges, true)
	}
	if l.directions != nil {
		l.touched += g.PrefetchAdjacency(edges, l.directions)
	}
}

func (r *propertyReads) fetch(g *storage.Graph, edges []storage.Edge, ofRels bool) (touched byte) {
	needsRecords := r.columns == nil
	for _, column := range r.columns {
		sum, ok := column.Prefetch(g, edges)
		touched, needsRecords = touched+sum, needsRecords || !ok
	}
	if needsRecords {
		touched += g.PrefetchProps(edges, ofRels)
	}
	return touched
}
