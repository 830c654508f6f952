package functions

import (
	"math"

	"graphd/internal/types"
	"graphd/internal/types/precise"
)

func mathFunctions() []Function {
	const logarithmic, trigonometric = categoryLogarithmic, categoryTrigonometric
	return []Function{
		constant("e", logarithmic, math.E, "The base of the natural logarithm."),
		floatFunction("exp", logarithmic, precise.Exp, "`e()` raised to a power.", "0", "1.0"),
		floatFunction("log", logarithmic, precise.Log, "The natural logarithm; NaN for a negative number.", "e()", "1.0"),
		floatFunction("log10", logarithmic, precise.Log10, "The logarithm to base 10; NaN for a negative number.", "1000", "3.0"),
		floatFunction("sqrt", logarithmic, math.Sqrt, "The square root; NaN for a negative number.", "81", "9.0"),

		constant("pi", trigonometric, math.Pi, "The ratio of a circle's circumference to its diameter."),
		floatFunction("sin", trigonometric, precise.Sin, "The sine of an angle in radians.", "pi() / 2", "1.0"),
		floatFunction("cos", trigonometric, precise.Cos, "The cosine of an angle in radians.", "pi()", "-1.0"),
		floatFunction("tan", trigonometric, precise.Tan, "The tangent of an angle in radians.", "0", "0.0"),
		floatFunction("cot", trigonometric, cot, "The cotangent of an angle in radians.", "0", "Infinity"),
		floatFunction("haversin", trigonometric, haversin, "Half of 1 minus the cosine of an angle in radians.", "pi()", "1.0"),
		floatFunction("asin", trigonometric, precise.Asin, "The arcsine in radians; NaN outside -1 to 1.", "1", "1.5707963267948966"),
		floatFunction("acos", trigonometric, precise.Acos, "The arccosine in radians; NaN outside -1 to 1.", "1", "0.0"),
		floatFunction("atan", trigonometric, precise.Atan, "The arctangent in radians.", "1", "0.7853981633974483"),
		floatFunction("degrees", trigonometric, degrees, "An angle in radians, converted to degrees.", "pi()", "180.0"),
		floatFunction("radians", trigonometric, radians, "An angle in degrees, converted to radians.", "180", "3.141592653589793"),
		{
			FunctionSignature: signature("atan2", types.FloatType, param("y", types.NumberType), param("x", types.NumberType)),
			Notation:          []string{"atan2(y :: FLOAT, x :: FLOAT) :: FLOAT"},
			Category:          trigonometric,
			Doc:               "The angle in radians from the x axis to the point (x, y).",
			Example:           Example{Expr: "atan2(0, -1)", Want: "3.141592653589793"},
			Eval: func(_ *Context, args []types.Value) (types.Value, error) {
				return types.Float(precise.Atan2(args[0].Number(), args[1].Number())), nil
			},
		},
	}
}

func hyperbolicFunctions() []Function {
	return inCypher25(
		floatFunction("sinh", categoryTrigonometric, precise.Sinh, "The hyperbolic sine.", "1", "1.1752011936438014"),
		floatFunction("cosh", categoryTrigonometric, precise.Cosh, "The hyperbolic cosine.", "0", "1.0"),
		floatFunction("tanh", categoryTrigonometric, precise.Tanh, "The hyperbolic tangent.", "1", "0.7615941559557649"),
		floatFunction("coth", categoryTrigonometric, coth, "The hyperbolic cotangent; NaN for 0, and where `sinh()` overflows.", "100", "1.0"),
	)
}

// floatFunction declares a function from a float, or an integer taken as one, to a float.
func floatFunction(name, category string, f func(float64) float64, doc, sample, want string) Function {
	return Function{
		FunctionSignature: signature(name, types.FloatType, input(types.NumberType)),
		Notation:          []string{name + "(input :: FLOAT) :: FLOAT"},
		Category:          category,
		Doc:               doc,
		Example:           Example{Expr: name + "(" + sample + ")", Want: want},
		Eval: func(_ *Context, args []types.Value) (types.Value, error) {
			return types.Float(f(args[0].Number())), nil
		},
	}
}

func constant(name, category string, f float64, doc string) Function {
	return Function{
		FunctionSignature: signature(name, types.FloatType),
		Category:          category,
		Doc:               doc,
		Example:           Example{Expr: name + "()", Want: types.FormatFloat(f)},
		Eval:              func(*Context, []types.Value) (types.Value, error) { return types.Float(f), nil },
	}
}

func cot(x float64) float64 { return 1 / precise.Tan(x) }

func coth(x float64) float64 {
	switch {
	case x == 0:
		return math.NaN()
	case math.IsInf(x, 0):
		return math.Copysign(1, x)
	}
	return precise.Cosh(x) / precise.Sinh(x)
}

func haversin(x float64) float64 { return (1 - precise.Cos(x)) / 2 }

func degrees(x float64) float64 { return x * (180 / math.Pi) }

func radians(x float64) float64 { return x * (math.Pi / 180) }
