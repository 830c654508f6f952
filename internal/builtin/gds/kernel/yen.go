package kernel

import (
	"iter"
	"math"
	"slices"
)

// ShortestPaths yields the paths from source to target that repeat no node, cheapest first
// (Yen, 1971). Parallel edges make different paths.
//
// As Lawler (1972) has it, each candidate is the best of a set of paths: those that begin with a
// given root and go on by none of some edges. The sets are disjoint, so no path is found twice.
// The distances to target in the whole graph guide each search, as A*.
func ShortestPaths(w *Work, g *Graph, source, target uint32) iter.Seq[Path] {
	return func(yield func(Path) bool) {
		remaining := NewSearch(w, g.Transpose(w))
		for range remaining.From(w, target) {
			w.Step(0)
		}
		y := &yen{search: NewSearch(w, g), target: target, inRoot: Make[bool](w, g.Nodes())}
		y.search.Estimate = remaining.Cost
		y.search.allowed = func(edge uint32) bool {
			v := g.Targets[edge]
			return !y.inRoot[v] && !math.IsInf(remaining.Cost(v), 1) && !slices.Contains(y.banned, edge)
		}
		y.propose(w, Path{Nodes: []uint32{source}}, 0, nil)
		for len(y.queue) > 0 {
			best := y.candidates[y.queue.pop()]
			if !yield(best.Path) {
				return
			}
			y.branch(w, best)
		}
	}
}

type yen struct {
	search     *Search
	target     uint32
	inRoot     []bool
	banned     []uint32
	candidates []candidate
	queue      queue // of places in candidates
}

type candidate struct {
	Path
	spur   int // the length of the root, in edges
	banned []uint32
}

// branch divides the rest of c's set by where a path first leaves c.
func (y *yen) branch(w *Work, c candidate) {
	for i, edge := range c.edges {
		switch {
		case i == c.spur:
			y.propose(w, c.Path, i, append(slices.Clip(c.banned), edge))
		case i > c.spur:
			y.propose(w, c.Path, i, []uint32{edge})
		}
		y.inRoot[c.Nodes[i]] = true
	}
	for _, u := range c.Nodes {
		y.inRoot[u] = false
	}
}

func (y *yen) propose(w *Work, root Path, spur int, banned []uint32) {
	y.banned = banned
	rest, found := y.search.Between(w, root.Nodes[spur], y.target)
	if !found {
		return
	}
	const bytesPerNode = 16
	w.Charge(int64(spur+len(rest.Nodes)+len(banned)) * bytesPerNode)
	p := Path{Nodes: slices.Concat(root.Nodes[:spur], rest.Nodes), edges: slices.Concat(root.edges[:spur], rest.edges)}
	p.Costs = make([]float64, len(p.Nodes))
	for i, edge := range p.edges {
		p.Costs[i+1] = p.Costs[i] + y.search.g.Weight(edge)
	}
	y.queue.push(w, queued{p.Cost(), uint32(len(y.candidates))})
	y.candidates = Append(w, y.candidates, candidate{p, spur, banned})
}
