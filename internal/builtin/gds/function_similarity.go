package gds

import (
	"math"
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/types"
)

func similarityFunctions() []functions.Function {
	return []functions.Function{
		comparing("cosine", "The cosine of the angle between two vectors.", "([3, 4], [4, 3])", "0.96", false, cosine),
		comparing("pearson", "The correlation of two vectors, or 0 if one is constant.", "([1, 2, 3], [6, 4, 2])", "-1.0", false,
			func(a, b []float64) float64 {
				kernel.Centre(a)
				kernel.Centre(b)
				return numberOr(cosine(a, b), 0)
			}),
		comparing("euclideanDistance", "The distance between two vectors.", "([0, 0], [3, 4])", "5.0", false, kernel.Distance),
		comparing("euclidean", "1 / (1 + that distance).", "([0, 0], [0, 3])", "0.25", false, euclidean),
		comparing("jaccard", "The items that two lists share, over those in either.", "([1, 2, 3], [2, 3, 4])", "0.5", true,
			func(a, b []float64) float64 { return numberOr(jaccard(a, b), 1) }),
		comparing("overlap", "The different items that two lists share, over the length of the shorter.", "([1, 2], [2, 3, 4])", "0.5", true,
			func(a, b []float64) float64 {
				shorter := float64(min(len(a), len(b)))
				return numberOr(float64(kernel.Common(slices.Compact(a), slices.Compact(b)))/shorter, 0)
			}),
	}
}

func cosine(a, b []float64) float64 {
	return kernel.Dot(a, b) / math.Sqrt(kernel.Dot(a, a)*kernel.Dot(b, b))
}

func numberOr(x, fallback float64) float64 {
	if math.IsNaN(x) {
		return fallback
	}
	return x
}

// comparing declares a function of two lists of numbers. Sets are sorted and lose their nulls.
// Vectors are of one length, and have 0 for null.
func comparing(name, doc, example, want string, sets bool, compare func(a, b []float64) float64) functions.Function {
	list := types.ListOf(types.NumberType)
	return withBody(function("similarity."+name, types.FloatType, doc, example, want, required("vector1", list), required("vector2", list)),
		evaluating(func(c *call, args []value) value {
			if sets {
				return types.Float(compare(c.ranked(args[0], args[1])))
			}
			if args[0].Len() != args[1].Len() || args[0].Len() == 0 {
				c.Fail("Vectors must be non-empty and of the same size")
			}
			return types.Float(compare(c.vectorIn(args[0]), c.vectorIn(args[1])))
		}))
}

func (c *call) numberIn(v value) value {
	if c.Step(0); !v.IsNumber() {
		c.Must(types.Errorf(types.TypeError, "InvalidArgumentValue", "Expected a list of numbers, but it has %s", v.Brief()))
	}
	return v
}

func (c *call) vectorIn(list value) []float64 {
	if floats, packed := list.Floats(); packed {
		return kernel.Append(c.Work, nil, floats...)
	}
	vector := kernel.Make[float64](c.Work, list.Len())
	for i := range vector {
		if item := list.At(i); !item.IsNull() {
			vector[i] = c.numberIn(item).Number()
		}
	}
	return vector
}

// ranked returns two lists sorted and without nulls, with each number's rank in its place,
// as a float could not tell large integers apart.
func (c *call) ranked(first, second value) (a, b []float64) {
	type item struct {
		number value
		list   *[]float64
	}
	items := kernel.Make[item](c.Work, first.Len()+second.Len())[:0]
	for into, list := range map[*[]float64]value{&a: first, &b: second} {
		for i := range list.Len() {
			if v := list.At(i); !v.IsNull() {
				items = append(items, item{c.numberIn(v), into})
			}
		}
	}
	kernel.Sort(c.Work, items, func(x, y item) int { return types.Order(x.number, y.number) })
	rank := 0.0
	for i, it := range items {
		if i > 0 && !types.Equivalent(it.number, items[i-1].number) {
			rank++
		}
		*it.list = kernel.Append(c.Work, *it.list, rank)
	}
	return a, b
}
