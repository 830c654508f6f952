package search

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"graphd/internal/guard"
	"graphd/internal/search/vector"
	"graphd/internal/storage"
)

// buildEvery is how often a Builder looks for commits. Polling keeps it off the commit path.
const buildEvery = 200 * time.Millisecond

// Builder fills one database's search indexes after a start, and keeps the graphs of its
// vector indexes up with its commits. Its methods are safe for concurrent use.
type Builder struct {
	db         *storage.DB
	cancel     context.CancelFunc
	stopped    chan struct{}
	filled     chan struct{}
	markFilled func()
	// requests takes a channel to close after a pass that begins later.
	requests chan chan struct{}
}

// StartBuilder starts the background work, which runs until Stop.
func StartBuilder(db *storage.DB) *Builder {
	ctx, cancel := context.WithCancel(context.Background())
	b := &Builder{db: db, cancel: cancel, stopped: make(chan struct{}), requests: make(chan chan struct{})}
	b.filled = make(chan struct{})
	b.markFilled = sync.OnceFunc(func() { close(b.filled) })
	go b.run(ctx)
	return b
}

// Stop ends the work and waits until it has ended.
func (b *Builder) Stop() {
	b.cancel()
	<-b.stopped
}

// Await returns once all that was committed before the call is in the graphs, or the time
// is up. It fails only if g is cancelled.
func (b *Builder) Await(g *guard.Guard, limit time.Duration) error {
	timer := time.NewTimer(limit)
	defer timer.Stop()
	requests, done := b.requests, make(chan struct{})
	for {
		select {
		case requests <- done:
			requests = nil
			continue
		case <-done:
		case <-timer.C:
		case <-b.stopped:
		case <-g.Done():
		}
		return g.Err()
	}
}

func (b *Builder) run(ctx context.Context) {
	defer close(b.stopped)
	ticker := time.NewTicker(buildEvery)
	defer ticker.Stop()
	for b.pass(ctx); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			b.pass(ctx)
		case done := <-b.requests:
			b.pass(ctx)
			close(done)
		}
	}
}

func (b *Builder) pass(ctx context.Context) {
	for ctx.Err() == nil && b.db.Backfill() {
		runtime.Gosched() // queries go first
	}
	b.markFilled()
	for _, def := range b.head().Schema().Indexes {
		if def.Kind != storage.Vector || ctx.Err() != nil {
			continue
		}
		content, _ := b.head().SearchIndex(def, &guard.Guard{}) // only a guard can make it fail
		if ix, ok := content.(*vector.Index); ok {
			ix.Build(func() bool { return ctx.Err() == nil && slices.Contains(b.head().Schema().Indexes, def) })
		}
	}
}

// Filled returns a channel that is closed once the indexes that a start left empty have
// their content, or the work has been stopped.
func (b *Builder) Filled() <-chan struct{} { return b.filled }

// head holds no pin, so that a long build does not keep ids from being reused.
func (b *Builder) head() *storage.Graph {
	pin := b.db.Pin()
	defer pin.Release()
	return pin.Graph()
}
