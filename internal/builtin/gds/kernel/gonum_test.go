package kernel_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/graph/traverse"

	"graphd/internal/builtin/gds/kernel"
)

func leastMembers(n int, groups [][]graph.Node) []uint32 {
	least := make([]uint32, n)
	for _, group := range groups {
		first := slices.MinFunc(group, func(a, b graph.Node) int { return int(a.ID() - b.ID()) })
		for _, node := range group {
			least[node.ID()] = uint32(first.ID())
		}
	}
	return least
}

func TestComponents(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		weak := leastMembers(s.n, topo.ConnectedComponents(s.undirected()))
		for _, undirected := range []bool{false, true} {
			if got := kernel.WeakComponents(s.Work, s.graph(undirected, false), 0); !slices.Equal(got, weak) {
				t.Errorf("the weak components are %v, want %v", got, weak)
			}
		}
		if got, want := kernel.StrongComponents(s.Work, s.graph(false, false)), leastMembers(s.n, topo.TarjanSCC(s.directed(false))); !slices.Equal(got, want) {
			t.Errorf("the strong components are %v, want %v", got, want)
		}
	})
}

func TestCoresAndTriangles(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		reference := s.undirected()
		cores := kernel.CoreNumbers(s.Work, s.simple(true).graph(true, false))
		_, shells := topo.DegeneracyOrdering(reference)
		for k, shell := range shells {
			for _, node := range shell {
				near(t, "a core number", float64(cores[node.ID()]), float64(k))
			}
		}
		listed := make([]int64, s.n)
		for triangle := range kernel.Triangles(s.Work, s.graph(true, false), math.MaxInt) {
			for _, u := range triangle {
				listed[u]++
			}
		}
		for u, count := range kernel.TriangleCounts(s.Work, s.graph(true, false), math.MaxInt) {
			want, around := 0.0, graph.NodesOf(reference.From(int64(u)))
			for i, a := range around {
				for _, b := range around[:i] {
					if reference.HasEdgeBetween(a.ID(), b.ID()) {
						want++
					}
				}
			}
			near(t, "a count of triangles", float64(count), want)
			near(t, "a count of listed triangles", float64(listed[u]), want)
		}
	})
}

// Spreading the rank of sinks evenly, as gonum does, only scales the scores.
func TestPageRank(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		got := kernel.PageRank(s.Work, s.simple(false).graph(false, true), kernel.RankOptions{Damping: 0.85, Tolerance: 1e-12, MaxIterations: 500})
		mean, _ := kernel.Moments(got.Scores)
		for u, want := range network.PageRankSparse(s.directed(true), 0.85, 1e-12) {
			near(t, "a rank", got.Scores[u]/mean/float64(s.n), want)
		}
	})
}

func TestPathCentralities(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		for _, weighted := range []bool{false, true} {
			g, reference := s.simple(false).graph(false, weighted), s.directed(weighted)
			all := path.DijkstraAllPaths(reference)
			want := network.BetweennessWeighted(reference, all)
			for u, got := range kernel.Betweenness(s.Work, g, kernel.SampleByDegree(s.Work, g, s.n, 0)) {
				near(t, "a betweenness", got, want[int64(u)])
			}
		}
		all := path.DijkstraAllPaths(s.directed(false))
		for v, got := range kernel.Closeness(s.Work, s.graph(false, false), false) {
			reach, farness := 0.0, 0.0
			for u := range s.n {
				if distance := all.Weight(int64(u), int64(v)); u != v && !math.IsInf(distance, 1) {
					reach, farness = reach+1, farness+distance
				}
			}
			near(t, "a closeness", got, reach/max(farness, 1))
		}
	})
}

func TestShortestPaths(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		g, reference, source := s.simple(false).graph(false, true), s.directed(true), uint32(s.n-1)
		search, want := kernel.NewSearch(s.Work, g), path.DijkstraFrom(simple.Node(source), reference)
		for u := range uint32(s.n) {
			got := math.Inf(1)
			if p, found := search.Between(s.Work, source, u); found {
				got = p.Cost()
			}
			near(t, "a distance", got, want.WeightTo(int64(u)))
		}
		const k = 8
		var got, wanted []float64
		for p := range kernel.ShortestPaths(s.Work, g, source, 0) {
			if got = append(got, p.Cost()); len(got) == k {
				break
			}
		}
		for _, nodes := range path.YenKShortestPaths(reference, k, math.Inf(1), simple.Node(source), simple.Node(0)) {
			cost := 0.0
			for i, node := range nodes[1:] {
				cost += reference.WeightedEdge(nodes[i].ID(), node.ID()).Weight()
			}
			wanted = append(wanted, cost)
		}
		if source != 0 && !slices.Equal(got, wanted) { // gonum has no path from a node to itself
			t.Errorf("the shortest paths cost %v, want %v", got, wanted)
		}
	})
}

func TestTraversals(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		g, source, depths := s.graph(false, false), uint32(s.n-1), map[uint32]int{}
		new(traverse.BreadthFirst).Walk(s.directed(false), simple.Node(source), func(node graph.Node, depth int) bool {
			depths[uint32(node.ID())] = depth
			return false
		})
		wide, deep := kernel.Traverse(s.Work, g, source, nil, -1, false), kernel.Traverse(s.Work, g, source, nil, -1, true)
		if len(wide) != len(depths) || len(deep) != len(depths) || !slices.IsSortedFunc(wide, func(a, b uint32) int { return depths[a] - depths[b] }) {
			t.Errorf("the traversals are %v and %v, but the depths %v", wide, deep, depths)
		}
		order, _ := kernel.TopologicalOrder(s.Work, s.simple(false).graph(false, false))
		if _, err := topo.Sort(s.directed(false)); (err == nil) != (len(order) == s.n) {
			t.Errorf("the order is %v, but gonum says %v", order, err)
		}
		for _, e := range s.simple(false).edges {
			if from, to := slices.Index(order, e.from), slices.Index(order, e.to); to >= 0 && (from < 0 || from > to) {
				t.Errorf("the order %v goes against %v", order, e)
			}
		}
	})
}

func TestSpanningTrees(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		g, total := s.simple(true).graph(true, true), 0.0
		for u, first := range kernel.WeakComponents(s.Work, g, 0) {
			if uint32(u) == first {
				_, weights := kernel.SpanningTree(s.Work, g, first, false)
				for _, weight := range weights {
					total += weight
				}
			}
		}
		near(t, "the forest's weight", total, path.Kruskal(simple.NewWeightedUndirectedGraph(0, 0), s.undirected()))
	})
}

func TestModularity(t *testing.T) {
	forSamples(t, func(t *testing.T, s sample) {
		if s = s.simple(true); len(s.edges) == 0 {
			return
		}
		reference := s.undirected()
		rival := community.Q(reference, community.Modularize(reference, 1, rand.NewPCG(1, 1)).Communities(), 1)
		for name, search := range map[string]func(*kernel.Work, *kernel.Graph, kernel.CommunityOptions) *kernel.Hierarchy{"Louvain": kernel.Louvain, "Leiden": kernel.Leiden} {
			h := search(s.Work, s.graph(true, true), communityOptions)
			for i, level := range h.Levels {
				groups := make([][]graph.Node, slices.Max(level)+1)
				for u, c := range level {
					groups[c] = append(groups[c], simple.Node(u))
				}
				near(t, name+"'s modularity", h.Modularities[i], community.Q(reference, groups, 1))
				inner := sample{n: s.n, edges: slices.DeleteFunc(slices.Clone(s.edges), func(e edge) bool { return level[e.from] != level[e.to] })}
				if name == "Leiden" && len(topo.ConnectedComponents(inner.undirected())) != len(groups) {
					t.Errorf("one of Leiden's communities %v is not connected", level)
				}
			}
			if h.Modularity() < 0.99*rival-1e-9 {
				t.Errorf("%s reaches %v, and gonum %v", name, h.Modularity(), rival)
			}
		}
	})
}
