package functions

import (
	"slices"
	"strings"
	"sync"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// Builtins returns the table of all built-in functions.
func Builtins() *Table { return builtins() }

var builtins = sync.OnceValue(func() *Table {
	t := new(Table).With(slices.Concat(
		aggregateFunctions(),
		bytesFunctions(),
		collFunctions(),
		conversionFunctions(),
		entityFunctions(),
		hyperbolicFunctions(),
		listFunctions(),
		mathFunctions(),
		numericFunctions(),
		pathFunctions(),
		patternFunctions(),
		predicateFunctions(),
		scalarFunctions(),
		spatialFunctions(),
		stringFunctions(),
		temporalFunctions(),
		textFunctions(),
		trimFunctions(),
		uuidFunctions(),
		vectorFunctions(),
		vectorValueFunctions(),
	)...)
	return t.With(slices.Concat(takingVectors(t), strictCounts(t), gqlNames(t))...)
})

// The categories of SHOW FUNCTIONS.
const (
	categoryAggregating   = "Aggregating"
	categoryDatabase      = "Database"
	categoryList          = "List"
	categoryLogarithmic   = "Logarithmic"
	categoryNumeric       = "Numeric"
	categoryPredicate     = "Predicate"
	categoryScalar        = "Scalar"
	categoryString        = "String"
	categoryTrigonometric = "Trigonometric"
	categoryVector        = "Vector"
)

func signature(name string, returns types.Type, args ...types.Arg) types.FunctionSignature {
	return types.FunctionSignature{Name: name, Args: args, Returns: returns}
}

// volatile marks a function whose result the arguments do not determine.
func volatile(s types.FunctionSignature) types.FunctionSignature {
	s.Volatile = true
	return s
}

func param(name string, t types.Type) types.Arg { return types.Arg{Name: name, Type: t} }

func optional(name string, t types.Type) types.Arg {
	return types.Arg{Name: name, Type: t, Optional: true}
}

func input(t types.Type) types.Arg { return param("input", t) }

// unary adapts a function of one value that cannot fail.
func unary(f func(types.Value) types.Value) Eval {
	return func(_ *Context, args []types.Value) (types.Value, error) { return f(args[0]), nil }
}

// alias declares another name for f, whose example calls it once.
func alias(f Function, name string) Function {
	f.Doc = "Another name for `" + f.Name + "()`."
	f.Example.Expr = strings.Replace(f.Example.Expr, f.Name+"(", name+"(", 1)
	f.Notation = slices.Clone(f.Notation)
	for i, form := range f.Notation {
		f.Notation[i] = name + form[len(f.Name):]
	}
	f.Name = name
	return f
}

// gqlNames declares the names that GQL has for some of t's functions.
func gqlNames(t *Table) (all []Function) {
	for name, original := range map[string]string{
		"ceiling": "ceil", "ln": "log", "path_length": "length", "duration_between": "duration.between",
		"local_time": "localtime", "local_datetime": "localdatetime", "zoned_time": "time", "zoned_datetime": "datetime",
		"collect_list": "collect", "percentile_cont": "percentileCont", "percentile_disc": "percentileDisc",
		"stdev_samp": "stDev", "stdev_pop": "stDevP",
	} {
		f := alias(*t.Lookup(original), name)
		f.Means, f.Only = original, ast.AnyLanguage
		all = append(all, f)
	}
	return all
}

// inCypher25 marks functions that Cypher 5 lacks.
func inCypher25(fs ...Function) []Function {
	for i := range fs {
		fs[i].Only = ast.Cypher25
	}
	return fs
}
