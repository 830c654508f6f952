package precise

import "math"

var (
	ln2   = wide{math.Ln2, 2.3190468138462996e-17}
	log10 = wide{math.Log10E, 1.098319650216765e-17}
)

const (
	// maxExponent keeps e^x a normal float.
	maxExponent = 708
	stepBits    = 6
	steps       = 1 << stepBits
)

// powersOfTwo holds 2^(i/steps).
var powersOfTwo = func() (powers [steps]wide) {
	step := wide{hi: 2}
	for range stepBits {
		step = step.sqrt()
	}
	powers[0] = one
	for i := 1; i < steps; i++ {
		powers[i] = powers[i-1].mul(step)
	}
	return powers
}()

// exp returns e^x as a factor and a power of two.
func exp(x wide) (factor wide, power int) {
	k := math.RoundToEven(x.hi * (steps / math.Ln2))
	r := x.add(ln2.scale(-k / steps))
	h := r.hi
	tail := h * h * (1.0/2 + h*(1.0/6+h*(1.0/24+h*(1.0/120+h*(1.0/720+h/5040)))))
	return one.add(r.plus(tail + h*r.lo)).mul(powersOfTwo[int(k)&(steps-1)]), int(k) >> stepBits
}

// log improves math's answer by one step of Newton's method. x is positive and finite.
func log(x float64) wide {
	fraction, power := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, power = 2*fraction, power-1
	}
	guess := math.Log(fraction)
	inverse, shift := exp(wide{hi: -guess})
	residue := inverse.scale(math.Ldexp(fraction, shift)).add(one.neg())
	return ln2.scale(float64(power)).add(exactSum(guess, residue.hi))
}

func positive(x float64) bool { return 0 < x && x <= math.MaxFloat64 }

// Exp returns e^x.
func Exp(x float64) float64 {
	if math.Abs(x) < maxExponent {
		factor, power := exp(wide{hi: x})
		return math.Ldexp(factor.hi, power)
	}
	return math.Exp(x)
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	if positive(x) {
		return log(x).hi
	}
	return math.Log(x)
}

// Log10 returns the logarithm of x to base 10.
func Log10(x float64) float64 {
	if positive(x) {
		return log(x).mul(log10).hi
	}
	return math.Log10(x)
}

// Pow returns x^y. As in Java, and unlike in Go, 1^NaN and 1^Infinity are NaN.
func Pow(x, y float64) float64 {
	const maxMultiplied, leastWide = 1024, 1e-290
	whole := y == math.Trunc(y)
	switch {
	case y == 2:
		return x * x
	case math.IsNaN(y) || math.IsInf(y, 0) && math.Abs(x) == 1:
		return math.NaN()
	case y == 0.5 || !positive(math.Abs(x)) || x < 0 && !whole:
		return math.Pow(x, y)
	case whole && 0 <= y && y <= maxMultiplied:
		if power := multiply(x, int(y)); positive(math.Abs(power) - leastWide) {
			return power
		}
	}
	exponent := log(math.Abs(x)).scale(y)
	if math.IsNaN(exponent.hi) || math.Abs(exponent.hi) > 2*maxExponent {
		return math.Pow(x, y)
	}
	factor, power := exp(exponent)
	if x < 0 && math.Mod(y, 2) != 0 {
		factor = factor.neg()
	}
	return math.Ldexp(factor.hi, power)
}

// multiply is exact wherever x^n lies halfway between two floats, as 10^23 does.
func multiply(x float64, n int) float64 {
	result := one
	for square := (wide{hi: x}); n > 0; square, n = square.mul(square), n/2 {
		if n%2 == 1 {
			result = result.mul(square)
		}
	}
	return result.hi
}
