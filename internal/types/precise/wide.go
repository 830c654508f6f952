// Package precise computes powers, logarithms and trigonometric functions to the
// nearest float in nearly all cases, as Java's do. Package math is often a digit
// off, and users see it: there log10(1000) is 2.9999999999999996.
//
// It imports no other graphd package and is safe for concurrent use. Special cases
// and extreme arguments are left to package math.
package precise

import "math"

// wide is the number hi + lo, where hi is that sum rounded: about 106 bits.
type wide struct{ hi, lo float64 }

func exactSum(a, b float64) wide {
	sum := a + b
	fromB := sum - a
	return wide{sum, (a - (sum - fromB)) + (b - fromB)}
}

func exactProduct(a, b float64) wide {
	product := float64(a * b) // the conversion stops the compiler from fusing it into a later sum
	return wide{product, math.FMA(a, b, -product)}
}

func (w wide) plus(small float64) wide {
	lo := w.lo + small
	hi := w.hi + lo
	return wide{hi, lo - (hi - w.hi)}
}

func (w wide) neg() wide { return wide{-w.hi, -w.lo} }

func (w wide) add(o wide) wide { return exactSum(w.hi, o.hi).plus(w.lo + o.lo) }

func (w wide) mul(o wide) wide { return exactProduct(w.hi, o.hi).plus(w.hi*o.lo + w.lo*o.hi) }

func (w wide) scale(f float64) wide { return exactProduct(w.hi, f).plus(w.lo * f) }

func (w wide) div(o wide) wide {
	quotient := w.hi / o.hi
	return wide{hi: quotient}.plus(w.add(o.scale(-quotient)).hi / o.hi)
}

func (w wide) sqrt() wide {
	root := math.Sqrt(w.hi)
	return wide{hi: root}.plus(w.add(exactProduct(root, -root)).hi / (2 * root))
}

var one = wide{hi: 1}

// ordinary reports whether x is far from zero, overflow and underflow, and not NaN.
func ordinary(x float64) bool { return 1e-100 < math.Abs(x) && math.Abs(x) < 1e100 }
