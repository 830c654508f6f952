package expr

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// relation is a comparison operator, as the set of outcomes that make it true.
type relation uint8

const (
	less relation = 1 << iota
	equal
	greater

	unequal = less | greater
)

var relations = map[ast.Op]relation{
	ast.OpEq: equal, ast.OpNe: unequal, ast.OpLt: less, ast.OpLe: less | equal, ast.OpGt: greater, ast.OpGe: greater | equal,
}

// mirrored returns the relation with its operands exchanged.
func (r relation) mirrored() relation { return r&equal | (r&less)<<2 | (r&greater)>>2 }

func (r relation) ints(a, b int64) bool {
	outcome := equal
	if a < b {
		outcome = less
	}
	if a > b {
		outcome = greater
	}
	return r&outcome != 0
}

// holds compares two values. The common pairs of like kinds take short cuts; every
// other rule is in package types.
func (r relation) holds(a, b types.Value, unknown error) (bool, error) {
	if kind := a.Kind(); kind == b.Kind() {
		switch isEquality := r == equal || r == unequal; {
		case kind == types.KindInt:
			return r.ints(a.Int(), b.Int()), nil
		case isEquality && (kind == types.KindNode || kind == types.KindRel):
			return (a.EntityID() == b.EntityID()) == (r == equal), nil
		case isEquality && kind == types.KindString:
			return (a.Str() == b.Str()) == (r == equal), nil
		case kind == types.KindFloat && a.Float() < b.Float():
			return r&less != 0, nil
		case kind == types.KindFloat && a.Float() > b.Float():
			return r&greater != 0, nil
		}
	}
	var v types.Value
	switch r {
	case equal, unequal:
		v = types.Equal(a, b)
	case less:
		v = types.Less(a, b)
	case less | equal:
		v = types.LessEq(a, b)
	case greater:
		v = types.Less(b, a)
	default:
		v = types.LessEq(b, a)
	}
	if v.IsNull() {
		return false, unknown
	}
	return v.Bool() != (r == unequal), nil
}

func (c *Compiler) comparison(r relation, left, right ast.Expr, unknown error) Predicate {
	switch left.(type) {
	case *ast.Literal, *ast.Parameter:
		r, left, right = r.mirrored(), right, left
	}
	switch e := right.(type) {
	case *ast.Literal:
		return compareToConstant(r, c.value(left), e.Value, unknown)
	case *ast.Parameter:
		c.need(needsRun)
		return compareToParameter(r, c.value(left), e.Index, unknown)
	case *ast.Variable:
		if v, ok := left.(*ast.Variable); ok {
			i, j := c.slot(v.Sym), c.slot(e.Sym)
			return func(f *Frame) (bool, error) { return r.holds(f.Row[i], f.Row[j], unknown) }
		}
	}
	operands := c.compared(left, right)
	return func(f *Frame) (bool, error) {
		a, b, err := operands.eval(f)
		if err != nil {
			return false, err
		}
		return r.holds(a, b, unknown)
	}
}

func compareToConstant(r relation, left Expr, b types.Value, unknown error) Predicate {
	return func(f *Frame) (bool, error) {
		a, err := left(f)
		if err != nil {
			return false, err
		}
		if a.Kind() == types.KindInt && b.Kind() == types.KindInt {
			return r.ints(a.Int(), b.Int()), nil
		}
		return r.holds(a, b, unknown)
	}
}

func compareToParameter(r relation, left Expr, index int, unknown error) Predicate {
	return func(f *Frame) (bool, error) {
		a, err := left(f)
		if err != nil {
			return false, err
		}
		b := f.Params[index]
		if a.Kind() == types.KindInt && b.Kind() == types.KindInt {
			return r.ints(a.Int(), b.Int()), nil
		}
		return r.holds(a, b, unknown)
	}
}

// chain evaluates each operand once, and stops at the first comparison that is false.
func (c *Compiler) chain(e *ast.Chain, unknown error) Predicate {
	operands := c.values(e.Operands)
	steps := make([]relation, len(e.Ops))
	for i, op := range e.Ops {
		steps[i] = relations[op]
	}
	return func(f *Frame) (bool, error) {
		a, err := operands[0](f)
		if err != nil {
			return false, err
		}
		var pending error
		for i, r := range steps {
			b, err := operands[i+1](f)
			if err != nil {
				return false, err
			}
			if ok, err := r.holds(a, b, unknown); err != nil {
				pending = err
			} else if !ok {
				return false, nil
			}
			a = b
		}
		return pending == nil, pending
	}
}

var stringTests = map[ast.Op]func(a, b types.Value) types.Value{
	ast.OpStartsWith: types.StartsWith, ast.OpEndsWith: types.EndsWith, ast.OpContains: types.Contains,
}

// binaryTest returns nil for an arithmetic operator.
func (c *Compiler) binaryTest(e *ast.Binary, unknown error) Predicate {
	if r, ok := relations[e.Op]; ok {
		return c.comparison(r, e.Left, e.Right, unknown)
	}
	var apply func(f *Frame, a, b types.Value) (types.Value, error)
	switch test := stringTests[e.Op]; {
	case test != nil:
		apply = func(_ *Frame, a, b types.Value) (types.Value, error) { return test(a, b), nil }
	case e.Op == ast.OpMatches:
		c.need(needsRun)
		apply = (*Frame).Matches
	case e.Op == ast.OpIn:
		apply = c.membership()
	default:
		return nil
	}
	operands := c.compared(e.Left, e.Right)
	return func(f *Frame) (bool, error) {
		a, b, err := operands.eval(f)
		if err != nil {
			return false, err
		}
		v, err := apply(f, a, b)
		if err != nil {
			return false, err
		}
		return truth(v, unknown)
	}
}
