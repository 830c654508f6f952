package kernel

import (
	"math"
	"sync/atomic"
)

// RankOptions configures a power iteration.
type RankOptions struct {
	Damping, Tolerance float64
	// MaxIterations counts the first, which only gives each node its starting score.
	MaxIterations int
	Sources       []uint32 // where a walk starts; none means everywhere
}

// Ranking is the result of a power iteration.
type Ranking struct {
	Scores     []float64
	Iterations int
	Converged  bool
}

// PageRank is that of Brin and Page (1998): not normalised, and a sink's rank is lost. Nodes
// pass on only the growth of their score, and only while that exceeds the tolerance.
func PageRank(w *Work, g *Graph, o RankOptions) Ranking { return spreadRank(w, g, o, 0) }

// ArticleRank (Li and Willett, 2009) is PageRank with the mean degree added to each divisor.
func ArticleRank(w *Work, g *Graph, o RankOptions) Ranking {
	return spreadRank(w, g, o, float64(g.Edges())/float64(g.Nodes()))
}

func spreadRank(w *Work, g *Graph, o RankOptions, extraDegree float64) Ranking {
	n, in, shares := g.Nodes(), g.Transpose(w), sharesOf(w, g, extraDegree)
	scores := startingScores(w, n, o.Sources, 1-o.Damping)
	sent, next := Make[float64](w, n), Make[float64](w, n)
	for u, score := range scores {
		sent[u] = score * shares[u]
	}
	for iteration := 1; iteration < o.MaxIterations; iteration++ {
		var active atomic.Bool
		in.EachRange(w, func(_ *Work, lo, hi uint32) {
			in.gather(sent, next, lo, hi)
			grew := false
			for u := lo; u < hi; u++ {
				growth := o.Damping * next[u]
				scores[u] += growth
				if next[u] = 0; growth > o.Tolerance {
					next[u], grew = growth*shares[u], true
				}
			}
			if grew {
				active.Store(true)
			}
		})
		if !active.Load() {
			return Ranking{scores, iteration, true}
		}
		sent, next = next, sent
	}
	return Ranking{scores, o.MaxIterations, false}
}

// sharesOf returns the part of a node's score that goes along an edge of weight 1.
func sharesOf(w *Work, g *Graph, extraDegree float64) []float64 {
	shares := Degrees(w, g)
	for u, degree := range shares {
		if degree > 0 {
			shares[u] = 1 / (degree + extraDegree)
		}
	}
	return shares
}

func startingScores(w *Work, n int, sources []uint32, score float64) []float64 {
	if len(sources) == 0 {
		return Filled(w, n, score)
	}
	scores := Make[float64](w, n)
	for _, u := range sources {
		scores[u] = score
	}
	return scores
}

// gather sets sums, for a range of nodes, to the weighted sum of their neighbours' values.
// As in Degrees, only positive weights count.
func (g *Graph) gather(values, sums []float64, lo, hi uint32) {
	for u := lo; u < hi; u++ {
		var a, b float64 // two sums, so that one addition need not wait for the other
		row := g.Neighbours(u)
		if g.Weights != nil {
			for i, weight := range g.Weights[g.Offsets[u]:g.Offsets[u+1]] {
				if weight > 0 {
					a += weight * values[row[i]]
				}
			}
			row = nil
		}
		for ; len(row) >= 4; row = row[4:] {
			a += values[row[0]] + values[row[1]]
			b += values[row[2]] + values[row[3]]
		}
		for _, v := range row {
			a += values[v]
		}
		sums[u] = a + b
	}
}

// Eigenvector is the power iteration for the leading eigenvector, of length 1. Weights are shares
// of their source's total. As in GDS, nodes send their scores before those are normalised, so that
// the sums grow exponentially. From where they might overflow, nodes send the normalised ones; the
// score that each node keeps then makes a bipartite graph converge too.
func Eigenvector(w *Work, g *Graph, o RankOptions) Ranking {
	const longest = 1e100
	n, in := g.Nodes(), g.Transpose(w)
	starts, shares := n, Filled(w, n, 1.0)
	if len(o.Sources) > 0 {
		starts = len(o.Sources)
	}
	if g.Weights != nil {
		shares = sharesOf(w, g, 0)
	}
	raw := startingScores(w, n, o.Sources, 1/float64(starts))
	scores, sent, normalised := Make[float64](w, n), Make[float64](w, n), false
	for iteration := range o.MaxIterations {
		if iteration > 0 {
			in.EachRange(w, func(_ *Work, lo, hi uint32) { in.gather(sent, raw, lo, hi) })
		}
		squares, change := 0.0, 0.0
		for u := range raw {
			raw[u] += scores[u]
			squares += raw[u] * raw[u]
		}
		length, divisor := math.Sqrt(squares), 1.0
		if normalised = normalised || length > longest; normalised {
			divisor = length
		}
		for u, score := range raw {
			change = max(change, math.Abs(score/length-scores[u]))
			scores[u], sent[u] = score/length, score/divisor*shares[u]
		}
		if iteration > 0 && change <= o.Tolerance {
			return Ranking{scores, iteration, true}
		}
	}
	return Ranking{scores, o.MaxIterations, false}
}
