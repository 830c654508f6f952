package kernel

import "math"

// PropagateLabels gives each node, again and again, the label that weighs most among its
// neighbours, or the least such (Raghavan, Albert and Kumara, 2007). It changes labels, which
// are below the number of nodes. nodeWeights may be nil.
func PropagateLabels(w *Work, g *Graph, labels []uint32, nodeWeights []float64, maxIterations int) (iterations int, converged bool) {
	if nodeWeights != nil {
		weights := Make[float64](w, g.Edges())
		for e, v := range g.Targets {
			weights[e] = g.Weight(uint32(e)) * nodeWeights[v]
		}
		g = &Graph{Offsets: g.Offsets, Targets: g.Targets, Weights: weights}
	}
	s := newSweeper(w, g, labels)
	choose := func(w *Work, lo, hi uint32) {
		t := s.tallies.Get(w)
		for u := lo; u < hi; u++ {
			s.count(t, u, lo, hi, true)
			best, most := s.chosen[u], math.Inf(-1)
			for _, label := range t.keys {
				if sum := t.sums[label]; sum > most || sum == most && label < best {
					best, most = label, sum
				}
			}
			s.chosen[u] = best
			t.reset()
		}
	}
	for ; iterations < maxIterations && !converged; iterations++ {
		converged = true
		s.sweep(w, choose, func(uint32) { converged = false })
	}
	return iterations, converged
}
