package exec

import (
	"math"

	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/types"
)

func (c *compiler) filter(op *planner.Filter) operator {
	pred, failed := c.predicate(op.Pred), slotOf(op.Failed)
	return func(m *machine, next step) stage {
		f := m.Frame
		if failed == noSlot {
			return stage{push: func() error {
				if ok, err := pred(f); !ok {
					return err
				}
				return next()
			}}
		}
		return stage{push: func() error {
			ok, err := pred(f)
			if !ok && err == nil {
				return nil
			}
			m.row[failed] = types.Bool(err != nil)
			return next()
		}}
	}
}

func (c *compiler) recheck(op *planner.Recheck) operator {
	pred, failed := c.predicate(op.Pred), op.Failed.ID
	return func(m *machine, next step) stage {
		return stage{push: func() error {
			if m.row[failed].IsTrue() {
				if ok, err := pred(m.Frame); !ok {
					return err
				}
			}
			return next()
		}}
	}
}

func (c *compiler) project(op *planner.Project) operator {
	value, slot := c.expr(op.Expr), op.Sym.ID
	return func(m *machine, next step) stage {
		f, into := m.Frame, &m.row[slot]
		return stage{push: func() (err error) {
			if *into, err = value(f); err != nil {
				return err
			}
			return next()
		}}
	}
}

// asList returns a list as it is, null as an empty list, and anything else as a
// list of itself.
func asList(v types.Value) types.Value {
	switch {
	case v.IsList():
		return v
	case v.IsNull():
		return types.List(nil)
	}
	return types.List([]types.Value{v})
}

func (c *compiler) unwind(op *planner.Unwind) operator {
	value, slot := c.expr(op.List), op.Sym.ID
	return func(m *machine, next step) stage {
		return stage{push: func() error {
			list, err := value(m.Frame)
			if err != nil {
				return err
			}
			list = asList(list)
			for i := range list.Len() {
				if err := m.proceed(1); err != nil {
					return err
				}
				m.row[slot] = list.At(i)
				if err := next(); err != nil {
					return err
				}
			}
			return nil
		}}
	}
}

// rowLimits is a compiled SKIP and LIMIT.
type rowLimits struct{ skip, limit expr.Expr }

// eval returns how many rows to skip, and how many to read in all.
func (l rowLimits) eval(m *machine) (skip, end int64, err error) {
	if skip, err = rowCount(m, l.skip, "SKIP", 0); err != nil {
		return 0, 0, err
	}
	limit, err := rowCount(m, l.limit, "LIMIT", math.MaxInt64)
	return skip, skip + min(limit, math.MaxInt64-skip), err
}

func rowCount(m *machine, e expr.Expr, clause string, absent int64) (int64, error) {
	if e == nil {
		return absent, nil
	}
	v, err := e(m.Frame)
	detail := types.Detail("InvalidArgumentType")
	switch {
	case err != nil:
		return 0, err
	case v.Kind() == types.KindInt && v.Int() >= 0:
		return v.Int(), nil
	case v.Kind() == types.KindInt:
		detail = "NegativeIntegerArgument"
	}
	return 0, types.Errorf(types.SyntaxError, detail.As("22N03"),
		"%s: Invalid input. '%s' is not a valid value. Must be a non-negative integer.", clause, v.Brief())
}

func (c *compiler) slice(op *planner.Slice) operator {
	limits := rowLimits{c.expr(op.Skip), c.expr(op.Limit)}
	return func(m *machine, next step) stage {
		var seen, skip, end int64
		enough := new(stop)
		return stage{
			enough: enough,
			open: func() (err error) {
				seen = 0
				skip, end, err = limits.eval(m)
				return err
			},
			push: func() error {
				if seen++; seen > skip && seen <= end {
					if err := next(); err != nil {
						return err
					}
				}
				if seen >= end && !op.Exhaust {
					return enough
				}
				return nil
			},
		}
	}
}

func distinct(op *planner.Distinct) operator {
	slots := slotsOf(op.Keys)
	return func(m *machine, next step) stage {
		seen, key := newTupleSet(m, len(slots)), make([]types.Value, len(slots))
		return stage{
			open: func() error {
				seen.clear()
				return nil
			},
			push: func() error {
				gather(key, m.row, slots)
				if added, err := seen.add(key); !added || err != nil {
					return err
				}
				return next()
			},
		}
	}
}

func (c *compiler) eager(op *planner.Eager) operator {
	layout := c.layout(op.Keep)
	return func(m *machine, next step) stage {
		rows := layout.newBuffer(m)
		return stage{
			open:  rows.open,
			push:  rows.save,
			flush: func() error { return rows.drain(next) },
		}
	}
}
