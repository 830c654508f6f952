package functions

import (
	"slices"
	"time"

	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

const categoryTemporal = "Temporal"

// temporalFunctions marks only the realtime clocks volatile. The other clocks
// stand still during a statement, so their readings may key an index seek, but
// no result may be kept from one run of a query to the next.
func temporalFunctions() []Function {
	all := slices.Concat(epochFunctions(), durationFunctions())
	for _, t := range instantTypes {
		all = append(all, t.constructor(), t.truncation())
		all = append(all, t.clocks()...)
	}
	return all
}

// instantType describes the family of functions, such as date() and
// date.truncate(), that makes one type of instant.
type instantType struct {
	name      string
	kind      temporal.Kind
	valueKind types.Kind
	// For the examples: a text, its canonical form, and that truncated to a unit.
	text, canonical, unit, truncated string
}

var instantTypes = []instantType{
	{"date", temporal.DateKind, types.KindDate, "2021-W10-2", "2021-03-09", "month", "2021-03-01"},
	{"localtime", temporal.LocalTimeKind, types.KindLocalTime, "081520", "08:15:20", "hour", "08:00:00"},
	{"time", temporal.TimeKind, types.KindTime, "081520+03", "08:15:20+03:00", "hour", "08:00:00+03:00"},
	{
		"localdatetime", temporal.LocalDateTimeKind, types.KindLocalDateTime,
		"2021-068T08:15", "2021-03-09T08:15:00", "day", "2021-03-09T00:00:00",
	},
	{
		"datetime", temporal.DateTimeKind, types.KindDateTime,
		"2021-03-09T08:15[Asia/Tokyo]", "2021-03-09T08:15:00+09:00[Asia/Tokyo]", "year", "2021-01-01T00:00:00+09:00[Asia/Tokyo]",
	},
}

func (t instantType) returns() types.Type { return types.TypeOf(t.valueKind) }

// textExample shows the result of a call as toString() writes it.
func textExample(call, want string) Example {
	return Example{Expr: "toString(" + call + ")", Want: "'" + want + "'"}
}

func (t instantType) constructor() Function {
	return Function{
		FunctionSignature: signature(t.name, t.returns(), optional("input", types.AnyType)),
		Category:          categoryTemporal,
		Doc: "A `" + t.returns().String() + "` from ISO 8601 text, a map of fields or another instant. " +
			"Without an argument, the start of the statement.",
		Example: textExample(t.name+"('"+t.text+"')", t.canonical),
		Eval:    t.construct,
	}
}

func (t instantType) construct(ctx *Context, args []types.Value) (types.Value, error) {
	now := statementClock(ctx)
	if len(args) == 0 {
		return types.Instant(t.kind.Now(now, temporal.UTC)), nil
	}
	switch from := args[0]; {
	case from.Kind() == types.KindString:
		return instantResult(t.kind.Parse(from.Str(), now))
	case from.IsInstant():
		return instantResult(t.kind.Select(from.Instant()))
	case from.Kind() == types.KindMap:
		var fields temporal.Fields
		if err := setFields(from.Map(), fields.Set); err != nil {
			return types.Null, err
		}
		return instantResult(t.kind.Build(&fields, now))
	default:
		return types.Null, invalidCall(t.name, "a string, a map or an instant", from)
	}
}

func (t instantType) truncation() Function {
	name := t.name + ".truncate"
	return Function{
		FunctionSignature: signature(name, t.returns(),
			param("unit", types.StringType), optional("input", types.AnyType), optional("fields", mapLikeType)),
		Category: categoryTemporal,
		Doc:      "The start of the unit that holds an instant, or the present, with the given fields set.",
		Example:  textExample(name+"('"+t.unit+"', "+t.name+"('"+t.text+"'))", t.truncated),
		Nulls:    NullsPassed,
		Eval:     t.truncate,
	}
}

func (t instantType) truncate(ctx *Context, args []types.Value) (types.Value, error) {
	now := statementClock(ctx)
	from := temporal.DateTimeKind.Now(now, temporal.UTC)
	if args[0].IsNull() {
		return types.Null, invalidCall(t.name+".truncate", "a unit", args[0])
	}
	if len(args) > 1 {
		if from = args[1].Instant(); from == nil {
			return types.Null, invalidCall(t.name+".truncate", "an instant", args[1])
		}
	}
	var fields temporal.Fields
	if len(args) > 2 && !args[2].IsNull() {
		m, err := ctx.Properties(args[2])
		if err != nil {
			return types.Null, err
		}
		if err := setFields(m.Map(), fields.Set); err != nil {
			return types.Null, err
		}
	}
	return instantResult(t.kind.Truncate(args[0].Str(), from, fields, now))
}

func (t instantType) clocks() []Function {
	realtime := t.clock("realtime", "The moment of the call", func(*Context) time.Time { return time.Now() })
	realtime.Volatile = true
	return []Function{
		t.clock("transaction", "The start of the transaction", transactionClock),
		t.clock("statement", "The start of the statement", statementClock),
		realtime,
	}
}

// As in Neo4j, the two clocks that stand still count whole milliseconds.
func statementClock(ctx *Context) time.Time { return ctx.Clocks.Statement().Truncate(time.Millisecond) }

func transactionClock(ctx *Context) time.Time {
	return ctx.Clocks.Transaction().Truncate(time.Millisecond)
}

func (t instantType) clock(suffix, moment string, read func(*Context) time.Time) Function {
	name := t.name + "." + suffix
	return Function{
		FunctionSignature: signature(name, t.returns(), optional("timezone", types.AnyType)),
		Category:          categoryTemporal,
		Doc:               moment + ", in UTC or the given zone.",
		Example:           Example{Expr: "valueType(" + name + "('Asia/Tokyo'))", Want: "'" + t.returns().NotNull().String() + "'"},
		Eval: func(ctx *Context, args []types.Value) (types.Value, error) {
			if len(args) == 0 {
				return types.Instant(t.kind.Now(read(ctx), temporal.UTC)), nil
			}
			if args[0].Kind() != types.KindString {
				return types.Null, invalidCall(name, "a time zone", args[0])
			}
			zone, err := temporal.ParseZone(args[0].Str())
			if err != nil {
				return types.Null, types.Classify(err)
			}
			return types.Instant(t.kind.Now(read(ctx), zone)), nil
		},
	}
}

func epochFunctions() []Function {
	dateTimeType := types.TypeOf(types.KindDateTime)
	return []Function{
		{
			FunctionSignature: signature("datetime.fromepoch", dateTimeType,
				param("seconds", types.NumberType), param("nanoseconds", types.NumberType)),
			Category: categoryTemporal,
			Doc:      "The instant so many whole seconds and nanoseconds after 1970-01-01T00:00Z.",
			Example:  textExample("datetime.fromepoch(86400, 5000)", "1970-01-02T00:00:00.000005Z"),
			Nulls:    NullsPassed,
			Eval: func(_ *Context, args []types.Value) (types.Value, error) {
				if err := needIntegers("datetime.fromepoch", args); err != nil {
					return types.Null, err
				}
				return instantResult(temporal.FromEpoch(args[0].Int(), args[1].Int()))
			},
		},
		{
			FunctionSignature: signature("datetime.fromepochmillis", dateTimeType, param("milliseconds", types.NumberType)),
			Category:          categoryTemporal,
			Doc:               "The instant so many whole milliseconds after 1970-01-01T00:00Z.",
			Example:           textExample("datetime.fromepochmillis(1500)", "1970-01-01T00:00:01.5Z"),
			Nulls:             NullsPassed,
			Eval: func(_ *Context, args []types.Value) (types.Value, error) {
				if err := needIntegers("datetime.fromepochmillis", args); err != nil {
					return types.Null, err
				}
				return types.DateTime(temporal.FromEpochMillis(args[0].Int())), nil
			},
		},
	}
}

func needIntegers(function string, args []types.Value) error {
	for _, arg := range args {
		if arg.Kind() != types.KindInt {
			return invalidCall(function, "an integer", arg)
		}
	}
	return nil
}

func instantResult(t temporal.Instant, err error) (types.Value, error) {
	if err != nil {
		return types.Null, types.Classify(err)
	}
	return types.Instant(t), nil
}

// invalidCall is Neo4j's error for an argument of the wrong type to a temporal function.
func invalidCall(function, want string, got types.Value) error {
	return types.Errorf(types.ProcedureCallFailed, "InvalidArgumentType",
		"Invalid call signature for %s(): expected %s, got %s", function, want, got.Brief())
}

// mapLikeType holds the values whose keys and values can be read as a map's.
var mapLikeType = types.TypeOf(types.KindMap, types.KindNode, types.KindRel)

// setFields hands a map to the Fields of the temporal or spatial package, which
// know Go's types but not Value.
func setFields(m *types.Map, set func(key string, value any) error) error {
	for i, v := range m.Values {
		var plain any
		switch {
		case v.Kind() == types.KindInt:
			plain = v.Int()
		case v.Kind() == types.KindFloat:
			plain = v.Float()
		case v.Kind() == types.KindString:
			plain = v.Str()
		case v.IsInstant():
			plain = v.Instant()
		case !v.IsNull():
			plain = v // of a type that no field takes
		}
		if err := set(m.Keys[i], plain); err != nil {
			return types.Classify(err)
		}
	}
	return nil
}
