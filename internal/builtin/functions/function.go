// Package functions holds Cypher's built-in functions and aggregates. Each is
// declared once, in a Table that feeds the checker, the evaluator, SHOW FUNCTIONS
// and docs/functions.md. It imports types, ast, guard and the read side of storage.
//
// Tables and Functions never change and may be shared. A Context and an Aggregator
// belong to one goroutine at a time.
package functions

import (
	"slices"
	"strings"

	"graphd/internal/builtin/bilingual"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// NullPolicy says what a null argument does to a call.
type NullPolicy uint8

// The null policies.
const (
	// NullInNullOut makes the result null without running Eval.
	NullInNullOut NullPolicy = iota
	// NullsPassed hands nulls to Eval.
	NullsPassed
)

// Example is a use of a function, which the reference shows and a test runs.
type Example struct {
	Given string // the clauses before RETURN, if any
	Expr  string
	Want  string // the result in Cypher's notation
}

// Eval computes a function. It must not keep the args slice.
type Eval func(ctx *Context, args []types.Value) (types.Value, error)

// Function is the one declaration of a function or aggregate.
type Function struct {
	types.FunctionSignature
	Category   string
	Doc        string
	Example    Example
	Deprecated bool
	// Only is set if one language has the function. There it hides one of its name that both have.
	Only ast.Language
	// Notation stands in for the signatures that would be derived from Args.
	Notation []string

	Nulls NullPolicy
	// Exact refuses a float where an integer is wanted, which is otherwise cut short.
	Exact bool
	// Eval is run by Call, so each argument has a kind that its parameter allows.
	// It is nil for an aggregate, and for a form that the parser handles itself.
	Eval Eval
	// NewAggregator returns the empty state for one group.
	NewAggregator func() Aggregator
}

// Aggregator folds the rows of one group. It skips nulls and checks types itself;
// DISTINCT is the caller's job.
type Aggregator interface {
	// Add takes one row's arguments, none for count(*), and does not keep the slice.
	Add(ctx *Context, args []types.Value) error
	// Merge takes over the state of another aggregator of the same function, whose
	// rows come after the receiver's.
	Merge(other Aggregator) error
	Result(ctx *Context) (types.Value, error)
}

// NumberAdder is an Aggregator that takes many numbers at once, as it would one by one.
// No float is NaN or -0.0.
type NumberAdder interface {
	AddInts([]int64)
	AddFloats([]float64)
}

// Call applies the null policy, checks the arguments' kinds and runs the function.
// The checker has already counted them. It may overwrite args.
func (f *Function) Call(ctx *Context, args []types.Value) (types.Value, error) {
	for i, arg := range args {
		if arg.IsNull() {
			if f.Nulls == NullInNullOut {
				return types.Null, nil
			}
		} else if kinds := f.Args[min(i, len(f.Args)-1)].Type.Kinds; !kinds.Has(arg.Kind()) {
			if err := f.coerce(args, i); err != nil {
				if f.Nulls == NullInNullOut && slices.ContainsFunc(args, types.Value.IsNull) {
					return types.Null, nil
				}
				return types.Null, err
			}
		}
	}
	return f.Eval(ctx, args)
}

// coerce makes args[i] fit its parameter in the ways that Neo4j does at run time.
func (f *Function) coerce(args []types.Value, i int) error {
	want := f.Args[min(i, len(f.Args)-1)].Type
	switch arg := args[i]; {
	case arg.IsList() && want.Kinds.Has(types.KindList):
	case arg.IsNumber() && want.Is(types.KindFloat):
		args[i] = types.Float(arg.Number())
	case arg.IsNumber() && want.Is(types.KindInt) && !f.Exact:
		args[i] = types.Int(arg.Truncated())
	default:
		return wrongType(f.Name, want.String(), arg)
	}
	return nil
}

func wrongType(function, want string, got types.Value) error {
	return types.Errorf(types.TypeError, "InvalidArgumentValue",
		"Invalid input for function '%s()': Expected %s, got: %s", function, want, got.Brief())
}

// Signatures returns the function's forms as SHOW FUNCTIONS lists them, one for
// each number of arguments.
func (f *Function) Signatures() []string {
	if f.Notation != nil {
		return f.Notation
	}
	var forms, params []string
	form := func() string { return f.Name + "(" + strings.Join(params, ", ") + ") :: " + f.Returns.String() }
	for _, arg := range f.Args {
		if arg.Optional {
			forms = append(forms, form())
		}
		params = append(params, arg.Name+" :: "+arg.Type.String())
	}
	return append(forms, form())
}

// Table is a set of functions, as one language sees it or, at first, as either does.
type Table struct {
	entries bilingual.Table[Function] // by name in lower case
}

// In returns the functions of a language.
func (t *Table) In(language ast.Language) *Table { return &Table{t.entries.In(language)} }

// Lookup returns the function that a call of name, in any letter case, means, or nil.
func (t *Table) Lookup(name string) *Function {
	if f := t.entries.Lookup(strings.ToLower(name)); f != nil && (f.Eval != nil || f.NewAggregator != nil) {
		return f
	}
	return nil
}

// All returns the functions in the order of their names. It includes the forms that
// only look like calls, such as reduce(), which Lookup does not find.
func (t *Table) All() []*Function { return t.entries.All() }

// With returns a table that has further functions, which replace any of the same name and language.
func (t *Table) With(more ...Function) *Table {
	entries := t.entries.Clone()
	for _, f := range more {
		entries.Put(strings.ToLower(f.Name), f.Only, &f)
	}
	return &Table{entries}
}
