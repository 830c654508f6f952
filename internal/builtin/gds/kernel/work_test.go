package kernel_test

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/guard"
)

var communityOptions = kernel.CommunityOptions{MaxLevels: 10, MaxSweeps: 10, Tolerance: 1e-4, Resolution: 1, Randomness: 0.01, Seed: 1}

// parallelKernels run on a graph that is large enough to be shared out.
func parallelKernels(directed, undirected *kernel.Graph) map[string]func(*kernel.Work) any {
	rank, keys := kernel.RankOptions{Damping: 0.85, MaxIterations: 4}, make([]int64, directed.Nodes())
	for u := range keys {
		keys[u] = int64(u)
	}
	return map[string]func(*kernel.Work) any{
		"Transpose":   func(w *kernel.Work) any { return directed.Transpose(w) },
		"PageRank":    func(w *kernel.Work) any { return kernel.PageRank(w, directed, rank) },
		"Eigenvector": func(w *kernel.Work) any { return kernel.Eigenvector(w, directed, rank) },
		"Betweenness": func(w *kernel.Work) any {
			return kernel.Betweenness(w, directed, kernel.SampleByDegree(w, directed, 5, 1))
		},
		"Components": func(w *kernel.Work) any { return kernel.WeakComponents(w, directed, 3) },
		"Triangles":  func(w *kernel.Work) any { return kernel.TriangleCounts(w, undirected, math.MaxInt) },
		"Louvain":    func(w *kernel.Work) any { return kernel.Louvain(w, undirected, communityOptions) },
		"Leiden":     func(w *kernel.Work) any { return kernel.Leiden(w, undirected, communityOptions) },
		"Labels": func(w *kernel.Work) any {
			labels := kernel.SampleByDegree(w, undirected, math.MaxInt, 0)
			kernel.PropagateLabels(w, undirected, labels, nil, 2)
			return labels
		},
		"Similarity": func(w *kernel.Work) any {
			pairs, _ := kernel.NodeSimilarity(w, directed, kernel.SimilarityOptions{Cutoff: 0.01, MinDegree: 10, MaxDegree: 100, K: 3})
			return pairs
		},
		"Neighbours": func(w *kernel.Work) any {
			return kernel.NearestNeighbours(w, 2000, kernel.NeighbourOptions{
				K: 3, MaxIterations: 2, RandomJoins: 2, SampleRate: 0.5,
				Compare: func(u uint32, others []uint32, into []float64) {
					for i, v := range others {
						into[i] = 1 / float64(1+(u^v))
					}
				},
			})
		},
		"FastRP": func(w *kernel.Work) any {
			return kernel.FastRP(w, directed, kernel.EmbeddingOptions{Dimension: 4, IterationWeights: []float64{1, 1}, Keys: keys})
		},
	}
}

func TestResultsDoNotDependOnTheCoresAndWorkCanBeStopped(t *testing.T) {
	s, stop := generate(1, 40_000, 270_000), errors.New("stop")
	for name, run := range parallelKernels(s.graph(false, true), s.graph(true, true)) {
		if !reflect.DeepEqual(run(work(1)), run(work(5))) {
			t.Errorf("%s differs between 1 and 5 workers", name)
		}
		g := new(guard.Guard)
		g.Cancel(stop)
		w := kernel.NewWork(g, 3)
		if err := w.Run(func() { run(w) }); !errors.Is(err, stop) {
			t.Errorf("%s ended with %v when cancelled", name, err)
		}
		if w.Close(); g.Used() != 0 {
			t.Errorf("%s left %d bytes charged", name, g.Used())
		}
	}
}

func TestAWorkersFailureReachesTheCaller(t *testing.T) {
	w := work(4)
	err := w.Run(func() {
		w.Each(100, func(w *kernel.Work, i int) {
			if i == 50 {
				w.Fail("task %d", i)
			}
		})
	})
	if err == nil || err.Error() != "task 50" {
		t.Errorf("the error is %v", err)
	}
}

func TestUnionAndTransposeKeepEachEdge(t *testing.T) {
	edgesOf := func(g *kernel.Graph) map[edge]int {
		counts := map[edge]int{}
		for u := range uint32(g.Nodes()) {
			for i, v := range g.Neighbours(u) {
				counts[edge{u, v, g.Weight(g.Offsets[u] + uint32(i))}]++
			}
		}
		return counts
	}
	forSamples(t, func(t *testing.T, s sample) {
		g := s.graph(false, true)
		got, want := kernel.Union(s.Work, s.n, g, g.Transpose(s.Work)), s.graph(true, true)
		if !slices.Equal(got.Targets, want.Targets) || !reflect.DeepEqual(edgesOf(got), edgesOf(want)) {
			t.Errorf("the union is %v, want %v", got, want)
		}
	})
}

func TestFastRPAveragesItsNeighbours(t *testing.T) {
	const dimension = 16
	forSamples(t, func(t *testing.T, s sample) {
		g, o := s.graph(true, true), kernel.EmbeddingOptions{Dimension: dimension, IterationWeights: []float64{1}}
		for u := range s.n {
			o.Keys = append(o.Keys, int64(u))
		}
		first := kernel.FastRP(s.Work, g, o)
		o.IterationWeights = []float64{0, 2}
		second := kernel.FastRP(s.Work, g, o)
		for u := range uint32(s.n) {
			want := make([]float64, dimension)
			for i, v := range g.Neighbours(u) {
				for d := range want {
					want[d] += g.Weight(g.Offsets[u]+uint32(i)) * float64(first[int(v)*dimension+d])
				}
			}
			for d, x := range want {
				near(t, "an item", float64(second[int(u)*dimension+d]), 2*x/max(math.Sqrt(kernel.Dot(want, want)), 1e-30))
			}
		}
	})
}
