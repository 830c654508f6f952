package gds

import (
	"math"
	"slices"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/types"
)

func embeddingAlgorithms() []*algorithm {
	isNumber := func(_ *call, v value) (value, bool) { return v, v.IsNumber() }
	return []*algorithm{
		{
			name: "fastRP", doc: "Fast random projection: a vector for each node, alike for nodes with like surroundings.",
			modes: allModes, product: nodeValues, run: fastRP,
			memory: func(c config, nodes, _ float64) float64 { return 12 * nodes * float64(c.int("embeddingDimension")) },
			options: []option{
				intOption("embeddingDimension", "The length of the vectors.", 1).required(), weightOption, randomSeedOption,
				listOption("iterationWeights", "How much the neighbours at each distance count.", "numbers", isNumber).or(types.FloatList([]float64{0, 1, 1})),
				{name: "nodeSelfInfluence", doc: "How much the node itself counts.", takes: "a number", parse: isNumber, fallback: integer(0)},
				numberOption("normalizationStrength", "The power of its degree by which a node counts.", 0),
				namesOption("featureProperties", "Node properties that the vectors reflect too."),
				shareOption("propertyRatio", "The share of a vector that is for those.", 0),
			},
			streams: "nodeId embedding", summary: "$written $millis nodeCount preProcessingMillis computeMillis configuration",
			summaries: map[mode]string{write: "nodeCount $written preProcessingMillis computeMillis $millis configuration"},
		},
		{
			name: "scaleProperties", doc: "Scales node properties, and joins them into one list for each node.",
			modes: allModes, product: nodeValues, run: scaleProperties,
			memory: func(c config, nodes, _ float64) float64 { return nodes * (32 + 16*float64(c["nodeProperties"].Len())) },
			options: []option{
				namesOption("nodeProperties", "What to scale. Each place in a list is scaled apart.").required(),
				scalerOption(propertyScalers...).required(),
			},
			streams: "nodeId scaledProperty", summary: "scalerStatistics $written $millis" + timings,
			summaries: map[mode]string{write: "$written scalerStatistics $millis" + timings},
		},
	}
}

func fastRP(j *job) result {
	o := kernel.EmbeddingOptions{
		Dimension: j.int("embeddingDimension"), IterationWeights: projection.Vector(j.Work, j.config["iterationWeights"]),
		SelfInfluence: j.float("nodeSelfInfluence"), Normalization: j.float("normalizationStrength"),
		Seed: j.seed(randomSeedOption.name), Keys: j.view.IDs,
	}
	o.FeatureDimension = int(float64(o.Dimension) * j.float("propertyRatio"))
	switch {
	case len(o.IterationWeights) == 0 && o.SelfInfluence == 0:
		j.Fail("The value of `iterationWeights` must not be empty when `nodeSelfInfluence` is 0.")
	case j.float("propertyRatio") > 0 && len(j.names("featureProperties")) == 0:
		j.Fail("When `propertyRatio` is non-zero, `featureProperties` may not be empty.")
	}
	for _, property := range j.names("featureProperties") {
		if o.Features == nil {
			o.Features = kernel.Make[[]float64](j.Work, len(j.view.IDs))
		}
		for u, vector := range j.vectors(property, true) {
			if slices.ContainsFunc(vector, math.IsNaN) {
				j.Fail("The node with id %d has no value for `%s`. Consider a defaultValue in the projection.", j.view.IDs[u], property)
			}
			o.Features[u] = kernel.Append(j.Work, o.Features[u], vector...)
		}
	}
	g := j.graph()
	if slices.ContainsFunc(g.Weights, math.IsNaN) {
		j.Fail("A relationship's weight is missing. Give the property a defaultValue in the projection.")
	}
	return result{values: projection.Vectors(kernel.FastRP(j.Work, g, o), o.Dimension)}
}

func scaleProperties(j *job) result {
	var places [][]float64 // the values of all nodes, for each place in the result
	statistics := fields{}
	for _, property := range j.names("nodeProperties") {
		lists := map[string][]float64{}
		for _, numbers := range j.places(property) {
			j.Step(len(numbers))
			for name, statistic := range scale(numbers, j.config["scaler"]) {
				lists[name] = append(lists[name], statistic)
			}
			places = append(places, numbers)
		}
		described := fields{}
		for name, list := range lists {
			described[name] = types.FloatList(list)
		}
		statistics[property] = types.MapOf(described)
	}
	if len(statistics) == 0 {
		j.Fail("The value of `nodeProperties` must not be empty.")
	}
	scaled := kernel.Make[float64](j.Work, len(j.view.IDs)*len(places))
	for i, numbers := range places {
		for u, x := range numbers {
			scaled[u*len(places)+i] = x
		}
	}
	return result{
		values:  projection.Vectors(scaled, len(places)),
		summary: func() fields { return fields{"scalerStatistics": types.MapOf(statistics)} },
	}
}

// places returns the values of all nodes for each place in a property's lists, with NaN for a missing list.
func (j *job) places(property string) (places [][]float64) {
	column := j.view.Column(j.Work, property)
	for u := range uint32(len(j.view.IDs)) {
		v := column.At(u)
		if v.IsNull() {
			continue
		}
		vector := projection.Vector(j.Work, v)
		if j.Step(len(vector)); places == nil {
			places = kernel.Make[[]float64](j.Work, len(vector))
			for i := range places {
				places[i] = kernel.Filled(j.Work, len(j.view.IDs), math.NaN())
			}
		}
		if len(vector) != len(places) {
			j.Fail("For scaling property `%s` expected array of length %d but got length %d for node %d", property, len(places), len(vector), j.view.IDs[u])
		}
		for i, x := range vector {
			places[i][u] = x
		}
	}
	return places
}
