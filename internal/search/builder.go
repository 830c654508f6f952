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
		if ix := b.vectors(def); ix != nil && ctx.Err() == nil {
			ix.Build(func() bool { // a build keeps its vectors alive, so it ends once most are deleted
				now := b.vectors(def)
				return ctx.Err() == nil && now != nil && now.Len() >= ix.Len()/2
			})
		}
	}
}

// vectors returns the newest content of a vector index, or nil if there is none yet or any more.
func (b *Builder) vectors(def *storage.Index) *vector.Index {
	g := b.head()
	if def.Kind != storage.Vector || !slices.Contains(g.Schema().Indexes, def) || g.Building(def) {
		return nil
	}
	content, _ := g.SearchIndex(def, &guard.Guard{}) // only a guard can make it fail
	ix, _ := content.(*vector.Index)
	return ix
}

// Shed is for a server that is short of memory. It waits, briefly, until no graph holds on
// to vectors of which most were deleted.
func (b *Builder) Shed() {
	for _, def := range b.head().Schema().Indexes {
		if ix := b.vectors(def); ix != nil && ix.HoldsDeleted() {
			_ = b.Await(&guard.Guard{}, time.Second)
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
