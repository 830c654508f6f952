package exec

import (
	"math"

	"graphd/internal/builtin/functions"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// entityValue returns the node or relationship with an id.
func entityValue(g *storage.Graph, id uint32, isRel bool) types.Value {
	if !isRel {
		return types.Node(types.NodeID(id))
	}
	_, _, t := g.RelEnds(types.RelID(id))
	return types.Rel(types.RelID(id), t)
}

func (c *compiler) idSeek(op *planner.IDSeek) operator {
	key, slot := c.expr(op.Key.Expr), op.Var.ID
	return func(m *machine, next step) stage {
		var seen idSet[uint32]
		visit := func(key types.Value) error {
			id, ok := m.entityID(key, op)
			if !ok || op.Key.Many && !seen.add(id) {
				return m.Guard.Err()
			}
			m.row[slot] = entityValue(m.Graph, id, op.OnRels)
			return next()
		}
		return stage{push: func() error {
			v, err := key(m.Frame)
			if err != nil {
				return err
			}
			if !op.Key.Many {
				return visit(v)
			}
			seen.clear()
			list := asList(v)
			for i := 0; i < list.Len() && err == nil; i++ {
				err = visit(list.At(i))
			}
			return err
		}}
	}
}

// entityID returns the id of the existing entity that a key may name.
func (m *machine) entityID(key types.Value, op *planner.IDSeek) (id uint32, ok bool) {
	switch {
	case op.Element && key.Kind() == types.KindString:
		_, id, ok = functions.ParseElementID(m.DatabaseID, key.Str())
	case !op.Element && key.IsNumber():
		id, ok = uint32(key.Truncated()), key.Number() >= 0 && key.Number() <= math.MaxUint32
	}
	if op.OnRels {
		return id, ok && m.Graph.RelExists(types.RelID(id))
	}
	return id, ok && m.Graph.NodeExists(types.NodeID(id))
}

func (c *compiler) unionSeek(op *planner.UnionSeek) operator {
	slot := op.Var.ID
	parts := make([]operator, len(op.Parts))
	for i, part := range op.Parts {
		parts[i] = c.operator(part)
	}
	return func(m *machine, next step) stage {
		var seen idSet[uint32]
		once := func() error {
			if !seen.add(uint32(m.row[slot].EntityID())) {
				return nil
			}
			return next()
		}
		seeks := make([]step, len(parts))
		for i, part := range parts {
			seeks[i] = part(m, once).push
		}
		return stage{push: func() error {
			seen.clear()
			for _, seek := range seeks {
				if err := seek(); err != nil {
					return err
				}
			}
			return nil
		}}
	}
}

func require(op *planner.Require) operator {
	slot := op.Var.ID
	return func(m *machine, next step) stage {
		return stage{push: func() error {
			switch v := m.row[slot]; v.Kind() {
			case op.Kind:
				return next()
			case types.KindNull:
				return nil
			default:
				return errNotEntity(op.Var, op.Kind, v)
			}
		}}
	}
}

func errNotEntity(sym *planner.Symbol, want types.Kind, got types.Value) error {
	return types.Errorf(types.TypeError, "InvalidArgumentType",
		"Expected `%s` to be a %s, but it was %s", sym.Name, want, got.Brief())
}
