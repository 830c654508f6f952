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
		b := &brandes{g: g, order: Make[uint32](w, n), paths: Make[float64](w, n), sums: Make[float64](w, n), totals: Make[exactSum](w, n)}
		if b.members = Make[uint64](w, n/64+1); g.Weights != nil {
			b.search, b.places = NewSearch(w, g), Make[uint32](w, n)
		}
		return b
	})
	w.Each(len(sources), func(w *Work, i int) {
		if g.Weights == nil {
			workers.Get(w).byHops(w, sources[i])
		} else {
			workers.Get(w).byWeight(w, sources[i])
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

// brandes is one worker's state.
type brandes struct {
	g     *Graph
	order []uint32 // the nodes reached, by distance
	// paths holds the number of shortest paths to a node, and once it is settled, one more
	// than its dependency, divided by that number.
	paths  []float64
	totals []exactSum

	sums    []float64 // all 0 between sources
	members []uint64  // room for a set of nodes
	levels  []int     // where each depth begins in order

	search *Search  // with weights
	places []uint32 // of the nodes in order
}

// settle takes the sum of paths over the nodes that follow u on shortest paths.
func (b *brandes) settle(w *Work, u uint32, sum float64) {
	if math.IsInf(b.paths[u], 0) {
		w.Fail("There are too many shortest paths between two nodes to count.")
	}
	b.totals[u].add(b.paths[u] * sum)
	b.paths[u] = 1/b.paths[u] + sum
}

// byHops never tests a neighbour's depth, which a processor could not predict. It takes a
// level's values from sums before that level adds to them, and puts them there after it has read.
func (b *brandes) byHops(w *Work, source uint32) {
	order, sums := b.countByHops(w, source), b.sums
	for i := len(b.levels) - 2; i > 0; i-- {
		level := order[b.levels[i]:b.levels[i+1]]
		for _, u := range level {
			sum := 0.0
			for _, v := range b.g.Neighbours(u) {
				sum += sums[v]
			}
			w.Step(b.g.Degree(u))
			b.settle(w, u, sum)
		}
		for _, u := range level {
			sums[u] = b.paths[u]
		}
	}
	for _, u := range order {
		sums[u] = 0
	}
}

func (b *brandes) countByHops(w *Work, source uint32) []uint32 {
	order, sums := b.order[:1], b.sums
	order[0], sums[source], b.levels = source, 1, append(b.levels[:0], 0)
	for first := 0; first < len(order); {
		level := order[first:]
		b.sortIfLarge(level)
		first, b.levels = len(order), Append(w, b.levels, len(order))
		for _, u := range level {
			b.paths[u] = sums[u]
		}
		for _, u := range level {
			w.Step(b.g.Degree(u))
			count := b.paths[u]
			for _, v := range b.g.Neighbours(u) {
				if sums[v] == 0 {
					order = append(order, v)
				}
				sums[v] += count
			}
		}
	}
	for _, u := range order {
		sums[u] = 0
	}
	return order
}

// sortIfLarge lets a large level read its rows in the order of memory.
func (b *brandes) sortIfLarge(level []uint32) {
	if len(level) < len(b.members) {
		return
	}
	for _, u := range level {
		b.members[u/64] |= 1 << (u % 64)
	}
	level = level[:0]
	for i, word := range b.members {
		for ; word != 0; word &= word - 1 {
			level = append(level, uint32(i*64+bits.TrailingZeros64(word)))
		}
	}
	clear(b.members)
}

func (b *brandes) byWeight(w *Work, source uint32) {
	order := b.order[:0]
	for u := range b.search.From(w, source) {
		b.places[u], b.paths[u], order = uint32(len(order)), 0, append(order, u)
	}
	b.paths[source] = 1
	for _, u := range order {
		b.eachSuccessor(w, u, func(v uint32) { b.paths[v] += b.paths[u] })
	}
	for _, u := range slices.Backward(order[1:]) {
		sum := 0.0
		b.eachSuccessor(w, u, func(v uint32) { sum += b.paths[v] })
		b.settle(w, u, sum)
	}
}

// eachSuccessor visits the ends of u's edges that are on shortest paths. The order breaks cycles of weight 0.
func (b *brandes) eachSuccessor(w *Work, u uint32, visit func(v uint32)) {
	w.Step(b.g.Degree(u))
	for e := b.g.Offsets[u]; e < b.g.Offsets[u+1]; e++ {
		v := b.g.Targets[e]
		if cost := b.search.Cost(u) + b.g.Weights[e]; cost == b.search.Cost(v) && !math.IsInf(cost, 1) && b.places[u] < b.places[v] {
			visit(v)
		}
	}
}
