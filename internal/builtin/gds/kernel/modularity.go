package kernel

import (
	"math"
	"sync/atomic"
)

// network is a level of a search for modularity: a symmetric graph, whose rows need not be in
// order, and each node's volume. With W the sum of the weights and V that of the volumes, a
// community adds inner weight / W - resolution * (volume / V)².
type network struct {
	*Graph
	volumes []float64
	total   float64 // W
	penalty float64 // resolution * W / V²
}

// newNetwork takes a node's volume to be the weight that leaves it.
func newNetwork(w *Work, g *Graph, resolution float64) *network {
	net := &network{Graph: g, volumes: Make[float64](w, g.Nodes())}
	volume := 0.0
	for u := range uint32(g.Nodes()) {
		w.Step(g.Degree(u))
		if net.volumes[u] = float64(g.Degree(u)); g.Weights != nil {
			net.volumes[u] = sumOf(g.Weights[g.Offsets[u]:g.Offsets[u+1]])
		}
		volume += net.volumes[u]
	}
	if math.IsNaN(volume) || math.IsInf(volume, 0) {
		w.Fail("A relationship's weight is missing or not finite. Give the property a defaultValue in the projection.")
	}
	if net.total = volume; !g.Undirected {
		net.Graph, net.total = Union(w, g.Nodes(), g, g.Transpose(w)), 2*volume
	}
	if volume == 0 {
		net.total, volume = 1, 1
	}
	net.penalty = resolution * net.total / volume / volume
	return net
}

func sumOf(terms []float64) (sum float64) {
	for _, term := range terms {
		sum += term
	}
	return sum
}

func (net *network) volumesOf(w *Work, communities []uint32, count int) []float64 {
	volumes := Make[float64](w, count)
	for u, c := range communities {
		volumes[c] += net.volumes[u]
	}
	return volumes
}

func (net *network) modularity(w *Work, communities []uint32) float64 {
	terms := net.volumesOf(w, communities, net.Nodes())
	net.EachRange(w, func(_ *Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			inner, own := 0.0, communities[u]
			for e := net.Offsets[u]; e < net.Offsets[u+1]; e++ {
				if communities[net.Targets[e]] == own {
					inner += net.Weight(e)
				}
			}
			terms[u] = inner - net.penalty*terms[u]*terms[u]
		}
	})
	return sumOf(terms) / net.total
}

// mover moves nodes to the neighbouring community that adds most to the modularity. After
// the first sweep it visits only the nodes that a neighbour's move may have unsettled.
type mover struct {
	*sweeper
	net           *network
	order         []uint32  // of visits, within each range
	totals        []float64 // the volume of each community, as of the last wave
	shifts        Local[[]float64]
	gains         []float64
	awake, waking []uint32 // sets of nodes, for this sweep and the next
}

// moveNodes improves communities in place. With shuffle nil, it visits the nodes in order.
func (net *network) moveNodes(w *Work, communities []uint32, maxSweeps int, tolerance float64, shuffle *random) {
	n := net.Nodes()
	m := &mover{
		sweeper: newSweeper(w, net.Graph, communities), net: net, order: identity(w, n),
		totals: net.volumesOf(w, communities, n), gains: Make[float64](w, n),
		shifts: NewLocal(w, func(w *Work) *[]float64 { return new(Make[float64](w, n)) }),
		awake:  Filled[uint32](w, n/32+1, math.MaxUint32), waking: Make[uint32](w, n/32+1),
	}
	for i := 1; i < len(m.bounds) && shuffle != nil; i++ {
		shuffle.shuffle(m.order[m.bounds[i-1]:m.bounds[i]])
	}
	for range maxSweeps {
		gain := 0.0
		m.sweep(w, m.choose, func(u uint32) {
			m.totals[m.labels[u]] -= net.volumes[u]
			m.totals[m.chosen[u]] += net.volumes[u]
			gain += m.gains[u]
		})
		if 2*gain/net.total <= tolerance {
			return
		}
		m.awake, m.waking = m.waking, m.awake
		clear(m.waking)
	}
}

func (m *mover) choose(w *Work, lo, hi uint32) {
	const noise = 1e-12 // a gain within rounding could send a node back and forth
	t, totals := m.tallies.Get(w), m.totals
	shifts := *m.shifts.Get(w) // what this range's moves have done to the totals
	for _, u := range m.order[lo:hi] {
		if m.awake[u/32]&(1<<(u%32)) == 0 {
			continue
		}
		m.count(t, u, lo, hi, false)
		own, volume := m.chosen[u], m.net.volumes[u]
		price := m.net.penalty * volume
		staying := t.sums[own] - price*(totals[own]+shifts[own]-volume)
		best, most := own, staying+noise*math.Abs(staying)
		for _, c := range t.keys {
			if sum := t.sums[c]; sum > most && c != own { // most communities fail before their volume is read
				if worth := sum - price*(totals[c]+shifts[c]); worth > most {
					best, most = c, worth
				}
			}
		}
		if t.reset(); best != own {
			m.chosen[u], m.gains[u] = best, most-staying
			shifts[own] -= volume
			shifts[best] += volume
			m.wake(u, best)
		}
	}
	for u := lo; u < hi; u++ {
		if m.chosen[u] != m.labels[u] {
			shifts[m.chosen[u]], shifts[m.labels[u]] = 0, 0
		}
	}
}

// wake marks, for the next sweep, the neighbours of u outside its new community.
func (m *mover) wake(u, community uint32) {
	for _, v := range m.g.Neighbours(u) {
		if word, bit := &m.waking[v/32], uint32(1)<<(v%32); atomic.LoadUint32(word)&bit == 0 && m.labels[v] != community {
			atomic.OrUint32(word, bit)
		}
	}
}

// Renumber numbers the labels, which are below their count, from 0 in order of first use.
// It returns how many there are.
func Renumber(w *Work, labels []uint32) int {
	numbers, count := Make[uint32](w, len(labels)), uint32(0)
	for u, label := range labels {
		if numbers[label] == 0 {
			count++
			numbers[label] = count
		}
		labels[u] = numbers[label] - 1
	}
	return int(count)
}

// contract returns the network with one node for each of so many parts.
func (net *network) contract(w *Work, parts []uint32, count int) *network {
	type row struct {
		targets []uint32
		weights []float64
	}
	members, rows := Group(w, parts, count), Make[row](w, count)
	tallies := NewLocal(w, func(w *Work) *tally { return newTally(w, count) })
	bounds := members.cut(grain / 8)
	w.Each(len(bounds)-1, func(w *Work, i int) {
		t := tallies.Get(w)
		for part := bounds[i]; part < bounds[i+1]; part++ {
			for _, u := range members.Neighbours(part) {
				w.Step(net.Degree(u))
				for e := net.Offsets[u]; e < net.Offsets[u+1]; e++ {
					t.add(parts[net.Targets[e]], net.Weight(e))
				}
			}
			r := row{Make[uint32](w, len(t.keys)), Make[float64](w, len(t.keys))}
			for j, key := range t.keys {
				r.targets[j], r.weights[j] = key, t.sums[key]
			}
			rows[part] = r
			t.reset()
		}
	})
	g := Allocate(w, count, true, func(_ *Work, part uint32) int { return len(rows[part].targets) })
	g.EachRange(w, func(_ *Work, lo, hi uint32) {
		for part := lo; part < hi; part++ {
			copy(g.Targets[g.Offsets[part]:], rows[part].targets)
			copy(g.Weights[g.Offsets[part]:], rows[part].weights)
		}
	})
	return &network{Graph: g, volumes: net.volumesOf(w, parts, count), total: net.total, penalty: net.penalty}
}
