package functions

import (
	"math"
	"math/rand/v2"
	"slices"

	"graphd/internal/guard"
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
	pick     func(r ranking, fraction float64) types.Value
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
			return types.Errorf(types.ArgumentError, types.Detail("NumberOutOfRange").As("22N03"),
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
	return p.pick(ranking{p.numbers.items, ctx.Guard}, p.fraction), ctx.Guard.Err()
}

func nearestRank(r ranking, fraction float64) types.Value {
	return r.at(max(int(math.Ceil(fraction*float64(len(r.numbers))))-1, 0))
}

func interpolate(r ranking, fraction float64) types.Value {
	position := fraction * float64(len(r.numbers)-1)
	below, above := math.Floor(position), math.Ceil(position)
	lower := r.at(int(below))
	if below == above {
		return lower
	}
	upper := slices.MinFunc(r.numbers[int(above):], types.Order)
	return types.Float(lower.Number()*(above-position) + upper.Number()*(position-below))
}

// ranking finds the number of a given rank without sorting them all.
type ranking struct {
	numbers []types.Value
	guard   *guard.Guard
}

// at is quickselect, with random pivots and a part for ties. It leaves no smaller number after the one that it returns.
func (r ranking) at(rank int) types.Value {
	var random rand.PCG // seeded alike each time, so that of 1 and 1.0 the same one is picked
	for part := r.numbers; ; {
		pivot := part[random.Uint64()%uint64(len(part))]
		less, more := 0, len(part)
		for i := 0; i < more; {
			switch order := types.Order(part[i], pivot); {
			case order < 0:
				part[i], part[less] = part[less], part[i]
				i, less = i+1, less+1
			case order > 0:
				more--
				part[i], part[more] = part[more], part[i]
			default:
				i++
			}
		}
		switch {
		case rank < less && r.guard.Err() == nil:
			part = part[:less]
		case rank >= more && r.guard.Err() == nil:
			part, rank = part[more:], rank-more
		default:
			return part[rank]
		}
	}
}
