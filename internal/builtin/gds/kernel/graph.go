package kernel

import (
	"math"
	"sort"
)

// None stands for no node and no edge.
const None = math.MaxUint32

// Graph is a multigraph in compressed sparse rows. The edges of node u are numbered from
// Offsets[u] to Offsets[u+1], in order of their targets.
type Graph struct {
	Offsets []uint32
	Targets []uint32
	Weights []float64 // by edge, or nil if each weighs 1
	// Undirected promises that each edge has its reverse, of the same weight.
	Undirected bool
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.Offsets) - 1 }

// Edges returns the number of edges.
func (g *Graph) Edges() int { return len(g.Targets) }

// Degree returns the number of edges that leave u.
func (g *Graph) Degree(u uint32) int { return int(g.Offsets[u+1] - g.Offsets[u]) }

// Neighbours returns the targets of u's edges.
func (g *Graph) Neighbours(u uint32) []uint32 { return g.Targets[g.Offsets[u]:g.Offsets[u+1]] }

// Weight returns the weight of an edge.
func (g *Graph) Weight(edge uint32) float64 {
	if g.Weights == nil {
		return 1
	}
	return g.Weights[edge]
}

// Allocate returns a graph whose nodes have the given degrees, with the targets left to fill in.
// It calls degree in parallel.
func Allocate(w *Work, nodes int, weighted bool, degree func(w *Work, u uint32) int) *Graph {
	offsets := Make[uint32](w, nodes+1)
	w.Ranges(nodes, func(w *Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			offsets[u+1] = uint32(min(degree(w, u), None))
		}
	})
	edges := 0
	for u, degree := range offsets {
		if edges += int(degree); edges >= None {
			w.Fail("A projection can hold at most %d relationships.", None-1)
		}
		offsets[u] = uint32(edges)
	}
	g := &Graph{Offsets: offsets, Targets: Make[uint32](w, edges)}
	if weighted {
		g.Weights = Make[float64](w, edges)
	}
	return g
}

// cut returns the bounds of consecutive ranges of nodes, each with about size nodes and edges.
func (g *Graph) cut(size int) []uint32 {
	bounds := []uint32{0}
	for lo, n := 0, g.Nodes(); lo < n; {
		limit := int(g.Offsets[lo]) + lo + size
		lo += 1 + sort.Search(n-lo-1, func(i int) bool { return int(g.Offsets[lo+1+i])+lo+1+i >= limit })
		bounds = append(bounds, uint32(lo))
	}
	return bounds
}

// EachRange covers the nodes with ranges of about equal work, in parallel.
func (g *Graph) EachRange(w *Work, task func(w *Work, lo, hi uint32)) {
	bounds := g.cut(2 * grain)
	w.Each(len(bounds)-1, func(w *Work, i int) { task(w, bounds[i], bounds[i+1]) })
}

// Transpose returns the graph with each edge reversed, by a parallel counting sort.
func (g *Graph) Transpose(w *Work) *Graph {
	if g.Undirected {
		return g
	}
	const mostParts = 8 // each needs a counter for every node
	n := g.Nodes()
	bounds := g.cut((n+g.Edges())/min(w.workers, mostParts) + grain)
	places := make([][]uint32, len(bounds)-1) // where, in each node's row, a part's next edge goes
	w.Each(len(places), func(w *Work, part int) {
		counts := Make[uint32](w, n)
		for _, v := range g.Targets[g.Offsets[bounds[part]]:g.Offsets[bounds[part+1]]] {
			counts[v]++
		}
		places[part] = counts
	})
	t := Allocate(w, n, g.Weights != nil, func(_ *Work, v uint32) int {
		var degree uint32
		for _, counts := range places {
			counts[v], degree = degree, degree+counts[v]
		}
		return int(degree)
	})
	w.Each(len(places), func(w *Work, part int) {
		next := places[part]
		for v := range next {
			next[v] += t.Offsets[v]
		}
		for u := bounds[part]; u < bounds[part+1]; u++ {
			w.Step(g.Degree(u))
			for i, v := range g.Neighbours(u) {
				if t.Targets[next[v]] = u; t.Weights != nil {
					t.Weights[next[v]] = g.Weights[int(g.Offsets[u])+i]
				}
				next[v]++
			}
		}
	})
	return t
}

// Union returns the edges of all the graphs, which have so many nodes, and weights or none alike.
func Union(w *Work, nodes int, graphs ...*Graph) *Graph {
	if len(graphs) == 1 {
		return graphs[0]
	}
	union := Allocate(w, nodes, len(graphs) > 0 && graphs[0].Weights != nil, func(_ *Work, u uint32) (degree int) {
		for _, g := range graphs {
			degree += g.Degree(u)
		}
		return degree
	})
	union.EachRange(w, func(w *Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			end := union.Offsets[u]
			for _, g := range graphs {
				w.Step(union.Degree(u))
				end = union.mergeRow(u, end, g)
			}
		}
	})
	union.Undirected = true
	for _, g := range graphs {
		union.Undirected = union.Undirected && g.Undirected
	}
	return union
}

// mergeRow merges u's edges in other into those that g has up to end, and returns the new end.
func (g *Graph) mergeRow(u, end uint32, other *Graph) uint32 {
	grown := end + uint32(other.Degree(u))
	for to, j := grown, other.Offsets[u+1]; j > other.Offsets[u]; to-- {
		from, at := other, &j
		if end > g.Offsets[u] && g.Targets[end-1] > other.Targets[j-1] {
			from, at = g, &end
		}
		*at--
		if g.Targets[to-1] = from.Targets[*at]; g.Weights != nil {
			g.Weights[to-1] = from.Weights[*at]
		}
	}
	return grown
}

// filter returns the graph of the given nodes, with the edges for which target gives other
// than None. It calls target twice for each edge, in parallel.
func (g *Graph) filter(w *Work, nodes []uint32, target func(u, edge uint32) uint32) *Graph {
	kept := Allocate(w, len(nodes), g.Weights != nil, func(_ *Work, i uint32) (degree int) {
		u := nodes[i]
		for e := g.Offsets[u]; e < g.Offsets[u+1]; e++ {
			if target(u, e) != None {
				degree++
			}
		}
		return degree
	})
	w.Ranges(len(nodes), func(_ *Work, lo, hi uint32) {
		to := kept.Offsets[lo]
		for _, u := range nodes[lo:hi] {
			for e := g.Offsets[u]; e < g.Offsets[u+1]; e++ {
				if v := target(u, e); v != None {
					if kept.Targets[to] = v; g.Weights != nil {
						kept.Weights[to] = g.Weights[e]
					}
					to++
				}
			}
		}
	})
	return kept
}

// Induced returns the subgraph of some nodes, given in order, which it numbers from 0.
func (g *Graph) Induced(w *Work, nodes []uint32) *Graph {
	number := Filled[uint32](w, g.Nodes(), None)
	for i, u := range nodes {
		number[u] = uint32(i)
	}
	induced := g.filter(w, nodes, func(_, edge uint32) uint32 { return number[g.Targets[edge]] })
	induced.Undirected = g.Undirected
	return induced
}

// Repeats reports whether one of u's edges has the same target as the one before it.
func (g *Graph) Repeats(u, edge uint32) bool {
	return edge > g.Offsets[u] && g.Targets[edge] == g.Targets[edge-1]
}

// DistinctDegree returns the number of different neighbours of u.
func (g *Graph) DistinctDegree(u uint32) (degree int) {
	for e := g.Offsets[u]; e < g.Offsets[u+1]; e++ {
		if !g.Repeats(u, e) {
			degree++
		}
	}
	return degree
}

// Group returns a graph whose node k has, as its targets, the positions at which keys holds k.
func Group(w *Work, keys []uint32, limit int) *Graph {
	next := Make[uint32](w, limit)
	for _, k := range keys {
		next[k]++
	}
	g := Allocate(w, limit, false, func(_ *Work, k uint32) int { return int(next[k]) })
	copy(next, g.Offsets)
	for i, k := range keys {
		g.Targets[next[k]] = uint32(i)
		next[k]++
	}
	return g
}

// Degrees returns the sum of the positive weights that leave each node.
func Degrees(w *Work, g *Graph) []float64 {
	degrees := Make[float64](w, g.Nodes())
	g.EachRange(w, func(_ *Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			if g.Weights == nil {
				degrees[u] = float64(g.Degree(u))
				continue
			}
			for _, weight := range g.Weights[g.Offsets[u]:g.Offsets[u+1]] {
				if weight > 0 {
					degrees[u] += weight
				}
			}
		}
	})
	return degrees
}
