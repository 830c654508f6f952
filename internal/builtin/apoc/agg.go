package apoc

import (
	"math"
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

// folder is the state of an aggregate for one group.
type folder interface {
	// add takes a row whose first argument is not null.
	add(c *call, args []value)
	// merge takes over the state of a folder of the same kind, whose rows came later.
	merge(later folder)
	result(c *call) value
}

// aggregator runs a folder's steps as calls.
type aggregator struct {
	function *function
	folder   folder
}

func (a *aggregator) Add(ctx *functions.Context, args []value) error {
	_, err := a.function.guarded(ctx, func(c *call) value {
		args := a.function.complete(c, args)
		for i, arg := range args {
			if want := a.function.args[i]; !want.Type.Contains(arg) {
				refuse("%s must be %s, but it was %s", want.Name, want.Type, arg.Brief())
			}
		}
		if !args[0].IsNull() {
			a.folder.add(c, args)
		}
		return types.Null
	})
	return err
}

func (a *aggregator) Merge(other functions.Aggregator) error {
	return try(func() { a.folder.merge(other.(*aggregator).folder) }).clientError("function", "apoc."+a.function.name)
}

func (a *aggregator) Result(ctx *functions.Context) (value, error) {
	return a.function.guarded(ctx, a.folder.result)
}

// retain appends a value that outlives the call, and so stays charged to the transaction.
func (c *call) retain(all []value, v value) []value {
	if len(all) == cap(all) {
		must(c.ReserveItems(2 * len(all)))
	}
	must(c.Guard.Charge(types.ValueSize + v.Footprint()))
	return append(all, v)
}

// gathering keeps the values, or those among the first that are needed, and the other arguments of the first row.
type gathering struct {
	values, settings []value
	needs            func(settings []value) int64 // nil for all
	finish           func(c *call, values, settings []value) value
}

func (g *gathering) add(c *call, args []value) {
	if g.settings == nil {
		g.settings = slices.Clone(args[1:])
	}
	if g.needs == nil || int64(len(g.values)) < g.needs(g.settings) {
		g.values = c.retain(g.values, args[0])
	}
}

func (g *gathering) merge(later folder) {
	if other := later.(*gathering); g.values == nil {
		*g = *other
	} else {
		g.values = append(g.values, other.values...)
	}
}

func (g *gathering) result(c *call) value { return g.finish(c, g.values, g.settings) }

// reducing keeps one value, which is null before the first row.
type reducing struct {
	kept, ifNone value
	combine      func(earlier, later value) value
}

func (r *reducing) add(_ *call, args []value) { r.take(args[0]) }
func (r *reducing) merge(later folder)        { r.take(later.(*reducing).kept) }
func (r *reducing) result(*call) value        { return coalesce(r.kept, r.ifNone) }

func (r *reducing) take(v value) {
	if !r.kept.IsNull() && !v.IsNull() {
		v = r.combine(r.kept, v)
	}
	r.kept = coalesce(v, r.kept)
}

// leading keeps the items that have the best value so far.
type leading struct {
	sign  int // -1 if less is better
	best  value
	items []value
	limit int64
}

// admits reports whether a value is as good as the best, which it becomes if it is better.
func (l *leading) admits(v value) bool {
	if v.IsNull() {
		return false
	}
	if l.best.IsNull() || types.Order(v, l.best)*l.sign > 0 {
		l.best, l.items = v, nil
	}
	return types.Equivalent(v, l.best)
}

func (l *leading) add(c *call, args []value) {
	l.limit = coalesce(args[2], types.Int(-1)).Int()
	if l.admits(args[1]) && (l.limit < 0 || int64(len(l.items)) < max(l.limit, 1)) {
		l.items = c.retain(l.items, args[0])
	}
}

func (l *leading) merge(later folder) {
	if other := later.(*leading); l.admits(other.best) {
		if l.items, l.limit = append(l.items, other.items...), other.limit; l.limit >= 0 {
			l.items = l.items[:clamp(max(l.limit, 1), len(l.items))]
		}
	}
}

func (l *leading) result(*call) value {
	return types.MapOf(fields{"items": types.List(l.items), "value": l.best})
}

func aggregateFunctions() []function {
	const given = "UNWIND [4, 1, null, 9, 1] AS x"
	item, number := anyArg("value"), param("value", types.NumberType)
	percentiles := optional(param("percentiles", numbersType), types.FloatList([]float64{0.5, 0.75, 0.9, 0.95, 0.99}))
	aggregate := func(name string, args params, returns types.Type, doc, example, want string, fold func() folder) function {
		return function{name: "agg." + name, args: args, returns: returns, doc: doc, given: given, example: example, want: want, fold: fold}
	}
	gather := func(needs func([]value) int64, finish func(*call, []value, []value) value) func() folder {
		return func() folder { return &gathering{needs: needs, finish: finish} }
	}
	reduce := func(ifNone value, combine func(a, b value) value) func() folder {
		return func() folder { return &reducing{ifNone: ifNone, combine: combine} }
	}
	ranked := params{anyArg("item"), item, optionalInt("groupLimit", -1)}
	graph := aggregate("graph", params{anyArg("path")}, types.MapType,
		"The different `nodes` and `relationships` in paths, lists, maps and the like.", "(r).relationships[0].hours", "20", gather(nil, graphOfValues))
	graph.given = exampleGraph
	return []function{
		graph,
		aggregate("first", params{item}, types.AnyType, "The first value. Like all these, it passes over null.", "(x)", "4",
			reduce(types.Null, func(a, _ value) value { return a })),
		aggregate("last", params{item}, types.AnyType, "The last value.", "(x)", "1", reduce(types.Null, func(_, b value) value { return b })),
		aggregate("product", params{number}, types.NumberType, "The product; 0.0 if there are no numbers.", "(x)", "36", reduce(types.Float(0), multiply)),
		aggregate("nth", params{item, intArg("offset")}, types.AnyType, "The value at an index, or with -1 the last.", "(x, 2)", "9",
			gather(func(s []value) int64 { return upTo(s[0], types.Int(1)) }, nthValue)),
		aggregate("slice", params{item, optionalInt("from", 0), optionalInt("to", -1)}, types.ListType,
			"The values from an index on: so many of them, or with -1 all.", "(x, 1, 2)", "[1, 9]",
			gather(func(s []value) int64 { return upTo(types.Int(max(0, s[0].Truncated())), s[1]) }, sliceOfValues)),
		aggregate("median", params{item}, types.AnyType, "The median of the numbers, as a float.", "(x)", "2.5", gather(nil, median)),
		aggregate("percentiles", params{number, percentiles}, types.ListType, "The value at each share of the sorted numbers.",
			"(x, [0.5, 1.0])", "[1, 9]", gather(nil, percentilesOf)),
		aggregate("statistics", params{number, percentiles}, types.MapType,
			"`total`, `min`, `minNonZero`, `max`, `mean`, the population's `stdev`, and the percentiles.", "(x).mean", "3.75", gather(nil, statistics)),
		aggregate("minItems", ranked, types.MapType, "The least `value`, and the `items` that have it.", "(x * 10, x)", "{items: [10, 10], value: 1}",
			func() folder { return &leading{sign: -1} }),
		aggregate("maxItems", ranked, types.MapType, "The same for the greatest.", "(x * 10, x)", "{items: [90], value: 9}",
			func() folder { return &leading{sign: 1} }),
	}
}

// upTo returns the end of a span, which is open if its start or its length is negative.
func upTo(start, length value) int64 {
	if end := start.Truncated() + length.Truncated(); start.Truncated() >= 0 && length.Truncated() >= 0 && end >= 0 {
		return end
	}
	return math.MaxInt64
}

// multiply goes on in floats where integers would overflow.
func multiply(a, b value) value {
	if product, err := types.Mul(a, b); err == nil {
		return product
	}
	return types.Float(a.Number() * b.Number())
}

func nthValue(_ *call, all, settings []value) value {
	if len(all) == 0 || settings[0].Truncated() < -1 {
		return types.Null
	}
	return got(types.Index(types.List(all), settings[0]))
}

func sliceOfValues(_ *call, all, settings []value) value {
	if len(all) == 0 || settings[1].Truncated() < -1 {
		return emptyList
	}
	return page(types.List(all), settings[0].Truncated(), settings[1].Truncated())
}

func median(c *call, all, _ []value) value {
	numbers := sortStable(c, filter(c, all, value.IsNumber), types.Order)
	if len(numbers) == 0 {
		return types.Null
	}
	return types.Float(mean(numbers[(len(numbers)-1)/2 : len(numbers)/2+1]))
}

// percentilesOf sorts the numbers, and gives floats if any of them is one.
func percentilesOf(c *call, numbers, settings []value) value {
	if len(numbers) == 0 {
		return types.List(make([]value, 6)) // as APOC does
	}
	hasFloats := slices.ContainsFunc(sortStable(c, numbers, types.Order), func(n value) bool { return n.Kind() == types.KindFloat })
	return listOf(c, c.withoutNulls(settings[0]), func(share value) value {
		rank := int64(math.Round(min(share.Number(), 1) * float64(len(numbers))))
		if n := numbers[clamp(rank-1, len(numbers)-1)]; !hasFloats {
			return n
		}
		return types.Float(numbers[clamp(rank-1, len(numbers)-1)].Number())
	})
}

func statistics(c *call, numbers, settings []value) value {
	all := fields{
		"total": integer(len(numbers)), "min": types.Null, "max": types.Null,
		"minNonZero": types.Float(math.MaxInt64), "mean": types.Float(0), "stdev": types.Float(0),
	}
	if len(numbers) == 0 {
		return types.MapOf(all)
	}
	results := percentilesOf(c, numbers, settings)
	for i, share := range c.withoutNulls(settings[0]) {
		c.put(all, types.FormatFloat(share.Number()), results.At(i))
	}
	all["min"], all["max"] = numbers[0], lastOf(numbers)
	all["mean"], all["stdev"] = types.Float(mean(numbers)), types.Float(deviation(numbers, false))
	if i := slices.IndexFunc(numbers, func(n value) bool { return n.Number() != 0 }); i >= 0 {
		all["minNonZero"] = types.Float(numbers[i].Number())
	}
	return c.mapOf(all)
}

func graphOfValues(c *call, all, _ []value) value {
	found := c.newSubgraph()
	found.gather(types.List(all), true)
	return types.MapOf(fields{"nodes": types.List(found.nodes.values), "relationships": types.List(found.rels.values)})
}
