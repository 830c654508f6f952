package apoc

import (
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
	numbersType = types.ListOf(types.NumberType)
	pathsType   = types.ListOf(types.PathType)
	relsType    = types.ListOf(types.RelType)

	emptyList = types.List(nil)
	emptyMap  = types.MapValue(&types.Map{})
)

func param(name string, t types.Type) types.Arg { return types.Arg{Name: name, Type: t} }
func anyArg(name string) types.Arg              { return param(name, types.AnyType) }
func boolArg(name string) types.Arg             { return param(name, types.BoolType) }
func intArg(name string) types.Arg              { return param(name, types.IntType) }
func floatArg(name string) types.Arg            { return param(name, types.FloatType) }
func pathArg(name string) types.Arg             { return param(name, types.PathType) }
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
func optionalInt(name string, fallback int) types.Arg {
	return optional(intArg(name), integer(fallback))
}
func optionalBool(name string, fallback bool) types.Arg {
	return optional(boolArg(name), types.Bool(fallback))
}
func optionalMap(name string) types.Arg { return optional(mapArg(name), emptyMap) }

// eval computes a function. It gets a value for every parameter.
type eval = func(c *call, args []value) value

// function is an entry of the function table.
type function struct {
	name    string // after "apoc."
	args    params
	returns types.Type
	doc     string
	// example is what follows the name in a call; given runs before it, and want is its result.
	given, example, want string
	// nullable names, between spaces, the parameters that take null. For an optional list or
	// map, null means the default. For any other parameter it makes the result ifNull.
	nullable string
	ifNull   value
	// volatile is also for functions that read the graph beyond their arguments.
	volatile bool
	eval     eval
	// fold takes the place of eval in an aggregate.
	fold func() folder
}

// alias declares f under another name.
func (f function) alias(name string) function {
	f.name, f.doc = name, "Another name for `apoc."+f.name+"`."
	return f
}

func (f function) declare() functions.Function {
	name := "apoc." + f.name
	declared := functions.Function{
		FunctionSignature: types.FunctionSignature{Name: name, Args: f.args, Returns: f.returns, Volatile: f.volatile},
		Category:          strings.Join(strings.Split(name, ".")[:2], "."),
		Doc:               f.doc,
		Example:           functions.Example{Given: f.given, Expr: name + f.example, Want: f.want},
		Nulls:             functions.NullsPassed,
	}
	if !f.ifNull.IsNull() {
		declared.Doc += " Null gives `" + f.ifNull.String() + "`."
	}
	if f.fold != nil {
		declared.Aggregate = true
		declared.NewAggregator = func() functions.Aggregator { return &aggregator{function: &f, folder: f.fold()} }
		return declared
	}
	nullable := strings.Fields(f.nullable)
	declared.Eval = func(ctx *functions.Context, args []value) (value, error) {
		return f.guarded(ctx, func(c *call) value {
			args := f.complete(c, args)
			for i, arg := range args {
				if arg.IsNull() && !slices.Contains(nullable, f.args[i].Name) {
					return f.ifNull
				}
			}
			return f.eval(c, args)
		})
	}
	return declared
}

// guarded runs a part of the function as a call.
func (f *function) guarded(ctx *functions.Context, work func(*call) value) (result value, _ error) {
	c := &call{Context: ctx}
	defer c.releaseTo(0)
	if ended := try(func() { result = work(c) }); ended != nil {
		return types.Null, ended.clientError("function", "apoc."+f.name)
	}
	return ctx.Guard.Checked(result)
}

// complete adds the defaults, and finishes the checks of functions.Function.Call, which looks only at kinds.
func (f *function) complete(c *call, args []value) []value {
	args = slices.Clip(args)
	for _, omitted := range f.args[len(args):] {
		args = append(args, omitted.Default)
	}
	for i, arg := range args {
		switch want := f.args[i]; {
		case arg.IsNull() && (want.Default.IsList() || want.Default.Kind() == types.KindMap):
			args[i] = want.Default
		case want.Type.Kinds == mapLikeType.Kinds:
			args[i] = c.properties(arg)
		case arg.IsList() && len(want.Type.Elems) > 0:
			if must(c.ReserveItems(arg.Len())); !want.Type.Contains(arg) {
				refuse("%s must be %s, but it was %s", want.Name, want.Type, arg.Brief())
			}
		}
	}
	return args
}

// test adapts a predicate.
func test(holds func(c *call, args []value) bool) eval {
	return func(c *call, args []value) value { return types.Bool(holds(c, args)) }
}

// body runs a procedure. It gets the default in place of a null for an optional parameter.
type body = func(p *proc, args []value)

// procedure is an entry of the procedure table.
type procedure struct {
	name          string // after "apoc."
	args, columns params
	writes        bool
	changesSchema bool
	doc           string
	call          body
}

// alias declares p under another name.
func (p procedure) alias(name string) procedure {
	p.name, p.doc = name, "Another name for `apoc."+p.name+"`."
	return p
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
				if arg.IsNull() && p.args[i].Optional {
					args[i] = p.args[i].Default
				}
			}
			running := &proc{call: &call{Context: ctx.Context}, outer: ctx, emit: yield}
			defer running.releaseTo(0)
			return try(func() { p.call(running, args) }).clientError("procedure", signature.Name)
		},
	}
}

// unwinding yields the items of a function's result, and none if an argument is null.
func unwinding(f eval) body {
	return func(p *proc, args []value) {
		if !slices.ContainsFunc(args, value.IsNull) {
			p.yieldEach(got(p.Guard.Checked(f(p.call, args))).Items())
		}
	}
}
