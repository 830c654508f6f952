package gds

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/types"
)

// The percentiles of the distributions. 999 is the 99.9th.
var (
	upperPercentiles      = strings.Fields("50 75 90 95 99 999")
	sizePercentiles       = strings.Fields("1 5 10 25 50 75 90 95 99 999")
	similarityPercentiles = strings.Fields("1 5 10 25 50 75 90 95 99 100")
)

// distribution describes some numbers, which it reorders. NaN is left out.
func distribution(c *call, numbers []float64, percentiles []string, box func(float64) value) fields {
	if numbers = slices.DeleteFunc(numbers, math.IsNaN); len(numbers) == 0 {
		numbers = []float64{0}
	}
	mean, _ := kernel.Moments(numbers)
	described := fields{"min": box(slices.Min(numbers)), "max": box(slices.Max(numbers)), "mean": types.Float(mean)}
	settled := 0
	for _, p := range percentiles {
		permille, _ := strconv.Atoi(p)
		if permille <= 100 {
			permille *= 10
		}
		rank := (len(numbers)*permille+999)/1000 - 1
		described["p"+p], settled = box(kernel.Select(c.Work, numbers[settled:], rank-settled)), rank
	}
	return described
}

func wholeNumber(x float64) value { return types.Int(int64(x)) }
