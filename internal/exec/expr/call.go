package expr

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func (c *Compiler) call(e *ast.FunctionCall) Expr {
	eval := c.plainCall(e)
	if c.Length == nil || c.Length(e) == nil {
		return eval
	}
	// A variable that is bound in two places may hold its length in one and its value in the other.
	slot := c.slot(c.Length(e))
	return func(f *Frame) (types.Value, error) {
		if v := f.Row[slot]; v.Kind() == types.KindInt {
			return v, nil
		}
		return eval(f)
	}
}

func (c *Compiler) plainCall(e *ast.FunctionCall) Expr {
	function := c.Functions.Lookup(e.Name)
	if function == nil || function.Eval == nil {
		return c.fail(types.Errorf(types.InternalError, "", "%s() cannot be evaluated on one row", e.Name))
	}
	args := c.values(e.Args)
	if function.Name == "coalesce" {
		return coalesce(args)
	}
	c.need(needsRun) // it may read a clock, or build more than a cached plan should hold
	if function.Volatile {
		c.need(needsRow)
	}
	from, to := c.scratch, c.scratch+len(args)
	c.scratch = to
	return func(f *Frame) (types.Value, error) {
		values := f.Scratch[from:to:to]
		if err := evalInto(f, values, args); err != nil {
			return types.Null, err
		}
		return function.Call(&f.Context, values)
	}
}

func evalInto(f *Frame, values []types.Value, evals []Expr) (err error) {
	for i, eval := range evals {
		if values[i], err = eval(f); err != nil {
			return err
		}
	}
	return nil
}

// coalesce leaves the arguments after its result unevaluated.
func coalesce(args []Expr) Expr {
	return func(f *Frame) (types.Value, error) {
		for _, arg := range args {
			if v, err := arg(f); err != nil || !v.IsNull() {
				return v, err
			}
		}
		return types.Null, nil
	}
}
