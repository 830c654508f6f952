//go:build compat

package gds

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// modularity judges the communities that a call streams by the projection's relationships.
func (s *server) modularity(t *testing.T, graph, call string) float64 {
	communities := map[any]any{}
	for _, r := range s.run(t, call+" YIELD nodeId, communityId", nil) {
		communities[r["nodeId"]] = r["communityId"]
	}
	inner, total, volumes := 0.0, 0.0, map[any]float64{}
	for _, r := range s.run(t, "CALL gds.graph.relationshipProperty.stream('"+graph+"', 'w')", nil) {
		from, weight := communities[r["sourceNodeId"]], r["propertyValue"].(float64)
		total, volumes[from] = total+weight, volumes[from]+weight
		if from == communities[r["targetNodeId"]] {
			inner += weight
		}
	}
	modularity := inner / total
	for _, volume := range volumes {
		modularity -= volume / total * volume / total
	}
	return modularity
}

func (both servers) checkModularity(t *testing.T) {
	for _, c := range [][2]string{{"louvain", "undirected"}, {"louvain", "directed"}, {"leiden", "undirected"}} {
		options := weighted + ", concurrency: 1"
		if c[0] == "leiden" {
			options += ", randomSeed: 7"
		}
		call := func(mode string) string { return fmt.Sprintf("CALL gds.%s.%s('%s', {%s})", c[0], mode, c[1], options) }
		var judged, reported [2]float64
		for i, s := range both {
			judged[i], reported[i] = s.modularity(t, c[1], call("stream")), s.run(t, call("stats"), nil)[0]["modularity"].(float64)
		}
		t.Logf("%s, %s: modularity %.4f; OpenGDS %.4f, and reports %.4f", c[0], c[1], judged[1], judged[0], reported[0])
		if judged[1] < 0.99*judged[0] || math.Abs(judged[1]-reported[1]) > 1e-9 {
			t.Errorf("%s on %s has the modularity %v and reports %v; OpenGDS has %v", c[0], c[1], judged[1], reported[1], judged[0])
		}
	}
}

// checkQuality runs the approximate algorithms on a graph that is too large for their exact shortcuts.
func (both servers) checkQuality(t *testing.T) {
	const n, k, dimensions = 2500, 10, 12
	r := rand.New(rand.NewPCG(1, 2))
	var nodes, relationships []row
	vectors := make([][]float64, n)
	for u := range vectors {
		for range dimensions {
			vectors[u] = append(vectors[u], r.NormFloat64())
		}
		nodes = append(nodes, row{"labels": []string{"A"}, "properties": row{"vector": vectors[u]}})
		for range 4 {
			v := r.IntN(1 + r.IntN(n))
			if r.IntN(2) == 0 {
				v = r.IntN(n/50)*50 + u%50
			}
			relationships = append(relationships, row{"from": u, "to": v, "type": "R", "properties": row{"w": 1 + r.Float64()}})
		}
	}
	both.load(t, nodes, relationships)
	both.agree(t, "CALL gds.graph.project('directed', 'A', 'R', {nodeProperties: 'vector', relationshipProperties: 'w'})")
	both.agree(t, "CALL gds.graph.project('undirected', 'A', {R: {orientation: 'UNDIRECTED', properties: 'w'}})")
	both.checkModularity(t)

	nearest := nearestOf(vectors, k)
	var recall [2]float64
	for i, s := range both {
		for _, pair := range s.run(t, "CALL gds.knn.stream('directed', {nodeProperties: {vector: 'EUCLIDEAN'}, randomSeed: 1, concurrency: 1})", nil) {
			u, _ := slices.BinarySearch(s.ids, pair["node1"].(int64))
			if v, _ := slices.BinarySearch(s.ids, pair["node2"].(int64)); slices.Contains(nearest[u], v) {
				recall[i] += 1.0 / (n * k)
			}
		}
	}
	if t.Logf("knn: recall %.4f; OpenGDS %.4f", recall[1], recall[0]); recall[1] < recall[0] {
		t.Error("the recall is below that of OpenGDS")
	}
}

func nearestOf(vectors [][]float64, k int) (nearest [][]int) {
	for _, from := range vectors {
		order, distances := make([]int, len(vectors)), make([]float64, len(vectors))
		for v, to := range vectors {
			order[v] = v
			for i := range to {
				distances[v] += (to[i] - from[i]) * (to[i] - from[i])
			}
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
		nearest = append(nearest, slices.Clone(order[1:k+1]))
	}
	return nearest
}
