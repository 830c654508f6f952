package functions

import (
	"math"
	"slices"

	"graphd/internal/types"
)

// deviation follows Welford's method, which needs one pass and does not cancel.
type deviation struct {
	name        string
	correction  float64 // subtracted from the count
	count, mean float64
	squares     float64 // of the distances from the mean
}

func (d *deviation) Add(_ *Context, args []types.Value) error {
	if args[0].IsNull() {
		return nil
	}
	if !args[0].IsNumber() {
		return wrongType(d.name, types.NumberType.String(), args[0])
	}
	x := args[0].Number()
	delta := x - d.mean
	d.count++
	d.mean += delta / d.count
	d.squares += delta * (x - d.mean)
	return nil
}

func (d *deviation) Merge(other Aggregator) error {
	if o := other.(*deviation); o.count > 0 {
		delta, share := o.mean-d.mean, o.count/(d.count+o.count)
		d.squares += o.squares + d.count*share*delta*delta
		d.mean += delta * share
		d.count += o.count
	}
	return nil
}

func (d *deviation) Result(*Context) (types.Value, error) {
	switch d.count {
	case 0:
		return types.Null, nil
	case 1:
		return types.Float(0), nil
	default:
		return types.Float(math.Sqrt(d.squares / (d.count - d.correction))), nil
	}
}

// percentile keeps all its numbers. The fraction is that of the first row with one.
type percentile struct {
	name     string
	pick     func(sorted []types.Value, fraction float64) types.Value
	numbers  collector
	fraction float64
}

func (p *percentile) Add(ctx *Context, args []types.Value) error {
	if args[0].IsNull() {
		return nil
	}
	for _, arg := range args {
		if !arg.IsNumber() {
			return wrongType(p.name, types.NumberType.String(), arg)
		}
	}
	if len(p.numbers.items) == 0 {
		if p.fraction = args[1].Number(); math.IsNaN(p.fraction) || p.fraction < 0 || p.fraction > 1 {
			return types.Errorf(types.ArgumentError, "NumberOutOfRange",
				"Invalid input '%s' is not a valid argument, must be a number in the range 0.0 to 1.0", args[1])
		}
	}
	return p.numbers.Add(ctx, args)
}

func (p *percentile) Merge(other Aggregator) error {
	o := other.(*percentile)
	if len(p.numbers.items) == 0 {
		p.fraction = o.fraction
	}
	return p.numbers.Merge(&o.numbers)
}

func (p *percentile) Result(ctx *Context) (types.Value, error) {
	if len(p.numbers.items) == 0 {
		return types.Null, nil
	}
	slices.SortFunc(p.numbers.items, func(a, b types.Value) int {
		if ctx.Guard.Err() != nil {
			return 0 // all equal, which ends the sort in linear time
		}
		return types.Order(a, b)
	})
	return p.pick(p.numbers.items, p.fraction), ctx.Guard.Err()
}

func nearestRank(sorted []types.Value, fraction float64) types.Value {
	return sorted[max(int(math.Ceil(fraction*float64(len(sorted))))-1, 0)]
}

func interpolate(sorted []types.Value, fraction float64) types.Value {
	position := fraction * float64(len(sorted)-1)
	below, above := math.Floor(position), math.Ceil(position)
	if below == above {
		return sorted[int(below)]
	}
	return types.Float(sorted[int(below)].Number()*(above-position) + sorted[int(above)].Number()*(position-below))
}
