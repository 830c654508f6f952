package expr

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func (c *Compiler) list(e *ast.ListLiteral) Expr {
	evals := c.values(e.Items)
	return func(f *Frame) (types.Value, error) {
		items := make([]types.Value, len(evals))
		if err := evalInto(f, items, evals); err != nil {
			return types.Null, err
		}
		return f.Guard.Checked(types.List(items))
	}
}

// mapLiteral builds maps that all share one sorted slice of keys.
func (c *Compiler) mapLiteral(written []string, evals []Expr, order types.KeyOrder) Expr {
	keys := slices.Compact(slices.Sorted(slices.Values(written)))
	places := make([]int, len(written))
	for i, key := range written {
		places[i], _ = slices.BinarySearch(keys, key)
	}
	return func(f *Frame) (_ types.Value, err error) {
		values := make([]types.Value, len(keys))
		for i, eval := range evals {
			if values[places[i]], err = eval(f); err != nil {
				return types.Null, err
			}
		}
		return f.Guard.Checked(types.MapValue(&types.Map{Keys: keys, Values: values}).InOrder(order))
	}
}

func (c *Compiler) mapProjection(e *ast.MapProjection) Expr {
	evals := make([]Expr, len(e.Values))
	for i, value := range e.Values {
		evals[i] = c.nullIfDeleted(value)
	}
	subject, entries, all := c.value(e.Subject), c.mapLiteral(e.Keys, evals, types.ProjectionOrder(e.Keys)), e.All
	return func(f *Frame) (types.Value, error) {
		v, err := subject(f)
		if err != nil || v.IsNull() {
			return types.Null, err
		}
		listed, err := entries(f)
		if err != nil || !all {
			return listed, err
		}
		own, err := f.Properties(v)
		if err != nil || len(evals) == 0 {
			return own, err
		}
		return f.Guard.Checked(types.MapValue(overlay(own.Map(), listed.Map())))
	}
}

// overlay merges two maps; of equal keys, top's wins.
func overlay(base, top *types.Map) *types.Map {
	size := len(base.Keys) + len(top.Keys)
	m := &types.Map{Keys: make([]string, 0, size), Values: make([]types.Value, 0, size)}
	i := 0
	for j, key := range top.Keys {
		for ; i < len(base.Keys) && base.Keys[i] <= key; i++ {
			if base.Keys[i] != key {
				m.Keys, m.Values = append(m.Keys, base.Keys[i]), append(m.Values, base.Values[i])
			}
		}
		m.Keys, m.Values = append(m.Keys, key), append(m.Values, top.Values[j])
	}
	m.Keys, m.Values = append(m.Keys, base.Keys[i:]...), append(m.Values, base.Values[i:]...)
	return m
}
