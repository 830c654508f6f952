package procedures

import (
	"slices"
	"time"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

var (
	stringsType  = types.ListOf(types.StringType)
	mapsType     = types.ListOf(types.MapType)
	dateTimeType = types.TypeOf(types.KindDateTime)
	durationType = types.TypeOf(types.KindDuration)

	emptyList = types.List(nil)
	emptyMap  = types.MapValue(&types.Map{})
)

// column is one column of a procedure whose rows describe things of type T.
type column[T any] struct {
	name    string
	typ     types.Type
	get     func(T) types.Value
	verbose bool // a listing shows it only after YIELD
	only    ast.Language
}

// in keeps a column to one language.
func (c column[T]) in(language ast.Language) column[T] {
	c.only = language
	return c
}

func (c column[T]) yieldOnly() column[T] {
	c.verbose = true
	return c
}

func computed[T any](name string, typ types.Type, get func(T) types.Value) column[T] {
	return column[T]{name: name, typ: typ, get: get}
}

func text[T any](name string, get func(T) string) column[T] {
	return computed(name, types.StringType, func(item T) types.Value { return types.String(get(item)) })
}

// optionalText is text with null for the empty string.
func optionalText[T any](name string, get func(T) string) column[T] {
	return computed(name, types.StringType, func(item T) types.Value {
		if s := get(item); s != "" {
			return types.String(s)
		}
		return types.Null
	})
}

// texts is a list of strings, with null for a nil slice.
func texts[T any](name string, get func(T) []string) column[T] {
	return computed(name, stringsType, func(item T) types.Value {
		if list := get(item); list != nil {
			return types.StringList(list)
		}
		return types.Null
	})
}

func boolean[T any](name string, get func(T) bool) column[T] {
	return computed(name, types.BoolType, func(item T) types.Value { return types.Bool(get(item)) })
}

func integer[T any](name string, get func(T) int64) column[T] {
	return computed(name, types.IntType, func(item T) types.Value { return types.Int(get(item)) })
}

// fixed has the same value in every row.
func fixed[T any](name string, v types.Value) column[T] {
	return computed(name, types.TypeOf(v.Kind()), func(T) types.Value { return v })
}

// untracked is a column of Neo4j's that graphd has no figure for.
func untracked[T any](name string, typ types.Type) column[T] {
	return computed(name, typ, func(T) types.Value { return types.Null })
}

// source finds the things that a procedure describes.
type source[T any] func(ctx *Context, args []types.Value) ([]T, error)

// tabulate completes p as a procedure that yields one row for each item.
func tabulate[T any](p Procedure, items source[T], columns ...column[T]) *Procedure {
	if slices.ContainsFunc(columns, func(c column[T]) bool { return c.only != ast.AnyLanguage }) {
		p.inCypher25 = tabulateIn(ast.Cypher25, p, items, columns)
	}
	return tabulateIn(ast.Cypher5, p, items, columns)
}

func tabulateIn[T any](language ast.Language, p Procedure, items source[T], columns []column[T]) *Procedure {
	columns = slices.DeleteFunc(slices.Clone(columns), func(c column[T]) bool { return c.only == language.Other() })
	for _, c := range columns {
		p.Columns = append(p.Columns, types.Arg{Name: c.name, Type: c.typ})
		if p.Brief != nil && !c.verbose {
			p.Brief = append(p.Brief, c.name)
		}
	}
	p.Call = func(ctx *Context, args []types.Value, yield Yield) error {
		found, err := items(ctx, args)
		if err != nil {
			return err
		}
		row := make([]types.Value, len(columns))
		for _, item := range found {
			for i, c := range columns {
				row[i] = c.get(item)
			}
			if err := yield(row); err != nil {
				return err
			}
		}
		return nil
	}
	return &p
}

// listing returns the procedure behind a SHOW or TERMINATE command. Its one
// argument is a map of what the command was given; see selection.
func listing[T any](p Procedure, items func(*Context, selection) ([]T, error), columns ...column[T]) *Procedure {
	p.Args = []types.Arg{{Name: "selection", Type: types.MapType}}
	p.Brief = []string{}
	return tabulate(p, func(ctx *Context, args []types.Value) ([]T, error) {
		return items(ctx, selection{args[0].Map()})
	}, columns...)
}

func signature(name string, mode types.Mode, args ...types.Arg) types.ProcedureSignature {
	return types.ProcedureSignature{Name: name, Mode: mode, Args: args}
}

func required(name string, typ types.Type) types.Arg { return types.Arg{Name: name, Type: typ} }

func optional(name string, typ types.Type, fallback types.Value) types.Arg {
	return types.Arg{Name: name, Type: typ, Optional: true, Default: fallback}
}

// stringOf returns the string in v, or "" for null.
func stringOf(v types.Value) string {
	if v.Kind() != types.KindString {
		return ""
	}
	return v.Str()
}

func itself(s string) string { return s }

func timestamp(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.000Z") }

func dateTime(t time.Time) types.Value {
	return types.DateTime(temporal.FromEpochMillis(t.UnixMilli()))
}

func elapsed(since time.Time) types.Value {
	d := time.Since(since).Truncate(time.Millisecond)
	return types.Duration(temporal.Duration{Seconds: int64(d / time.Second), Nanos: int32(d % time.Second)})
}
