package temporal

import "math"

// checked does integer arithmetic and remembers whether any step overflowed,
// so that a formula needs one test at its end.
type checked struct{ overflowed bool }

func (c *checked) add(a, b int64) int64 {
	sum := a + b
	if (sum > a) != (b > 0) {
		c.overflowed = true
	}
	return sum
}

func (c *checked) mul(a, b int64) int64 {
	product := a * b
	if a != 0 && (product/a != b || a == -1 && b == math.MinInt64) {
		c.overflowed = true
	}
	return product
}
