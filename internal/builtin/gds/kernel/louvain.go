package kernel

// CommunityOptions configures a search for modularity.
type CommunityOptions struct {
	MaxLevels, MaxSweeps  int
	Tolerance, Resolution float64
	Randomness            float64 // Leiden's theta
	Seed                  uint64
	Initial               []uint32 // the communities to start from, below the number of nodes; or nil
}

// Hierarchy is a community for each node at each level, numbered from 0. The last level is the result.
type Hierarchy struct {
	Levels       [][]uint32
	Modularities []float64
	Converged    bool
}

// Modularity returns that of the last level.
func (h *Hierarchy) Modularity() float64 { return h.Modularities[len(h.Modularities)-1] }

// record adds a level, unless it is no better than the last. places maps the original nodes to those of net.
func (h *Hierarchy) record(w *Work, net *network, communities, places []uint32, tolerance float64) bool {
	modularity := net.modularity(w, communities)
	if len(h.Levels) > 0 && modularity-h.Modularity() <= max(tolerance, 1e-12) {
		return false
	}
	h.Levels, h.Modularities = append(h.Levels, compose(w, places, communities)), append(h.Modularities, modularity)
	return true
}

// compose returns then[first[u]] for each u.
func compose(w *Work, first, then []uint32) []uint32 {
	composed := Make[uint32](w, len(first))
	for u, middle := range first {
		composed[u] = then[middle]
	}
	return composed
}

func (o *CommunityOptions) start(w *Work, n int) []uint32 {
	if o.Initial == nil {
		return identity(w, n)
	}
	return Append(w, nil, o.Initial...)
}

// bestOf searches a small graph several times, visiting its nodes in other orders. There one
// unlucky move costs much modularity, and another search costs little time.
func bestOf(w *Work, net *network, seed uint64, search func(shuffle *random) *Hierarchy) (best *Hierarchy) {
	const budget, most = 100_000, 32
	for attempt := range min(budget/(net.Nodes()+net.Edges()+1)+1, most) {
		var shuffle *random
		if attempt > 0 {
			shuffle = new(randomAt(seed, uint64(attempt)))
		}
		if h := search(shuffle); best == nil || h.Modularity() > best.Modularity()+1e-12 {
			best = h
		}
		w.pause()
	}
	return best
}

// Louvain moves nodes between communities, contracts each to a node, and repeats (Blondel and others, 2008).
func Louvain(w *Work, g *Graph, o CommunityOptions) *Hierarchy {
	whole := newNetwork(w, g, o.Resolution)
	return bestOf(w, whole, o.Seed, func(shuffle *random) *Hierarchy {
		h, net := &Hierarchy{}, whole
		places, communities := identity(w, g.Nodes()), o.start(w, g.Nodes())
		for len(h.Levels) < o.MaxLevels && !h.Converged {
			net.moveNodes(w, communities, o.MaxSweeps, o.Tolerance, shuffle)
			count := Renumber(w, communities)
			net, places = net.contract(w, communities, count), compose(w, places, communities)
			communities = identity(w, count)
			h.Converged = !h.record(w, net, communities, places, o.Tolerance)
		}
		return h
	})
}
