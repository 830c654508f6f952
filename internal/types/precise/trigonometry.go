package precise

import "math"

// halfPi is π/2 in three parts, each the rounding error of those before.
var halfPi = [3]float64{math.Pi / 2, 6.123233995736766e-17, -1.4973849048591698e-33}

// inverseFactorials holds 1/n!.
var inverseFactorials = func() (inverses [22]wide) {
	inverses[0] = one
	for n := 1; n < len(inverses); n++ {
		inverses[n] = inverses[n-1].div(wide{hi: float64(n)})
	}
	return inverses
}()

// series returns the sum of z^i/(first+2i)!. The late terms are too small to need wide numbers.
func series(z wide, first int) wide {
	const wideBelow = 6
	var sum wide
	n := len(inverseFactorials) - 2 + first
	for ; n >= wideBelow; n -= 2 {
		sum.hi = sum.hi*z.hi + inverseFactorials[n].hi
	}
	for ; n >= 0; n -= 2 {
		sum = sum.mul(z).add(inverseFactorials[n])
	}
	return sum
}

// sine returns sin(x + turns·π/2).
func sine(x float64, turns int) wide {
	k := math.RoundToEven(x * (2 / math.Pi))
	r := wide{hi: x}
	for _, part := range halfPi {
		r = r.add(exactProduct(-k, part))
	}
	quadrant := int(k) + turns
	result := series(r.mul(r).neg(), 1-quadrant&1)
	if quadrant&1 == 0 {
		result = result.mul(r)
	}
	if quadrant&2 != 0 {
		return result.neg()
	}
	return result
}

func reducible(x float64) bool { return ordinary(x) && math.Abs(x) < 1e9 }

// Sin returns the sine of x.
func Sin(x float64) float64 {
	if reducible(x) {
		return sine(x, 0).hi
	}
	return math.Sin(x)
}

// Cos returns the cosine of x.
func Cos(x float64) float64 {
	if reducible(x) {
		return sine(x, 1).hi
	}
	return math.Cos(x)
}

// Tan returns the tangent of x.
func Tan(x float64) float64 {
	if reducible(x) {
		return sine(x, 0).div(sine(x, 1)).hi
	}
	return math.Tan(x)
}

// angle improves math's answer by the angle between it and the point (x, y).
func angle(y, x wide) float64 {
	guess := math.Atan2(y.hi, x.hi)
	sin, cos := sine(guess, 0), sine(guess, 1)
	return guess + y.mul(cos).add(x.mul(sin).neg()).hi/(x.hi*cos.hi+y.hi*sin.hi)
}

// Atan2 returns the angle from the x axis to the point (x, y).
func Atan2(y, x float64) float64 {
	if ordinary(x) && ordinary(y) {
		return angle(wide{hi: y}, wide{hi: x})
	}
	return math.Atan2(y, x)
}

// Atan returns the arctangent of x.
func Atan(x float64) float64 { return Atan2(x, 1) }

// otherLeg returns √(1 - x²).
func otherLeg(x float64) wide { return exactSum(1, x).mul(exactSum(1, -x)).sqrt() }

// Asin returns the arcsine of x.
func Asin(x float64) float64 {
	if ordinary(x) && math.Abs(x) < 1 {
		return angle(wide{hi: x}, otherLeg(x))
	}
	return math.Asin(x)
}

// Acos returns the arccosine of x.
func Acos(x float64) float64 {
	if math.Abs(x) < 1 {
		return angle(otherLeg(x), wide{hi: x})
	}
	return math.Acos(x)
}
