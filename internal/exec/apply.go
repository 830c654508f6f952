package exec

import (
	"graphd/internal/planner"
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
		if op.Semi {
			return semiJoin(m, body, next)
		}
		var run step
		if op.Memo != nil {
			run = memoizeRows(m, op, body, sink)
		} else {
			run = body.build(m, sink).run
		}
		return stage{push: func() error {
			found = false
			if err := run(); err != nil || found || !op.Optional && !op.Unit {
				return err
			}
			setNull(m.row, binds)
			return next()
		}}
	}
}

func semiJoin(m *machine, body *blueprint, next step) stage {
	found := new(stop)
	run := body.build(m, func() error { return found }).asStep()
	return stage{push: func() error {
		if err := run(); !stopped(err, found) {
			return err
		}
		return next()
	}}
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
