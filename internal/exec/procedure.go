package exec

import (
	"slices"

	"graphd/internal/builtin/procedures"
	"graphd/internal/planner"
	"graphd/internal/types"
)

func (c *compiler) callProcedure(op *planner.CallProcedure) operator {
	signature := op.Call.Signature
	procedure := c.env.Procedures.Lookup(signature.Name)
	if procedure == nil {
		c.check(types.Errorf(types.ProcedureNotFound, "ProcedureNotFound", "There is no procedure with the name `%s`", signature.Name))
	}
	exprs := c.exprList(op.Call.Args)
	unread := slices.Repeat([]bool{true}, len(signature.Columns))
	for _, y := range op.Call.Yields {
		unread[y.Index] = false
	}
	return func(m *machine, next step) stage {
		args := make([]types.Value, len(exprs))
		yield := func(row []types.Value) error {
			if len(signature.Columns) == 0 {
				return nil
			}
			for _, y := range op.Call.Yields {
				m.row[y.Var.Sym.ID] = row[y.Index]
			}
			if m.afterProcedure(signature); m.Guard.Err() != nil {
				return m.Guard.Err()
			}
			return next()
		}
		return stage{push: func() error {
			err := m.evalAll(exprs, args)
			for i := 0; i < len(args) && err == nil; i++ {
				args[i], err = m.coerceArgument(args[i], signature, i)
			}
			if err == nil {
				err = procedure.Call(&procedures.Context{Context: &m.Context, Tx: m.tx, Host: m.req.Host, Unread: unread}, args, yield)
			}
			if m.afterProcedure(signature); err != nil || len(signature.Columns) > 0 {
				return err
			}
			return next()
		}}
	}
}

func (m *machine) afterProcedure(signature *types.ProcedureSignature) {
	if m.tx != nil && signature.Mode != types.ModeRead {
		m.changed()
	}
}

// coerceArgument fits a value to a parameter: an integer may stand for a float, and
// a node or relationship for a map.
func (m *machine) coerceArgument(v types.Value, signature *types.ProcedureSignature, i int) (types.Value, error) {
	param := signature.Args[i]
	fitted, ok, err := m.coerce(v, param.Type)
	if err == nil && !ok {
		err = types.Errorf(types.TypeError, "InvalidArgumentType",
			"Wrong argument type: %s expects %s to be %s, but it was %s", signature.Name, param.Name, param.Type, v.Brief())
	}
	return fitted, err
}

func (m *machine) coerce(v types.Value, want types.Type) (_ types.Value, ok bool, err error) {
	switch kind := v.Kind(); {
	case v.IsNull() || want.Contains(v):
		return v, true, nil
	case kind == types.KindInt && want.Kinds.Has(types.KindFloat):
		return types.Float(v.Number()), true, nil
	case (kind == types.KindNode || kind == types.KindRel) && want.Kinds.Has(types.KindMap):
		v, err = m.Properties(v)
		return v, true, err
	case v.IsList() && want.Kinds.Has(types.KindList):
		if err := m.ReserveItems(v.Len()); err != nil {
			return v, false, err
		}
		items := make([]types.Value, v.Len())
		for i := range items {
			if items[i], ok, err = m.coerce(v.At(i), want.Elem()); !ok || err != nil {
				return v, false, err
			}
		}
		return types.List(items), true, nil
	}
	return v, false, nil
}
