package projection

import (
	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// loader reads the relationships of one mapping.
type loader struct {
	db         *storage.Graph
	ids        []int64
	numbers    []uint32
	validate   bool
	directions []storage.Direction
	only       []storage.TypeID // nil for all types
}

// row is a worker's room for one node's relationships.
type row struct {
	edges []storage.Edge
	types []storage.TypeID
	sink  byte     // keeps prefetching from being optimised away
	_     [64]byte // workers write to their own cache lines
}

func (l *loader) load(w *kernel.Work, m Mapping) *Relationships {
	l.directions = map[Orientation][]storage.Direction{
		Natural: {storage.Out}, Reverse: {storage.In}, Undirected: {storage.Out, storage.In},
	}[m.Orientation]
	if m.Source != Star {
		if l.only = []storage.TypeID{l.db.Names().Type(m.Source)}; l.only[0] == storage.NoType {
			w.Fail("Invalid relationship projection, one or more relationship types not found: '%s'", m.Source)
		}
	}
	properties, merges := l.describe(w, m)
	rows := kernel.NewLocal(w, func(*kernel.Work) *row { return &row{} })
	g := kernel.Allocate(w, len(l.ids), false, func(w *kernel.Work, u uint32) int { return l.degree(w, rows.Get(w), u) })
	g.Undirected = m.Orientation == Undirected
	r := newRelationships(w, m.Name, g, properties)
	g.EachRange(w, func(w *kernel.Work, lo, hi uint32) {
		room := rows.Get(w)
		for u := lo; u < hi; u++ {
			if g.Degree(u) == 0 {
				continue
			}
			edges, targets := l.read(w, room, u), g.Neighbours(u)
			if len(edges) != len(targets) || int(edges[len(edges)-1].Node) >= len(l.ids) {
				w.Fail("The node with id %d has a relationship to a node that this transaction has deleted. Delete the relationship first.", l.ids[u])
			}
			for i, edge := range edges {
				targets[i] = uint32(edge.Node)
			}
			for i, p := range r.Properties {
				l.readWeights(w, room, edges, m.Properties[i].Source, &p, g.Offsets[u])
			}
		}
	})
	if merges {
		return r.Merged(w)
	}
	return r
}

// describe returns the properties without their values, and whether parallel relationships become one.
func (l *loader) describe(w *kernel.Work, m Mapping) (properties []Weights, merges bool) {
	merges = m.Aggregation.Merges()
	for i, p := range m.Properties {
		aggregation := p.Aggregation
		if aggregation == Default {
			aggregation = m.Aggregation
		}
		if i == 0 {
			merges = aggregation.Merges()
		}
		switch {
		case aggregation.Merges() != merges:
			w.Fail("Conflicting relationship property aggregations: `NONE` cannot be combined with others.")
		case p.Source == Star && aggregation != Count:
			w.Fail("A '*' property key can only be used with COUNT aggregation.")
		case p.Source != Star && l.db.Names().Key(p.Source) == storage.NoKey:
			w.Fail("Relationship properties not found: '%s'", p.Source)
		case !p.Default.IsNull() && !p.Default.IsNumber():
			w.Fail("The default of the relationship property `%s` must be a number.", p.Name)
		}
		properties = append(properties, Weights{Name: p.Name, Default: Number(p.Default), Aggregation: aggregation, Stored: true})
	}
	return properties, merges
}

func (l *loader) degree(w *kernel.Work, room *row, u uint32) (degree int) {
	if len(l.ids) < l.db.NodeCount() {
		return len(l.read(w, room, u))
	}
	for _, direction := range l.directions {
		if id := storage.NodeID(l.ids[u]); l.only == nil {
			degree += l.db.TotalDegree(id, direction)
		} else {
			degree += l.db.Degree(id, direction, l.only[0])
		}
	}
	return degree
}

// read returns u's edges to projected nodes, in order, with numbers in place of the nodes' ids.
func (l *loader) read(w *kernel.Work, room *row, u uint32) []storage.Edge {
	id, all := storage.NodeID(l.ids[u]), room.edges[:0]
	for _, direction := range l.directions {
		if room.types = append(room.types[:0], l.only...); l.only == nil {
			room.types = l.db.EdgeTypes(id, direction, room.types)
		}
		for _, t := range room.types {
			edges, more := l.db.Edges(id, direction, t)
			for all = merge(w, all, edges); more; all = merge(w, all, edges) {
				edges, more = l.db.EdgesAfter(id, direction, t, edges[len(edges)-1])
			}
		}
	}
	if room.edges = all; l.numbers == nil {
		return all
	}
	kept := all[:0]
	for _, edge := range all {
		if number := l.numbers[edge.Node]; number != kernel.None {
			kept = append(kept, storage.Edge{Node: storage.NodeID(number), Rel: edge.Rel})
		} else if l.validate {
			w.Fail("Failed to load a relationship because its other node, with id %d, is not part of the projection. "+
				"To ignore the relationship, set `validateRelationships` to false.", edge.Node)
		}
	}
	return kept
}

// merge adds sorted edges to sorted edges, in place and from the back.
func merge(w *kernel.Work, into, edges []storage.Edge) []storage.Edge {
	i, j := len(into)-1, len(edges)-1
	into = kernel.Append(w, into, edges...)
	for i >= 0 && j >= 0 {
		// The choice is written so that it compiles to conditional moves.
		next, other, step := edges[j], into[i], 0
		if other.Node > next.Node {
			next, step = other, 1
		}
		into[i+j+1], i, j = next, i-step, j-1+step
	}
	if i < 0 {
		copy(into, edges[:j+1])
	}
	w.Step(len(edges))
	return into
}

func (l *loader) readWeights(w *kernel.Work, room *row, edges []storage.Edge, source string, p *Weights, first uint32) {
	const batch = 32
	key, missing, values := l.db.Names().Key(source), p.Aggregation.missing(p.Default), p.Values[first:]
	for i, edge := range edges {
		if source == Star {
			values[i] = 1
			continue
		}
		if i%batch == 0 {
			w.Step(batch)
			room.sink += l.db.PrefetchProps(edges[i:min(i+batch, len(edges))], true)
		}
		switch v := l.db.RelProp(edge.Rel, key); {
		case v.IsNull():
			values[i] = missing
		case p.Aggregation == Count:
			values[i] = 1
		default:
			values[i] = weightOf(w, source, v)
		}
	}
}

func weightOf(w *kernel.Work, name string, v types.Value) float64 {
	if !v.IsNumber() && !v.IsNull() {
		w.Fail("The relationship property `%s` has the value %s, but a projection holds only numbers there.", name, v.Brief())
	}
	return Number(v)
}
