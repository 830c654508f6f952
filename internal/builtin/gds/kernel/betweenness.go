package kernel

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// Betweenness is Brandes's algorithm (2001), over the shortest paths from the given sources.
// Parallel edges make different paths. In an undirected graph a path counts once, not once each way.
func Betweenness(w *Work, g *Graph, sources []uint32) []float64 {
	n := g.Nodes()
	workers := NewLocal(w, func(w *Work) *brandes {
		b := &brandes{g: g, depth: Filled[uint32](w, n, None), paths: Make[float64](w, n), totals: Make[exactSum](w, n)}
		if b.order = Make[uint32](w, n); g.Weights != nil {
			b.search = NewSearch(w, g)
		}
		return b
	})
	w.Each(len(sources), func(w *Work, i int) {
		if b := workers.Get(w); g.Weights == nil {
			b.accumulate(w, b.countByHops(w, sources[i]))
		} else {
			b.accumulate(w, b.countByWeight(w, sources[i]))
		}
	})
	scores := Make[float64](w, n)
	for u := range scores {
		var total exactSum
		for b := range workers.all {
			total.merge(b.totals[u])
		}
		if scores[u] = total.float(); g.Undirected {
			scores[u] /= 2
		}
	}
	return scores
}

// SampleByDegree draws so many different nodes, each with a chance in proportion to its
// degree (Efraimidis and Spirakis, 2006).
func SampleByDegree(w *Work, g *Graph, count int, seed uint64) []uint32 {
	nodes := identity(w, g.Nodes())
	if count >= len(nodes) {
		return nodes
	}
	keys := Make[float64](w, len(nodes))
	for _, u := range nodes {
		r := randomAt(seed, uint64(u))
		keys[u] = -math.Log(r.float()) / float64(g.Degree(u))
	}
	least := newTop(count, func(a, b uint32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
	for _, u := range nodes {
		least.offer(w, u)
	}
	return least.sorted(w)
}

// exactSum is a fixed-point number, whose sums do not depend on the order of their terms.
type exactSum struct{ whole, fraction uint64 }

func (s *exactSum) add(x float64) {
	whole := int64(x)
	s.merge(exactSum{uint64(whole), uint64(int64((x-float64(whole))*(1<<63))) << 1})
}

func (s *exactSum) merge(other exactSum) {
	var carry uint64
	s.fraction, carry = bits.Add64(s.fraction, other.fraction, 0)
	s.whole += other.whole + carry
}

func (s *exactSum) float() float64 { return float64(s.whole) + float64(s.fraction)/(1<<64) }

// brandes is one worker's state. Between sources, every depth is None.
type brandes struct {
	g      *Graph
	search *Search  // with weights
	depth  []uint32 // in hops; with weights, the place in order
	order  []uint32
	// paths holds the number of shortest paths to a node, and once accumulate has passed
	// the node, one more than its dependency, divided by that number.
	paths  []float64
	totals []exactSum
}

// countByHops counts the shortest paths from source, and returns the nodes in order of distance.
func (b *brandes) countByHops(w *Work, source uint32) []uint32 {
	order, depth, paths := append(b.order[:0], source), b.depth, b.paths
	depth[source], paths[source] = 0, 1
	for i := 0; i < len(order); i++ {
		u := order[i]
		below, count := depth[u]+1, paths[u]
		w.Step(b.g.Degree(u))
		for _, v := range b.g.Neighbours(u) {
			switch depth[v] {
			case None:
				depth[v], paths[v], order = below, count, append(order, v)
			case below:
				paths[v] += count
			}
		}
	}
	return order
}

func (b *brandes) countByWeight(w *Work, source uint32) []uint32 {
	order := b.order[:0]
	for u := range b.search.From(w, source) {
		b.depth[u], b.paths[u], order = uint32(len(order)), 0, append(order, u)
	}
	b.paths[source] = 1
	for _, u := range order {
		w.Step(b.g.Degree(u))
		for e := b.g.Offsets[u]; e < b.g.Offsets[u+1]; e++ {
			if b.isTight(u, e) {
				b.paths[b.g.Targets[e]] += b.paths[u]
			}
		}
	}
	return order
}

// isTight reports whether a weighted edge is on a shortest path. The order breaks cycles of weight 0.
func (b *brandes) isTight(u, edge uint32) bool {
	v := b.g.Targets[edge]
	return b.search.Cost(u)+b.g.Weights[edge] == b.search.Cost(v) && b.depth[u] < b.depth[v]
}

func (b *brandes) accumulate(w *Work, order []uint32) {
	depth, paths := b.depth, b.paths
	for _, u := range slices.Backward(order[1:]) {
		sum, below := 0.0, depth[u]+1
		w.Step(b.g.Degree(u))
		if b.search == nil {
			for _, v := range b.g.Neighbours(u) {
				if depth[v] == below {
					sum += paths[v]
				}
			}
		} else {
			for e := b.g.Offsets[u]; e < b.g.Offsets[u+1]; e++ {
				if b.isTight(u, e) {
					sum += paths[b.g.Targets[e]]
				}
			}
		}
		if math.IsInf(paths[u], 0) {
			w.Fail("There are too many shortest paths between two nodes to count.")
		}
		b.totals[u].add(paths[u] * sum)
		paths[u] = 1/paths[u] + sum
	}
	for _, u := range order {
		depth[u] = None
	}
}
