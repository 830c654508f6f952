package dataset

import (
	"math"
	"math/rand/v2"
)

// Skewed is the graph on which algorithms are measured: size weighted relationships among a tenth as
// many nodes, whose degrees follow a power law of exponent 2.5. Seven in ten stay within a
// community of 200. No relationship is a loop, no two join the same nodes, and ids give no locality.
func Skewed(size Size, seed uint64) Graph {
	return Graph{
		Name: "skewed-" + size.String(), Size: size, Seed: seed,
		Nodes:         []Table{{Labels: []string{"Node"}}},
		Relationships: []Table{{Start: "Node", Type: "LINK", End: "Node", Columns: []Column{{"weight", false}}}},
		generate: func(r *rand.Rand, out files) {
			nodes := int(size) / 10
			ids, communities := r.Perm(nodes), max(nodes/communitySize, 1)
			for id := range nodes {
				out.row("Node", id)
			}
			rank := func(limit int) int { return int(float64(limit) * math.Pow(r.Float64(), 3)) }
			for seen := make(map[[2]int32]bool, size); len(seen) < int(size); {
				from, to := r.IntN(nodes), rank(nodes)
				if r.IntN(10) < 7 {
					to = rank(nodes/communities)*communities + from%communities
				}
				if r.IntN(4) == 0 {
					from, to = to, from
				}
				if pair := [2]int32{int32(min(from, to)), int32(max(from, to))}; from != to && !seen[pair] {
					seen[pair] = true
					out.row("Node_LINK_Node", ids[from], ids[to], 1+r.IntN(100))
				}
			}
		},
	}
}
