package kernel

// tally sums weights by key, in time that depends only on the keys used.
type tally struct {
	sums []float64
	used []bool
	keys []uint32 // in order of first use
	_    [64]byte // workers write to their own cache lines
}

func newTally(w *Work, limit int) *tally {
	return &tally{sums: Make[float64](w, limit), used: Make[bool](w, limit), keys: Make[uint32](w, limit+1)[:0]}
}

// add has no branch on whether the key is new, which a processor could not predict.
func (t *tally) add(key uint32, weight float64) {
	n := len(t.keys)
	t.keys[:n+1][n] = key
	if !t.used[key] {
		n++
	}
	t.keys, t.used[key] = t.keys[:n], true
	t.sums[key] += weight
}

func (t *tally) reset() {
	for _, key := range t.keys {
		t.sums[key], t.used[key] = 0, false
	}
	t.keys = t.keys[:0]
}

// sweeper lets nodes choose their labels by their neighbours', in parallel and yet
// reproducibly. The nodes are cut into ranges, and a sweep takes those in waves. Within its
// range a node sees each choice at once; of the others, it sees those of earlier waves.
// A small graph has one range to a wave, and so is swept exactly in order.
type sweeper struct {
	g       *Graph
	bounds  []uint32
	labels  []uint32 // as of the last wave
	chosen  []uint32
	tallies Local[tally]
}

// wavesPerSweep is also the odds against a neighbour choosing at the same time.
const wavesPerSweep = 32

func newSweeper(w *Work, g *Graph, labels []uint32) *sweeper {
	return &sweeper{
		g: g, bounds: g.cut(grain), labels: labels, chosen: Append(w, nil, labels...),
		tallies: NewLocal(w, func(w *Work) *tally { return newTally(w, g.Nodes()) }),
	}
}

// sweep calls choose for each range, to set chosen. After each wave it calls changed, in
// order, for the nodes whose labels are about to change.
func (s *sweeper) sweep(w *Work, choose func(w *Work, lo, hi uint32), changed func(u uint32)) {
	ranges := len(s.bounds) - 1
	width := max(ranges/wavesPerSweep, 1)
	for first := 0; first < ranges; first += width {
		wave := s.bounds[first : min(first+width, ranges)+1]
		w.Each(len(wave)-1, func(w *Work, i int) { choose(w, wave[i], wave[i+1]) })
		for u := wave[0]; u < wave[len(wave)-1]; u++ {
			if s.chosen[u] != s.labels[u] {
				changed(u)
				s.labels[u] = s.chosen[u]
			}
		}
	}
}

// count adds the weights of u's edges to t, by the labels that u sees from its range.
func (s *sweeper) count(t *tally, u, lo, hi uint32, loops bool) {
	labels, weights, first := s.labels, s.g.Weights, int(s.g.Offsets[u])
	for i, v := range s.g.Neighbours(u) {
		label, weight := labels[v], 1.0
		if v-lo < hi-lo {
			if label = s.chosen[v]; v == u && !loops {
				continue
			}
		}
		if weights != nil {
			weight = weights[first+i]
		}
		t.add(label, weight)
	}
}
