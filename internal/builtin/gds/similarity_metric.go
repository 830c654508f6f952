package gds

import (
	"math"
	"slices"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/types"
)

// metric is the similarity of two nodes, from 0 to 1.
type metric = func(u, v uint32) float64

// metricNames has those that suit each kind of property, the default first.
var metricNames = map[projection.Kind][]string{
	projection.Integer:     {"LONG_PROPERTY_METRIC"},
	projection.Float:       {"DOUBLE_PROPERTY_METRIC"},
	projection.IntegerList: {"JACCARD", "OVERLAP"},
	projection.FloatList:   {"COSINE", "EUCLIDEAN", "PEARSON"},
}

// meanMetric returns the mean of the metrics that the option nodeProperties asks for, and about
// how many numbers that reads. It puts the option in its normal form.
func (j *job) meanMetric() (mean metric, cost int) {
	var metrics []metric
	chosen := fields{}
	for property, given := range j.keyed("nodeProperties", j.config["nodeProperties"], func(string) value { return types.Null }) {
		if given.Kind() == types.KindString && given.Str() == "DEFAULT" {
			given = types.Null
		}
		chosen[property] = choice(property, "", metricNames[j.view.Column(j.Work, property).Kind]...).read(j.call, given)
		m, length := j.metric(property, chosen[property].Str())
		metrics, cost = append(metrics, m), cost+length
	}
	if len(metrics) == 0 {
		j.Fail("The value of `nodeProperties` must not be empty.")
	}
	j.config["nodeProperties"] = types.MapOf(chosen)
	return func(u, v uint32) (sum float64) {
		for _, m := range metrics {
			if similarity := m(u, v); !math.IsNaN(similarity) {
				sum += similarity
			}
		}
		return sum / float64(len(metrics))
	}, cost
}

func (j *job) metric(property, name string) (_ metric, longest int) {
	isSet := slices.Contains(metricNames[projection.IntegerList], name)
	vectors, total := j.vectors(property, !isSet), 0
	for _, vector := range vectors {
		longest, total = max(longest, len(vector)), total+len(vector)
	}
	packed := kernel.Make[float64](j.Work, total) // a copy to change, and close together
	for u, vector := range vectors {
		j.Step(len(vector))
		vectors[u], packed = packed[:copy(packed, vector)], packed[len(vector):]
		prepareVector(vectors[u], name)
	}
	switch name {
	case "JACCARD":
		return func(u, v uint32) float64 { return jaccard(vectors[u], vectors[v]) }, longest
	case "OVERLAP":
		return func(u, v uint32) float64 {
			return float64(kernel.Common(vectors[u], vectors[v])) / float64(min(len(vectors[u]), len(vectors[v])))
		}, longest
	case "COSINE", "PEARSON":
		return func(u, v uint32) float64 { return min(max((1+kernel.Dot(vectors[u], vectors[v]))/2, 0), 1) }, longest
	}
	return func(u, v uint32) float64 { return 1 / (1 + kernel.Distance(vectors[u], vectors[v])) }, longest
}

// prepareVector does once what a metric would do at each comparison.
func prepareVector(vector []float64, metric string) {
	switch metric {
	case "JACCARD", "OVERLAP":
		slices.Sort(vector)
	case "PEARSON":
		kernel.Centre(vector)
		fallthrough
	case "COSINE":
		length := math.Sqrt(kernel.Dot(vector, vector))
		for i := range vector {
			vector[i] /= length
		}
	}
}

// jaccard takes sorted lists.
func jaccard(a, b []float64) float64 {
	common := kernel.Common(a, b)
	return float64(common) / float64(len(a)+len(b)-common)
}
