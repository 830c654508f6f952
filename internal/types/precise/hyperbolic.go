package precise

import "math"

// Java computes the hyperbolic functions by the formulas of fdlibm, and so do these, to round alike.

// negligible is the x from which e^-x does not count beside e^x.
const negligible = 22

// roughExp is e^x for a moderate x, by a rational approximation that may be off by one in the last place.
func roughExp(x float64) float64 {
	const ln2High, ln2Low = 6.93147180369123816490e-01, 1.90821492927058770002e-10
	k := math.Round(x / math.Ln2)
	high, low := x-k*ln2High, k*ln2Low
	r, series := high-low, 0.0
	for _, c := range [...]float64{4.13813679705723846039e-08, -1.65339022054652515390e-06, 6.61375632143793436117e-05, -2.77777777770155933842e-03, 1.66666666666666019037e-01} {
		series = r * r * (c + series)
	}
	return math.Ldexp(1-(low-r*(r-series)/(2-(r-series))-high), int(k))
}

// halfExp returns e^x / 2, which may be finite where e^x is not.
func halfExp(x float64) float64 {
	if x < math.Ln2*1024 {
		return roughExp(x) / 2
	}
	root := Exp(x / 2)
	return root / 2 * root
}

// Sinh returns the hyperbolic sine of x.
func Sinh(x float64) float64 {
	switch size, t := math.Abs(x), math.Expm1(math.Abs(x)); {
	case size < 1:
		return math.Copysign((2*t-t*t/(t+1))/2, x)
	case size < negligible:
		return math.Copysign((t+t/(t+1))/2, x)
	default:
		return math.Copysign(halfExp(size), x)
	}
}

// Cosh returns the hyperbolic cosine of x.
func Cosh(x float64) float64 {
	switch size := math.Abs(x); {
	case size < math.Ln2/2:
		t := math.Expm1(size)
		return 1 + t*t/(2*(1+t))
	case size < negligible:
		t := roughExp(size)
		return t/2 + 0.5/t
	default:
		return halfExp(size)
	}
}

// Tanh returns the hyperbolic tangent of x.
func Tanh(x float64) float64 {
	size := math.Abs(x)
	if size < 1 {
		t := math.Expm1(-2 * size)
		return math.Copysign(-t/(t+2), x)
	}
	return math.Copysign(1-2/(math.Expm1(2*size)+2), x)
}
