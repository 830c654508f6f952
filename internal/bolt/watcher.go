package bolt

import (
	"errors"
	"os"
	"sync"
	"time"
)

const (
	// watchAfter is the period of the timer that notices a slow request. It is
	// watched once it has been seen twice.
	watchAfter = 2 * time.Millisecond
	// maxReadAhead bounds the input that is buffered behind a slow request.
	maxReadAhead = 1 << 20
)

// watcher reads ahead while a slow request runs, so that a RESET or a vanished
// client can interrupt it. A quick request costs it two uncontended locks: its
// timer is not touched per request, and lapses when the connection is idle.
type watcher struct {
	conn *conn

	mu          sync.Mutex
	timer       *time.Timer
	armed, busy bool
	round, seen uint64        // the present request, and the one at the last tick
	reading     chan struct{} // set while reading ahead; closed at its end
}

// begin announces a request. Until end, the connection's goroutine must keep
// away from the reader.
func (w *watcher) begin() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.busy = true
	w.round++
	if w.armed {
		return
	}
	w.armed, w.seen = true, w.round
	if w.timer == nil {
		w.timer = time.AfterFunc(watchAfter, w.tick)
	} else {
		w.timer.Reset(watchAfter)
	}
}

// end takes the reader back.
func (w *watcher) end() {
	w.mu.Lock()
	reading := w.reading
	w.busy, w.reading = false, nil
	w.mu.Unlock()
	if reading != nil {
		// A socket that refuses a deadline is closed, which ends the read as well.
		_ = w.conn.in.socket.SetReadDeadline(time.Unix(1, 0))
		<-reading
		_ = w.conn.in.socket.SetReadDeadline(time.Time{})
	}
}

func (w *watcher) tick() {
	if reading := w.claim(); reading != nil {
		defer close(reading)
		w.conn.out.flushOffered()
		if w.clientGaveUp() {
			w.conn.interrupt()
		}
	}
}

// claim takes the reader if one request has lasted since the last tick.
func (w *watcher) claim() chan struct{} {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.busy && w.seen != w.round {
		w.seen = w.round
		w.timer.Reset(watchAfter)
		return nil
	}
	if w.armed = false; w.busy {
		w.reading = make(chan struct{})
	}
	return w.reading
}

// clientGaveUp reads until a RESET or the end of the input, or until end.
func (w *watcher) clientGaveUp() bool {
	for offset, found := 0, false; ; {
		if found, offset = w.conn.in.findReset(offset); found {
			return true
		}
		if room, err := w.conn.in.readAhead(maxReadAhead); err != nil || !room {
			return err != nil && !errors.Is(err, os.ErrDeadlineExceeded)
		}
	}
}
