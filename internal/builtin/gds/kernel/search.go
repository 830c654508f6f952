package kernel

import (
	"iter"
	"math"
	"slices"
)

// queue is a 4-ary heap of nodes by least key. A node whose key falls is pushed again.
type queue []queued

type queued struct {
	key  float64
	node uint32
}

func (q *queue) push(w *Work, item queued) {
	heap := Append(w, *q, item)
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/4].key > item.key; i = (i - 1) / 4 {
		heap[i] = heap[(i-1)/4]
	}
	heap[i], *q = item, heap
}

func (q *queue) pop() uint32 {
	heap, n := *q, len(*q)-1
	first, last, i := heap[0], heap[n], 0
	for child := 1; child < n; child = 4*i + 1 {
		for other, end := child+1, min(child+4, n); other < end; other++ {
			if heap[other].key < heap[child].key {
				child = other
			}
		}
		if heap[child].key >= last.key {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *q = last, heap[:n]
	return first.node
}

// Search is Dijkstra's algorithm (1959). It can run many times, each in time that depends only on what it reaches.
type Search struct {
	// Estimate, if set, is a lower bound on the cost that remains from a node, which makes the search A*.
	Estimate func(u uint32) float64

	g       *Graph
	allowed func(edge uint32) bool // or nil
	costs   []float64
	steps   []step // the last of the best path to each node
	settled []bool
	reached []uint32
	queue   queue
}

type step struct{ from, edge uint32 }

// NewSearch returns a search of g.
func NewSearch(w *Work, g *Graph) *Search {
	n := g.Nodes()
	return &Search{
		g: g, costs: Filled(w, n, math.Inf(1)), steps: Make[step](w, n), settled: Make[bool](w, n), reached: Make[uint32](w, n)[:0],
	}
}

// From yields the nodes that source reaches, nearest first.
func (s *Search) From(w *Work, source uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for _, u := range s.reached {
			s.costs[u], s.settled[u] = math.Inf(1), false
		}
		s.reached, s.queue = s.reached[:0], s.queue[:0]
		s.reach(w, source, 0, step{None, None})
		for len(s.queue) > 0 {
			if u := s.queue.pop(); !s.settled[u] {
				if s.settled[u] = true; !yield(u) {
					return
				}
				s.relax(w, u)
			}
		}
	}
}

func (s *Search) reach(w *Work, u uint32, cost float64, last step) {
	if math.IsInf(s.costs[u], 1) {
		s.reached = append(s.reached, u)
	}
	if s.costs[u], s.steps[u] = cost, last; s.Estimate != nil {
		cost += s.Estimate(u)
	}
	s.queue.push(w, queued{cost, u})
}

func (s *Search) relax(w *Work, u uint32) {
	g, base := s.g, s.costs[u]
	w.Step(g.Degree(u))
	for e := g.Offsets[u]; e < g.Offsets[u+1]; e++ {
		v, weight := g.Targets[e], g.Weight(e)
		if !(weight >= 0) {
			w.Fail("Shortest paths need weights of 0 or more, but a relationship has %v. A missing weight is NaN unless the projection gives a defaultValue.", weight)
		}
		if base+weight < s.costs[v] && !s.settled[v] && (s.allowed == nil || s.allowed(e)) {
			s.reach(w, v, base+weight, step{u, e})
		}
	}
}

// Cost returns that of the shortest path to a node that From has yielded.
func (s *Search) Cost(u uint32) float64 { return s.costs[u] }

// Path is a walk, with the cost of reaching each of its nodes.
type Path struct {
	Nodes []uint32
	Costs []float64
	edges []uint32
}

// Cost returns that of the whole path.
func (p Path) Cost() float64 { return p.Costs[len(p.Costs)-1] }

// PathTo returns the shortest path to a node that From has yielded.
func (s *Search) PathTo(w *Work, u uint32) Path {
	length := 0
	for v := u; v != None; v = s.steps[v].from {
		length++
	}
	w.Step(length)
	p := Path{make([]uint32, length), make([]float64, length), make([]uint32, length)}
	for i := range slices.Backward(p.Nodes) {
		p.Nodes[i], p.Costs[i], p.edges[i] = u, s.costs[u], s.steps[u].edge
		u = s.steps[u].from
	}
	p.edges = p.edges[1:]
	return p
}

// Between returns a shortest path from source to target, if there is one.
func (s *Search) Between(w *Work, source, target uint32) (Path, bool) {
	for u := range s.From(w, source) {
		if u == target {
			return s.PathTo(w, u), true
		}
	}
	return Path{}, false
}
