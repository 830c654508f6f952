package kernel

import "math/bits"

// Closeness returns, for each node, the number of nodes that reach it over the sum of their
// distances to it. Wasserman and Faust scale that by the share of all others that reach it.
// It searches from 64 sources at once, a bit for each (Then and others, 2014).
func Closeness(w *Work, g *Graph, wassermanFaust bool) []float64 {
	n := g.Nodes()
	searches := NewLocal(w, func(w *Work) *multiSearch {
		return &multiSearch{
			seen: Make[uint64](w, n), current: Make[uint64](w, n), arriving: Make[uint64](w, n),
			frontier: Make[uint32](w, n), next: Make[uint32](w, n), reach: Make[int](w, n), farness: Make[int](w, n),
		}
	})
	w.Each((n+63)/64, func(w *Work, i int) { searches.Get(w).run(w, g, uint32(i*64), uint32(min(n, i*64+64))) })
	scores := Make[float64](w, n)
	for u := range scores {
		reach, farness := 0, 0
		for s := range searches.all {
			reach, farness = reach+s.reach[u], farness+s.farness[u]
		}
		if farness > 0 {
			if scores[u] = float64(reach) / float64(farness); wassermanFaust {
				scores[u] *= float64(reach) / float64(n-1)
			}
		}
	}
	return scores
}

type multiSearch struct {
	seen, current, arriving []uint64 // sets of sources
	frontier, next          []uint32
	reach, farness          []int
}

func (s *multiSearch) run(w *Work, g *Graph, lo, hi uint32) {
	seen, arriving := s.seen, s.arriving
	clear(seen)
	frontier, next := s.frontier[:0], s.next[:0]
	for u := lo; u < hi; u++ {
		seen[u], s.current[u], frontier = 1<<(u-lo), 1<<(u-lo), append(frontier, u)
	}
	for depth := 1; len(frontier) > 0; depth++ {
		for _, u := range frontier {
			w.Step(g.Degree(u))
			sources := s.current[u]
			for _, v := range g.Neighbours(u) {
				if fresh := sources &^ seen[v]; fresh != 0 {
					if arriving[v] == 0 {
						next = append(next, v)
					}
					arriving[v] |= fresh
					seen[v] |= fresh
				}
			}
		}
		for _, v := range next {
			count := bits.OnesCount64(arriving[v])
			s.reach[v] += count
			s.farness[v] += count * depth
			s.current[v], arriving[v] = arriving[v], 0
		}
		frontier, next = next, frontier[:0]
	}
}
