package kernel

import (
	"cmp"
	"math"
	"slices"
)

// Pair says how similar one node is to another.
type Pair struct {
	From, To   uint32
	Similarity float64
}

// byRank orders pairs from the most similar, or from the least, and then by their nodes.
func byRank(least bool) func(a, b Pair) int {
	return func(a, b Pair) int {
		switch {
		case a.Similarity == b.Similarity:
			return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
		case a.Similarity < b.Similarity == least:
			return -1
		}
		return 1
	}
}

// TopPairs returns the most similar of all pairs, or the least.
func TopPairs(w *Work, pairs [][]Pair, count int, least bool) []Pair {
	best := newTop(count, byRank(least))
	for _, row := range pairs {
		for _, pair := range row {
			best.offer(w, pair)
		}
	}
	return best.sorted(w)
}

// SetMetric compares two weighted sets.
type SetMetric uint8

// The metrics.
const (
	Jaccard SetMetric = iota
	Overlap
	Cosine
)

// of returns the similarity of sets of the given sizes that have so much in common.
func (m SetMetric) of(common, a, b float64) float64 {
	switch m {
	case Jaccard:
		return common / (a + b - common)
	case Overlap:
		return common / min(a, b)
	}
	return common / math.Sqrt(a*b)
}

// SimilarityOptions configures NodeSimilarity.
type SimilarityOptions struct {
	Metric               SetMetric
	Cutoff               float64
	MinDegree, MaxDegree int
	K                    int
	Least                bool // keep the K least similar
}

// NodeSimilarity compares nodes by their sets of neighbours, and returns each node's best
// pairs and the number of nodes compared. Loops are ignored, and of parallel edges the first counts.
// It finds the nodes that share a neighbour through that neighbour, and so meets no others.
func NodeSimilarity(w *Work, g *Graph, o SimilarityOptions) (pairs [][]Pair, compared int) {
	n := g.Nodes()
	nodes, isCompared := Make[uint32](w, n)[:0], Make[bool](w, n)
	for u := range uint32(n) {
		w.Step(g.Degree(u))
		degree := g.DistinctDegree(u)
		if _, hasLoop := slices.BinarySearch(g.Neighbours(u), u); hasLoop {
			degree--
		}
		if degree >= o.MinDegree && degree <= o.MaxDegree {
			nodes, isCompared[u] = append(nodes, u), true
		}
	}
	sets := g.filter(w, identity(w, n), func(u, edge uint32) uint32 {
		if g.Targets[edge] == u || g.Repeats(u, edge) || !isCompared[u] {
			return None
		}
		return g.Targets[edge]
	})
	c := &comparison{sets: sets, holders: sets.Transpose(w), metric: o.Metric}
	sizes := Make[float64](w, n)
	for _, u := range nodes {
		for e := sets.Offsets[u]; e < sets.Offsets[u+1]; e++ {
			sizes[u] += c.common(sets.Weight(e), sets.Weight(e))
		}
	}
	pairs = Make[[]Pair](w, n)
	tallies := NewLocal(w, func(w *Work) *tally { return newTally(w, n) })
	const batch = 64
	w.Each((len(nodes)+batch-1)/batch, func(w *Work, i int) {
		t, best := tallies.Get(w), newTop(o.K, byRank(o.Least))
		for _, u := range nodes[i*batch : min(i*batch+batch, len(nodes))] {
			others := c.intersect(w, t, u)
			if o.Cutoff <= 0 {
				others = nodes
			}
			w.Step(len(others))
			floor := o.Cutoff
			for _, v := range others {
				if similarity := o.Metric.of(t.sums[v], sizes[u], sizes[v]); similarity >= floor && v != u {
					if best.offer(w, Pair{u, v, similarity}); best.full() && !o.Least {
						floor = best.items[0].Similarity
					}
				}
			}
			pairs[u] = Append(w, nil, best.sorted(w)...)
			t.reset()
		}
	})
	return pairs, len(nodes)
}

type comparison struct {
	sets, holders *Graph
	metric        SetMetric
}

func (c *comparison) common(a, b float64) float64 {
	if c.metric == Cosine {
		return a * b
	}
	return min(a, b)
}

// intersect sums in t what u has in common with each node, and returns the nodes for which there is anything.
func (c *comparison) intersect(w *Work, t *tally, u uint32) []uint32 {
	for e := c.sets.Offsets[u]; e < c.sets.Offsets[u+1]; e++ {
		item := c.sets.Targets[e]
		w.Step(c.holders.Degree(item))
		if c.sets.Weights == nil {
			for _, v := range c.holders.Neighbours(item) {
				t.add(v, 1)
			}
			continue
		}
		for back := c.holders.Offsets[item]; back < c.holders.Offsets[item+1]; back++ {
			t.add(c.holders.Targets[back], c.common(c.sets.Weights[e], c.holders.Weights[back]))
		}
	}
	return t.keys
}
