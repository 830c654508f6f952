package functions

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// vectorValueFunctions are those of the type VECTOR. The parser gives them their keywords as strings.
func vectorValueFunctions() []Function {
	const sample = "vector([3, -4], 2, INT8)"
	return inCypher25(
		Function{
			FunctionSignature: signature("vector", types.VectorType, param("vectorValue", types.StringType.Union(types.ListOf(types.NumberType))),
				param("dimension", types.NumberType), param("coordinateType", types.StringType)),
			Notation: []string{"vector(vectorValue :: STRING | LIST<INTEGER | FLOAT>, dimension :: INTEGER, " +
				"coordinateType :: [INTEGER64, INTEGER32, INTEGER16, INTEGER8, FLOAT64, FLOAT32]) :: VECTOR"},
			Category: categoryScalar,
			Doc:      "The vector of a list of 1 to 4,096 finite numbers, or of its text. An integer type drops their fractions.",
			Example:  Example{Expr: "toIntegerList(vector('[1.9, -2]', 2, INT8))", Want: "[1, -2]"},
			Eval:     evalVector,
		},
		Function{
			FunctionSignature: signature("vector_dimension_count", types.IntType, input(types.VectorType)),
			Category:          categoryVector,
			Doc:               "The number of a vector's coordinates.",
			Example:           Example{Expr: "vector_dimension_count(" + sample + ")", Want: "2"},
			Eval:              unary(func(v types.Value) types.Value { return types.Int(int64(v.Vector().Len())) }),
		},
		Function{
			FunctionSignature: signature("vector_norm", types.FloatType, param("vector", types.VectorType), param("metric", types.StringType)),
			Notation:          []string{"vector_norm(vector :: VECTOR, metric :: [EUCLIDEAN, MANHATTAN]) :: FLOAT"},
			Category:          categoryVector,
			Doc:               "The distance of a vector from the origin, computed in 32 bits.",
			Example:           Example{Expr: "vector_norm(" + sample + ", EUCLIDEAN)", Want: "5.0"},
			Eval: func(_ *Context, args []types.Value) (types.Value, error) {
				a := narrowed(args[0])
				return distance(a, make([]float32, len(a)), args[1].Str())
			},
		},
		Function{
			FunctionSignature: signature("vector_distance", types.FloatType,
				param("vector1", types.VectorType), param("vector2", types.VectorType), param("metric", types.StringType)),
			Notation: []string{"vector_distance(vector1 :: VECTOR, vector2 :: VECTOR, " +
				"metric :: [EUCLIDEAN, EUCLIDEAN_SQUARED, MANHATTAN, COSINE, DOT, HAMMING]) :: FLOAT"},
			Category: categoryVector,
			Doc:      "The distance of two vectors, computed in 32 bits. `COSINE` is 1 less the cosine, and `DOT` is the dot product negated.",
			Example:  Example{Expr: "vector_distance(" + sample + ", vector([1, 1], 2, FLOAT32), MANHATTAN)", Want: "7.0"},
			Eval: func(_ *Context, args []types.Value) (types.Value, error) {
				return distance(narrowed(args[0]), narrowed(args[1]), args[2].Str())
			},
		},
	)
}

// takingVectors returns the functions of lists that also take a vector, as the list of its
// coordinates. In Cypher 5 they do so too, but their signatures do not say it.
func takingVectors(t *Table) (all []Function) {
	for _, name := range []string{"size", "toFloatList", "toIntegerList", "vector.similarity.cosine", "vector.similarity.euclidean"} {
		plain := t.Lookup(name)
		f := *plain
		f.Args = slices.Clone(f.Args)
		for i := range f.Args {
			f.Args[i].Type = f.Args[i].Type.Union(types.VectorType)
		}
		f.Eval = func(ctx *Context, args []types.Value) (types.Value, error) {
			for i := range args {
				args[i] = args[i].AsList()
			}
			return plain.Eval(ctx, args)
		}
		old := f
		old.Notation, old.Only = plain.Signatures(), ast.Cypher5
		all = append(all, f, old)
	}
	return all
}

func evalVector(_ *Context, args []types.Value) (v types.Value, err error) {
	list, dimensions, c := args[0], args[1], types.CoordinateNamed(args[2].Str())
	switch {
	case dimensions.Kind() != types.KindInt:
		return types.Null, wrongType("vector", "INTEGER", dimensions)
	case c == 0:
		return types.Null, wrongType("vector", "a coordinate type", args[2])
	case !list.IsList():
		if list, err = parseNumbers(list.Str()); err != nil {
			return types.Null, err
		}
	}
	v, err = types.VectorOf(c, list)
	switch n := dimensions.Int(); {
	case err != nil || n == int64(list.Len()):
		return v, err
	case n < 1 || n > types.MaxDimensions:
		return types.Null, types.Errorf(types.ArgumentError, "NumberOutOfRange", "The dimension of 'vector()' must be from 1 to %d, but is %d", types.MaxDimensions, n)
	default:
		return types.Null, types.Errorf(types.TypeError, "InvalidArgumentType", "Expected a VECTOR<%s>(%d), but got VECTOR<%[1]s>(%[3]d)", c, n, list.Len())
	}
}

var (
	integerLiteral = regexp.MustCompile(`^(?:0|[1-9][\d_]*|0x[[:xdigit:]_]+|0o[0-7_]+)$`)
	floatLiteral   = regexp.MustCompile(`^(?:(?:\d[\d_]*)?\.\d[\d_]*(?:[eE][+-]?\d+)?|\d[\d_]*[eE][+-]?\d+)$`)
)

// parseNumbers reads a list of Cypher's number literals. It stops at one more than a vector may have.
func parseNumbers(text string) (types.Value, error) {
	malformed := func() (types.Value, error) {
		return types.Null, types.Errorf(types.SyntaxError, "", "Invalid input %s: expected a list of numbers, such as [1, 2.5]", types.String(text).Brief())
	}
	inner, opens := strings.CutPrefix(strings.TrimSpace(text), "[")
	inner, closes := strings.CutSuffix(inner, "]")
	if !opens || !closes {
		return malformed()
	}
	var items []types.Value
	for item := range strings.SplitSeq(inner, ",") {
		if len(items) > types.MaxDimensions || strings.TrimSpace(inner) == "" {
			break
		}
		sign := ""
		digits, negative := strings.CutPrefix(strings.TrimSpace(item), "-")
		if digits = strings.TrimSpace(digits); negative {
			sign = "-"
		}
		n, notInteger := strconv.ParseInt(sign+digits, 0, 64)
		f, notFloat := strconv.ParseFloat(sign+strings.ReplaceAll(digits, "_", ""), 64)
		switch {
		case notInteger == nil && integerLiteral.MatchString(digits):
			items = append(items, types.Int(n))
		case notFloat == nil && floatLiteral.MatchString(digits):
			items = append(items, types.Float(f))
		case strings.Trim(digits, "0123456789") == "":
			return malformed()
		default:
			return types.Null, wrongType("vector", "a NUMBER", types.String(item))
		}
	}
	return types.List(items), nil
}

func narrowed(v types.Value) []float32 {
	x := v.Vector()
	floats := make([]float32, x.Len())
	for i := range floats {
		floats[i] = float32(x.At(i).Number())
	}
	return floats
}

// sumOf adds up a term for each pair of coordinates, rounding at each step.
func sumOf(a, b []float32, term func(x, y float32) float32) (sum float32) {
	for i, x := range a {
		sum += term(x, b[i])
	}
	return sum
}

func distance(a, b []float32, metric string) (types.Value, error) {
	if len(a) != len(b) {
		return types.Null, types.Errorf(types.ArgumentError, "InvalidArgumentValue",
			"The argument `vector1` and `vector2` in the `vector_distance()` function must be of the same dimension.")
	}
	product := func(x, y float32) float32 { return float32(x * y) }
	square := func(x, y float32) float32 { return product(x-y, x-y) }
	var d float32
	switch metric {
	case "EUCLIDEAN":
		d = float32(math.Sqrt(float64(sumOf(a, b, square))))
	case "EUCLIDEAN_SQUARED":
		d = sumOf(a, b, square)
	case "MANHATTAN":
		d = sumOf(a, b, func(x, y float32) float32 { return max(x-y, y-x) })
	case "COSINE":
		d = 1 - float32(float64(sumOf(a, b, product))/math.Sqrt(float64(sumOf(a, a, product))*float64(sumOf(b, b, product))))
	case "DOT":
		d = -sumOf(a, b, product)
	case "HAMMING":
		for i, x := range a {
			if x != b[i] {
				d++
			}
		}
	default:
		return types.Null, wrongType("vector_distance", "a metric", types.String(metric))
	}
	return types.Float(float64(d)), nil
}
