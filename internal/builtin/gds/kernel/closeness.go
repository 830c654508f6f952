package kernel

import "math/bits"

// Closeness returns, for each node, the number of nodes that reach it over the sum of their
// distances to it. Wasserman and Faust scale that by the share of all others that reach it.
// It searches from many sources at once, a bit for each (Then and others, 2014).
func Closeness(w *Work, g *Graph, wassermanFaust bool) []float64 {
	n, in := g.Nodes(), g.Transpose(w)
	searches := NewLocal(w, func(w *Work) *multiSearch {
		return &multiSearch{
			out: g, in: in, seen: Make[sources](w, n), current: Make[sources](w, n), arriving: Make[sources](w, n),
			frontier: Make[uint32](w, n), next: Make[uint32](w, n), reach: Make[int](w, n), farness: Make[int](w, n),
		}
	})
	w.Each((n+batchOfSources-1)/batchOfSources, func(w *Work, i int) {
		searches.Get(w).run(w, uint32(i*batchOfSources), uint32(min(n, (i+1)*batchOfSources)))
	})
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

// sources is a set of those in a batch. Unlike an array, a struct stays in registers.
type sources struct{ a, b, c, d uint64 }

const batchOfSources = 256

func onlySource(i uint32) sources {
	var words [4]uint64
	words[i/64] = 1 << (i % 64)
	return sources{words[0], words[1], words[2], words[3]}
}

func (s sources) or(t sources) sources { return sources{s.a | t.a, s.b | t.b, s.c | t.c, s.d | t.d} }
func (s sources) minus(t sources) sources {
	return sources{s.a &^ t.a, s.b &^ t.b, s.c &^ t.c, s.d &^ t.d}
}
func (s sources) isEmpty() bool { return s.a|s.b|s.c|s.d == 0 }

func (s sources) count() int {
	return bits.OnesCount64(s.a) + bits.OnesCount64(s.b) + bits.OnesCount64(s.c) + bits.OnesCount64(s.d)
}

// multiSearch is one worker's state. current is empty outside the frontier, and arriving outside next.
type multiSearch struct {
	out, in                 *Graph
	seen, current, arriving []sources
	frontier, next          []uint32
	reach, farness          []int
}

func (s *multiSearch) run(w *Work, lo, hi uint32) {
	const pullShare = 4 // pulling along an edge is about so many times cheaper than pushing
	clear(s.seen)
	s.frontier = s.frontier[:0]
	for u := lo; u < hi; u++ {
		s.seen[u], s.current[u], s.frontier = onlySource(u-lo), onlySource(u-lo), append(s.frontier, u)
	}
	for depth, edges := 1, 0; len(s.frontier) > 0; depth++ {
		if s.next = s.next[:0]; edges*pullShare > s.in.Edges()+s.in.Nodes() {
			s.pull(w)
		} else {
			s.push(w)
		}
		for _, u := range s.frontier {
			s.current[u] = sources{}
		}
		edges = 0
		for _, v := range s.next {
			count := s.arriving[v].count()
			s.reach[v] += count
			s.farness[v] += count * depth
			edges += s.out.Degree(v)
		}
		s.frontier, s.next, s.current, s.arriving = s.next, s.frontier, s.arriving, s.current
	}
}

func (s *multiSearch) arrive(v uint32, fresh sources) {
	if s.arriving[v].isEmpty() {
		s.next = append(s.next, v)
	}
	s.arriving[v], s.seen[v] = s.arriving[v].or(fresh), s.seen[v].or(fresh)
}

func (s *multiSearch) push(w *Work) {
	for _, u := range s.frontier {
		w.Step(s.out.Degree(u))
		for _, v := range s.out.Neighbours(u) {
			if fresh := s.current[u].minus(s.seen[v]); !fresh.isEmpty() {
				s.arrive(v, fresh)
			}
		}
	}
}

func (s *multiSearch) pull(w *Work) {
	current := s.current
	for v := range uint32(len(current)) {
		var offered sources
		w.Step(s.in.Degree(v))
		for _, u := range s.in.Neighbours(v) {
			offered = offered.or(current[u])
		}
		if fresh := offered.minus(s.seen[v]); !fresh.isEmpty() {
			s.arrive(v, fresh)
		}
	}
}
