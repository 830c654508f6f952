package gds

import (
	"math"
	"slices"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/types"
)

var setMetrics = []string{kernel.Jaccard: "JACCARD", kernel.Overlap: "OVERLAP", kernel.Cosine: "COSINE"}

func similarityAlgorithms() []*algorithm {
	const (
		times = " preProcessingMillis computeMillis $millis postProcessingMillis nodesCompared "
		rest  = " similarityDistribution configuration"
	)
	topK := intOption("topK", "How many of the most similar to keep for each node.", 1).or(integer(10))
	memory := func(c config, nodes, edges float64) float64 {
		return linear(64, 8, 13)(c, nodes, edges) + nodes*min(nodes, float64(c.int("topK")))*32
	}
	return []*algorithm{
		{
			name: "nodeSimilarity", doc: "Pairs of nodes that point to the same nodes.",
			modes: allModes, product: namedLinks, memory: memory, run: nodeSimilarity,
			options: []option{
				weightOption, choice("similarityMetric", "How sets of neighbours are compared.", setMetrics...),
				shareOption("similarityCutoff", "The least similarity to keep.", 1e-42),
				intOption("degreeCutoff", "Leave out nodes with fewer neighbours.", 1).or(integer(1)),
				intOption("upperDegreeCutoff", "Leave out nodes with more.", 1).or(integer(math.MaxInt32)),
				topK, intOption("bottomK", "How many of the least similar to keep, in place of `topK`; as in GDS, 10 means that it is not set.", 1).or(integer(10)),
				intOption("topN", "Keep only so many pairs in all, the most similar; 0 is no limit.", 0).or(integer(0)),
				intOption("bottomN", "Keep only so many, the least similar.", 0).or(integer(0)),
				anyOption("useComponents", noEffect, "a boolean or a name").or(types.False),
			},
			streams: "node1 node2 similarity", summary: times + "$written" + rest,
			summaries: map[mode]string{stats: times + "similarityPairs" + rest},
		},
		{
			name: "knn", doc: "Each node's nearest neighbours by its properties: approximate, but exact up to 16 times `topK` squared nodes.",
			modes: allModes, product: namedLinks, memory: memory, run: nearestNeighbours,
			options: []option{
				anyOption("nodeProperties", "What to compare. The similarity is the mean over the properties.",
					"a name, a map from names to metrics, or a list of those").required(),
				topK, maxIterationsOption(100), randomSeedOption,
				shareOption("similarityCutoff", "The least similarity to keep.", 0),
				floatOption("sampleRate", "More is slower and more exact.", 0.5, "a number above 0, up to 1", func(x float64) bool { return x > 0 && x <= 1 }),
				shareOption("deltaThreshold", "Stop when a smaller share of the neighbours changes.", 0.001),
				intOption("randomJoins", "How many random nodes each node tries in an iteration.", 0).or(integer(10)),
				shareOption("perturbationRate", noEffect, 0), choice("initialSampler", noEffect, "UNIFORM", "RANDOMWALK"),
			},
			streams: "node1 node2 similarity", summary: "ranIterations didConverge nodePairsConsidered" + times + "$written" + rest,
			summaries: map[mode]string{
				stats:  "ranIterations didConverge nodePairsConsidered" + times + "similarityPairs" + rest,
				mutate: "ranIterations nodePairsConsidered didConverge" + times + "$written" + rest,
			},
		},
	}
}

// paired is the result of an algorithm that finds similar pairs.
func (j *job) paired(pairs [][]kernel.Pair, summary fields) result {
	each := func(visit func(kernel.Pair)) {
		for _, row := range pairs {
			for _, pair := range row {
				visit(pair)
			}
		}
	}
	return result{
		stream: func() { each(func(p kernel.Pair) { j.emit(j.id(p.From), j.id(p.To), types.Float(p.Similarity)) }) },
		links: func(add func(from, to uint32, values ...value)) {
			each(func(p kernel.Pair) { add(p.From, p.To, types.Float(p.Similarity)) })
		},
		summary: func() fields {
			var similarities []float64
			each(func(p kernel.Pair) { similarities = kernel.Append(j.Work, similarities, p.Similarity) })
			described := distribution(j.call, similarities, similarityPercentiles, types.Float)
			if described["stdDev"] = types.Float(0); len(similarities) > 0 {
				_, deviation := kernel.Moments(similarities)
				described["stdDev"] = types.Float(deviation)
			}
			summary["similarityPairs"], summary["similarityDistribution"] = integer(len(similarities)), types.MapOf(described)
			return summary
		},
	}
}

func nodeSimilarity(j *job) result {
	const defaultK = 10
	o := kernel.SimilarityOptions{
		Metric: kernel.SetMetric(slices.Index(setMetrics, j.text("similarityMetric"))), Cutoff: j.float("similarityCutoff"),
		MinDegree: j.int("degreeCutoff"), MaxDegree: j.int("upperDegreeCutoff"), K: j.int("topK"),
	}
	topN, bottomN := j.int("topN"), j.int("bottomN")
	switch bottom := j.int("bottomK") != defaultK; {
	case bottom && o.K != defaultK || topN > 0 && bottomN > 0:
		j.Fail("Invalid parameter combination: topK cannot be combined with bottomK, nor topN with bottomN.")
	case o.MaxDegree < o.MinDegree:
		j.Fail("The value of upperDegreeCutoff cannot be smaller than degreeCutoff.")
	case bottom:
		o.K, o.Least = j.int("bottomK"), true
	}
	pairs, compared := kernel.NodeSimilarity(j.Work, j.graph(), o)
	if topN+bottomN > 0 {
		pairs = [][]kernel.Pair{kernel.TopPairs(j.Work, pairs, topN+bottomN, bottomN > 0)}
	}
	return j.paired(pairs, fields{"nodesCompared": integer(compared)})
}

func nearestNeighbours(j *job) result {
	o := kernel.NeighbourOptions{
		K: j.int("topK"), MaxIterations: j.int("maxIterations"), RandomJoins: j.int("randomJoins"),
		SampleRate: j.float("sampleRate"), DeltaThreshold: j.float("deltaThreshold"), Seed: j.seed(randomSeedOption.name),
	}
	o.Compare, o.Cost = j.meanMetric()
	found, cutoff := kernel.NearestNeighbours(j.Work, len(j.view.IDs), o), j.float("similarityCutoff")
	for u, row := range found.Pairs {
		found.Pairs[u] = slices.DeleteFunc(row, func(p kernel.Pair) bool { return p.Similarity < cutoff })
	}
	return j.paired(found.Pairs, fields{
		"ranIterations": integer(found.Iterations), "didConverge": types.Bool(found.Converged), "configuration": j.value(),
		"nodePairsConsidered": integer(found.Compared), "nodesCompared": integer(len(j.view.IDs)),
	})
}
