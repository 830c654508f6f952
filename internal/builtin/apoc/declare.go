package apoc

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

type (
	value  = types.Value
	params = []types.Arg
)

var (
	stringsType = types.ListOf(types.StringType)
	listsType   = types.ListOf(types.ListType)
	mapsType    = types.ListOf(types.MapType)
	nodesType   = types.ListOf(types.NodeType)
	relsType    = types.ListOf(types.RelType)

	emptyList = types.List(nil)
	emptyMap  = types.MapValue(&types.Map{})
)

func param(name string, t types.Type) types.Arg { return types.Arg{Name: name, Type: t} }
func anyArg(name string) types.Arg              { return param(name, types.AnyType) }
func boolArg(name string) types.Arg             { return param(name, types.BoolType) }
func intArg(name string) types.Arg              { return param(name, types.IntType) }
func textArg(name string) types.Arg             { return param(name, types.StringType) }
func textsArg(name string) types.Arg            { return param(name, stringsType) }
func listArg(name string) types.Arg             { return param(name, types.ListType) }
func mapArg(name string) types.Arg              { return param(name, types.MapType) }
func nodeArg(name string) types.Arg             { return param(name, types.NodeType) }
func relArg(name string) types.Arg              { return param(name, types.RelType) }

// optional gives a parameter a default.
func optional(arg types.Arg, fallback value) types.Arg {
	arg.Optional, arg.Default = true, fallback
	return arg
}

func optionalText(name, fallback string) types.Arg {
	return optional(textArg(name), types.String(fallback))
}
func optionalMap(name string) types.Arg { return optional(mapArg(name), emptyMap) }

func integer(n int) value { return types.Int(int64(n)) }

// refusal is a fault in a call's arguments. The client gets it in the words that
// Neo4j puts around a plug-in's exception, which frameworks search for.
type refusal string

func (r refusal) Error() string { return string(r) }

func refuse(format string, args ...any) error { return refusal(fmt.Sprintf(format, args...)) }

func clientError(kind, name string, err error) error {
	if r, ok := errors.AsType[refusal](err); ok {
		return types.Errorf(types.ProcedureCallFailed, "", "Failed to invoke %s `%s`: Caused by: java.lang.RuntimeException: %s", kind, name, r)
	}
	return err
}

// function is an entry of the function table.
type function struct {
	name    string // after "apoc."
	args    params
	returns types.Type
	doc     string
	// example is what follows the name in a call; given runs before it, and want is its result.
	given, example, want string
	takesNulls           bool // else a null argument gives null
	volatile             bool
	// eval gets a value for every parameter. It may call Items on a list among them.
	eval functions.Eval
}

func (f function) declare() functions.Function {
	name := "apoc." + f.name
	declared := functions.Function{
		FunctionSignature: types.FunctionSignature{Name: name, Args: f.args, Returns: f.returns, Volatile: f.volatile},
		Category:          strings.Join(strings.Split(name, ".")[:2], "."),
		Doc:               f.doc,
		Example:           functions.Example{Given: f.given, Expr: name + f.example, Want: f.want},
		Eval: func(ctx *functions.Context, args []value) (value, error) {
			result, err := f.call(ctx, args)
			return result, clientError("function", name, err)
		},
	}
	if f.takesNulls {
		declared.Nulls = functions.NullsPassed
	}
	return declared
}

func (f *function) call(ctx *functions.Context, args []value) (value, error) {
	args = slices.Clip(args)
	for _, omitted := range f.args[len(args):] {
		args = append(args, omitted.Default)
	}
	for i, arg := range args {
		var err error
		if args[i], err = fit(ctx, arg, f.args[i]); err != nil {
			return types.Null, err
		}
	}
	result, err := f.eval(ctx, args)
	if err != nil {
		return types.Null, err
	}
	return ctx.Guard.Checked(result)
}

// fit completes the checks of functions.Function.Call, which looks only at kinds.
func fit(ctx *functions.Context, arg value, want types.Arg) (value, error) {
	if want.Type.Kinds == mapLikeType.Kinds {
		return ctx.Properties(arg)
	}
	if !arg.IsList() {
		return arg, nil
	}
	if err := ctx.ReserveItems(arg.Len()); err != nil {
		return arg, err
	}
	if len(want.Type.Elems) > 0 && !want.Type.Contains(arg) {
		return arg, refuse("%s must be %s, but it was %s", want.Name, want.Type, arg.Brief())
	}
	return arg, nil
}

// pure adapts a function that cannot fail and builds nothing much larger than its arguments.
func pure(eval func(args []value) value) functions.Eval {
	return func(_ *functions.Context, args []value) (value, error) { return eval(args), nil }
}

// procedure is an entry of the procedure table.
type procedure struct {
	name          string // after "apoc."
	args, columns params
	writes        bool
	changesSchema bool
	doc           string
	// call gets the default in place of a null for an optional parameter.
	call func(ctx *procedures.Context, args []value, yield procedures.Yield) error
}

func (p procedure) declare() *procedures.Procedure {
	signature := types.ProcedureSignature{Name: "apoc." + p.name, Args: p.args, Columns: p.columns, Mode: types.ModeRead}
	switch {
	case p.changesSchema:
		signature.Mode = types.ModeSchema
	case p.writes:
		signature.Mode = types.ModeWrite
	}
	return &procedures.Procedure{
		ProcedureSignature: signature,
		Doc:                p.doc,
		Call: func(ctx *procedures.Context, args []value, yield procedures.Yield) error {
			for i, arg := range args {
				switch {
				case arg.IsNull() && p.args[i].Optional:
					args[i] = p.args[i].Default
				case arg.IsList():
					if err := ctx.ReserveItems(arg.Len()); err != nil {
						return err
					}
				}
			}
			return clientError("procedure", signature.Name, p.call(ctx, args, yield))
		},
	}
}

// items returns the items of a list, and none for null.
func items(list value) []value {
	if list.IsNull() {
		return nil
	}
	return list.Items()
}

// entries returns the content of a map, and none for null.
func entries(m value) *types.Map {
	if m.IsNull() {
		return emptyMap.Map()
	}
	return m.Map()
}

// textOf returns the text of a string, and "" for null.
func textOf(s value) string {
	if s.IsNull() {
		return ""
	}
	return s.Str()
}

// texts returns the strings in a list, which must hold nothing else.
func texts(list value) ([]string, error) {
	var all []string
	for _, item := range items(list) {
		if item.Kind() != types.KindString {
			return nil, refuse("expected a list of strings, but it holds %s", item.Brief())
		}
		all = append(all, item.Str())
	}
	return all, nil
}
