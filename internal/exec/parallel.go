package exec

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"graphd/internal/guard"
	"graphd/internal/planner"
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

func collecting(newCollector func(*machine) collector) operator {
	return func(m *machine, next step) stage {
		c := newCollector(m)
		return stage{open: c.open, push: c.push, flush: func() error { return c.flush(next) }}
	}
}

// statement compiles a statement's own pipeline. If that scans into an aggregate or
// a sort, the two become one operator that may use several cores.
func (c *compiler) statement(ops planner.Pipeline) *blueprint {
	if b := c.scanIntoBatches(ops); b != nil {
		return b
	}
	end := slices.IndexFunc(ops, func(op planner.Op) bool { return !planner.IsPure(op) })
	if end < 0 || !c.mayShareScan(ops[:end]) {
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
	feed := c.feeder(ops[:end], newCollector)
	b := c.pipeline(ops[end+1:])
	b.ops = ops[end:]
	b.operators = slices.Insert(b.operators, 0, func(m *machine, next step) stage {
		own := newCollector(m)
		return stage{open: own.open, push: feed(m, own), flush: func() error { return own.flush(next) }}
	})
	return b
}

func (c *compiler) mayShareScan(ops planner.Pipeline) bool {
	if len(ops) == 0 || c.plan.Writes || !c.plan.Allows(planner.ParallelScan) {
		return false
	}
	_, isScan := ops[0].(*planner.NodeScan)
	return isScan && !slices.ContainsFunc(ops, func(op planner.Op) bool { return !planner.IsPure(op) })
}

// feeder compiles a pipeline that ends in a collector. The step that it makes runs
// the pipeline once.
func (c *compiler) feeder(ops planner.Pipeline, newCollector func(*machine) collector) func(*machine, collector) step {
	if !c.mayShareScan(ops) {
		body := c.pipeline(ops)
		return func(m *machine, own collector) step { return body.build(m, own.push).asStep() }
	}
	s := &sharedScan{compiler: c, op: ops[0], scanner: c.scanner(ops[0].(*planner.NodeScan)), rest: c.pipeline(ops[1:]), newCollector: newCollector}
	return func(m *machine, own collector) step {
		w := s.newWorker(m, own)
		return func() error { return s.run(w) }
	}
}

// statementsBegun lets a long scan notice that it is not alone.
var statementsBegun atomic.Uint64

// helpersAtWork counts the goroutines that are helping with any scan.
var helpersAtWork atomic.Int32

// helpAfter is how long a scan runs alone. A shorter one would not gain.
const helpAfter = 150 * time.Microsecond

// sharedScan hands the morsels of a scan to its own goroutine and to helpers.
// Helpers come only while no other statement starts, and leave when one does, so
// that short queries find a free core.
type sharedScan struct {
	compiler     *compiler
	op           planner.Op
	scanner      scanner
	rest         *blueprint
	newCollector func(*machine) collector
	idle         sync.Pool // of *scanWorker, each with a machine of its own
}

type scanWorker struct {
	m         *machine
	collector collector
	rest      *pipeline
	scan      func(morsel uint32) (int, error)
	err       error
	panicked  any
}

func (s *sharedScan) newWorker(m *machine, own collector) *scanWorker {
	rest := s.rest.build(m, own.push)
	return &scanWorker{m: m, collector: own, rest: rest, scan: s.scanner.bind(m, m.counted(s.op, rest.push))}
}

// scanRun is one run of a sharedScan.
type scanRun struct {
	next    atomic.Uint32
	end     uint32
	alone   uint64 // statementsBegun, at the start
	helpers []*scanWorker
	done    sync.WaitGroup
}

// work takes morsels for as long as there are any and goOn agrees.
func (r *scanRun) work(w *scanWorker, goOn func(found int) bool) {
	w.err = w.rest.open()
	for found := 0; w.err == nil && goOn(found); {
		if w.m.morsel = r.next.Add(1) - 1; w.m.morsel >= r.end {
			return
		}
		found, w.err = w.scan(w.m.morsel)
	}
	if w.err != nil {
		r.next.Store(r.end)
	}
}

func (s *sharedScan) run(own *scanWorker) error {
	m := own.m
	r := &scanRun{end: morsels(m.Graph), alone: statementsBegun.Load()}
	defer func(morsel uint32) {
		r.next.Store(r.end) // a panic here must not leave helpers at work
		r.done.Wait()
		m.morsel = morsel
	}(m.morsel)
	// A scan inside another one, or inside a helper, stays on its goroutine.
	mayAsk := r.end > 1 && m.profile == nil && !m.sharing
	var start time.Time
	if mayAsk {
		start, m.sharing = time.Now(), true
		defer func() { m.sharing = false }()
	}
	r.work(own, func(found int) bool {
		if mayAsk && found > 0 && r.next.Load() < r.end && time.Since(start) > helpAfter {
			mayAsk = false
			s.startHelpers(r, m)
		}
		return true
	})
	r.done.Wait()
	return s.gatherHelpers(r, own)
}

func (s *sharedScan) startHelpers(r *scanRun, m *machine) {
	for statementsBegun.Load() == r.alone && len(r.helpers) < int(r.end) {
		if int(helpersAtWork.Add(1)) >= guard.Cores() {
			helpersAtWork.Add(-1)
			return
		}
		w, _ := s.idle.Get().(*scanWorker)
		if w == nil {
			helper := s.compiler.newMachine()
			helper.sharing = true
			w = s.newWorker(helper, s.newCollector(helper))
		}
		w.m.begin(m.req)
		copy(w.m.row, m.row)
		r.helpers = append(r.helpers, w)
		r.done.Go(func() {
			defer helpersAtWork.Add(-1)
			defer func() { w.panicked = recover() }()
			if w.err = w.collector.open(); w.err == nil {
				r.work(w, func(int) bool { return statementsBegun.Load() == r.alone })
			}
		})
		if guard.Cores() <= len(r.helpers)+1 {
			return
		}
	}
}

func (s *sharedScan) gatherHelpers(r *scanRun, own *scanWorker) error {
	err := own.err
	for _, w := range r.helpers {
		if w.panicked != nil {
			panic(w.panicked) // on the statement's goroutine, where it fails only the statement
		}
		if err == nil {
			err = w.err
		}
		if err == nil {
			err = own.collector.merge(w.collector)
		}
		w.m.end()
		s.idle.Put(w)
	}
	return err
}
