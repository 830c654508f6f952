package exec

import (
	"math"

	"graphd/internal/cypher/ast"
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/types"
)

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
	switch {
	case e.Kind == ast.Count || sub.Sized:
		build = c.countSubquery(sub)
	case e.Kind == ast.Collect:
		build = c.collectSubquery(sub)
	default:
		build = c.firstRowSubquery(sub)
	}
	return func(f *expr.Frame) (types.Value, error) {
		m := f.Host.(*machine)
		if m.subqueries[number] == nil {
			eval := build(m)
			if sub.Memo != nil {
				eval = memoizeValue(m, sub.Memo, eval)
			}
			m.subqueries[number] = &subqueryRun{eval}
		}
		return m.subqueries[number].eval()
	}, c.err
}

func (c *compiler) countSubquery(sub *planner.Subquery) func(*machine) func() (types.Value, error) {
	newCounter := c.rowCounter(sub.Body, sub.Weights, c.enough(sub))
	return func(m *machine) func() (types.Value, error) {
		count := newCounter(m)
		return func() (types.Value, error) {
			n, err := count()
			if sub.Sized {
				return types.Range(0, 1, int(n)), err // any list of that size will do
			}
			return types.Int(n), err
		}
	}
}

func (c *compiler) collectSubquery(sub *planner.Subquery) func(*machine) func() (types.Value, error) {
	body, slot, enough := c.pipeline(sub.Body), sub.Result.ID, c.enough(sub)
	return func(m *machine) func() (types.Value, error) {
		var items []types.Value
		held, full, most := account{m: m}, new(stop), int64(0)
		p := body.build(m, func() error {
			if items = append(items, m.row[slot]); int64(len(items)) > most {
				return full
			}
			return held.chargeValues(m.row[slot])
		})
		return func() (types.Value, error) {
			most = enough(m)
			err := unless(p.run(), full)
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

// enough compiles a subquery's Enough. Only a number that is not negative bounds anything.
func (c *compiler) enough(sub *planner.Subquery) func(*machine) int64 {
	bound := c.expr(sub.Enough)
	return func(m *machine) int64 {
		if bound != nil {
			if v, err := bound(m.Frame); err == nil && v.Kind() == types.KindInt && v.Int() >= 0 {
				return v.Int()
			}
		}
		return math.MaxInt64
	}
}
