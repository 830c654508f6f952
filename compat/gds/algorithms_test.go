//go:build compat

package gds

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// trial is an algorithm with some options, on each of some projections.
type trial struct {
	algorithm, graphs, options string
	// ignored names what may rightly differ: what is random, or depends on how ties are broken.
	ignored string
}

const (
	weighted = "relationshipWeightProperty: 'w'"
	ends     = "sourceNode: $n[0], targetNode: $n[5]"
	// The communities that these find are judged by their modularity instead.
	heuristic = "communityId intermediateCommunityIds communityCount communityDistribution modularity modularities ranLevels didConverge propertyValue"
	anyPath   = "index nodeIds costs path"
)

// The first trial of each algorithm runs in every mode.
var trials = []trial{
	{"pageRank", "directed undirected typed", "", ""},
	{"pageRank", "directed", weighted + ", dampingFactor: 0.7, tolerance: 0.001, maxIterations: 50", ""},
	{"pageRank", "typed", "sourceNodes: [$n[0], $n[2]], nodeLabels: ['A'], scaler: 'L1Norm'", ""},
	{"articleRank", "directed undirected", "", ""},
	{"articleRank", "directed", weighted + ", sourceNodes: [$n[1]], scaler: 'StdScore'", ""},
	{"eigenvector", "directed undirected", "tolerance: 0.001", ""},
	{"eigenvector", "directed", weighted + ", sourceNodes: [$n[0], $n[3]], maxIterations: 5, scaler: 'Max'", ""},
	{"degree", "directed undirected typed", "", ""},
	{"degree", "directed", weighted + ", orientation: 'REVERSE'", ""},
	{"degree", "typed", "orientation: 'UNDIRECTED', relationshipTypes: ['S'], nodeLabels: ['A']", ""},
	{"betweenness", "directed undirected simple", "", ""},
	{"betweenness", "directed undirected", weighted, ""},
	{"betweenness", "merged simple", "relationshipWeightProperty: 'whole', samplingSize: 1000, samplingSeed: 1", ""},
	{"closeness", "directed undirected", "", ""},
	{"closeness", "typed", "useWassermanFaust: true", ""},
	{"wcc", "directed", "", ""},
	{"wcc", "directed undirected", weighted + ", threshold: 3.5, consecutiveIds: true", ""},
	{"wcc", "typed", "relationshipTypes: ['S'], minComponentSize: 3", ""},
	{"scc", "directed typed", "consecutiveIds: true", ""},
	{"louvain", "undirected directed", weighted, heuristic},
	{"leiden", "undirected", weighted + ", randomSeed: 1, includeIntermediateCommunities: true", heuristic},
	{"labelPropagation", "directed undirected typed", "", ""},
	{"labelPropagation", "undirected", weighted + ", nodeWeightProperty: 'x', seedProperty: 'seed', maxIterations: 2", ""},
	{"triangleCount", "undirected simple", "", ""},
	{"triangleCount", "undirected simple", "maxDegree: 7", ""},
	{"triangles", "simple", "", ""},
	{"localClusteringCoefficient", "undirected simple", "", ""},
	{"kcore", "undirected simple", "", ""},
	{"shortestPath.dijkstra", "directed undirected", weighted + ", " + ends, ""},
	{"shortestPath.dijkstra", "typed", "sourceNode: $n[0], targetNodes: [$n[4], $n[-1], $n[6]]", anyPath},
	{"shortestPath.astar", "directed", weighted + ", latitudeProperty: 'lat', longitudeProperty: 'lon', " + ends, ""},
	{"shortestPath.yens", "directed merged simple", weighted + ", k: 6, " + ends, ""},
	{"allShortestPaths.dijkstra", "directed undirected", weighted + ", sourceNode: $n[0]", ""},
	{"allShortestPaths.delta", "directed", weighted + ", sourceNode: $n[0]", "index"},
	{"allShortestPaths", "directed", "", ""},
	{"allShortestPaths", "undirected", weighted, ""},
	{"bfs", "directed undirected", "sourceNode: $n[0]", ""},
	{"bfs", "undirected", "sourceNode: $n[3], maxDepth: 2, targetNodes: [$n[5], $n[9]]", ""},
	{"dfs", "directed undirected", "sourceNode: $n[0]", ""},
	{"dfs", "undirected", "sourceNode: $n[3], maxDepth: 2, targetNodes: [$n[5], $n[9]]", ""},
	{"spanningTree", "undirected", weighted + ", sourceNode: $n[0]", ""},
	{"spanningTree", "simple", weighted + ", sourceNode: $n[2], objective: 'maximum'", ""},
	{"dag.topologicalSort", "typed", "relationshipTypes: ['S'], computeMaxDistanceFromSource: true", ""},
	{"dag.topologicalSort", "typed", "relationshipTypes: ['S'], nodeLabels: ['A']", ""},
	{"nodeSimilarity", "directed undirected", "topK: 100", ""},
	{"nodeSimilarity", "directed undirected", "topK: 2", "node2"},
	{"nodeSimilarity", "directed merged simple", weighted + ", topK: 100", ""},
	{"nodeSimilarity", "merged", weighted + ", similarityMetric: 'COSINE', topK: 100", ""},
	{"nodeSimilarity", "merged", weighted + ", similarityMetric: 'OVERLAP', topK: 100, similarityCutoff: 0.2", ""},
	{"nodeSimilarity", "directed undirected simple", "degreeCutoff: 3, upperDegreeCutoff: 5, topK: 100, similarityCutoff: 0", ""},
	{"nodeSimilarity", "simple", weighted + ", topN: 5", "node1 node2"},
	{"nodeSimilarity", "simple", weighted + ", topK: 1, topN: 5", "node1 node2"},
	{"nodeSimilarity", "simple", weighted + ", bottomK: 2", ""},
	{"nodeSimilarity", "simple", weighted + ", bottomN: 4", "node1 node2"},
	{"knn", "directed", "nodeProperties: ['vector', 'x', 'i', 'set'], topK: 100", "nodePairsConsidered ranIterations"},
	{"knn", "directed", "nodeProperties: [{vector: 'PEARSON', set: 'OVERLAP'}], topK: 100, similarityCutoff: 0.4", ""},
	{"knn", "directed", "nodeProperties: [{vector: 'EUCLIDEAN'}, 'gap'], topK: 100", ""},
	{"fastRP", "undirected", weighted + ", embeddingDimension: 8, randomSeed: 1, featureProperties: ['vector'], propertyRatio: 0.5", "embedding propertyValue"},
	{"scaleProperties", "directed", "nodeProperties: ['x', 'vector', 'gap', 'seed'], scaler: 'MinMax'", ""},
	{"scaleProperties", "directed", "nodeProperties: ['vector', 'gap'], scaler: 'StdScore'", ""},
	{"scaleProperties", "directed", "nodeProperties: ['vector', 'i'], scaler: 'Mean'", ""},
	{"scaleProperties", "directed", "nodeProperties: ['vector'], scaler: 'Center'", ""},
	{"scaleProperties", "directed", "nodeProperties: ['x'], scaler: {type: 'Log', offset: 1}", ""},
}

func (both servers) checkAlgorithms(t *testing.T) {
	known := map[any]bool{}
	for _, r := range both[1].run(t, "CALL gds.list() YIELD name", nil) {
		known[r["name"]] = true
	}
	for i, tr := range trials {
		t.Run(tr.algorithm, func(t *testing.T) {
			for j, graph := range strings.Fields(tr.graphs) {
				modes := []string{"", ".stream"}
				if j == 0 && (i == 0 || trials[i-1].algorithm != tr.algorithm) {
					modes = append(modes, ".stats", ".mutate", ".write")
				}
				for _, mode := range modes {
					if name := "gds." + tr.algorithm + mode; known[name] {
						both.checkMode(t, tr, graph, mode, known[name+".estimate"] && len(modes) > 2)
					}
				}
			}
		})
	}
}

func (both servers) checkMode(t *testing.T, tr trial, graph, mode string, estimate bool) {
	ignored, options := strings.Fields(tr.ignored), []string{"concurrency: 1", tr.options}
	pairs := slices.Contains([]string{"knn", "nodeSimilarity", "spanningTree"}, tr.algorithm)
	paths := strings.Contains(tr.algorithm, "hortestPath") || strings.HasSuffix(tr.algorithm, "fs")
	if stores := mode == ".mutate" || mode == ".write"; stores && !paths {
		options = append(options, mode[1:]+"Property: 'out'")
	}
	if (mode == ".mutate" || mode == ".write") && (pairs || paths) {
		options = append(options, mode[1:]+"RelationshipType: 'OUT'")
	}
	if mode == ".write" && paths {
		options = append(options, "writeNodeIds: true, writeCosts: true")
	}
	args := fmt.Sprintf("('%s', {%s})", graph, strings.Join(slices.DeleteFunc(options, func(o string) bool { return o == "" }), ", "))
	if estimate {
		both.agree(t, "CALL gds."+tr.algorithm+mode+".estimate"+args)
	}
	call, stored := "CALL gds."+tr.algorithm+mode+args, "propertyValue"
	if strings.HasSuffix(tr.algorithm, "cc") || tr.algorithm == "labelPropagation" {
		if stored = "group"; mode == ".stream" {
			call += " YIELD nodeId, " + map[bool]string{true: "communityId", false: "componentId"}[tr.algorithm == "labelPropagation"] + " AS group"
		}
	}
	both.agree(t, call, ignored...)
	switch {
	case mode == ".mutate" && (pairs || paths):
		if property := map[bool]string{true: "out", false: "totalCost"}[pairs]; strings.HasSuffix(tr.algorithm, "fs") {
			both.agree(t, "CALL gds.graph.relationships.stream('"+graph+"', ['OUT'])")
		} else {
			both.agree(t, "CALL gds.graph.relationshipProperty.stream('"+graph+"', '"+property+"', ['OUT'])")
		}
		both.agree(t, "CALL gds.graph.relationships.drop('"+graph+"', 'OUT')")
	case mode == ".mutate":
		both.agree(t, "CALL gds.graph.nodeProperty.stream('"+graph+"', 'out') YIELD nodeId, propertyValue AS "+stored, ignored...)
		both.agree(t, "CALL gds.graph.nodeProperties.drop('"+graph+"', 'out')")
	case mode == ".write" && (pairs || paths):
		both.agree(t, `MATCH (a)-[r:OUT]->(b) WITH a, b, r, r.out AS out, r.totalCost AS totalCost, r.nodeIds AS nodeIds, r.costs AS costs
			DELETE r RETURN a.k, b.k, out, totalCost, nodeIds, costs`)
	case mode == ".write":
		both.agree(t, "MATCH (x) WITH x, x.out AS out REMOVE x.out RETURN id(x) AS nodeId, valueType(out), out AS "+stored, ignored...)
	}
}
