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

// programSize is set aside from the limit for the binary and the runtime.
const programSize = 20 << 20

// Marks on the heap, in percent of what the limit leaves for it.
const (
	fullShare    = 80  // work is refused when the live heap would pass this
	reserveShare = 22  // further room for statements that only delete
	garbageShare = 10  // room above either mark, so that forced collections stay far apart
	growthShare  = 20  // the most that is kept free for one transaction's buffers to grow
	runtimeShare = 112 // the Go runtime's soft limit on all its memory
)

// Budget is the memory limit that all guards of a process share. It judges by
// the real heap, so it covers the graph and whatever a charge underestimates.
type Budget struct {
	limit, heap  int64
	runtimeLimit int64       // the runtime's limit before NewBudget
	full         atomic.Bool // the live heap was over fullShare when last measured
	// excess is how far the heap was over fullShare from the start, less what has been
	// freed since. A graph that was loaded under a higher limit can then be deleted.
	excess atomic.Int64

	collecting  sync.Mutex
	collections atomic.Uint64 // forced collections begun
	dropCaches  func()
}

// NewBudget returns a budget of limit bytes and sets the Go runtime's memory
// limit to match, until Close. dropCaches, unless nil, is called on any goroutine
// when the heap is so near the limit that a collection is forced.
func NewBudget(limit int64, dropCaches func()) *Budget {
	b := &Budget{limit: limit, heap: heapFor(limit), dropCaches: dropCaches, runtimeLimit: debug.SetMemoryLimit(-1)}
	b.Settle()
	return b
}

func heapFor(limit int64) int64 { return min(limit-min(programSize, limit/4), 1<<55) }

// Settle accepts the heap as it is, even if that is over the limit, once data has been loaded.
func (b *Budget) Settle() {
	if full := b.share(fullShare); heapWithGarbage() > full && !b.fitsAfterCollection(0, full) {
		b.excess.Store(LiveHeap() - full)
	}
	debug.SetMemoryLimit(b.share(runtimeShare) + b.excess.Load())
}

// Frugal has the runtime keep little garbage, and stay under limit unless that is 0, until
// restore is called. It is for loading data, when nearly all that is allocated stays.
func Frugal(limit int64) (restore func()) {
	const garbagePercent = 25
	percent, before := debug.SetGCPercent(garbagePercent), debug.SetMemoryLimit(-1)
	if limit > 0 {
		debug.SetMemoryLimit(heapFor(limit) / 100 * runtimeShare)
	}
	return func() {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(before)
	}
}

// Full reports whether the heap, when last measured, had no room for more data.
func (b *Budget) Full() bool { return b.full.Load() }

// HalfEmpty reports whether a second copy of the live heap would fit.
func (b *Budget) HalfEmpty() bool { return 2*LiveHeap() <= b.share(fullShare) }

// Close restores the runtime's memory limit.
func (b *Budget) Close() { debug.SetMemoryLimit(b.runtimeLimit) }

// Police catches growth that no charge announced, and is called a few times a
// second while work runs. If the heap has outgrown even the reserve, it cancels
// the guard that suspect returns, which may be nil.
func (b *Budget) Police(suspect func() *Guard) {
	if b.measure() <= b.reserve() {
		return
	}
	if g := suspect(); g != nil && !g.deleting.Load() && !b.fitsAfterCollection(0, b.reserve()) {
		g.Cancel(b.exceeded())
	}
}

// measure takes note of the live heap, and returns it.
func (b *Budget) measure() int64 {
	live := LiveHeap()
	over := max(live-b.share(fullShare), 0)
	b.full.Store(over > 0)
	if over < b.excess.Load() {
		b.excess.Store(over)
		debug.SetMemoryLimit(b.share(runtimeShare) + over)
	}
	return live
}

// Allow reports whether n more bytes fit, counting the reserve, for memory that
// belongs to no transaction.
func (b *Budget) Allow(n int64) error {
	if !b.fits(n, b.reserve()) {
		return b.exceeded()
	}
	return nil
}

func (b *Budget) share(percent int64) int64 { return b.heap / 100 * percent }

func (b *Budget) reserve() int64 { return b.share(fullShare+reserveShare) + b.excess.Load() }

// ceiling returns how large the live heap may get for g. A transaction that holds
// much is stopped earlier, as a slice or map of its may grow without notice.
func (b *Budget) ceiling(g *Guard) int64 {
	if g.deleting.Load() {
		return b.reserve() - min(g.Used()/2, b.share(garbageShare))
	}
	return b.share(fullShare) - min(g.Used()/3, b.share(growthShare))
}

// fits reports whether n more bytes may be allocated.
func (b *Budget) fits(n, ceiling int64) bool {
	return n <= ceiling && (heapWithGarbage()+n <= ceiling+b.share(garbageShare) || b.fitsAfterCollection(n, ceiling))
}

// fitsAfterCollection measures the live heap exactly. Callers that wait together
// share one collection, provided that it began after they asked.
func (b *Budget) fitsAfterCollection(n, ceiling int64) bool {
	asked := b.collections.Load()
	b.collecting.Lock()
	defer b.collecting.Unlock()
	if b.collections.CompareAndSwap(asked, asked+1) {
		if b.dropCaches != nil {
			b.dropCaches()
		}
		runtime.GC()
	}
	return b.measure()+n <= ceiling
}

func (b *Budget) exceeded() error {
	err := types.Errorf(types.OutOfMemory, "",
		"The transaction was rolled back because the server would pass its memory limit of %.1f MiB",
		float64(b.limit)/(1<<20))
	err.Hint = "Work in smaller batches, delete data, or raise --max-memory"
	return err
}

// LiveHeap returns the bytes that the last garbage collection found in use, and those
// of the stacks, which paused results and long pipelines can make large.
func LiveHeap() int64 { return readMetrics("/gc/heap/live:bytes", stacks) }

// Allocated returns the bytes that the process has ever allocated.
func Allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// MayHaveSpareMemory reports whether the heap is large enough for a collection to
// give much back to the system. What was last found live may be garbage by now.
func MayHaveSpareMemory() bool {
	const worthwhile = 16 << 20
	return readMetrics(objects, "/memory/classes/heap/free:bytes") > worthwhile
}

// The names of the runtime's metrics.
const (
	objects = "/memory/classes/heap/objects:bytes"
	stacks  = "/memory/classes/heap/stacks:bytes"
)

func heapWithGarbage() int64 { return readMetrics(objects, stacks) }

// readMetrics returns the sum of two metrics.
func readMetrics(a, b string) int64 {
	samples := []metrics.Sample{{Name: a}, {Name: b}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}
