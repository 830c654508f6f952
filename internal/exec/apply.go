package exec

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/types"
)

func (c *compiler) apply(op *planner.Apply) operator {
	body, binds := c.statement(op.Body), slotsOf(op.Binds)
	return func(m *machine, next step) stage {
		found := false
		sink := func() error {
			found = true
			return next()
		}
		if op.Unit {
			sink = func() error { return nil }
		}
		p := body.build(m, sink)
		return stage{push: func() error {
			found = false
			if err := p.run(); err != nil || found || !op.Optional && !op.Unit {
				return err
			}
			setNull(m.row, binds)
			return next()
		}}
	}
}

func (c *compiler) union(op *planner.Union) operator {
	columns := slotsOf(op.Columns)
	parts := make([]*blueprint, len(op.Parts))
	for i, part := range op.Parts {
		parts[i] = c.statement(part)
	}
	return func(m *machine, next step) stage {
		runs := make([]*pipeline, len(parts))
		for i, part := range parts {
			results := slotsOf(op.Results[i])
			runs[i] = part.build(m, func() error {
				for j, slot := range columns {
					m.row[slot] = m.row[results[j]]
				}
				return next()
			})
		}
		return stage{push: func() error {
			for _, p := range runs {
				if err := p.run(); err != nil {
					return err
				}
			}
			return nil
		}}
	}
}

// subqueryRun evaluates a subquery expression in one machine.
type subqueryRun struct {
	eval func() (types.Value, error)
}

// subquery compiles EXISTS, COUNT, COLLECT and the patterns that stand for them.
func (c *compiler) subquery(e *ast.Subquery) (expr.Expr, error) {
	sub := c.plan.Subqueries[e]
	number := c.subqueries
	c.subqueries++
	var build func(*machine) func() (types.Value, error)
	switch e.Kind {
	case ast.Count:
		build = c.countSubquery(sub)
	case ast.Collect:
		build = c.collectSubquery(sub)
	default:
		build = c.firstRowSubquery(sub)
	}
	return func(f *expr.Frame) (types.Value, error) {
		m := f.Host.(*machine)
		if m.subqueries[number] == nil {
			m.subqueries[number] = &subqueryRun{build(m)}
		}
		return m.subqueries[number].eval()
	}, c.err
}

func (c *compiler) countSubquery(sub *planner.Subquery) func(*machine) func() (types.Value, error) {
	newCounter := c.rowCounter(sub.Body, sub.Weights)
	return func(m *machine) func() (types.Value, error) {
		count := newCounter(m)
		return func() (types.Value, error) {
			n, err := count()
			return types.Int(n), err
		}
	}
}

func (c *compiler) collectSubquery(sub *planner.Subquery) func(*machine) func() (types.Value, error) {
	body, slot := c.pipeline(sub.Body), sub.Result.ID
	return func(m *machine) func() (types.Value, error) {
		var items []types.Value
		held := account{m: m}
		p := body.build(m, func() error {
			items = append(items, m.row[slot])
			return held.chargeValues(m.row[slot])
		})
		return func() (types.Value, error) {
			err := p.run()
			list := types.List(items)
			items = nil
			held.release()
			if err != nil {
				return types.Null, err
			}
			return m.Guard.Checked(list)
		}
	}
}

// firstRowSubquery gives the first row's result or, without one, whether there is a row.
func (c *compiler) firstRowSubquery(sub *planner.Subquery) func(*machine) func() (types.Value, error) {
	body, slot := c.pipeline(sub.Body), slotOf(sub.Result)
	return func(m *machine) func() (types.Value, error) {
		found := new(stop)
		p := body.build(m, func() error { return found })
		return func() (types.Value, error) {
			err := p.run()
			switch {
			case slot == noSlot:
				return types.Bool(stopped(err, found)), unless(err, found)
			case stopped(err, found):
				return m.row[slot], nil
			}
			return types.Null, err
		}
	}
}
