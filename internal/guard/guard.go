// Package guard bounds a transaction's work: it carries the signal that cancels
// it and the count of memory that it holds. It imports only types.
//
// All methods are safe for concurrent use.
package guard

import (
	"sync"
	"sync/atomic"
)

// Guard belongs to one transaction. The zero Guard is live and has no limit.
type Guard struct {
	cause atomic.Pointer[error]
	used  atomic.Int64

	mu   sync.Mutex
	done chan struct{} // made on first use, as most transactions never wait
}

// Err returns the cause of cancellation, or nil. It costs one load, so inner
// loops may call it.
func (g *Guard) Err() error {
	if cause := g.cause.Load(); cause != nil {
		return *cause
	}
	return nil
}

// Cancel stops the work with the given cause. Only the first call counts.
func (g *Guard) Cancel(cause error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.cause.CompareAndSwap(nil, &cause) && g.done != nil {
		close(g.done)
	}
}

// Done returns a channel that is closed on cancellation.
func (g *Guard) Done() <-chan struct{} {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.done == nil {
		g.done = make(chan struct{})
		if g.Err() != nil {
			close(g.done)
		}
	}
	return g.done
}

// Charge records that the transaction is about to hold n more bytes. It fails
// if the work must stop.
func (g *Guard) Charge(n int64) error {
	g.used.Add(n)
	return g.Err()
}

// Release gives back n bytes that were charged.
func (g *Guard) Release(n int64) { g.used.Add(-n) }

// Used returns the bytes charged and not released.
func (g *Guard) Used() int64 { return g.used.Load() }
