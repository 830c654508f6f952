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

// within notes an overflow unless ok, the outcome of a test of range.
func (c *checked) within(ok bool) {
	if !ok {
		c.overflowed = true
	}
}

// whole drops the fraction of f.
func (c *checked) whole(f float64) int64 {
	if math.IsNaN(f) {
		return 0
	}
	c.within(f >= math.MinInt64 && f < math.MaxInt64)
	return int64(f)
}

func (c *checked) err() error {
	if c.overflowed {
		return errorf(OverflowError, "The result is outside the range of its temporal type")
	}
	return nil
}
