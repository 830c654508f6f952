package engine

import (
	"iter"
	"sync"

	"graphd/internal/exec"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// run is the working state of an open result. A session keeps one spare, so a
// short statement allocates none, and finds a coroutine whose stack has grown.
type run struct {
	hooks *hooks

	request exec.Request
	argRoom [4]types.Value
	pin     storage.Pin // the statement's own snapshot, if it has one

	program *exec.Program // nil unless the rows are streamed
	paused  bool          // the program waits on the coroutine
	sink    Sink          // nil discards
	demand  int64         // rows still wanted; negative for all
	err     error         // the program's

	// tallyMu guards batches, and the summary's counters and notifications, against concurrent batches.
	tallyMu sync.Mutex
	batches int // committed by IN TRANSACTIONS

	buffer  []types.Value // the rows not yet pulled, end to end
	charged int64
}

// hooks is the part of a run that outlives each result: closures over whichever
// result it serves.
type hooks struct {
	result *Result
	emit   exec.Emit
	notify func(types.Notification)

	// The coroutine, made on first use, runs programs that may have to wait for the
	// client's next PULL. It takes turns with its caller, so the two never run at once.
	next  func() (struct{}, bool)
	yield func(struct{}) bool
	stop  func()
}

// takeRun gives r a clean run.
func (s *Session) takeRun(r *Result) {
	if r.run, s.spare = s.spare, nil; r.run == nil {
		h := &hooks{}
		h.emit = func(g *storage.Graph, row []types.Value) error { return h.result.emit(g, row) }
		h.notify = func(n types.Notification) {
			h.result.tallyMu.Lock()
			defer h.result.tallyMu.Unlock()
			h.result.notify(n)
		}
		r.run = &run{hooks: h}
	}
	r.hooks.result = r
}

// returnRun takes r's run away, and frees what it holds.
func (s *Session) returnRun(r *Result) {
	if r.paused || s.spare != nil {
		r.hooks.stopCoroutine()
	}
	r.pin.Release()
	if r.charged != 0 {
		r.tx.guard.Release(r.charged)
	}
	r.hooks.result = nil
	*r.run = run{hooks: r.hooks}
	if s.spare == nil {
		s.spare = r.run
	}
	r.run = nil
}

// stopCoroutine makes a paused program fail, and ends the coroutine.
func (h *hooks) stopCoroutine() {
	if h.stop != nil {
		h.stop()
		h.next, h.yield, h.stop = nil, nil, nil
	}
}

// resume starts or continues the program on the coroutine, until it pauses or ends.
func (h *hooks) resume() {
	if h.next == nil {
		h.next, h.stop = iter.Pull(func(yield func(struct{}) bool) {
			h.yield = yield
			for h.result.runProgram(); yield(struct{}{}); {
				h.result.runProgram()
			}
		})
	}
	h.next()
}

// pause, on the coroutine, hands control back. It reports false once stopped.
func (r *run) pause() bool {
	r.paused = true
	resumed := r.hooks.yield(struct{}{})
	r.paused = false
	return resumed
}
