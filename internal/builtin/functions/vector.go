package functions

import (
	"math"

	"graphd/internal/types"
)

func vectorFunctions() []Function {
	return []Function{
		similarity("cosine", cosineSimilarity,
			"How alike the directions of two vectors are, from 0 to 1: (1 + cosine) / 2.", "[1, 0], [0, 3]", "0.5"),
		similarity("euclidean", euclideanSimilarity,
			"How near two vectors are, from 0 to 1: 1 / (1 + squared distance).", "[1, 2, 3], [2, 3, 4]", "0.25"),
	}
}

// similarity declares a function of two vectors. Their items, and the result, have
// the precision of 32-bit floats, as in a vector index.
func similarity(measure string, score func(a, b []float64) float64, doc, sample, want string) Function {
	name, vector := "vector.similarity."+measure, types.ListOf(types.NumberType)
	invalid := func(problem string) error {
		return types.Errorf(types.ArgumentError, types.Detail("InvalidArgumentValue").As("22N38"), "Invalid input for '%s()': %s.", name, problem)
	}
	return Function{
		FunctionSignature: signature(name, types.FloatType, param("a", vector), param("b", vector)),
		Category:          categoryVector,
		Doc:               doc,
		Example:           Example{Expr: name + "(" + sample + ")", Want: want},
		Eval: func(ctx *Context, args []types.Value) (types.Value, error) {
			if err := ctx.ReserveItems(max(args[0].Len(), args[1].Len())); err != nil {
				return types.Null, err
			}
			a, b := coordinates(args[0]), coordinates(args[1])
			if len(a) == len(b) && len(a) > 0 {
				if s := score(a, b); !math.IsNaN(s) {
					return types.Float(float64(float32(s))), nil
				}
			}
			for i, v := range [...][]float64{a, b} {
				if len(v) == 0 || math.IsNaN(score(v, v)) {
					return types.Null, invalid("Argument " + "ab"[i:i+1] + " is not a valid vector for this similarity function")
				}
			}
			return types.Null, invalid("The supplied vectors do not have the same number of dimensions")
		},
	}
}

// coordinates returns the numbers in a list, or nil if it holds anything else.
func coordinates(list types.Value) []float64 {
	if floats, packed := list.Floats(); packed {
		return floats
	}
	floats := make([]float64, list.Len())
	for i := range floats {
		item := list.At(i)
		if !item.IsNumber() {
			return nil
		}
		floats[i] = item.Number()
	}
	return floats
}

// cosineSimilarity is NaN if a vector is zero or not finite.
func cosineSimilarity(a, b []float64) float64 {
	var dot, aa, bb float64
	for i, x := range a {
		y := b[i]
		dot, aa, bb = dot+x*y, aa+x*x, bb+y*y
	}
	lengths := math.Sqrt(aa) * math.Sqrt(bb)
	if lengths == 0 || math.IsInf(lengths, 0) {
		return math.NaN()
	}
	return max((1+float64(float32(dot/lengths)))/2, 0)
}

// euclideanSimilarity is NaN if an item is not finite in 32 bits.
func euclideanSimilarity(a, b []float64) float64 {
	var sum float64
	for i, x := range a {
		d := float64(float32(x)) - float64(float32(b[i]))
		sum += d * d
	}
	if math.IsInf(sum, 0) {
		return math.NaN()
	}
	return float64(1 / (1 + float32(sum)))
}
