package kernel

import "sync/atomic"

// WeakComponents returns the least node of each node's component. With weights, only the
// edges above threshold join nodes. It is a lock-free union-find that links to the lesser root.
func WeakComponents(w *Work, g *Graph, threshold float64) []uint32 {
	parents := forest(identity(w, g.Nodes()))
	g.EachRange(w, func(_ *Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			root := parents.find(u)
			for i, v := range g.Neighbours(u) {
				if g.Undirected && v >= u {
					break
				}
				if atomic.LoadUint32(&parents[v]) != root && (g.Weights == nil || g.Weights[int(g.Offsets[u])+i] > threshold) {
					root = parents.union(root, v)
				}
			}
		}
	})
	return parents.flatten()
}

// forest holds each node's parent, which is never greater than the node.
type forest []uint32

func (f forest) find(u uint32) uint32 {
	for {
		parent := atomic.LoadUint32(&f[u])
		above := atomic.LoadUint32(&f[parent])
		if above == parent {
			return parent
		}
		atomic.CompareAndSwapUint32(&f[u], parent, above)
		u = above
	}
}

func (f forest) union(u, v uint32) uint32 {
	for {
		u, v = f.find(u), f.find(v)
		if u, v = min(u, v), max(u, v); u == v || atomic.CompareAndSwapUint32(&f[v], v, u) {
			return u
		}
	}
}

func (f forest) flatten() []uint32 {
	for u, parent := range f {
		f[u] = f[parent]
	}
	return f
}

// StrongComponents returns the least node of each node's strongly connected component.
// It is Tarjan's algorithm (1972), with a stack of its own in place of recursion.
func StrongComponents(w *Work, g *Graph) []uint32 {
	type frame struct{ node, edge, index uint32 }
	n := g.Nodes()
	components := Make[uint32](w, n)
	low := Make[uint32](w, n) // 0 before a node is seen, and None once it has its component
	calls, open, seen := Make[frame](w, n)[:0], Make[uint32](w, n)[:0], uint32(0)
	enter := func(u uint32) {
		w.Step(g.Degree(u))
		seen++
		low[u], calls, open = seen, append(calls, frame{u, g.Offsets[u], seen}), append(open, u)
	}
	for root := range uint32(n) {
		if low[root] == 0 {
			enter(root)
		}
		for len(calls) > 0 {
			f := &calls[len(calls)-1]
			u, end := f.node, g.Offsets[f.node+1]
			for ; f.edge < end && low[g.Targets[f.edge]] != 0; f.edge++ {
				low[u] = min(low[u], low[g.Targets[f.edge]])
			}
			if f.edge < end {
				enter(g.Targets[f.edge])
				continue
			}
			if calls = calls[:len(calls)-1]; low[u] == f.index {
				first, least := len(open)-1, u
				for ; open[first] != u; first-- {
					least = min(least, open[first])
				}
				for _, v := range open[first:] {
					components[v], low[v] = least, None
				}
				open = open[:first]
			}
		}
	}
	return components
}

// CoreNumbers returns the greatest k for which each node of an undirected graph is in the
// k-core, with each edge counting. It peels by degree (Batagelj and Zaversnik, 2003).
func CoreNumbers(w *Work, g *Graph) []uint32 {
	degrees, most := Make[uint32](w, g.Nodes()), 0
	for u := range degrees {
		degree := g.Degree(uint32(u))
		degrees[u], most = uint32(degree), max(most, degree)
	}
	buckets := Group(w, degrees, most+1)
	starts, order, places := buckets.Offsets, buckets.Targets, Make[uint32](w, len(degrees))
	for i, u := range order {
		places[u] = uint32(i)
	}
	for i := range order {
		u := order[i]
		w.Step(g.Degree(u))
		for _, v := range g.Neighbours(u) {
			if degree := degrees[v]; degree > degrees[u] {
				first := starts[degree]
				other := order[first]
				order[places[v]], places[other] = other, places[v]
				order[first], places[v] = v, first
				starts[degree]++
				degrees[v]--
			}
		}
	}
	return degrees
}
