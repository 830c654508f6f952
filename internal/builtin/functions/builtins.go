package functions

import (
	"slices"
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
		conversionFunctions(),
		entityFunctions(),
		listFunctions(),
		mathFunctions(),
		numericFunctions(),
		pathFunctions(),
		predicateFunctions(),
		scalarFunctions(),
		spatialFunctions(),
		stringFunctions(),
		temporalFunctions(),
		trimFunctions(),
		uuidFunctions(),
		vectorFunctions(),
		vectorValueFunctions(),
	)...)
	return t.With(takingVectors(t)...)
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
	f.Example.Expr = name + f.Example.Expr[len(f.Name):]
	f.Name = name
	return f
}

// inCypher25 marks functions that Cypher 5 lacks.
func inCypher25(fs ...Function) []Function {
	for i := range fs {
		fs[i].Only = ast.Cypher25
	}
	return fs
}
