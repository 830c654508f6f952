package algorithms

import "graphd/bench/dataset"

// workload is a projection and a call on it.
type workload struct {
	name, relationships string
	// call returns one number, by which the systems are compared. $ stands for the concurrency.
	call  string
	check check
	// before is run on the projection first, and is not timed.
	before string
	// largest, unless 0, is the size beyond which it takes too long.
	largest     dataset.Size
	inNetworKit bool
}

// check reports whether graphd's answer is as good as a peer's.
type check func(own, peer float64) bool

func same(own, peer float64) bool    { return own >= peer*0.999 && own <= peer*1.001 }
func near(own, peer float64) bool    { return own >= peer*0.95 && own <= peer*1.05 } // iterations that start from other scores
func asHigh(own, peer float64) bool  { return own >= peer*0.99 }
func nonZero(own, peer float64) bool { return own > 0 && peer > 0 }

const (
	directed   = "'LINK'"
	undirected = "{LINK: {orientation: 'UNDIRECTED'}}"
	weighted   = "{LINK: {orientation: 'UNDIRECTED', properties: 'weight'}}"

	from       = "MATCH (a:Node {id: 1}), (b:Node {id: 2}) CALL gds."
	byWeight   = "$, relationshipWeightProperty: 'weight', sourceNode: a"
	mean       = " YIELD centralityDistribution AS d RETURN d.mean"
	similarity = " YIELD similarityDistribution AS d RETURN d.mean"
)

var workloads = []workload{
	{
		name: "pageRank", relationships: directed, check: near, inNetworKit: true,
		call: "CALL gds.pageRank.stats('g', {$}) YIELD centralityDistribution AS d RETURN d.max / d.mean",
	},
	{name: "articleRank", relationships: directed, call: "CALL gds.articleRank.stats('g', {$})" + mean, check: same},
	{name: "eigenvector", relationships: directed, call: "CALL gds.eigenvector.stream('g', {$}) YIELD score RETURN sum(score)", check: same},
	{name: "degree", relationships: weighted, call: "CALL gds.degree.stats('g', {$, relationshipWeightProperty: 'weight'})" + mean, check: same},
	{name: "betweenness", relationships: undirected, call: "CALL gds.betweenness.stream('g', {$, samplingSize: 16, samplingSeed: 1}) YIELD score RETURN sum(score)", check: nonZero},
	{name: "closeness", relationships: directed, call: "CALL gds.closeness.stats('g', {$})" + mean, check: same, largest: 1e6},
	{name: "wcc", relationships: directed, call: "CALL gds.wcc.stats('g', {$}) YIELD componentCount", check: same, inNetworKit: true},
	{name: "scc", relationships: directed, call: "CALL gds.scc.stats('g', {$}) YIELD componentCount", check: same},
	{name: "louvain", relationships: undirected, call: "CALL gds.louvain.stats('g', {$}) YIELD modularity", check: asHigh, inNetworKit: true},
	{name: "leiden", relationships: undirected, call: "CALL gds.leiden.stats('g', {$, randomSeed: 1}) YIELD modularity", check: asHigh},
	{name: "labelPropagation", relationships: undirected, call: "CALL gds.labelPropagation.stats('g', {$}) YIELD communityCount", check: nonZero},
	{name: "triangleCount", relationships: undirected, call: "CALL gds.triangleCount.stats('g', {$}) YIELD globalTriangleCount", check: same, inNetworKit: true},
	{
		name: "localClusteringCoefficient", relationships: undirected, check: same,
		call: "CALL gds.localClusteringCoefficient.stats('g', {$}) YIELD averageClusteringCoefficient",
	},
	{name: "kcore", relationships: undirected, call: "CALL gds.kcore.stats('g', {$}) YIELD degeneracy", check: same},
	{
		name: "dijkstra", relationships: weighted, check: same,
		call: from + "allShortestPaths.dijkstra.stream('g', {" + byWeight + "}) YIELD totalCost RETURN sum(totalCost)",
	},
	{
		name: "yens", relationships: weighted, check: same,
		call: from + "shortestPath.yens.stream('g', {" + byWeight + ", targetNode: b, k: 3}) YIELD totalCost RETURN sum(totalCost)",
	},
	{name: "bfs", relationships: undirected, call: from + "bfs.stream('g', {$, sourceNode: a}) YIELD nodeIds RETURN size(nodeIds)", check: same},
	{name: "spanningTree", relationships: weighted, call: from + "spanningTree.stats('g', {" + byWeight + "}) YIELD totalWeight RETURN totalWeight", check: same},
	{name: "nodeSimilarity", relationships: directed, call: "CALL gds.nodeSimilarity.stats('g', {$})" + similarity, check: same, largest: 1e6},
	{name: "fastRP", relationships: undirected, call: "CALL gds.fastRP.stats('g', {$, embeddingDimension: 64}) YIELD nodeCount", check: same},
	{
		name: "knn", relationships: undirected, largest: 1e6, check: asHigh,
		before: "CALL gds.fastRP.mutate('g', {$, embeddingDimension: 32, randomSeed: 1, mutateProperty: 'e'}) YIELD nodeCount",
		call:   "CALL gds.knn.stats('g', {$, nodeProperties: 'e'})" + similarity,
	},
}
