package kernel

import "math"

// Leiden is Louvain that contracts only well-connected parts of each community, so that a
// later level can still move them apart (Traag, Waltman and van Eck, 2019). The graph is
// undirected. Every community is connected.
func Leiden(w *Work, g *Graph, o CommunityOptions) *Hierarchy {
	whole, seeds := newNetwork(w, g, o.Resolution), random(o.Seed)
	return bestOf(w, whole, o.Seed, func(shuffle *random) *Hierarchy {
		h, net, wholeCommunities := &Hierarchy{}, whole, false
		places, communities := identity(w, g.Nodes()), o.start(w, g.Nodes())
		for {
			net.moveNodes(w, communities, o.MaxSweeps, o.Tolerance, shuffle)
			communities = net.split(w, communities)
			count := Renumber(w, communities)
			improved := h.record(w, net, communities, places, o.Tolerance)
			h.Converged = count == net.Nodes() || !improved && wholeCommunities
			if h.Converged || len(h.Levels) == o.MaxLevels {
				return h
			}
			// When parts have stopped moving, or levels run short, whole communities may still merge.
			parts, size := communities, count
			if improved && len(h.Levels) < o.MaxLevels-1 {
				parts = net.refine(w, communities, count, o.Randomness, seeds.next())
				size = Renumber(w, parts)
			}
			above := Make[uint32](w, size)
			for u, part := range parts {
				above[part] = communities[u]
			}
			net, places, communities = net.contract(w, parts, size), compose(w, places, parts), above
			wholeCommunities = size == count
		}
	})
}

// split returns the connected components of the communities.
func (net *network) split(w *Work, communities []uint32) []uint32 {
	parents := forest(identity(w, net.Nodes()))
	net.EachRange(w, func(_ *Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			for _, v := range net.Neighbours(u) {
				if v < u && communities[v] == communities[u] {
					parents.union(u, v)
				}
			}
		}
	})
	return parents.flatten()
}

// refiner divides communities into parts. Each part bears the number of its first node, so
// workers on different communities share no item.
type refiner struct {
	*network
	communities, parts []uint32
	partVolumes        []float64
	cuts               []float64 // the weight between a part and the rest of its community
	joined             []bool
	randomness         float64
}

func (net *network) refine(w *Work, communities []uint32, count int, randomness float64, seed uint64) []uint32 {
	n := net.Nodes()
	r := &refiner{
		network: net, communities: communities, parts: identity(w, n), partVolumes: Append(w, nil, net.volumes...),
		cuts: Make[float64](w, n), joined: Make[bool](w, n), randomness: randomness,
	}
	net.EachRange(w, func(_ *Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			for e := net.Offsets[u]; e < net.Offsets[u+1]; e++ {
				if v := net.Targets[e]; v != u && communities[v] == communities[u] {
					r.cuts[u] += net.Weight(e)
				}
			}
		}
	})
	members, totals := Group(w, communities, count), net.volumesOf(w, communities, count)
	tallies := NewLocal(w, func(w *Work) *tally { return newTally(w, n) })
	members.EachRange(w, func(w *Work, lo, hi uint32) {
		for c := lo; c < hi; c++ {
			dice := randomAt(seed, uint64(c))
			for _, u := range members.Neighbours(c) {
				if w.Step(net.Degree(u)); !r.joined[u] && r.isWellConnected(u, totals[c]) {
					r.join(u, totals[c], tallies.Get(w), &dice)
				}
			}
		}
	})
	return r.parts
}

func (r *refiner) isWellConnected(part uint32, total float64) bool {
	return r.cuts[part] >= r.penalty*r.partVolumes[part]*(total-r.partVolumes[part])
}

// join lets a lone node join a part, with a chance that grows exponentially with the gain.
func (r *refiner) join(u uint32, total float64, t *tally, dice *random) {
	for e := r.Offsets[u]; e < r.Offsets[u+1]; e++ {
		if v := r.Targets[e]; v != u && r.communities[v] == r.communities[u] {
			t.add(r.parts[v], r.Weight(e))
		}
	}
	const greatestNoise = 37 // of the Gumbel noise below, whose maximum draws from the exponential distribution
	best, most := u, math.Inf(-1)
	for _, part := range t.keys {
		gain := t.sums[part] - r.penalty*r.volumes[u]*r.partVolumes[part]
		if gain >= 0 && gain+greatestNoise*r.randomness > most && r.isWellConnected(part, total) {
			if gain -= r.randomness * math.Log(-math.Log(dice.float())); gain > most {
				best, most = part, gain
			}
		}
	}
	if best != u {
		r.parts[u], r.joined[best] = best, true
		r.partVolumes[best] += r.volumes[u]
		r.cuts[best] += r.cuts[u] - 2*t.sums[best]
	}
	t.reset()
}
