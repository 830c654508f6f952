package functions

import (
	"math"
	"math/bits"

	"graphd/internal/types"
)

// wideInt is an integer of 128 bits, so that a sum does not depend on the order of its rows.
type wideInt struct {
	hi int64
	lo uint64
}

func widen(i int64) wideInt { return wideInt{i >> 63, uint64(i)} }

func (w *wideInt) add(o wideInt) {
	lo, carry := bits.Add64(w.lo, o.lo, 0)
	w.hi, w.lo = w.hi+o.hi+int64(carry), lo
}

func (w *wideInt) value() types.Value {
	if *w == widen(int64(w.lo)) {
		return types.Int(int64(w.lo))
	}
	return types.Float(math.Ldexp(float64(w.hi), 64) + float64(w.lo))
}

// summer adds integers, floats and durations apart.
type summer struct {
	ints      wideInt
	floats    float64
	durations types.Value   // null if there are none
	seen      types.KindSet // the kinds of number
}

func (s *summer) Add(_ *Context, args []types.Value) error { return s.add("sum", args[0]) }

func (s *summer) add(function string, v types.Value) error {
	switch v.Kind() {
	case types.KindInt:
		s.ints.add(widen(v.Int()))
	case types.KindFloat:
		s.floats += v.Float()
	case types.KindDuration, types.KindNull:
		return s.addDuration(v)
	default:
		return wrongType(function, "INTEGER | FLOAT | DURATION", v)
	}
	s.seen |= 1 << v.Kind()
	return nil
}

func (s *summer) AddInts(ints []int64) {
	sum := s.ints
	for _, i := range ints {
		sum.add(widen(i))
	}
	if s.ints = sum; len(ints) > 0 {
		s.seen |= 1 << types.KindInt
	}
}

func (s *summer) AddFloats(floats []float64) {
	sum := s.floats
	for _, f := range floats {
		sum += f
	}
	if s.floats = sum; len(floats) > 0 {
		s.seen |= 1 << types.KindFloat
	}
}

func (s *summer) addDuration(v types.Value) (err error) {
	if s.durations.IsNull() {
		s.durations = v
	} else if !v.IsNull() {
		s.durations, err = types.Add(s.durations, v)
	}
	return err
}

func (s *summer) Merge(other Aggregator) error {
	o := other.(*summer)
	s.ints.add(o.ints)
	s.floats += o.floats
	s.seen |= o.seen
	return s.addDuration(o.durations)
}

func (s *summer) Result(*Context) (types.Value, error) {
	switch {
	case s.durations.IsNull() && s.seen.Has(types.KindFloat):
		return types.Float(s.ints.value().Number() + s.floats), nil
	case s.durations.IsNull():
		return s.ints.value(), nil
	case s.seen == 0:
		return s.durations, nil
	default:
		return types.Null, types.Errorf(types.TypeError, "InvalidArgumentValue", "An aggregate cannot mix numbers and durations")
	}
}

// averager divides a sum by a count. It corrects the sum of floats for rounding,
// so that the mean of equal values is that value, and for overflow.
type averager struct {
	sum    summer
	count  int64
	lost   float64 // what rounding has dropped from sum.floats
	shrunk float64 // the sum of the floats times shrink, which cannot overflow
}

const shrink = 0x1p-64

func (a *averager) Add(_ *Context, args []types.Value) error {
	v := args[0]
	if v.IsNull() {
		return nil
	}
	if v.Kind() == types.KindFloat {
		a.lost += roundingError(a.sum.floats, v.Float())
		a.shrunk += v.Float() * shrink
	}
	a.count++
	return a.sum.add("avg", v)
}

func (a *averager) AddInts(ints []int64) {
	a.count += int64(len(ints))
	a.sum.AddInts(ints)
}

func (a *averager) AddFloats(floats []float64) {
	sum, lost, shrunk := a.sum.floats, a.lost, a.shrunk
	for _, f := range floats {
		sum, lost, shrunk = sum+f, lost+roundingError(sum, f), shrunk+f*shrink
	}
	a.sum.floats, a.lost, a.shrunk = sum, lost, shrunk
	if a.count += int64(len(floats)); len(floats) > 0 {
		a.sum.seen |= 1 << types.KindFloat
	}
}

// roundingError returns the exact sum of x and y less their sum as a float.
func roundingError(x, y float64) float64 {
	sum := x + y
	fromY := sum - x
	return (x - (sum - fromY)) + (y - fromY)
}

func (a *averager) Merge(other Aggregator) error {
	o := other.(*averager)
	a.count += o.count
	a.lost += o.lost + roundingError(a.sum.floats, o.sum.floats)
	a.shrunk += o.shrunk
	return a.sum.Merge(&o.sum)
}

func (a *averager) Result(ctx *Context) (types.Value, error) {
	total, err := a.sum.Result(ctx)
	if err != nil || a.count == 0 {
		return types.Null, err
	}
	if !total.IsNumber() {
		return types.Div(total, types.Int(a.count))
	}
	sum, n := total.Number(), float64(a.count)
	if math.IsInf(sum, 0) || math.IsNaN(sum) {
		return types.Float(a.shrunk / n / shrink), nil
	}
	mean := sum / n
	return types.Float(mean + (math.FMA(-mean, n, sum)+a.lost)/n), nil
}
