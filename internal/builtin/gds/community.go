package gds

import (
	"math"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/types"
)

var (
	consecutiveOption = flag("consecutiveIds", "Number the groups from 0.")
	seedOption        = nameOption("seedProperty", "A node property with the id of the group to start in.").echoed()
	maxDegreeOption   = longOption("maxDegree", "Leave out the nodes of greater degree, whose count is -1.").or(types.Int(math.MaxInt64))

	hierarchyOptions = []option{
		weightOption, seedOption, consecutiveOption,
		intOption("maxLevels", "The most levels.", 1).or(integer(10)),
		sizeOption("tolerance", "Stop when the modularity grows by less.", 1e-4),
		flag("includeIntermediateCommunities", "Give each level's community. `mutate` and `write` then store a list."),
	}
)

// minSizeOptions gives stream and write an option to leave out small groups.
func minSizeOptions(name string) map[mode][]option {
	options := []option{intOption(name, "Leave out the nodes of smaller groups.", 1)}
	return map[mode][]option{stream: options, write: options}
}

func communityAlgorithms() []*algorithm {
	const levels = "nodeId communityId intermediateCommunityIds"
	all := []*algorithm{
		{
			name: "wcc", doc: "Weakly connected components: the groups that relationships join, in either direction.",
			options:     []option{weightOption, seedOption, consecutiveOption, numberOption("threshold", "Only relationships of greater weight join nodes.", 0)},
			modeOptions: minSizeOptions("minComponentSize"), memory: linear(28, 0, 0), run: weakComponents,
			streams: "nodeId componentId", summary: "$millis $written componentCount componentDistribution" + timings,
		},
		{
			name: "scc", doc: "Strongly connected components: the groups in which each node reaches every other.",
			options: []option{consecutiveOption}, memory: linear(48, 0, 0),
			streams: "nodeId componentId", summary: "componentCount componentDistribution $written $millis" + timings,
			run: func(j *job) result { return j.grouped(kernel.StrongComponents(j.Work, j.graph()), nil, fields{}) },
		},
		{
			name: "louvain", doc: "Louvain: communities of high modularity, level by level.",
			options:     append([]option{intOption("maxIterations", "The most passes over the nodes at each level.", 1).or(integer(10))}, hierarchyOptions...),
			modeOptions: minSizeOptions("minCommunitySize"), memory: linear(160, 24, 21), run: louvain,
			streams: levels, summary: "$millis $written modularity modularities ranLevels communityCount communityDistribution" + timings,
		},
		{
			name: "leiden", doc: "Leiden: communities of high modularity, each of them connected.", undirected: true,
			options: append([]option{
				sizeOption("gamma", "The resolution: more gives smaller communities.", 1),
				sizeOption("theta", "How randomly communities are divided.", 0.01), randomSeedOption,
			}, hierarchyOptions...),
			modeOptions: minSizeOptions("minCommunitySize"), memory: linear(220, 24, 34), run: leiden, streams: levels,
			summary: "$millis $written ranLevels didConverge nodeCount communityCount communityDistribution modularity modularities" + timings,
		},
		{
			name: "labelPropagation", doc: "Label propagation: each node joins the community that most of its neighbours are in.",
			options: []option{
				weightOption, seedOption, consecutiveOption, maxIterationsOption(10),
				nameOption("nodeWeightProperty", "A node property that scales a neighbour's vote.").echoed(),
			},
			modeOptions: minSizeOptions("minCommunitySize"), memory: linear(32, 0, 13), run: propagateLabels, streams: "nodeId communityId",
			summary: "$millis $written ranIterations didConverge communityCount communityDistribution" + timings,
		},
		{
			name: "triangleCount", doc: "The number of triangles at each node.", undirected: true,
			options: []option{maxDegreeOption}, memory: linear(24, 6, 12), run: countTriangles,
			streams: "nodeId triangleCount", summary: "$millis $written globalTriangleCount nodeCount" + timings,
		},
		{
			name: "localClusteringCoefficient", doc: "The share of the pairs of each node's neighbours that are joined.", undirected: true,
			options: []option{nameOption("triangleCountProperty", "A node property with the triangles, counted before.").echoed()},
			memory:  linear(40, 6, 12), run: clusteringCoefficients,
			streams: "nodeId localClusteringCoefficient", summary: "$millis $written averageClusteringCoefficient nodeCount" + timings,
		},
		{
			name: "kcore", doc: "The greatest k for which each node is in a subgraph whose degrees are all k or more.", undirected: true,
			options: []option{nodesOption("targetNodes", noEffect)},
			memory:  linear(20, 0, 0), run: coreNumbers, streams: "nodeId coreValue", summary: "$written degeneracy $millis" + timings,
		},
	}
	for _, a := range all {
		a.modes, a.product = allModes, nodeValues
	}
	return append(all, &algorithm{
		name: "triangles", doc: "Each triangle, once.", undirected: true, modes: []mode{bare},
		options: []option{maxDegreeOption}, streams: "nodeA nodeB nodeC",
		run: func(j *job) result {
			return result{stream: func() {
				for t := range kernel.Triangles(j.Work, j.graph(), j.maxDegree()) {
					j.emit(j.id(t[0]), j.id(t[1]), j.id(t[2]))
				}
			}}
		},
	})
}

func (j *job) maxDegree() int {
	if j.int("maxDegree") < 2 {
		j.Fail("The 'maxDegree' parameter must be set to a value greater than 1.")
	}
	return j.int("maxDegree")
}

func countTriangles(j *job) result {
	counts, corners := kernel.TriangleCounts(j.Work, j.graph(), j.maxDegree()), int64(0)
	for _, count := range counts {
		corners += max(count, 0)
	}
	return result{values: projection.Integers(counts), summary: func() fields { return fields{"globalTriangleCount": integer(corners / 3)} }}
}

func clusteringCoefficients(j *job) result {
	g := j.graph()
	var triangles []float64
	if j.has("triangleCountProperty") {
		triangles = j.numbers(j.text("triangleCountProperty"))
	} else {
		triangles = kernel.Make[float64](j.Work, g.Nodes())
		for u, count := range kernel.TriangleCounts(j.Work, g, math.MaxInt) {
			triangles[u] = float64(count)
		}
	}
	coefficients := kernel.ClusteringCoefficients(j.Work, g, triangles)
	return result{values: projection.Floats(coefficients), summary: func() fields {
		mean, _ := kernel.Moments(coefficients)
		if len(coefficients) == 0 {
			mean = 0
		}
		return fields{"averageClusteringCoefficient": types.Float(mean)}
	}}
}

func coreNumbers(j *job) result {
	cores, degeneracy := kernel.CoreNumbers(j.Work, j.graph()), uint32(0)
	for _, core := range cores {
		degeneracy = max(degeneracy, core)
	}
	return result{values: projection.Integers(cores), summary: func() fields { return fields{"degeneracy": integer(degeneracy)} }}
}
