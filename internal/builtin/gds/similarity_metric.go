package gds

import (
	"math"
	"slices"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/types"
)

// metric adds to sums the similarity of u to each of some others: from 0 to 1, and 0 where there is none.
type metric = func(u uint32, others []uint32, sums []float64)

// metricNames has those that suit each kind of property, the default first.
var metricNames = map[projection.Kind][]string{
	projection.Integer:     {"LONG_PROPERTY_METRIC"},
	projection.Float:       {"DOUBLE_PROPERTY_METRIC"},
	projection.IntegerList: {"JACCARD", "OVERLAP"},
	projection.FloatList:   {"COSINE", "EUCLIDEAN", "PEARSON"},
}

// meanMetric returns the mean of the metrics that the option nodeProperties asks for, and about
// how many numbers that reads. It puts the option in its normal form.
func (j *job) meanMetric() (mean func(u uint32, others []uint32, into []float64), cost int) {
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
	return func(u uint32, others []uint32, into []float64) {
		clear(into)
		for _, m := range metrics {
			m(u, others, into)
		}
		for i := range into {
			into[i] /= float64(len(metrics))
		}
	}, cost
}

func (j *job) metric(property, name string) (_ metric, longest int) {
	isSet := slices.Contains(metricNames[projection.IntegerList], name)
	rows, compare := kernel.PackRows(j.Work, j.vectors(property, !isSet)), comparison(name)
	for u := range uint32(len(j.view.IDs)) {
		j.Step(len(rows.At(u)))
		prepareVector(rows.At(u), name)
	}
	return func(u uint32, others []uint32, sums []float64) {
		rows.Prefetch(others)
		own := rows.At(u)
		for i, v := range others {
			sums[i] += numberOr(compare(own, rows.At(v)), 0)
		}
	}, rows.Longest
}

// comparison returns a metric's similarity of two prepared vectors.
func comparison(metric string) func(a, b []float64) float64 {
	switch metric {
	case "JACCARD":
		return jaccard
	case "OVERLAP":
		return func(a, b []float64) float64 { return float64(kernel.Common(a, b)) / float64(min(len(a), len(b))) }
	case "COSINE", "PEARSON":
		return func(a, b []float64) float64 { return min(max((1+kernel.Dot(a, b))/2, 0), 1) }
	}
	return euclidean
}

func euclidean(a, b []float64) float64 { return 1 / (1 + kernel.Distance(a, b)) }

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
