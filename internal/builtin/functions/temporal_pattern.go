package functions

import (
	"fmt"
	"slices"

	"graphd/internal/builtin/functions/javatime"
	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

// patternFunctions write and read temporal values by patterns.
func patternFunctions() []Function {
	temporalType := types.TypeOf(types.KindDate, types.KindLocalTime, types.KindTime, types.KindLocalDateTime, types.KindDateTime, types.KindDuration)
	all := []Function{
		{
			FunctionSignature: signature("format", types.StringType, param("value", temporalType), optional("pattern", types.StringType)),
			Category:          categoryTemporal,
			Doc:               "A temporal value as ISO 8601 text, or by a [pattern](cypher.md#patterns-of-dates-and-durations).",
			Example:           Example{Expr: "format(date('2021-03-09'), 'EEE d MMMM')", Want: "'Tue 9 March'"},
			Eval:              evalFormat,
		},
		withPattern(durationFunctions()[0], func(text, pattern string) (types.Value, error) {
			d, err := javatime.ParseDuration(text, pattern)
			return types.Duration(d), err
		}),
	}
	for _, t := range instantTypes {
		all = append(all, withPattern(t.constructor(), t.parse))
	}
	return inCypher25(all...)
}

// withPattern gives a constructor a second parameter.
func withPattern(f Function, parse func(text, pattern string) (types.Value, error)) Function {
	plain := f.Eval
	f.Args = append(slices.Clip(f.Args), optional("pattern", types.StringType))
	f.Doc += " With a [pattern](cypher.md#patterns-of-dates-and-durations), from text in that form."
	f.Eval = func(ctx *Context, args []types.Value) (types.Value, error) {
		if len(args) < 2 {
			return plain(ctx, args)
		}
		if args[0].Kind() != types.KindString {
			return types.Null, invalidCall(f.Name, "a string beside a pattern", args[0])
		}
		v, err := parse(args[0].Str(), args[1].Str())
		if err != nil {
			return types.Null, types.Errorf(types.SyntaxError, types.Detail("InvalidArgumentValue").As("22007 42I68"),
				"Text cannot be parsed to a %s: %v", f.Returns, err)
		}
		return v, nil
	}
	return f
}

// parse takes midnight for a date without a time, and UTC where there is no zone.
func (t instantType) parse(text, pattern string) (types.Value, error) {
	p, err := javatime.NewPattern(pattern)
	if err != nil {
		return types.Null, err
	}
	read, err := p.Parse(text)
	if err != nil {
		return types.Null, err
	}
	if isTime := t.kind == temporal.TimeKind || t.kind == temporal.LocalTimeKind; isTime && !read.HasTime || !isTime && !read.HasDate {
		return types.Null, fmt.Errorf("the pattern %q has too few fields", pattern)
	}
	return instantResult(t.kind.Select(read.DateTime()))
}

func evalFormat(_ *Context, args []types.Value) (types.Value, error) {
	if len(args) == 1 {
		return toString(args[0])
	}
	text, err := format(args[0], args[1].Str())
	if err != nil {
		return types.Null, types.Errorf(types.ArgumentError, types.Detail("InvalidArgumentValue").As("42I65"), "Invalid pattern for function 'format()': %v", err)
	}
	return types.String(text), nil
}

func format(v types.Value, pattern string) (string, error) {
	if v.Kind() == types.KindDuration {
		return javatime.FormatDuration(v.Duration(), pattern)
	}
	p, err := javatime.NewPattern(pattern)
	if err != nil {
		return "", err
	}
	return p.Format(javatime.MomentOf(v))
}
