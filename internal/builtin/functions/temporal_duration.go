package functions

import (
	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

var durationType = types.TypeOf(types.KindDuration)

func durationFunctions() []Function {
	return []Function{
		{
			FunctionSignature: signature("duration", durationType, input(types.AnyType)),
			Category:          categoryTemporal,
			Doc:               "A `DURATION` from ISO 8601 text or a map of amounts, from `years` down to `nanoseconds`.",
			Example:           textExample("duration({days: 1.5, minutes: 5})", "P1DT12H5M"),
			Eval:              evalDuration,
		},
		betweenFunction("duration.between", temporal.Between, "whole months, then whole days, then seconds", "P1M5D"),
		betweenFunction("duration.inMonths", temporal.InMonths, "whole months", "P1M"),
		betweenFunction("duration.inDays", temporal.InDays, "whole days", "P33D"),
		betweenFunction("duration.inSeconds", temporal.InSeconds, "seconds", "PT792H"),
	}
}

func evalDuration(_ *Context, args []types.Value) (types.Value, error) {
	from := args[0]
	if from.Kind() == types.KindString {
		return durationResult(temporal.ParseDuration(from.Str()))
	}
	if from.Kind() != types.KindMap {
		return types.Null, invalidCall("duration", "a string or a map", from)
	}
	if len(from.Map().Keys) == 0 {
		return types.Null, types.Errorf(types.ArgumentError, types.Detail("InvalidArgumentValue").As("22007 22N30"), "At least one temporal unit must be specified.")
	}
	var fields temporal.DurationFields
	if err := setFields(from.Map(), fields.Set); err != nil {
		return types.Null, err
	}
	return durationResult(fields.Build())
}

func betweenFunction(name string, measure func(from, to temporal.Instant) (temporal.Duration, error), units, want string) Function {
	return Function{
		FunctionSignature: signature(name, durationType, param("from", types.AnyType), param("to", types.AnyType)),
		Category:          categoryTemporal,
		Doc:               "The time from one instant to another, in " + units + ".",
		Example:           textExample(name+"(date('2021-02-10'), date('2021-03-15'))", want),
		Eval: func(_ *Context, args []types.Value) (types.Value, error) {
			for _, arg := range args {
				if !arg.IsInstant() {
					return types.Null, invalidCall(name, "an instant", arg)
				}
			}
			return durationResult(measure(args[0].Instant(), args[1].Instant()))
		},
	}
}

func durationResult(d temporal.Duration, err error) (types.Value, error) {
	if err != nil {
		return types.Null, types.Classify(err)
	}
	return types.Duration(d), nil
}
