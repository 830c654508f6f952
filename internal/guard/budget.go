package guard

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"

	"graphd/internal/types"
)

// checkEvery is how many bytes a guard charges between two looks at the heap.
const checkEvery = 256 << 10

// Marks on the heap, in percent of the limit. Work is refused when the live heap
// would pass fullShare; the gap up to the limit itself is room for garbage, so
// that forced collections stay far apart.
const (
	fullShare    = 90
	garbageShare = 10
	reserveShare = 105 // fullShare for statements that only delete
	runtimeShare = 115 // the Go runtime's soft limit on all its memory
)

// Budget is the memory limit that all guards of a process share. It judges by
// the real heap, so it covers the graph and whatever a charge underestimates.
type Budget struct {
	limit        int64
	runtimeLimit int64       // the runtime's limit before NewBudget
	full         atomic.Bool // the live heap was over fullShare when last measured

	collecting  sync.Mutex
	collections atomic.Uint64 // forced collections begun
}

// NewBudget returns a budget of limit bytes and sets the Go runtime's memory
// limit to match, until Close.
func NewBudget(limit int64) *Budget {
	b := &Budget{limit: min(limit, 1<<55)}
	b.runtimeLimit = debug.SetMemoryLimit(b.share(runtimeShare))
	return b
}

// Close restores the runtime's memory limit.
func (b *Budget) Close() { debug.SetMemoryLimit(b.runtimeLimit) }

// Police catches growth that no charge announced, and is called a few times a
// second while work runs. If the heap has outgrown even the reserve, it cancels
// the guard that suspect returns, which may be nil.
func (b *Budget) Police(suspect func() *Guard) {
	live := LiveHeap()
	b.full.Store(live > b.share(fullShare))
	if live <= b.share(reserveShare) {
		return
	}
	if g := suspect(); g != nil && !g.deleting.Load() && !b.fitsAfterCollection(0, b.share(reserveShare)) {
		g.Cancel(b.exceeded())
	}
}

// Allow reports whether n more bytes fit, counting the reserve, for memory that
// belongs to no transaction.
func (b *Budget) Allow(n int64) error {
	if !b.fits(n, true) {
		return b.exceeded()
	}
	return nil
}

func (b *Budget) share(percent int64) int64 { return b.limit / 100 * percent }

// fits reports whether n more bytes may be allocated.
func (b *Budget) fits(n int64, deleting bool) bool {
	ceiling := b.share(fullShare)
	if deleting {
		ceiling = b.share(reserveShare)
	}
	if n > ceiling {
		return false
	}
	withGarbage := readMetric("/memory/classes/heap/objects:bytes")
	return withGarbage+n <= ceiling+b.share(garbageShare) || b.fitsAfterCollection(n, ceiling)
}

// fitsAfterCollection measures the live heap exactly. Callers that wait together
// share one collection, provided that it began after they asked.
func (b *Budget) fitsAfterCollection(n, ceiling int64) bool {
	asked := b.collections.Load()
	b.collecting.Lock()
	defer b.collecting.Unlock()
	if b.collections.CompareAndSwap(asked, asked+1) {
		runtime.GC()
	}
	live := LiveHeap()
	b.full.Store(live > b.share(fullShare))
	return live+n <= ceiling
}

func (b *Budget) exceeded() error {
	err := types.Errorf(types.OutOfMemory, "",
		"The transaction was rolled back because the server would pass its memory limit of %.1f MiB",
		float64(b.limit)/(1<<20))
	err.Hint = "Work in smaller batches, delete data, or raise --max-memory"
	return err
}

// LiveHeap returns the bytes that the last garbage collection found in use.
func LiveHeap() int64 { return readMetric("/gc/heap/live:bytes") }

func readMetric(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
