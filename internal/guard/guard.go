// Package guard bounds a transaction's work: it carries the signal that cancels
// it and the count of memory that it holds, and checks that memory against the
// server's Budget. It imports only types.
//
// All methods are safe for concurrent use.
package guard

import (
	"sync"
	"sync/atomic"

	"graphd/internal/types"
)

// Guard belongs to one transaction. The zero Guard is live and has no limit.
type Guard struct {
	cause atomic.Pointer[error]
	used  atomic.Int64

	budget   *Budget
	maxDepth int
	deleting atomic.Bool
	// Blocked is set while the transaction waits for a lock.
	Blocked atomic.Bool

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

// Bind subjects the guard to b, which may be nil. It must be called before the
// guard is shared.
func (g *Guard) Bind(b *Budget) { g.budget = b }

// LimitDepth lowers how deep Checked lets a value nest; 0 leaves it at
// types.MaxDepth. It must be called before the guard is shared.
func (g *Guard) LimitDepth(depth int) { g.maxDepth = depth }

// Checked is types.Checked under the server's own limits. Lists share their items,
// so a value that takes little memory may take long to compare or hash, and those
// walks cannot be stopped. It is refused if it would not fit unshared.
func (g *Guard) Checked(v types.Value) (types.Value, error) {
	if g.maxDepth > 0 && v.Depth() > g.maxDepth {
		return types.Null, types.ErrTooDeep(g.maxDepth)
	}
	if b := g.budget; b != nil && v.Footprint() > b.share(fullShare) {
		return types.Null, b.exceeded()
	}
	return types.Checked(v)
}

// SetDeleting says whether the running statement only removes data. Such work
// may use the budget's reserve, or a full server could never be emptied.
func (g *Guard) SetDeleting(deleting bool) {
	if g.deleting.Load() != deleting {
		g.deleting.Store(deleting)
	}
}

// Charge records that the transaction is about to hold n more bytes. It fails
// if the work must stop. A rough n will do: charges set the pace at which the
// real heap is measured.
func (g *Guard) Charge(n int64) error {
	used := g.used.Add(n)
	if g.budget != nil && used/checkEvery != (used-n)/checkEvery {
		g.check(n)
	}
	return g.Err()
}

// Allow reports whether one value of n bytes may be built. Unlike Charge it
// records nothing, so it suits a large string or list that may soon be dropped.
func (g *Guard) Allow(n int64) error {
	if g.budget != nil && (n >= checkEvery || n < 0) {
		g.check(n)
	}
	return g.Err()
}

// Spare reports whether a cache that holds so many bytes may grow: only while it and
// the live heap leave half of the budget free.
func (g *Guard) Spare(cached int64) bool {
	return g.budget == nil || 2*(LiveHeap()+cached) <= g.budget.share(fullShare)
}

// Admit fails if the server is too full to store more. A statement that adds to
// the graph calls it first, as many small writes never charge enough for a check.
func (g *Guard) Admit() error {
	if b := g.budget; b != nil && b.full.Load() {
		g.require(func() bool { return b.fitsAfterCollection(0, b.share(fullShare)) })
	}
	return g.Err()
}

// check cancels the guard unless n more bytes fit. A negative n has overflowed.
func (g *Guard) check(n int64) {
	switch b := g.budget; {
	case g.Err() != nil:
	case n < 0 || n > b.ceiling(g):
		g.Cancel(b.exceeded())
	default:
		g.require(func() bool { return b.fits(n, b.ceiling(g)) })
	}
}

// Release gives back n bytes that were charged.
func (g *Guard) Release(n int64) { g.used.Add(-n) }

// Used returns the bytes charged and not released.
func (g *Guard) Used() int64 { return g.used.Load() }
