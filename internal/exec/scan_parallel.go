package exec

import (
	"sync"
	"sync/atomic"
	"time"

	"graphd/internal/guard"
	"graphd/internal/planner"
)

// helpersAtWork counts the goroutines that are helping with any scan.
var helpersAtWork atomic.Int32

const (
	// helpAfter is how long a scan runs alone. A shorter one would not gain.
	helpAfter = 100 * time.Microsecond
	// helpAgainAfter is how long no statement must start before helpers come back.
	helpAgainAfter = 10 * time.Millisecond
)

// sharedScan hands the morsels of a scan to its own goroutine and to helpers.
// Helpers come only while no other statement starts, and leave when one does, so
// that short queries find a free core.
type sharedScan struct {
	*source
	compiler     *compiler
	rest         *blueprint
	intake       func(*machine, collector) kernel
	newCollector func(*machine) collector
	idle         sync.Pool // of *scanWorker, each with a machine of its own
}

type scanWorker struct {
	m         *machine
	collector collector
	rest      *pipeline
	scan      *scan
	spans     []span
	err       error
	panicked  any
}

func (s *sharedScan) newWorker(m *machine, own collector) *scanWorker {
	rest := s.rest.build(m, own.push)
	w := &scanWorker{m: m, collector: own, rest: rest, scan: s.build(m, rest.push)}
	if s.intake != nil && m.profile == nil {
		if last := s.intake(m, own); last != nil {
			w.scan.kernels = append(w.scan.kernels, last)
		}
	}
	return w
}

func (w *scanWorker) open() error {
	w.scan.open()
	return w.rest.open()
}

// scanRun is one run of a sharedScan.
type scanRun struct {
	next    atomic.Uint32
	end     uint32
	spans   []span // of the morsels, unless they are the usual ones
	helpers []*scanWorker
	helping atomic.Int32 // how many of them have not left
	done    sync.WaitGroup
}

// work takes morsels for as long as there are any and goOn agrees.
func (r *scanRun) work(w *scanWorker, goOn func(found int) bool) {
	for found := 0; w.err == nil && goOn(found); {
		if w.m.morsel = r.next.Add(1) - 1; w.m.morsel >= r.end {
			return
		}
		if len(r.spans) > 0 {
			found, w.err = w.scan.take(r.spans[w.m.morsel])
		} else {
			found, w.err = w.scan.take(w.scan.span(w.m.morsel))
		}
	}
	if w.err != nil {
		r.next.Store(r.end)
	}
}

func (s *sharedScan) run(own *scanWorker) error {
	m := own.m
	r := &scanRun{end: s.morsels(m.Graph)}
	defer func(morsel uint32) {
		r.next.Store(r.end) // a panic here must not leave helpers at work
		r.done.Wait()
		m.morsel = morsel
	}(m.morsel)
	// A scan inside another one, or inside a helper, stays on its goroutine.
	mayAsk := guard.Cores() > 1 && m.profile == nil && !m.sharing && s.compiler.plan.Allows(planner.ParallelScan)
	var since time.Time
	begun, wait, left := guard.StatementsBegun.Load(), helpAfter, s.count(m.Graph)
	if mayAsk {
		since, m.sharing = time.Now(), true
		defer func() { m.sharing = false }()
		if own.spans = own.scan.divide(own.spans); len(own.spans) > 0 {
			r.spans, r.end = own.spans, uint32(len(own.spans))
		}
	}
	own.err = own.open()
	r.work(own, func(found int) bool {
		if left -= found; mayAsk && found > 0 && left > 0 && r.helping.Load() == 0 && time.Since(since) > wait {
			if guard.StatementsBegun.Load() == begun {
				s.callHelpers(r, m, begun)
			}
			since, begun, wait = time.Now(), guard.StatementsBegun.Load(), helpAgainAfter
		}
		return left > 0
	})
	r.done.Wait()
	return s.gatherHelpers(r, own)
}

// callHelpers sets one to work on each free core. None may be at work for r.
func (s *sharedScan) callHelpers(r *scanRun, m *machine, begun uint64) {
	for i := 0; i < guard.Cores()-1 && r.next.Load() < r.end && takeCore(); i++ {
		if i == len(r.helpers) {
			r.helpers = append(r.helpers, s.newHelper(m))
		}
		w := r.helpers[i]
		r.helping.Add(1)
		r.done.Go(func() {
			defer helpersAtWork.Add(-1)
			defer r.helping.Add(-1)
			defer func() {
				if p := recover(); p != nil {
					w.panicked = p
					r.next.Store(r.end)
				}
			}()
			r.work(w, func(int) bool { return guard.StatementsBegun.Load() == begun })
		})
	}
}

func takeCore() bool {
	if int(helpersAtWork.Add(1)) < guard.Cores() {
		return true
	}
	helpersAtWork.Add(-1)
	return false
}

func (s *sharedScan) newHelper(m *machine) *scanWorker {
	w, _ := s.idle.Get().(*scanWorker)
	if w == nil {
		helper := s.compiler.newMachine()
		helper.sharing = true
		w = s.newWorker(helper, s.newCollector(helper))
	}
	w.m.begin(m.req)
	copy(w.m.row, m.row)
	w.m.File, w.m.Line = m.File, m.Line
	if w.err = w.collector.open(); w.err == nil {
		w.err = w.open()
	}
	return w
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
