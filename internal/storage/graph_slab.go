package storage

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// slabSize is the size of the blocks in which a Builder and Compact put small properties
// and runs. Few large objects are quick to allocate and to mark, and keep neighbouring ids
// together; the price is that a block stays until all that is in it has been replaced.
const slabSize = 8 << 10

// blobMaker makes blobs that lie side by side in slabs.
type blobMaker struct {
	slab  []byte
	apart bool // it makes no slabs
}

// maxSlabbed is the size of the largest thing that goes into a slab.
const maxSlabbed = slabSize / 8

func (m *blobMaker) add(props Props) blob {
	if props.flat == "" || len(props.flat) > maxSlabbed || m.apart {
		return newBlob(props)
	}
	if cap(m.slab)-len(m.slab) < len(props.flat)+binary.MaxVarintLen16 {
		m.slab = make([]byte, 0, slabSize)
	}
	at := len(m.slab)
	m.slab = appendBlob(m.slab, props.flat)
	return blob{&m.slab[at]}
}

// runMaker makes runs that lie side by side in slabs.
type runMaker struct {
	apart bool // it makes no slabs
	owner generation
	slab  []uint64
	spans []span
	edges []Edge
}

// build returns the run of some edges, which it sorts.
func (m *runMaker) build(edges []typedEdge) *run {
	sortEdges(edges)
	m.spans, m.edges = m.spans[:0], m.edges[:0]
	for i, e := range edges {
		if i == 0 || edges[i-1].typ != e.typ {
			m.spans = append(m.spans, span{typ: e.typ})
		}
		m.spans[len(m.spans)-1].count++
		m.edges = append(m.edges, e.Edge)
	}
	return m.add(m.spans, m.edges)
}

// copyOf returns a run or a hub with the edges of r and no spare room.
func (m *runMaker) copyOf(r *run) *run {
	switch {
	case r == nil:
		return nil
	case r.isHub:
		m.edges = r.hub().appendEdges(m.edges[:0])
		return m.add(r.spans(), m.edges)
	}
	return m.add(r.spans(), r.slots()[r.types:])
}

func (m *runMaker) add(spans []span, edges []Edge) *run {
	const slabWords = slabSize / 8
	slots := len(spans) + len(edges)
	words := runHeaderSlots + slots
	switch {
	case len(edges) > maxRun:
		return &newHub(m.owner, spans, edges).head
	case words*8 > maxSlabbed || m.apart:
		return newRun(m.owner, slots).fill(spans, edges)
	case words > len(m.slab):
		m.slab = make([]uint64, slabWords)
	}
	r := runIn(m.slab[:words], m.owner)
	m.slab = m.slab[words:]
	return r.fill(spans, edges)
}

// sortEdges sorts by type and rank. Most nodes have few edges, for which an insertion sort
// that calls no function is several times faster.
func sortEdges(edges []typedEdge) {
	const few = 32
	if len(edges) > few {
		slices.SortFunc(edges, func(a, b typedEdge) int {
			if a.typ != b.typ {
				return cmp.Compare(a.typ, b.typ)
			}
			return cmp.Compare(a.rank(), b.rank())
		})
		return
	}
	for i := 1; i < len(edges); i++ {
		e, j := edges[i], i
		for ; j > 0 && (edges[j-1].typ > e.typ || edges[j-1].typ == e.typ && edges[j-1].rank() > e.rank()); j-- {
			edges[j] = edges[j-1]
		}
		edges[j] = e
	}
}
