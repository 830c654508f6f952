package exec

import (
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/types"
)

// aggregation is a compiled planner.Aggregation.
type aggregation struct {
	slot     int
	function *functions.Function // nil for a count of rows
	args     []expr.Expr
	weights  []int
	distinct bool
}

// column is one aggregation's state for all groups.
type column struct {
	*aggregation
	counts      []int64
	aggregators []functions.Aggregator
	seen        *tupleSet // with DISTINCT
	tuple       []types.Value
}

type grouper struct {
	account
	key     watch // of the last row
	current int   // its group
	groups  *tupleTable
	size    int
	firstIn []uint32 // the morsel where each group first appeared
	merged  bool     // from then on, no row comes
	columns []column
}

func (c *compiler) aggregate(op *planner.Aggregate) func(*machine) collector {
	aggregations := make([]aggregation, len(op.Aggregations))
	for i, a := range op.Aggregations {
		aggregations[i] = aggregation{slot: a.Sym.ID, weights: slotsOf(a.Weights)}
		if own := &aggregations[i]; a.Call != nil {
			own.function = c.env.Functions.Lookup(a.Call.Signature.Name)
			own.args, own.distinct = c.exprList(a.Call.Args), a.Call.Distinct
		} else if a.Counted != nil {
			own.args = []expr.Expr{c.expr(a.Counted)}
		}
	}
	slots := slotsOf(op.Keys)
	return func(m *machine) collector {
		g := &grouper{account: account{m: m}, key: newWatch(op.Keys), groups: newTupleTable(m, len(slots))}
		for i := range aggregations {
			col := column{aggregation: &aggregations[i]}
			col.tuple = make([]types.Value, len(col.args)+min(len(slots), 1))
			if col.distinct {
				col.seen = newTupleSet(m, len(col.tuple))
			}
			g.columns = append(g.columns, col)
		}
		m.onEnd(g.clear)
		return g
	}
}

func (g *grouper) clear() {
	g.groups.clear()
	clear(g.key.values)
	g.size, g.firstIn, g.merged = 0, emptied(g.firstIn), false
	for i := range g.columns {
		col := &g.columns[i]
		col.counts, col.aggregators = emptied(col.counts), emptied(col.aggregators)
		if clear(col.tuple); col.seen != nil {
			col.seen.clear()
		}
	}
	g.release()
}

func (g *grouper) open() error {
	if g.clear(); len(g.key.slots) == 0 {
		return g.newGroup(0)
	}
	return nil
}

func (g *grouper) newGroup(morsel uint32) error {
	const stateSize = 64
	g.size++
	g.firstIn = append(g.firstIn, morsel)
	for i := range g.columns {
		switch col := &g.columns[i]; {
		case col.function == nil:
			col.counts = append(col.counts, 0)
		case g.merged && !col.distinct:
			col.aggregators = append(col.aggregators, nil) // it takes over the other collector's
		default:
			col.aggregators = append(col.aggregators, col.function.NewAggregator())
		}
	}
	return g.charge(int64(len(g.columns)) * stateSize)
}

func (g *grouper) groupOf(key []types.Value, morsel uint32) (int, error) {
	if len(key) == 0 {
		return 0, nil
	}
	group, added, err := g.groups.insert(key)
	if added && err == nil {
		err = g.newGroup(morsel)
	}
	return group, err
}

// locate finds the group of the current row.
func (g *grouper) locate() (err error) {
	if g.key.changed(g.m.row) || g.size == 0 {
		g.current, err = g.groupOf(g.key.values, g.m.morsel)
	}
	return err
}

func (g *grouper) push() error {
	err := g.locate()
	group := g.current
	for i := 0; i < len(g.columns) && err == nil; i++ {
		col := &g.columns[i]
		if err = g.m.evalAll(col.args, col.tuple); err != nil {
			break
		}
		if col.function != nil {
			err = g.add(col, group)
		} else if len(col.args) == 0 || !col.tuple[0].IsNull() {
			var weight int64
			if weight, err = weightOf(g.m.row, col.weights); err == nil {
				err = addCount(&col.counts[group], weight)
			}
		}
	}
	return err
}

// add gives the arguments in a column's tuple to one group's aggregator.
func (g *grouper) add(col *column, group int) error {
	if col.distinct {
		if len(g.key.slots) > 0 {
			col.tuple[len(col.args)] = types.Int(int64(group))
		}
		if added, err := col.seen.add(col.tuple); !added || err != nil {
			return err
		}
	}
	return col.aggregators[group].Add(&g.m.Context, col.tuple[:len(col.args)])
}

func (g *grouper) merge(from collector) error {
	other := from.(*grouper)
	g.merged = true
	numbers := make([]int, other.size)
	for theirs := range numbers {
		key, morsel := other.groups.tuple(theirs), other.firstIn[theirs]
		ours, err := g.groupOf(key, morsel)
		if err != nil {
			return err
		}
		if numbers[theirs] = ours; morsel <= g.firstIn[ours] {
			g.firstIn[ours] = morsel
			copy(g.groups.tuple(ours), key) // of 1 and 1.0, the first stands for both
		}
	}
	for i := range g.columns {
		if err := g.mergeColumn(&g.columns[i], &other.columns[i], numbers); err != nil {
			return err
		}
	}
	return nil
}

func (g *grouper) mergeColumn(col, other *column, numbers []int) (err error) {
	if col.distinct {
		return other.seen.each(func(tuple []types.Value) error {
			copy(col.tuple, tuple)
			if len(g.key.slots) == 0 {
				return g.add(col, 0)
			}
			return g.add(col, numbers[tuple[len(col.args)].Int()])
		})
	}
	for theirs := 0; theirs < len(numbers) && err == nil; theirs++ {
		switch ours := numbers[theirs]; {
		case col.function == nil:
			err = addCount(&col.counts[ours], other.counts[theirs])
		case col.aggregators[ours] == nil:
			col.aggregators[ours] = other.aggregators[theirs]
		default:
			err = col.aggregators[ours].Merge(other.aggregators[theirs])
		}
	}
	return err
}

func (g *grouper) flush(next step) error {
	var order []int32
	if g.merged && g.size > 0 {
		order = g.inOrderOfMorsels()
	}
	for group := range g.size {
		if g.merged {
			group = int(order[group])
		}
		if err := g.load(group); err != nil {
			return err
		}
		if err := next(); err != nil {
			return err
		}
	}
	g.clear()
	return nil
}

// inOrderOfMorsels sorts the groups by where they first appeared, by counting.
func (g *grouper) inOrderOfMorsels() []int32 {
	next, order := make([]int32, slices.Max(g.firstIn)+2), make([]int32, g.size)
	for _, morsel := range g.firstIn {
		next[morsel+1]++
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	for group, morsel := range g.firstIn {
		order[next[morsel]] = int32(group)
		next[morsel]++
	}
	return order
}

func (g *grouper) load(group int) (err error) {
	scatter(g.m.row, g.groups.tuple(group), g.key.slots)
	for i := range g.columns {
		col := &g.columns[i]
		if col.function == nil {
			g.m.row[col.slot] = types.Int(col.counts[group])
		} else if g.m.row[col.slot], err = col.aggregators[group].Result(&g.m.Context); err != nil {
			return err
		}
	}
	return g.m.proceed(1)
}
