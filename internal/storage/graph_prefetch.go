package storage

import "unsafe"

// The Prefetch functions touch what is about to be read of some edges, so that it is
// in the processor's cache by then. Their loads do not depend on each other, so it waits for
// many at once. Their results mean nothing, but must be kept or the loads are optimised away.

// PrefetchAdjacency touches the relationships of the edges' other ends.
func (g *Graph) PrefetchAdjacency(edges []Edge, directions []Direction) (sum byte) {
	for _, d := range directions {
		for _, e := range edges {
			if r := g.run(e.Node, d); r != nil {
				sum += byte(r.types)
			}
		}
	}
	return sum
}

// AppendFirstEdges appends to buf at most limit edges from each of the edges' other ends.
func (g *Graph) AppendFirstEdges(buf, edges []Edge, d Direction, t TypeID, limit int) []Edge {
	for _, e := range edges {
		if r := g.run(e.Node, d); r != nil && !r.isHub {
			next := r.edges(t)
			for i := range min(len(next), limit) {
				buf = append(buf, next[i])
			}
		}
	}
	return buf
}

// PrefetchProps touches the records of the edges' relationships, or of their other ends.
func (g *Graph) PrefetchProps(edges []Edge, ofRels bool) (sum byte) {
	if ofRels {
		for _, e := range edges {
			if group := g.relProps.at(uint32(e.Rel / relGroup)); group != nil && group[e.Rel%relGroup].first != nil {
				sum += *group[e.Rel%relGroup].first
			}
		}
		return sum
	}
	for _, e := range edges {
		if n := g.nodes.at(uint32(e.Node)); n != nil && n.props.first != nil {
			sum += *n.props.first
		}
	}
	return sum
}

// Prefetch touches the column's values for some edges. It does nothing, and returns false,
// if the first of them would be read from its record.
func (c *Column) Prefetch(g *Graph, edges []Edge) (sum byte, ok bool) {
	const staysCached = 48 << 10 // bytes
	if b := c.find(g, c.idOf(edges[0])); b == nil || b.width == 0 {
		return 0, false
	}
	slots := c.slots.Load()
	if slots == nil || c.bytes.Load() < staysCached {
		return 0, true
	}
	for _, e := range edges {
		id := c.idOf(e)
		if int(id/BlockSize) >= len(*slots) {
			continue
		}
		if b := (*slots)[id/BlockSize].block.Load(); b != nil && b.width != 0 {
			sum += *(*byte)(unsafe.Add(b.items, id%BlockSize*uint32(b.width)))
		}
	}
	return sum, true
}

func (c *Column) idOf(e Edge) uint32 {
	if c.onRels {
		return uint32(e.Rel)
	}
	return uint32(e.Node)
}
