package engine

import (
	"cmp"
	"sync/atomic"
	"time"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// watchEvery bounds how late a time-out is noticed.
const watchEvery = 20 * time.Millisecond

// watchdog is the one goroutine that enforces time-outs and the memory limit, and
// rolls back stopped transactions whose clients are silent. It sleeps while no
// transaction is open.
type watchdog struct {
	engine       *Engine
	awake        atomic.Bool
	alarm        chan struct{}
	quit, exited chan struct{}

	sessions []*Session
	watched  []*transaction
	silences map[*transaction]silence
}

// silence is how long a session's activity count has stood still.
type silence struct {
	activity uint64
	since    time.Time
}

func startWatchdog(e *Engine) *watchdog {
	w := &watchdog{
		engine: e, alarm: make(chan struct{}, 1), quit: make(chan struct{}), exited: make(chan struct{}),
		silences: map[*transaction]silence{},
	}
	go w.run()
	return w
}

// wake is called after a session has published a transaction.
func (w *watchdog) wake() {
	if !w.awake.Load() && w.awake.CompareAndSwap(false, true) {
		w.alarm <- struct{}{}
	}
}

func (w *watchdog) stop() {
	close(w.quit)
	<-w.exited
}

func (w *watchdog) run() {
	defer close(w.exited)
	for {
		select {
		case <-w.quit:
			return
		case <-w.alarm:
		}
		select {
		case <-w.quit:
			return
		case <-time.After(watchEvery):
		}
		// A transaction that the round misses finds awake false, and rings by itself.
		w.awake.Store(false)
		if w.round(time.Now()) {
			w.wake()
		}
	}
}

// round looks at every open transaction, and reports whether there was one.
func (w *watchdog) round(now time.Time) bool {
	w.sessions, w.watched = w.engine.openSessions(w.sessions[:0]), w.watched[:0]
	for _, s := range w.sessions {
		if tx := s.openTransaction(); tx != nil {
			w.watched = append(w.watched, tx)
		}
	}
	if budget := w.engine.budget; budget != nil {
		budget.Police(w.suspect)
	}
	for _, tx := range w.watched {
		if err := w.overdue(tx, now); err != nil {
			tx.guard.Cancel(err)
		}
		if tx.guard.Err() != nil {
			tx.reap()
		}
	}
	for tx := range w.silences {
		if tx.ended.Load() {
			delete(w.silences, tx)
		}
	}
	clear(w.sessions)
	clear(w.watched)
	return len(w.watched) > 0 || len(w.silences) > 0
}

// overdue returns the time-out that tx has passed, if any.
func (w *watchdog) overdue(tx *transaction, now time.Time) error {
	options, started := &w.engine.options, tx.preparing.Load()
	if r := tx.oldest.Load(); r != nil {
		started = &r.clocks.StatementStart
	}
	switch {
	case tx.timeout > 0 && now.Sub(tx.started) >= tx.timeout:
		return terminated(timedOutByClient, "The transaction has not completed within the timeout specified "+
			"at its start by the client. You may want to retry with a longer timeout.")
	case options.QueryTimeout > 0 && started != nil && now.Sub(*started) >= options.QueryTimeout:
		return terminated(types.TimedOut, "The query has not completed within %v; --query-timeout raises the limit.", options.QueryTimeout)
	case options.IdleTimeout > 0 && w.silentFor(tx, now) >= options.IdleTimeout:
		return terminated(types.TimedOut, "The client was silent for %v; --idle-transaction-timeout raises the limit.", options.IdleTimeout)
	}
	return nil
}

// silentFor returns how long tx has waited for its client.
func (w *watchdog) silentFor(tx *transaction, now time.Time) time.Duration {
	s := tx.session
	if !s.mu.TryLock() {
		delete(w.silences, tx)
		return 0
	}
	s.mu.Unlock()
	last, known := w.silences[tx]
	if activity := s.activity.Load(); !known || activity != last.activity {
		last = silence{activity, now}
		w.silences[tx] = last
	}
	return now.Sub(last.since)
}

// suspect picks the transaction to blame for a heap that is out of bounds: the
// one that charged most, if any charged much, or else the oldest running one.
func (w *watchdog) suspect() *guard.Guard {
	const much = 1 << 20
	var largest, oldest *transaction
	for _, tx := range w.watched {
		if tx.guard.Err() != nil {
			return nil // its memory is about to be freed
		}
		if used := tx.guard.Used(); used > much && (largest == nil || used > largest.guard.Used()) {
			largest = tx
		}
		if tx.oldest.Load() != nil && (oldest == nil || tx.started.Before(oldest.started)) {
			oldest = tx
		}
	}
	if tx := cmp.Or(largest, oldest); tx != nil {
		return &tx.guard
	}
	return nil
}
