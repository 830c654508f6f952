// Package expr compiles checked expressions to closures. It imports ast, functions,
// types and the read side of storage, and knows nothing of plans or operators.
//
// A Compiler belongs to one goroutine. The closures that it returns never change and
// may be shared: all that they write is in the Frame, which belongs to one goroutine.
// They allocate only for the lists, maps and strings that they return.
//
// Compiling never changes which error a query raises or when: an expression that is
// evaluated early and fails is left to fail when a row reaches it.
package expr

import (
	"graphd/internal/builtin/functions"
	"graphd/internal/cypher/ast"
	"graphd/internal/guard"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Expr computes a value from the frame's row.
type Expr func(*Frame) (types.Value, error)

// Predicate reports whether a condition is true of the frame's row; null is not.
type Predicate func(*Frame) (bool, error)

// Resolver gives the ids of names, or storage's NoLabel, NoType or NoKey. A name that
// has no id yet is looked up again whenever it is needed.
type Resolver interface {
	Label(name string) types.LabelID
	Type(name string) types.TypeID
	Key(name string) types.KeyID
}

// Compiler compiles the expressions of one plan, which then share its frames.
type Compiler struct {
	Functions *functions.Table
	Names     Resolver
	// Columns, if set, is where properties are read first.
	Columns *storage.Columns
	// Subquery compiles a subquery expression, and may use the Compiler to do so.
	Subquery func(*ast.Subquery) (Expr, error)
	// Length, if set, returns the variable whose slot may already hold the length that a call asks for, or nil.
	Length func(call ast.Expr) *ast.Symbol
	// Meter, if set, bounds the compiling.
	Meter *guard.Meter

	scratch, memos, sets int   // the room that a Frame needs
	needs                needs // of what is being compiled
	err                  error // the first failure; compiling goes on with stand-ins
}

// needs says how late an expression's value is known.
type needs uint8

const (
	needsNothing needs = iota
	needsRun           // parameters, clocks or the guard
	needsRow           // variables, the graph or chance
)

func (c *Compiler) need(n needs) { c.needs = max(c.needs, n) }

// Expr compiles an expression.
func (c *Compiler) Expr(e ast.Expr) (Expr, error) {
	eval := c.value(e)
	return eval, c.err
}

// Predicate compiles a condition.
func (c *Compiler) Predicate(e ast.Expr) (Predicate, error) {
	holds := c.test(e, nil)
	return holds, c.err
}

func (c *Compiler) fail(err error) Expr {
	if c.err == nil {
		c.err = err
	}
	c.need(needsRow)
	return func(*Frame) (types.Value, error) { return types.Null, err }
}

func constant(v types.Value) Expr { return func(*Frame) (types.Value, error) { return v, nil } }

// value compiles e so that it is computed no more often than it can change.
func (c *Compiler) value(e ast.Expr) Expr {
	const closureSize = 64
	c.Meter.Step(closureSize)
	if literal, ok := e.(*ast.Literal); ok {
		return constant(literal.Value)
	}
	outer := c.needs
	c.needs = needsNothing
	eval := c.compile(e)
	switch c.needs {
	case needsNothing:
		if v, err := eval(&Frame{Context: functions.Context{Guard: new(guard.Guard)}}); err == nil {
			eval = constant(v)
		}
	case needsRun:
		if _, cheap := e.(*ast.Parameter); !cheap {
			eval = c.oncePerRun(eval)
		}
	case needsRow:
	}
	c.need(outer)
	return eval
}

func (c *Compiler) values(exprs []ast.Expr) []Expr {
	evals := make([]Expr, len(exprs))
	for i, e := range exprs {
		evals[i] = c.value(e)
	}
	return evals
}

// valueOr compiles an expression that may be left out.
func (c *Compiler) valueOr(e ast.Expr, otherwise types.Value) Expr {
	if e == nil {
		return constant(otherwise)
	}
	return c.value(e)
}

func (c *Compiler) oncePerRun(eval Expr) Expr {
	i := c.memos
	c.memos++
	return func(f *Frame) (types.Value, error) {
		if v := f.memos[i]; !v.IsNull() {
			return v, nil
		}
		v, err := eval(f)
		if err == nil {
			f.memos[i] = v
		}
		return v, err
	}
}

// slot returns where a symbol's value is in the row.
func (c *Compiler) slot(sym *ast.Symbol) int {
	c.need(needsRow)
	return sym.ID
}

func (c *Compiler) variable(sym *ast.Symbol) Expr {
	slot := c.slot(sym)
	return func(f *Frame) (types.Value, error) { return f.Row[slot], nil }
}

func (c *Compiler) parameter(e *ast.Parameter) Expr {
	c.need(needsRun)
	i := e.Index
	return func(f *Frame) (types.Value, error) { return f.Params[i], nil }
}

func (c *Compiler) compile(expr ast.Expr) Expr {
	if holds := c.condition(expr, errUnknown); holds != nil {
		return boxed(holds)
	}
	switch e := expr.(type) {
	case *ast.Variable:
		return c.variable(e.Sym)
	case *ast.CaseSubject:
		return c.variable(e.Sym)
	case *ast.Parameter:
		return c.parameter(e)
	case *ast.Property:
		return c.property(e)
	case *ast.Index:
		return c.index(e)
	case *ast.Slice:
		return c.slice(e)
	case *ast.ListLiteral:
		return c.list(e)
	case *ast.MapLiteral:
		return c.mapLiteral(e.Keys, c.values(e.Values), types.LiteralOrder(e.Keys))
	case *ast.MapProjection:
		return c.mapProjection(e)
	case *ast.Unary:
		return c.sign(e)
	case *ast.Binary:
		return c.arithmetic(e)
	case *ast.FunctionCall:
		return c.call(e)
	case *ast.Case:
		return c.caseExpr(e)
	case *ast.Comprehension:
		return c.comprehension(e)
	case *ast.Reduce:
		return c.reduce(e)
	case *ast.Interpolation:
		return c.interpolation(e)
	case *ast.Subquery:
		return c.subquery(e)
	}
	return c.fail(types.Errorf(types.InternalError, "", "%s was not checked before it was compiled", ast.Format(expr)))
}

func (c *Compiler) subquery(e *ast.Subquery) Expr {
	eval, err := c.Subquery(e)
	if err != nil {
		return c.fail(err)
	}
	c.need(needsRow)
	return eval
}
