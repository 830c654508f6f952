package kernel

import (
	"iter"
	"math/bits"
)

// orient keeps one edge for each pair of neighbours in an undirected graph, from the one of
// lesser degree, which leaves every node few (Chiba and Nishizeki, 1985). Nodes above maxDegree lose all.
func orient(w *Work, g *Graph, maxDegree int) *Graph {
	n := g.Nodes()
	degrees, kept, counts := Make[uint32](w, n), Make[uint32](w, g.Edges()), Make[uint32](w, n)
	for u := range degrees {
		if degree := g.Degree(uint32(u)); degree <= maxDegree {
			degrees[u] = uint32(degree)
		}
	}
	g.EachRange(w, func(_ *Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			if degrees[u] > 0 {
				counts[u] = keepGreater(kept[g.Offsets[u]:], g.Neighbours(u), degrees, u)
			}
		}
	})
	forward := Allocate(w, n, false, func(_ *Work, u uint32) int { return int(counts[u]) })
	forward.EachRange(w, func(_ *Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			copy(forward.Neighbours(u), kept[g.Offsets[u]:])
		}
	})
	return forward
}

// keepGreater copies the different nodes that follow u by degree and then by number, and counts them.
func keepGreater(kept, nodes, degrees []uint32, u uint32) (count uint32) {
	own, last := uint64(degrees[u])<<32|uint64(u), uint32(None)
	for _, v := range nodes {
		if v != last {
			_, greater := bits.Sub64(own, uint64(degrees[v])<<32|uint64(v), 0)
			kept[count], last = v, v
			count += uint32(greater)
		}
	}
	return count
}

// TriangleCounts returns the number of triangles at each node of an undirected graph. Loops
// and parallel edges add none. A node above maxDegree is left out, and gets -1.
func TriangleCounts(w *Work, g *Graph, maxDegree int) []int64 {
	type tally struct {
		marks   []uint32 // bit 0 marks a neighbour of the node in hand; the rest count the triangles that it closes
		counts  []int64
		_       [64]byte
		touched uint32 // a sum over the rows that are read next, so that their cache misses overlap
	}
	n, forward := g.Nodes(), orient(w, g, maxDegree)
	tallies := NewLocal(w, func(w *Work) *tally { return &tally{marks: Make[uint32](w, n), counts: Make[int64](w, n)} })
	forward.EachRange(w, func(w *Work, lo, hi uint32) {
		t := tallies.Get(w)
		for u := lo; u < hi; u++ {
			row := forward.Neighbours(u)
			if len(row) < 2 {
				continue
			}
			for _, v := range row {
				t.marks[v] = 1
				t.touched += forward.Targets[min(int(forward.Offsets[v]), forward.Edges()-1)]
			}
			for _, v := range row {
				w.Step(forward.Degree(v))
				closed := countMarked(t.marks, forward.Neighbours(v))
				t.counts[u] += closed
				t.counts[v] += closed
			}
			for _, v := range row {
				t.counts[v] += int64(t.marks[v] >> 1)
				t.marks[v] = 0
			}
		}
	})
	counts := Make[int64](w, n)
	for u := range counts {
		for t := range tallies.all {
			counts[u] += t.counts[u]
		}
		if g.Degree(uint32(u)) > maxDegree {
			counts[u] = -1
		}
	}
	return counts
}

// countMarked has no branch on the marks, which a processor could not predict. It is kept
// out of its caller, whose many variables would push the loop's out of the registers.
//
//go:noinline
func countMarked(marks, nodes []uint32) (count int64) {
	for _, v := range nodes {
		mark := marks[v]
		marks[v] = mark + (mark&1)<<1
		count += int64(mark & 1)
	}
	return count
}

// Triangles yields each triangle of an undirected graph once, with its nodes in order.
func Triangles(w *Work, g *Graph, maxDegree int) iter.Seq[[3]uint32] {
	return func(yield func([3]uint32) bool) {
		forward, markedBy := orient(w, g, maxDegree), Filled[uint32](w, g.Nodes(), None)
		for a := range uint32(g.Nodes()) {
			for _, b := range forward.Neighbours(a) {
				markedBy[b] = a
			}
			for _, b := range forward.Neighbours(a) {
				w.Step(forward.Degree(b))
				for _, c := range forward.Neighbours(b) {
					least, greatest := min(a, b, c), max(a, b, c)
					if markedBy[c] == a && !yield([3]uint32{least, a ^ b ^ c ^ least ^ greatest, greatest}) {
						return
					}
				}
			}
		}
	}
}

// ClusteringCoefficients returns the share of the pairs of each node's neighbours that are
// joined, given its triangles. A node with a loop is its own neighbour.
func ClusteringCoefficients(w *Work, g *Graph, triangles []float64) []float64 {
	coefficients := Make[float64](w, g.Nodes())
	g.EachRange(w, func(_ *Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			if triangles[u] != 0 {
				neighbours := float64(g.DistinctDegree(u))
				coefficients[u] = 2 * triangles[u] / (neighbours * (neighbours - 1))
			}
		}
	})
	return coefficients
}
