package storage

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
)

// eachRel calls visit for every relationship, in order of id.
func (g *Graph) eachRel(visit func(RelID, relRecord)) {
	const perPage = pageSize * relGroup
	for first := uint64(0); first < uint64(g.relLimit); first += perPage {
		p := g.rels.page(uint32(first / relGroup))
		if p == nil {
			continue
		}
		for i := range RelID(perPage) {
			if r := p.items[i/relGroup][i%relGroup]; r.exists() {
				visit(RelID(first)+i, r)
			}
		}
	}
}

// linkAll builds the adjacency of a graph that has none, each direction on its own core.
func (g *Graph) linkAll(apart bool) error {
	if g.relCount == 0 {
		return nil
	}
	for id := range g.Nodes() {
		g.adjacency.edit(g.owner, uint32(id)) // so that link adds no page
	}
	var errs [2]error
	var wg sync.WaitGroup
	for dir := Out; dir <= In; dir++ {
		wg.Go(func() {
			errs[dir] = (&linker{graph: g, dir: dir, maker: runMaker{owner: g.owner, apart: apart}}).link()
		})
	}
	wg.Wait()
	return cmp.Or(errs[Out], errs[In])
}

// ends returns the node that has r in direction dir, and the other end.
func (r relRecord) ends(dir Direction) (near, far NodeID) {
	if dir == Out {
		return r.start, r.end
	}
	return r.end, r.start
}

type typedEdge struct {
	typ TypeID
	Edge
}

// bucketSize nodes have their edges sorted together.
const bucketSize = 1 << 12

// countsToStarts replaces each count by the sum of those before it, and returns the sum of all.
func countsToStarts(counts []uint32) (total uint32) {
	for i, count := range counts {
		counts[i], total = total, total+count
	}
	return total
}

// linker holds what the buckets of one direction share.
type linker struct {
	graph  *Graph
	dir    Direction
	maker  runMaker
	sorted []typedEdge
}

// linkBucket gives edges[i] to node first+places[i], and reports whether all those nodes exist.
func (l *linker) linkBucket(first NodeID, edges []typedEdge, places []uint16) bool {
	var next [bucketSize]uint32
	for _, place := range places {
		next[place]++
	}
	countsToStarts(next[:])
	l.sorted = slices.Grow(l.sorted[:0], len(edges))[:len(edges)]
	for i, place := range places {
		l.sorted[next[place]] = edges[i]
		next[place]++
	}
	start := uint32(0)
	for place, end := range &next {
		if id := first + NodeID(place); end > start {
			if !l.graph.NodeExists(id) {
				return false
			}
			l.graph.adjacency.at(uint32(id))[l.dir] = l.maker.build(l.sorted[start:end])
		}
		start = end
	}
	return true
}

func (g *Graph) danglingError() error {
	for id := range g.Rels() {
		if r := g.rel(id); !g.NodeExists(r.start) || !g.NodeExists(r.end) {
			return fmt.Errorf("relationship %d joins nodes %d and %d, which do not both exist", id, r.start, r.end)
		}
	}
	return nil
}

// link builds the runs of one direction, for one range of nodes after another. Sorting an edge
// takes about three times the memory that keeping it does. So a range has a quarter of the
// edges that are left, and sorts them in the room that the others have yet to take.
func (l *linker) link() error {
	const shareOfLeft, leastShare, leastEdges = 4, 128, 1 << 16
	g := l.graph
	degrees := make([]uint32, uint64(g.nodeLimit)+1)
	g.eachRel(func(_ RelID, r relRecord) {
		near, _ := r.ends(l.dir)
		degrees[min(uint32(near), g.nodeLimit)]++
	})
	if degrees[g.nodeLimit] > 0 {
		return g.danglingError()
	}
	for from, left := NodeID(0), g.relCount; left > 0; {
		to, size := from, 0
		for room := max(left/shareOfLeft, g.relCount/leastShare, leastEdges); size < left && size+int(degrees[to]) <= room; to++ {
			size += int(degrees[to])
		}
		var linked bool
		if to == from {
			to, size, linked = from+1, int(degrees[from]), l.linkOneByOne(from)
		} else {
			linked = l.linkRange(from, degrees[from:to])
		}
		if !linked {
			return g.danglingError()
		}
		from, left = to, left-size
	}
	return nil
}

// linkRange is a counting sort of the relationships, first into buckets of nodes and then
// within each. Either step writes to few enough places to stay in the cache; a single step
// would miss it once for every relationship. It reports whether all the nodes exist.
func (l *linker) linkRange(first NodeID, degrees []uint32) bool {
	next := make([]uint32, len(degrees)/bucketSize+1)
	for i, degree := range degrees {
		next[i/bucketSize] += degree
	}
	total := countsToStarts(next)
	if total == 0 {
		return true
	}
	edges, places := make([]typedEdge, total), make([]uint16, total)
	l.graph.eachRel(func(id RelID, r relRecord) {
		near, far := r.ends(l.dir)
		if place := near - first; uint(place) < uint(len(degrees)) {
			at := &next[place/bucketSize]
			edges[*at], places[*at] = typedEdge{r.typ(), Edge{far, id}}, uint16(place%bucketSize)
			*at++
		}
	})
	start := uint32(0)
	for bucket, end := range next {
		if end > start && !l.linkBucket(first+NodeID(bucket)*bucketSize, edges[start:end], places[start:end]) {
			return false
		}
		start = end
	}
	l.sorted, l.maker.edges = nil, nil
	return true
}

// linkOneByOne is for a node with too many edges to sort at once.
func (l *linker) linkOneByOne(n NodeID) bool {
	g := l.graph
	if !g.NodeExists(n) {
		return false
	}
	edges := &g.adjacency.at(uint32(n))[l.dir]
	g.eachRel(func(id RelID, r relRecord) {
		if near, far := r.ends(l.dir); near == n {
			*edges = (*edges).with(g.owner, r.typ(), Edge{far, id})
		}
	})
	return true
}
