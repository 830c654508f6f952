package kernel

import "math/bits"

// plant gives each node its first list, from the nodes beside it in the leaves of a few random trees
// (after Dasgupta and Freund, 2008). Starting from random lists takes more iterations, and the
// first ones miss the cache at every comparison.
func (d *descent) plant(w *Work) {
	const trees = 4
	var leaves, places [trees][]uint32
	w.Each(trees, func(w *Work, i int) {
		leaves[i], places[i] = identity(w, d.n), Make[uint32](w, d.n)
		s := splitter{descent: d, work: w, seed: d.Seed - 1 - uint64(i), leaning: Make[float64](w, d.n)}
		s.split(leaves[i], 2*bits.Len(uint(d.n)))
		for place, u := range leaves[i] {
			places[i][u] = uint32(place)
		}
	})
	copy(d.order, leaves[0])
	d.improve(w, func(t *trial) {
		for i, nodes := range leaves {
			place := int(places[i][t.node])
			t.offer(nodes[max(place-d.width, 0):min(place+d.width+1, d.n)]...)
		}
	})
}

// splitter orders nodes as the leaves of one tree.
type splitter struct {
	*descent
	work    *Work
	seed    uint64
	splits  uint64
	leaning []float64 // of each node of the split under way, towards its first pivot
	other   [compareTogether]float64
}

// split parts nodes by which of two random ones they are more like, and then each part. Depth
// bounds the work where the parts are uneven.
func (s *splitter) split(nodes []uint32, depth int) {
	if len(nodes) <= s.width || depth == 0 {
		return
	}
	s.splits++
	dice := randomAt(s.seed, s.splits)
	s.lean(nodes, nodes[dice.below(len(nodes))], nodes[dice.below(len(nodes))])
	first := 0
	for i, u := range nodes {
		if s.leaning[i] > 0 || s.leaning[i] == 0 && dice.below(2) == 0 {
			nodes[first], nodes[i] = u, nodes[first]
			first++
		}
	}
	s.split(nodes[:first], depth-1)
	s.split(nodes[first:], depth-1)
}

func (s *splitter) lean(nodes []uint32, towards, away uint32) {
	for lo := 0; lo < len(nodes); lo += compareTogether {
		hi := min(lo+compareTogether, len(nodes))
		s.work.Step(2 * s.Cost * (hi - lo))
		s.Compare(towards, nodes[lo:hi], s.leaning[lo:hi])
		s.Compare(away, nodes[lo:hi], s.other[:hi-lo])
		for i := lo; i < hi; i++ {
			s.leaning[i] -= s.other[i-lo]
		}
	}
	s.compared.Add(2 * int64(len(nodes)))
}
