package exec

import (
	"math"
	"math/bits"

	"graphd/internal/planner"
	"graphd/internal/types"
)

// counter counts something for the current row.
type counter func() (int64, error)

// sumOfTerms compiles what a Count counts.
func (c *compiler) sumOfTerms(op *planner.Count) func(*machine) counter {
	terms := make([]func(*machine) counter, len(op.Terms))
	for i := range op.Terms {
		terms[i] = c.term(&op.Terms[i])
	}
	return func(m *machine) counter {
		count := terms[0](m)
		for i, term := range terms[1:] {
			count = combined(count, term(m), op.Terms[i+1].Subtract)
		}
		return count
	}
}

func (c *compiler) count(op *planner.Count) operator {
	newCounter := c.sumOfTerms(op)
	return func(m *machine, next step) stage {
		count, into := newCounter(m), &m.row[op.Sym.ID]
		return stage{push: func() error {
			n, err := count()
			if err != nil || n == 0 && op.Padded == nil {
				return err
			}
			if *into = types.Int(n); op.Padded != nil {
				m.row[op.Padded.ID] = types.Int(max(n, 1))
			}
			return next()
		}}
	}
}

func combined(first, second counter, subtract bool) counter {
	return func() (int64, error) {
		a, err := first()
		if err != nil || a == 0 && subtract {
			return 0, err
		}
		b, err := second()
		if subtract {
			b = -b
		}
		return a + b, err
	}
}

func (c *compiler) term(t *planner.Term) func(*machine) counter {
	newCounter := c.rowCounter(t.Body, t.Weights, nil)
	if t.Key == nil {
		return newCounter
	}
	return func(m *machine) counter {
		r := &countCache{account: account{m: m}, key: &m.row[t.Key.ID], scope: newMemoKey(m, t.Scope), count: newCounter(m)}
		m.onEnd(r.drop)
		return r.get
	}
}

// weightOf multiplies the counts in some slots.
func weightOf(row []types.Value, slots []int) (weight int64, err error) {
	weight = 1
	for i := 0; i < len(slots) && err == nil; i++ {
		weight, err = product(weight, row[slots[i]].Int())
	}
	return weight, err
}

func product(a, b int64) (int64, error) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	if high != 0 || low > math.MaxInt64 {
		return 0, types.ErrOverflow()
	}
	return int64(low), nil
}

func addCount(total *int64, n int64) error {
	if *total += n; *total < 0 {
		return types.ErrOverflow()
	}
	return nil
}

// tally is a collector that counts each row as the product of some counts.
type tally struct {
	factors []factor
	total   int64
	// full, if set, stops the rows once total is above most.
	full error
	most int64
}

// factor is a Count whose result goes straight into a tally.
type factor struct {
	count counter
	least int64  // 1 for an OPTIONAL MATCH
	rows  *int64 // for PROFILE
}

func (t *tally) open() error {
	t.total = 0
	return nil
}

func (t *tally) push() error {
	weight := int64(1)
	for i := range t.factors {
		f := &t.factors[i]
		n, err := f.count()
		if n = max(n, f.least); n == 0 || err != nil {
			return err
		}
		if weight, err = product(weight, n); err != nil {
			return err
		}
		*f.rows++
	}
	if err := addCount(&t.total, weight); err != nil || t.total <= t.most {
		return err
	}
	return t.full
}

func (t *tally) merge(other collector) error { return addCount(&t.total, other.(*tally).total) }
func (t *tally) flush(step) error            { return nil }

// tally compiles the Counts at the end of a pipeline.
func (c *compiler) tally(counts planner.Pipeline) func(*machine) collector {
	counters := make([]func(*machine) counter, len(counts))
	for i, op := range counts {
		counters[i] = c.sumOfTerms(op.(*planner.Count))
	}
	return func(m *machine) collector {
		t := &tally{factors: make([]factor, len(counts))}
		for i, op := range counts {
			t.factors[i] = factor{count: counters[i](m), rows: m.rowsOf(op)}
			if op.(*planner.Count).Padded != nil {
				t.factors[i].least = 1
			}
		}
		return t
	}
}

// rowCounter counts the rows of a pipeline, from degrees and the graph's counts
// where it can. Its last operators are the Counts that bind weights. Beyond enough,
// unless that is nil, it may stop counting.
func (c *compiler) rowCounter(body planner.Pipeline, weights []*planner.Symbol, enough func(*machine) int64) func(*machine) counter {
	listedOps := len(body) - len(weights)
	newTally := c.tally(body[listedOps:])
	feed := c.feeder(body[:listedOps], body[listedOps:], newTally)
	shortcut := c.countShortcut(body, weights)
	return func(m *machine) counter {
		t := newTally(m).(*tally)
		run, full := feed(m, t), new(stop)
		listed := func() (int64, error) {
			if t.total = 0; enough != nil {
				t.most, t.full = enough(m), full
			}
			err := unless(run(), full)
			return t.total, err
		}
		if shortcut == nil {
			return listed
		}
		return shortcut(m, listed)
	}
}
