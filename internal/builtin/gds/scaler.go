package gds

import (
	"math"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/types"
)

// scalerOption takes the name of a scaler, or a map of its type and, for LOG, an offset.
func scalerOption(names ...string) option {
	name := choice("type", "", names...)
	o := choice("scaler", "How to scale the values. `{type: 'LOG', offset: x}` adds x first.", names...)
	o.parse = func(c *call, v value) (value, bool) {
		if v.Kind() != types.KindMap {
			return name.parse(c, v)
		}
		given := c.configure(v, name.required(), numberOption("offset", "", 0))
		if given.float("offset") == 0 {
			return given["type"], true
		}
		return given.value(), given.text("type") == "LOG"
	}
	return o
}

var propertyScalers = []string{"NONE", "MINMAX", "MAX", "MEAN", "LOG", "STDSCORE", "CENTER"}

// scale applies the value of a scalerOption in place, and returns the statistics that it went by.
// NaN is a missing value, and stays so.
func scale(numbers []float64, scaler value) (statistics map[string]float64) {
	if scaler.Kind() == types.KindMap || scaler.Str() == "LOG" {
		offset := types.Float(0)
		if scaler.Kind() == types.KindMap {
			offset, _ = scaler.Map().Get("offset")
		}
		for i, x := range numbers {
			numbers[i] = math.Log(x + offset.Float())
		}
		return nil
	}
	if scaler.Str() == "NONE" {
		return nil
	}
	shift, divisor, statistics := linearScaler(numbers, scaler.Str())
	for i, x := range numbers {
		if numbers[i] = (x - shift) / divisor; math.Abs(divisor) < 1e-15 && !math.IsNaN(x) {
			numbers[i] = 0
		}
	}
	return statistics
}

func linearScaler(numbers []float64, name string) (shift, divisor float64, statistics map[string]float64) {
	least, most, length1, squares := math.Inf(1), math.Inf(-1), 0.0, 0.0
	for _, x := range numbers {
		if !math.IsNaN(x) {
			least, most, length1, squares = min(least, x), max(most, x), length1+math.Abs(x), squares+x*x
		}
	}
	mean, deviation := kernel.Moments(numbers)
	switch name {
	case "MINMAX":
		return least, most - least, map[string]float64{"min": least, "max": most}
	case "MAX":
		return 0, max(-least, most), map[string]float64{"absMax": max(-least, most)}
	case "MEAN":
		return mean, most - least, map[string]float64{"min": least, "max": most, "avg": mean}
	case "STDSCORE":
		return mean, deviation, map[string]float64{"avg": mean, "std": deviation}
	case "CENTER":
		return mean, 1, map[string]float64{"avg": mean}
	case "L1NORM":
		return 0, length1, nil
	}
	return 0, math.Sqrt(squares), nil
}
