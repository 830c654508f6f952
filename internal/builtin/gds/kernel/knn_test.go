package kernel_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"graphd/internal/builtin/gds/kernel"
)

func TestNearestNeighboursFindsMostOfTheNearestWithoutComparingAllPairs(t *testing.T) {
	const n, k = 3000, 10
	r := rand.New(rand.NewPCG(1, 2))
	for name, point := range map[string]func() []float64{
		"a cube":      func() []float64 { return []float64{r.Float64(), r.Float64(), r.Float64(), r.Float64(), r.Float64()} },
		"a thin tail": func() []float64 { return []float64{1 / r.Float64()} },
		"one point":   func() []float64 { return []float64{1} },
	} {
		w, points, all := work(2), make([][]float64, n), make([]uint32, n)
		for u := range points {
			points[u], all[u] = point(), uint32(u)
		}
		rows := kernel.PackRows(w, points)
		compare := func(u uint32, others []uint32, into []float64) {
			for i, v := range others {
				into[i] = -kernel.Distance(rows.At(u), rows.At(v))
			}
		}
		found := kernel.NearestNeighbours(w, n, kernel.NeighbourOptions{
			K: k, MaxIterations: 100, RandomJoins: 10, SampleRate: 0.5, DeltaThreshold: 0.001, Compare: compare,
		})
		const sampled = 300
		hits, exact := 0, make([]float64, n)
		for u, pairs := range found.Pairs[:sampled] {
			compare(uint32(u), all, exact)
			slices.Sort(exact)
			others := map[uint32]bool{uint32(u): true}
			for _, pair := range pairs {
				if !others[pair.To] && pair.Similarity >= exact[n-1-k] {
					hits++
				}
				others[pair.To] = true
			}
		}
		if hits < sampled*k*98/100 || found.Compared > n*n/4 {
			t.Errorf("%s: %d of %d found, in %d comparisons", name, hits, sampled*k, found.Compared)
		}
	}
}
