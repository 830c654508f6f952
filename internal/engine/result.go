package engine

import (
	"errors"
	"slices"
	"time"

	"go.uber.org/zap"

	"graphd/internal/builtin/functions"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Sink receives one row. The row and g are valid only during the call.
type Sink func(g Entities, row []types.Value) error

// Result is the stream of one statement's rows. They come either from a program
// that runs as they are pulled, or from a buffer that a writer has filled.
type Result struct {
	// These never change once the transaction lists the result.
	tx     *transaction
	id     uint64
	stmt   *statement
	db     *database
	params *types.Map
	clocks functions.Clocks

	running bool // it is past compiling, so an error is a run-time error
	done    bool
	summary Summary
	sinkErr error

	*run // nil unless the result is open
}

// Columns returns the names of the columns.
func (r *Result) Columns() []string { return r.stmt.columns }

// Database returns the name of the database that the statement runs on.
func (r *Result) Database() string { return r.db.name }

// Repeatable reports whether the statement could be given up and run again without anybody noticing.
func (r *Result) Repeatable() bool { return !r.stmt.writes && !r.stmt.reachesOut }

// Summary is valid once Pull or Discard has reported the end.
func (r *Result) Summary() *Summary { return &r.summary }

// Discard skips up to n rows, or all if n is negative. Skipping all rows of a
// statement that only reads stops it.
func (r *Result) Discard(n int64) (more bool, err error) { return r.Pull(n, nil) }

// Pull passes up to n rows to sink, or all if n is negative. The end of an
// auto-commit statement's rows commits it.
func (r *Result) Pull(n int64, sink Sink) (more bool, err error) {
	tx := r.tx
	tx.session.lock()
	defer tx.session.mu.Unlock()
	if r.done {
		return false, nil
	}
	if more, err = r.advance(n, sink); err == nil {
		return more, nil
	}
	if r.sinkErr != nil {
		tx.rollBack(errRolledBack)
		return false, r.sinkErr
	}
	return false, tx.fail(err)
}

func (r *Result) advance(n int64, sink Sink) (more bool, err error) {
	defer r.tx.session.engine.recoverInto(&err)
	if err := r.tx.check(); err != nil {
		return false, err
	}
	r.sink, r.demand = sink, n
	if r.program != nil {
		more, err = r.stream()
	} else {
		more, err = r.drain()
	}
	if more || err != nil {
		return more, err
	}
	if !r.tx.explicit {
		if r.summary.Bookmark, err = r.tx.commit(); err != nil {
			return false, err
		}
	}
	r.done = true
	r.close(nil)
	return false, nil
}

// stream runs the program until the demand is met. Only a program that may have
// to pause is moved to a coroutine.
func (r *Result) stream() (more bool, err error) {
	switch {
	case r.demand < 0 && r.sink == nil && r.stmt.skippable():
		return false, nil
	case r.demand < 0 && !r.paused:
		r.runProgram()
	default:
		r.hooks.resume()
	}
	return r.paused, r.err
}

// runProgram runs the program to its end, on whichever goroutine calls it.
func (r *Result) runProgram() {
	defer r.tx.session.engine.recoverInto(&r.err)
	r.err = r.program.Run(&r.request, r.hooks.emit)
	r.afterRun()
}

var errAbandoned = errors.New("the result was closed")

// emit takes a row from the program. It pauses on the first row that was not
// asked for, so the client is never told of more rows when there are none.
func (r *Result) emit(g *storage.Graph, row []types.Value) error {
	if r.demand == 0 && !r.pause() {
		return errAbandoned
	}
	r.demand--
	if r.sink == nil {
		return r.noteRow(nil)
	}
	return r.noteRow(r.sink(Entities{g, r.db.id}, row))
}

func (r *Result) noteRow(sinkErr error) error {
	r.summary.HadRows, r.sinkErr = true, sinkErr
	return sinkErr
}

// drain hands out buffered rows.
func (r *Result) drain() (more bool, err error) {
	width := len(r.stmt.columns)
	if len(r.buffer) == 0 {
		return false, nil
	}
	n := len(r.buffer)
	if r.demand >= 0 && r.demand < int64(n/width) {
		n = int(r.demand) * width
	}
	rows := r.buffer[:n]
	r.buffer = r.buffer[n:]
	more = len(r.buffer) > 0 // the result may be closed while the session is unlocked
	if r.sink != nil {
		err = r.sendUnlocked(r.request.Graph, rows, r.sink)
	}
	if r.noteRow(err) == nil {
		err = r.tx.check()
	}
	return more && err == nil, err
}

// sendUnlocked leaves the session unlocked while sink runs, so that a client that
// stops reading cannot keep a writer's locks beyond its time-out. The rows and g
// never change, so a rollback does not disturb them.
func (r *Result) sendUnlocked(g *storage.Graph, rows []types.Value, sink Sink) error {
	s := r.tx.session
	s.mu.Unlock()
	defer s.mu.Lock()
	for row := range slices.Chunk(rows, len(r.stmt.columns)) {
		if r.tx.guard.Err() != nil {
			break
		}
		if err := sink(Entities{g, r.db.id}, row); err != nil {
			return err
		}
		s.activity.Add(1)
	}
	return nil
}

// list adds the result to its transaction's open ones.
func (r *Result) list() {
	tx := r.tx
	tx.session.takeRun(r)
	if tx.open = append(tx.open, r); len(tx.open) == 1 {
		tx.oldest.Store(r)
	}
}

// release takes the result off the list and frees what it holds.
func (r *Result) release() {
	tx := r.tx
	at := len(tx.open) - 1 // a rollback closes them from the end
	if tx.open[at] != r {
		at = slices.Index(tx.open, r)
	}
	tx.open = slices.Delete(tx.open, at, at+1)
	if len(tx.open) > 0 {
		tx.oldest.Store(tx.open[0])
	} else if tx.explicit {
		tx.oldest.Store(nil)
	}
	tx.session.returnRun(r)
}

// close ends the statement, with the error that ended it if any.
func (r *Result) close(cause error) {
	r.release()
	e, took := r.tx.session.engine, time.Since(r.clocks.StatementStart)
	e.tally.observe(took)
	if slow := e.options.SlowQuery; slow > 0 && took >= slow {
		const longestLogged = 4096
		text := r.stmt.shown()
		e.tally.slowQueries.Add(1)
		e.log.Warn("Slow query", zap.Duration("took", took), zap.String("query", text[:min(len(text), longestLogged)]),
			zap.String("database", r.db.name), zap.String("user", r.tx.user.Profile().Name),
			zap.String("client", r.tx.session.client.ClientAddress), zap.Bool("failed", cause != nil))
	}
}
