package gds

import (
	"slices"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/types"
)

func centralityAlgorithms() []*algorithm {
	damping := floatOption("dampingFactor", "The chance that a walk goes on.", 0.85, "a number from 0 to below 1",
		func(x float64) bool { return x >= 0 && x < 1 })
	return []*algorithm{
		ranking("pageRank", "PageRank: how often a random walk is at each node. Scores are not normalised.", kernel.PageRank, damping),
		ranking("articleRank", "PageRank in which a node with few relationships passes on less.", kernel.ArticleRank, damping),
		ranking("eigenvector", "Eigenvector centrality: a node counts as much as those that point to it.", kernel.Eigenvector),
		centrality("degree", "The number of each node's relationships, or the sum of their positive weights.", linear(24, 0, 0), degrees,
			weightOption, orientationOption),
		centrality("betweenness", "Betweenness centrality: how many shortest paths pass through each node.", linear(12, 0, 56), betweenness,
			weightOption,
			longOption("samplingSize", "Start from only so many nodes, drawn by degree. The scores are not scaled up."),
			longOption("samplingSeed", "Makes the sample repeatable.")),
		centrality("closeness", "Closeness centrality: the inverse of the mean distance from the nodes that reach each node.", nil,
			func(j *job) []float64 { return kernel.Closeness(j.Work, j.graph(), j.is("useWassermanFaust")) },
			flag("useWassermanFaust", "Scale by the share of the graph that reaches the node.")),
	}
}

var orientationOption = choice("orientation", "The direction in which relationships are taken.",
	string(projection.Natural), string(projection.Reverse), string(projection.Undirected))

func centrality(name, doc string, memory func(config, float64, float64) float64, run func(*job) []float64, options ...option) *algorithm {
	return &algorithm{
		name: name, doc: doc, modes: allModes, options: options, product: nodeValues, memory: memory,
		streams: "nodeId score", summary: "$written $millis centralityDistribution" + timings,
		run: func(j *job) result { return j.scored(run(j), fields{}) },
	}
}

func (j *job) scored(scores []float64, summary fields) result {
	return result{values: projection.Floats(scores), summary: func() fields {
		summary["centralityDistribution"] = types.MapOf(distribution(j.call, kernel.Append(j.Work, nil, scores...), upperPercentiles, types.Float))
		return summary
	}}
}

func ranking(name, doc string, rank func(*kernel.Work, *kernel.Graph, kernel.RankOptions) kernel.Ranking, options ...option) *algorithm {
	return &algorithm{
		name: name, doc: doc, modes: allModes, product: nodeValues, memory: linear(44, 12, 4),
		options: append(options, weightOption, maxIterationsOption(20),
			sizeOption("tolerance", "Stop when no score changes by more.", 1e-7),
			nodesOption("sourceNodes", "Start the walks only here, which personalises the scores."),
			scalerOption(slices.Concat(propertyScalers, []string{"L1NORM", "L2NORM"})...)),
		streams: "nodeId score", summary: "$millis $written ranIterations didConverge centralityDistribution" + timings,
		run: func(j *job) result {
			o := kernel.RankOptions{Tolerance: j.float("tolerance"), MaxIterations: j.int("maxIterations"), Sources: j.nodes("sourceNodes")}
			if j.has("dampingFactor") {
				o.Damping = j.float("dampingFactor")
			}
			r := rank(j.Work, j.graph(), o)
			scale(r.Scores, j.config["scaler"])
			return j.scored(r.Scores, fields{"ranIterations": integer(r.Iterations), "didConverge": types.Bool(r.Converged)})
		},
	}
}

func degrees(j *job) []float64 {
	g, orientation := j.graph(), projection.Orientation(j.text("orientation"))
	if orientation == projection.Natural {
		return kernel.Degrees(j.Work, g)
	}
	sums := kernel.Make[float64](j.Work, g.Nodes())
	if orientation == projection.Undirected {
		sums = kernel.Degrees(j.Work, g)
	}
	for e, v := range g.Targets {
		if weight := g.Weight(uint32(e)); weight > 0 {
			sums[v] += weight
		}
	}
	return sums
}

func betweenness(j *job) []float64 {
	g, count := j.graph(), len(j.view.IDs)
	if j.has("samplingSize") {
		if count = j.int("samplingSize"); count < 0 {
			j.Fail("Configuration parameter 'samplingSize' must be a positive number, got %d.", count)
		}
	}
	if !g.Undirected && slices.ContainsFunc(j.view.Types, isUndirected) {
		j.Fail("Combining UNDIRECTED orientation with NATURAL or REVERSE is not supported.")
	}
	return kernel.Betweenness(j.Work, g, kernel.SampleByDegree(j.Work, g, count, j.seed("samplingSeed")))
}
