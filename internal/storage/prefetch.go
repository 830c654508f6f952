package storage

// The functions in this file touch what is about to be read of some edges, so that it is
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
	const staysCached = 256 << 10 // bytes
	if b := c.find(g, c.idOf(edges[0])); b == nil || b.codes == nil && b.words == nil {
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
		switch b := (*slots)[id/BlockSize].block.Load(); {
		case b == nil:
		case b.codes != nil:
			sum += b.codes[id%BlockSize]
		case b.words != nil:
			sum += byte(b.words[id%BlockSize])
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
