package exec

import (
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/planner"
	"graphd/internal/storage"
)

// vectorAggregator is a kernel that gives whole morsels to a grouper. Where the keys' blocks are not
// coded it passes the entities on, to reach the same grouper as rows.
type vectorAggregator struct {
	*memo
	g    *grouper
	args []*storage.Column // by aggregation; nil for a count of rows

	// The morsel, sorted by group: each of parts holds one group's entities, in order.
	parts  []part
	sorted []uint32
	sizes  []int32 // by group; all zero between morsels

	ints   []int64
	floats []float64
	reader storage.Reader
}

type part struct {
	group int32
	ids   []uint32
}

// vectorAggregate compiles a VectorizedAggregate, whose projections are given. It is nil if a column is missing.
func (c *compiler) vectorAggregate(op *planner.VectorizedAggregate, on subject, projections *blueprint) func(*machine, collector) kernel {
	keys, ok := c.columns(op.Keys, on.isRel)
	args := make([]*storage.Column, len(op.Args))
	for i, name := range op.Args {
		if name != "" {
			args[i] = c.column(name, on.isRel)
			ok = ok && args[i] != nil
		}
	}
	if !ok {
		return nil
	}
	return func(m *machine, own collector) kernel {
		f := &vectorAggregator{g: own.(*grouper), args: args}
		findGroup := projections.build(m, f.g.locate).push
		f.memo = newMemo(m, on, keys, func() (int, error) {
			err := findGroup()
			return f.g.current, err
		})
		m.onEnd(func() { f.sizes, f.reader = emptied(f.sizes), storage.Reader{} })
		return f
	}
}

func (f *vectorAggregator) keep(ids []uint32) ([]uint32, error) {
	if !f.load(ids) {
		return ids, nil
	}
	if err := f.divide(ids); err != nil {
		return nil, err
	}
	for i, column := range f.args {
		var block *storage.Block
		if column != nil {
			block = f.m.blockOf(column, ids)
		}
		for _, p := range f.parts {
			if err := f.add(&f.g.columns[i], p, column, block); err != nil {
				return nil, err
			}
		}
	}
	return nil, nil
}

// divide fills parts by a counting sort.
func (f *vectorAggregator) divide(ids []uint32) error {
	if len(f.known) == 1 { // one combination, so one group
		groups, err := f.answer(ids[:1])
		if err == nil {
			f.parts = append(f.parts[:0], part{groups[0], ids})
		}
		return err
	}
	groups, err := f.answer(ids)
	if err != nil {
		return err
	}
	f.sizes = append(f.sizes, make([]int32, max(f.g.size-len(f.sizes), 0))...)
	f.sorted = slices.Grow(f.sorted[:0], len(ids))[:len(ids)]
	f.parts = f.parts[:0]
	sizes, sorted := f.sizes, f.sorted
	for _, group := range groups {
		if sizes[group]++; sizes[group] == 1 {
			f.parts = append(f.parts, part{group: group})
		}
	}
	start := int32(0)
	for i := range f.parts {
		p := &f.parts[i]
		end := start + sizes[p.group]
		p.ids, sizes[p.group], start = sorted[start:end], start, end
	}
	for i, group := range groups {
		sorted[sizes[group]] = ids[i]
		sizes[group]++
	}
	for _, p := range f.parts {
		sizes[p.group] = 0
	}
	return nil
}

// add gives one group's entities to one aggregation.
func (f *vectorAggregator) add(col *column, p part, arg *storage.Column, block *storage.Block) error {
	if arg == nil {
		return addCount(&col.counts[p.group], int64(len(p.ids)))
	}
	if col.function != nil && block != nil && f.addNumbers(col.aggregators[p.group], p.ids, block) {
		return nil
	}
	for _, id := range p.ids {
		col.tuple[0] = arg.Get(f.m.Graph, id, &f.reader, f.m.Guard)
		if col.function != nil {
			if err := f.g.add(col, int(p.group)); err != nil {
				return err
			}
		} else if !col.tuple[0].IsNull() {
			col.counts[p.group]++
		}
	}
	return nil
}

// addNumbers reports whether the aggregator and the block allowed it.
func (f *vectorAggregator) addNumbers(to functions.Aggregator, ids []uint32, block *storage.Block) bool {
	adder, ok := to.(functions.NumberAdder)
	if !ok {
		return false
	}
	if f.ints, ok = block.Ints(ids, f.ints); ok {
		adder.AddInts(f.ints)
	} else if f.floats, ok = block.Floats(ids, f.floats, &f.ints); ok {
		adder.AddFloats(f.floats)
	}
	return ok
}

// wholeCount is a kernel that adds the entities to a tally that has no factors.
type wholeCount struct{ *tally }

func (wholeCount) open() {}

func (w wholeCount) keep(ids []uint32) ([]uint32, error) {
	return nil, addCount(&w.total, int64(len(ids)))
}
