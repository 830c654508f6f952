package exec

import (
	"slices"

	"graphd/internal/planner"
	"graphd/internal/types"
)

// collector takes in all of its rows before it passes any on, so that several can
// each take a part and then be merged.
type collector interface {
	open() error
	push() error
	// merge takes over the rows of another machine's collector, as if all rows had
	// come to this one in the order of their morsels.
	merge(other collector) error
	flush(next step) error
}

// collecting makes an operator of a collector. If its rows come in runs that agree on some
// slots, it is flushed after each run.
func collecting(newCollector func(*machine) collector, run []*planner.Symbol) operator {
	return func(m *machine, next step) stage {
		c := newCollector(m)
		s := stage{open: c.open, push: c.push, flush: func() error { return c.flush(next) }}
		if len(run) > 0 {
			r := &runs{m: m, collector: c, next: next, slots: slotsOf(run), last: make([]types.Value, len(run))}
			m.onEnd(r.clear)
			s.open, s.push = r.open, r.push
		}
		return s
	}
}

// runOf returns the symbols that keep their values during a run of an operator's rows.
func runOf(op planner.Op) (run []*planner.Symbol) {
	if aggregate, ok := op.(*planner.Aggregate); ok && aggregate.Run != nil {
		return []*planner.Symbol{aggregate.Run}
	}
	if sort, ok := op.(*planner.Sort); ok {
		for _, key := range sort.Keys[:sort.Presorted] {
			run = append(run, key.Sym)
		}
	}
	return run
}

// runs is a partial sort or an ordered aggregation.
type runs struct {
	collector
	m           *machine
	next        step
	slots       []int
	begun       bool
	last, saved []types.Value
}

func (r *runs) clear() {
	clear(r.last)
	clear(r.saved)
}

func (r *runs) open() error {
	r.begun = false
	return r.collector.open()
}

func (r *runs) push() error {
	m, same := r.m, true
	for i, slot := range r.slots {
		same = same && types.Equivalent(r.last[i], m.row[slot])
	}
	if r.begun && !same {
		// The operators before this one are in the middle of the row that flushing overwrites.
		r.saved = append(r.saved[:0], m.row...)
		err := m.from(m.source(), func() error { return r.flush(r.next) })
		if copy(m.row, r.saved); err != nil {
			return err
		}
	}
	r.begun = true
	gather(r.last, m.row, r.slots)
	return r.collector.push()
}

// statement compiles a pipeline that is run on one row at a time. If that scans into an
// aggregate or a sort, the two become one operator that may use several cores.
func (c *compiler) statement(ops planner.Pipeline) *blueprint {
	end := slices.IndexFunc(ops, func(op planner.Op) bool { return !planner.IsPure(op) })
	start := slices.IndexFunc(ops, func(op planner.Op) bool {
		_, isProject := op.(*planner.Project)
		return !isProject
	})
	if start < 0 || end <= start || !c.feedsFromScan(ops[start:end]) || runOf(ops[end]) != nil {
		return c.pipeline(ops)
	}
	var newCollector func(*machine) collector
	if op, ok := ops[end].(*planner.Sort); ok {
		newCollector = c.sort(op)
	} else if op, ok := ops[end].(*planner.Aggregate); ok && op.IgnoresOrder() {
		newCollector = c.aggregate(op)
	} else {
		return c.pipeline(ops)
	}
	b, feed := c.pipeline(ops[:start]), c.feeder(ops[start:end], ops[end:end+1], newCollector)
	b.add(ops[end], c.scopeSource(ops[end], func(m *machine, next step) stage {
		own := newCollector(m)
		return stage{open: own.open, push: feed(m, own), flush: func() error { return own.flush(next) }}
	}))
	rest := c.pipeline(ops[end+1:])
	return &blueprint{ops: append(b.ops, rest.ops...), operators: append(b.operators, rest.operators...)}
}

func (c *compiler) feedsFromScan(ops planner.Pipeline) bool {
	if len(ops) == 0 || c.plan.Writes {
		return false
	}
	_, isScan := ops[0].(planner.Scan)
	return isScan && !slices.ContainsFunc(ops, func(op planner.Op) bool { return !planner.IsPure(op) })
}

// feeder compiles a pipeline that ends in a collector. The step that it makes runs
// the pipeline once. end is the operators that the collector stands for.
func (c *compiler) feeder(ops, end planner.Pipeline, newCollector func(*machine) collector) func(*machine, collector) step {
	if !c.feedsFromScan(ops) {
		body := c.pipeline(ops)
		return func(m *machine, own collector) step { return body.build(m, own.push).asStep() }
	}
	s := &sharedScan{compiler: c, source: c.source(ops), newCollector: newCollector}
	rest := ops[1+len(s.filters.ops):]
	s.rest, s.whole = c.pipeline(rest), planner.IsLight(ops[1:]) && planner.IsLight(end)
	s.intake = c.intake(s.source, s.rest)
	return func(m *machine, own collector) step {
		w := s.newWorker(m, own)
		return func() error { return s.run(w) }
	}
}

// intake compiles the kernel by which a collector takes or refuses a scan's entities before
// they go through rest. Both it and the kernel that it makes may be nil.
func (c *compiler) intake(s *source, rest *blueprint) func(*machine, collector) kernel {
	switch _, vectorized := s.op.Vectorized(); {
	case vectorized.Aggregate != nil:
		return c.vectorAggregate(vectorized.Aggregate, s.subject, rest)
	case vectorized.Ranked != "":
		if column := c.column(vectorized.Ranked, s.isRel); column != nil {
			return func(_ *machine, own collector) kernel { return topKPruner{own.(*sorter), column} }
		}
	case len(rest.ops) == 0:
		return func(_ *machine, own collector) kernel {
			if t, ok := own.(*tally); ok && len(t.factors) == 0 {
				return wholeCount{t}
			}
			return nil
		}
	}
	return nil
}
