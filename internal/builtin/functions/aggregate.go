package functions

import (
	"slices"

	"graphd/internal/types"
)

func aggregateFunctions() []Function {
	number, summable := types.NumberType, types.TypeOf(types.KindInt, types.KindFloat, types.KindDuration)
	percentileArg := param("percentile", number)
	return []Function{
		aggregate(signature("count", types.IntType, input(types.AnyType)),
			"The number of values that are not null; `count(*)` counts rows.", "count(x)", "4",
			func() Aggregator { return new(counter) }),
		aggregate(signature("collect", types.ListType, input(types.AnyType)),
			"The values that are not null, as a list.", "collect(x)", "[1, 7, 7, 1]",
			func() Aggregator { return new(collector) }),
		aggregate(signature("min", types.AnyType, input(types.AnyType)),
			"The value that `ORDER BY` puts first.", "min(x)", "1",
			func() Aggregator { return &extreme{direction: -1} }),
		aggregate(signature("max", types.AnyType, input(types.AnyType)),
			"The value that `ORDER BY` puts last, nulls aside.", "max(x)", "7",
			func() Aggregator { return &extreme{direction: 1} }),
		aggregate(signature("sum", summable, input(summable)),
			"The sum of numbers or of durations, and 0 of none. Integers give a float if their sum exceeds 64 bits.", "sum(x)", "16",
			func() Aggregator { return new(summer) }),
		aggregate(signature("avg", summable, input(summable)),
			"The mean of numbers or of durations.", "avg(x)", "4.0",
			func() Aggregator { return new(averager) }),
		aggregate(signature("stDev", types.FloatType, input(number)),
			"The standard deviation of a sample, which divides by one less than its size.", "stDev(x)", "3.4641016151377544",
			func() Aggregator { return &deviation{name: "stDev", correction: 1} }),
		aggregate(signature("stDevP", types.FloatType, input(number)),
			"The standard deviation of a whole population.", "stDevP(x)", "3.0",
			func() Aggregator { return &deviation{name: "stDevP"} }),
		aggregate(signature("percentileCont", number, input(number), percentileArg),
			"The value at a fraction, from 0 to 1, of the sorted numbers, interpolated between its neighbours.", "percentileCont(x, 0.5)", "4.0",
			func() Aggregator { return &percentile{name: "percentileCont", pick: interpolate} }),
		aggregate(signature("percentileDisc", number, input(number), percentileArg),
			"The least of the numbers that has at least a fraction, from 0 to 1, of them at or below it.", "percentileDisc(x, 0.5)", "1",
			func() Aggregator { return &percentile{name: "percentileDisc", pick: nearestRank} }),
	}
}

func aggregate(s types.FunctionSignature, doc, expr, want string, create func() Aggregator) Function {
	s.Aggregate = true
	return Function{
		FunctionSignature: s,
		Category:          categoryAggregating,
		Doc:               doc,
		Example:           Example{Given: "UNWIND [1, 7, null, 7, 1] AS x", Expr: expr, Want: want},
		NewAggregator:     create,
	}
}

type counter struct{ n int64 }

func (c *counter) Add(_ *Context, args []types.Value) error {
	if len(args) == 0 || !args[0].IsNull() {
		c.n++
	}
	return nil
}

func (c *counter) Merge(other Aggregator) error {
	c.n += other.(*counter).n
	return nil
}

func (c *counter) Result(*Context) (types.Value, error) { return types.Int(c.n), nil }

// collector charges the guard for what it keeps, in batches, as the guard is shared
// between goroutines.
type collector struct {
	items     []types.Value
	uncharged int64
}

const chargeBatch = 4 << 10

func (c *collector) Add(ctx *Context, args []types.Value) error {
	if args[0].IsNull() {
		return nil
	}
	if len(c.items) == cap(c.items) {
		if err := ctx.reserveNext(c.items); err != nil {
			return err
		}
	}
	c.items = append(c.items, args[0])
	if c.uncharged += types.ValueSize + args[0].Footprint(); c.uncharged < chargeBatch {
		return nil
	}
	due := c.uncharged
	c.uncharged = 0
	return ctx.Guard.Charge(due)
}

func (c *collector) Merge(other Aggregator) error {
	c.items = append(c.items, other.(*collector).items...)
	return nil
}

func (c *collector) Result(ctx *Context) (types.Value, error) {
	return ctx.Guard.Checked(types.List(c.items))
}

// extreme keeps the first of the values that lie furthest in a direction.
type extreme struct {
	best      types.Value
	direction int
}

func (e *extreme) Add(_ *Context, args []types.Value) error {
	e.consider(args[0])
	return nil
}

func (e *extreme) AddInts(ints []int64) {
	if len(ints) > 0 {
		e.consider(types.Int(furthest(ints, e.direction)))
	}
}

func (e *extreme) AddFloats(floats []float64) {
	if len(floats) > 0 {
		e.consider(types.Float(furthest(floats, e.direction)))
	}
}

func furthest[N int64 | float64](numbers []N, direction int) N {
	if direction > 0 {
		return slices.Max(numbers)
	}
	return slices.Min(numbers)
}

func (e *extreme) consider(v types.Value) {
	if !v.IsNull() && (e.best.IsNull() || types.Order(v, e.best)*e.direction > 0) {
		e.best = v
	}
}

func (e *extreme) Merge(other Aggregator) error {
	e.consider(other.(*extreme).best)
	return nil
}

func (e *extreme) Result(*Context) (types.Value, error) { return e.best, nil }
