package expr

import (
	"math"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// pair is the two operands of an operator.
type pair struct{ left, right Expr }

func (c *Compiler) pair(left, right ast.Expr) pair { return pair{c.value(left), c.value(right)} }

func (p pair) eval(f *Frame) (a, b types.Value, err error) {
	if a, err = p.left(f); err == nil {
		b, err = p.right(f)
	}
	return a, b, err
}

var arithmetic = map[ast.Op]func(a, b types.Value) (types.Value, error){
	ast.OpAdd: types.Add, ast.OpSub: types.Sub, ast.OpMul: types.Mul, ast.OpDiv: types.Div,
	ast.OpMod: types.Mod, ast.OpPow: types.Pow, ast.OpConcat: types.Concat,
}

func (c *Compiler) arithmetic(e *ast.Binary) Expr {
	left, right, apply := c.value(e.Left), c.value(e.Right), arithmetic[e.Op]
	joins := e.Op == ast.OpAdd || e.Op == ast.OpConcat
	return func(f *Frame) (types.Value, error) {
		a, err := left(f)
		if err != nil {
			return types.Null, err
		}
		b, err := right(f)
		if err != nil {
			return types.Null, err
		}
		if joins && (!a.IsNumber() || !b.IsNumber()) && !a.IsNull() && !b.IsNull() {
			if err := f.Reserve(a.Size() + b.Size()); err != nil {
				return types.Null, err
			}
		}
		return apply(a, b)
	}
}

func (c *Compiler) sign(e *ast.Unary) Expr {
	operand := c.value(e.Operand)
	if e.Op == ast.OpPlus {
		return operand
	}
	return func(f *Frame) (types.Value, error) {
		v, err := operand(f)
		if err != nil {
			return types.Null, err
		}
		return types.Negate(v)
	}
}

func (c *Compiler) index(e *ast.Index) Expr {
	operands := c.pair(e.Subject, e.Index)
	return func(f *Frame) (types.Value, error) {
		subject, index, err := operands.eval(f)
		switch {
		case err != nil:
			return types.Null, err
		case isEntity(subject) && index.Kind() == types.KindString:
			return f.Property(subject, index.Str())
		}
		return types.Index(subject, index)
	}
}

func (c *Compiler) slice(e *ast.Slice) Expr {
	subject := c.value(e.Subject)
	bounds := pair{c.valueOr(e.From, types.Int(0)), c.valueOr(e.To, types.Int(math.MaxInt64))}
	return func(f *Frame) (types.Value, error) {
		list, err := subject(f)
		if err != nil {
			return types.Null, err
		}
		from, to, err := bounds.eval(f)
		if err != nil {
			return types.Null, err
		}
		return types.Slice(list, from, to)
	}
}
