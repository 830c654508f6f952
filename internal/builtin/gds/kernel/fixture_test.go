package kernel_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/guard"
)

type edge struct {
	from, to uint32
	weight   float64
}

// sample is a generated graph, as the kernels and as gonum take it.
type sample struct {
	*kernel.Work
	n     int
	edges []edge
}

func work(workers int) *kernel.Work { return kernel.NewWork(new(guard.Guard), workers) }

// generate returns a skewed graph with loops, parallel edges and isolated nodes.
func generate(seed uint64, n, edges int) sample {
	r, s := rand.New(rand.NewPCG(seed, 0)), sample{Work: work(3), n: n}
	for range edges {
		s.edges = append(s.edges, edge{uint32(r.IntN(n)), uint32(r.IntN(1 + r.IntN(n))), float64(1 + r.IntN(4))})
	}
	return s
}

// forSamples checks a property of many small graphs.
func forSamples(t *testing.T, check func(t *testing.T, s sample)) {
	for seed := range 60 {
		n := 1 + seed%30 + seed/55*100
		if check(t, generate(uint64(seed), n, n*(seed%7)/2)); t.Failed() {
			t.Fatalf("on the graph of seed %d", seed)
		}
	}
}

// simple drops the loops and parallel edges, which gonum's graphs cannot have.
func (s sample) simple(undirected bool) sample {
	seen, kept := map[[2]uint32]bool{}, sample{Work: s.Work, n: s.n}
	for _, e := range s.edges {
		if e.from != e.to && !seen[[2]uint32{e.from, e.to}] && (!undirected || !seen[[2]uint32{e.to, e.from}]) {
			seen[[2]uint32{e.from, e.to}], kept.edges = true, append(kept.edges, e)
		}
	}
	return kept
}

func (s sample) graph(undirected, weighted bool) *kernel.Graph {
	list := projection.EdgeList{Properties: make([]projection.Weights, 1)}
	for _, e := range s.edges {
		list.Add(s.Work, e.from, e.to, e.weight)
	}
	r := list.Build(s.Work, s.n, undirected)
	if weighted {
		r.Weights = r.Properties[0].Values
	}
	return &r.Graph
}

func (s sample) fill(g graph.WeightedBuilder, undirected, weighted bool) {
	for u := range s.n {
		g.AddNode(simple.Node(u))
	}
	for _, e := range s.simple(undirected).edges {
		if !weighted {
			e.weight = 1
		}
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(e.from), T: simple.Node(e.to), W: e.weight})
	}
}

func (s sample) directed(weighted bool) *simple.WeightedDirectedGraph {
	g := simple.NewWeightedDirectedGraph(0, math.Inf(1))
	s.fill(g, false, weighted)
	return g
}

func (s sample) undirected() *simple.WeightedUndirectedGraph {
	g := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	s.fill(g, true, true)
	return g
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= 1e-6*max(1, math.Abs(want))) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}
