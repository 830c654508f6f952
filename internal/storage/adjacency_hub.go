package storage

import (
	"cmp"
	"math"
	"slices"

	"github.com/tidwall/btree"
)

const (
	// maxChunk is the most edges in one chunk of a hub.
	maxChunk = 512
	// minHub is the degree at which a shrinking hub becomes a run again.
	minHub = maxRun / 4
)

// hub is the adjacency of a node with too many relationships for one run: chunks of
// edges under a B-tree, so that a write costs O(log degree).
type hub struct {
	head   run
	degree int
	spans  []span
	chunks *btree.BTreeG[chunkRef]
}

// chunkRef places a chunk in the tree. The chunk holds the edges of its type whose
// rank is at most fence and above the fence before it. No chunk is empty.
type chunkRef struct {
	typ   TypeID
	fence uint64
	*chunk
}

type chunk struct {
	owner generation
	edges []Edge
}

func lessChunk(a, b chunkRef) bool {
	return a.typ < b.typ || a.typ == b.typ && a.fence < b.fence
}

// newHub returns a hub with copies of the spans and of their edges.
func newHub(owner generation, spans []span, edges []Edge) *hub {
	h := &hub{
		head:   run{owner: owner, isHub: true},
		degree: len(edges),
		spans:  slices.Clone(spans),
		chunks: newTree(lessChunk),
	}
	for _, s := range spans {
		for part := range slices.Chunk(edges[:s.count], maxChunk) {
			h.chunks.Load(chunkRef{s.typ, part[len(part)-1].rank(), &chunk{owner, slices.Clone(part)}})
		}
		edges = edges[s.count:]
	}
	return h
}

func (h *hub) edgesFrom(t TypeID, rank uint64) (edges []Edge, more bool) {
	h.chunks.Ascend(chunkRef{typ: t, fence: rank}, func(c chunkRef) bool {
		switch {
		case c.typ != t:
			return false
		case len(edges) > 0:
			more = true
			return false
		case c.edges[0].rank() >= rank:
			edges = c.edges
		default:
			edges = c.edges[searchEdges(c.edges, rank):]
		}
		return true
	})
	return slices.Clip(edges), more
}

func (h *hub) writable(owner generation) *hub {
	if h.head.owner == owner {
		return h
	}
	return &hub{
		head:   run{owner: owner, isHub: true},
		degree: h.degree,
		spans:  slices.Clone(h.spans),
		chunks: forkTree(h.chunks),
	}
}

// editChunk returns, for writing, the chunk where e belongs. h must be writable.
func (h *hub) editChunk(t TypeID, e Edge) chunkRef {
	ref := chunkRef{typ: t, fence: math.MaxUint64}
	h.chunks.Ascend(chunkRef{typ: t, fence: e.rank()}, func(c chunkRef) bool {
		if c.typ == t {
			ref = c
		}
		return false
	})
	if ref.chunk == nil || ref.owner != h.head.owner {
		fresh := &chunk{owner: h.head.owner}
		if ref.chunk != nil {
			fresh.edges = append(slices.Grow(fresh.edges, len(ref.edges)+1), ref.edges...)
		}
		ref.chunk = fresh
		h.chunks.Set(ref)
	}
	return ref
}

func (h *hub) count(t TypeID, delta int) {
	h.degree += delta
	i, found := slices.BinarySearchFunc(h.spans, t, func(s span, t TypeID) int { return cmp.Compare(s.typ, t) })
	if !found {
		h.spans = slices.Insert(h.spans, i, span{typ: t})
	}
	if h.spans[i].count += uint32(delta); h.spans[i].count == 0 {
		h.spans = slices.Delete(h.spans, i, i+1)
	}
}

func (h *hub) with(owner generation, t TypeID, e Edge) *run {
	h = h.writable(owner)
	h.count(t, 1)
	c := h.editChunk(t, e)
	at := searchEdges(c.edges, e.rank())
	if len(c.edges) >= maxChunk {
		// Edges that arrive in order leave full chunks behind them.
		cut := len(c.edges) / 2
		if at == len(c.edges) && c.fence == math.MaxUint64 {
			cut = at
		}
		left := chunkRef{t, c.edges[cut-1].rank(), &chunk{owner, c.edges[:cut]}}
		c.edges = slices.Clone(c.edges[cut:])
		h.chunks.Set(left)
		if at < cut {
			c = left
		} else {
			at -= cut
		}
	}
	c.edges = slices.Insert(c.edges, at, e)
	return &h.head
}

func (h *hub) without(owner generation, t TypeID, e Edge) *run {
	h = h.writable(owner)
	h.count(t, -1)
	c := h.editChunk(t, e)
	at := searchEdges(c.edges, e.rank())
	if c.edges = slices.Delete(c.edges, at, at+1); len(c.edges) == 0 {
		h.chunks.Delete(c)
	}
	if h.degree > minHub {
		return &h.head
	}
	return newRun(owner, len(h.spans)+h.degree).fill(h.spans, h.appendEdges(nil))
}

// appendEdges appends all edges, span by span.
func (h *hub) appendEdges(edges []Edge) []Edge {
	h.chunks.Scan(func(c chunkRef) bool {
		edges = append(edges, c.edges...)
		return true
	})
	return edges
}
