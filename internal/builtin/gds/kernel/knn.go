package kernel

import (
	"math"
	"sync/atomic"
)

// NeighbourOptions configures NearestNeighbours.
type NeighbourOptions struct {
	K, MaxIterations int
	RandomJoins      int     // how many random nodes each node tries in each iteration
	SampleRate       float64 // scales how many of the nodes that list a node it looks through
	DeltaThreshold   float64 // the share of the lists that must change for another iteration
	Seed             uint64
	// Compare gives the similarity of u to each of some others. It is symmetric and never NaN,
	// and takes about Cost steps for each.
	Compare func(u uint32, others []uint32, similarities []float64)
	Cost    int
}

// Neighbourhoods holds each node's most similar others, best first.
type Neighbourhoods struct {
	Pairs      [][]Pair
	Iterations int
	Converged  bool
	Compared   int64
}

// NearestNeighbours is NN-Descent (Dong, Charikar and Li, 2011): a neighbour's neighbour is likely
// to be a neighbour. Each node improves only its own list, from those of the last iteration.
// Where comparing all pairs costs no more, it does that, and the result is exact.
func NearestNeighbours(w *Work, n int, o NeighbourOptions) Neighbourhoods {
	const shortestList = 10 // shorter lists lead to too few others
	k := max(min(o.K, n-1), 0)
	d := &descent{NeighbourOptions: o, n: n, width: min(max(k, shortestList), max(n-1, 0))}
	d.lists, d.fresh = Filled(w, n*d.width, Pair{To: None, Similarity: math.Inf(-1)}), Make[bool](w, n*d.width)
	d.order, d.trials = identity(w, n), NewLocal(w, d.newTrial)
	result := Neighbourhoods{Pairs: Make[[]Pair](w, n), Iterations: 1, Converged: true}
	if n/16 <= d.width*d.width {
		d.improve(w, func(t *trial) { t.offer(d.order...) })
	} else {
		result.Iterations, result.Converged = d.descend(w)
	}
	for u := range result.Pairs {
		result.Pairs[u] = d.lists[u*d.width:][:k]
	}
	result.Compared = d.compared.Load()
	return result
}

type descent struct {
	NeighbourOptions
	n, width int
	lists    []Pair
	fresh    []bool   // whether an entry came in the last iteration
	order    []uint32 // in which the nodes are improved: like ones together, as they share candidates
	trials   Local[trial]
	compared atomic.Int64
}

func (d *descent) descend(w *Work) (iterations int, converged bool) {
	d.plant(w)
	for iterations < d.MaxIterations && !converged {
		iterations++
		seed := d.Seed + uint64(iterations)
		recent, older := d.links(w, seed)
		changes := d.improve(w, func(t *trial) {
			through := func(first, second *Graph) {
				for _, v := range first.Neighbours(t.node) {
					t.offer(second.Neighbours(v)...)
				}
			}
			t.offer(recent.Neighbours(t.node)...)
			through(recent, recent)
			through(recent, older)
			through(older, recent)
			dice := randomAt(^seed, uint64(t.node))
			for range min(d.RandomJoins, d.n) {
				t.offer(uint32(dice.below(d.n)))
			}
		})
		converged = float64(changes) <= d.DeltaThreshold*float64(len(d.lists))
	}
	return iterations, converged
}

// links joins each node to those in its list and to a sample of those that list it: by the
// entries of the last iteration, and by the older ones.
func (d *descent) links(w *Work, seed uint64) (recent, older *Graph) {
	targets := Make[uint32](w, len(d.lists))
	for i, pair := range d.lists {
		targets[i] = pair.To
	}
	listers, sample := Group(w, targets, d.n), int(math.Ceil(3*d.SampleRate*float64(d.width)))
	all := Allocate(w, d.n, false, func(_ *Work, u uint32) int { return d.width + min(listers.Degree(u), sample) })
	all.EachRange(w, func(_ *Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			entries, dice := all.Neighbours(u), randomAt(seed, uint64(u))
			for i := range d.width {
				entries[i] = u*uint32(d.width) + uint32(i)
			}
			dice.shuffle(listers.Neighbours(u))
			copy(entries[d.width:], listers.Neighbours(u))
		}
	})
	nodes := identity(w, d.n)
	pick := func(fresh bool) *Graph {
		return all.filter(w, nodes, func(u, edge uint32) uint32 {
			if entry := all.Targets[edge]; d.fresh[entry] == fresh {
				return d.lists[entry].From ^ d.lists[entry].To ^ u
			}
			return None
		})
	}
	return pick(true), pick(false)
}

func (d *descent) listOf(u uint32) []Pair { return d.lists[int(u)*d.width:][:d.width] }

// improve lets candidates make offers to each node, and returns how many entries changed.
func (d *descent) improve(w *Work, candidates func(*trial)) int64 {
	const batch = 256
	var changes atomic.Int64
	w.Each((d.n+batch-1)/batch, func(w *Work, i int) {
		t := d.trials.Get(w)
		t.work, t.changes, t.compared = w, 0, 0
		for _, u := range d.order[i*batch : min(i*batch+batch, d.n)] {
			t.begin(u)
			candidates(t)
			t.end()
		}
		changes.Add(t.changes)
		d.compared.Add(t.compared)
	})
	return changes.Load()
}
