// Package kernel holds graph algorithms on compressed sparse rows, written from their
// papers. It knows no Cypher and no storage: nodes are the numbers from 0.
//
// A kernel never changes its input. Its result depends on its arguments alone, and not on
// the number of workers: work is cut into pieces by the size of the input, floats are
// added in a fixed order, and a random number is a hash of a seed and a position.
//
// Kernels return no errors. One that is cancelled, runs out of memory or meets bad data
// unwinds to Run, which returns the reason.
package kernel

import (
	"sync"
	"sync/atomic"
	"unsafe"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// Work is the right to compute, on some cores and within a transaction's limits. It belongs
// to one goroutine; each worker of a parallel loop gets its own.
type Work struct {
	*limits
	id      int // of a worker, from 0
	steps   int
	yielder guard.Yielder
	_       [64]byte // workers write to their own cache lines
}

type limits struct {
	guard   *guard.Guard
	workers int
	charged atomic.Int64
	failed  atomic.Pointer[any] // the first panic of a worker
}

// abort is the panic that Run turns into an error.
type abort struct{ error }

// NewWork returns the right to use so many cores. It must be closed.
func NewWork(g *guard.Guard, workers int) *Work {
	return &Work{limits: &limits{guard: g, workers: workers}, yielder: guard.NewYielder()}
}

// Close gives back the memory that was charged.
func (w *Work) Close() { w.guard.Release(w.charged.Swap(0)) }

// Limit lowers the number of cores. No Local may be in use.
func (w *Work) Limit(workers int) { w.workers = min(w.workers, workers) }

// Run calls body, and returns the reason if it was made to stop.
func (w *Work) Run(body func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abort:
			err = cause.error
		default:
			panic(cause)
		}
	}()
	body()
	return nil
}

// Fail ends the Run with an error for the user.
func (w *Work) Fail(format string, args ...any) {
	panic(abort{types.Errorf(types.ProcedureCallFailed, "", format, args...)})
}

// Must ends the Run with err, unless that is nil.
func (w *Work) Must(err error) {
	if err != nil {
		panic(abort{err})
	}
}

// grain is about how many steps make a piece of work worth handing out or pausing after.
const grain = 8192

// Step announces about n reads of memory. Every so often it heeds cancellation and
// gives way to other statements.
func (w *Work) Step(n int) {
	if w.steps += n + 1; w.steps > grain {
		w.pause()
	}
}

func (w *Work) pause() {
	w.steps = 0
	w.Must(w.guard.Err())
	w.yielder.Look()
}

// Charge announces that the work is about to hold more bytes.
func (w *Work) Charge(bytes int64) {
	w.charged.Add(bytes)
	w.Must(w.guard.Charge(bytes))
}

// Make returns n zero items, within the memory limit.
func Make[T any](w *Work, n int) []T {
	var item T
	const tooMany = 1 << 36
	if n < 0 || n > tooMany {
		w.Fail("The algorithm would need an array that is too large.")
	}
	w.Charge(int64(n) * int64(unsafe.Sizeof(item)))
	return make([]T, n)
}

// Filled returns n copies of item, within the memory limit.
func Filled[T any](w *Work, n int, item T) []T {
	items := Make[T](w, n)
	for i := range items {
		items[i] = item
	}
	return items
}

// Append is append within the memory limit.
func Append[T any](w *Work, items []T, more ...T) []T {
	if need := len(items) + len(more); need > cap(items) {
		items = append(Make[T](w, max(need, 2*len(items)))[:0], items...)
	}
	return append(items, more...)
}

func identity(w *Work, n int) []uint32 {
	items := Make[uint32](w, n)
	for i := range items {
		items[i] = uint32(i)
	}
	return items
}

// Each runs the tasks from 0 to n in parallel. A task must not start a parallel loop.
func (w *Work) Each(n int, task func(w *Work, i int)) {
	var next atomic.Int64
	work := func(w *Work) {
		defer func() {
			if cause := recover(); cause != nil {
				w.failed.CompareAndSwap(nil, &cause)
			}
		}()
		for i := int(next.Add(1)) - 1; i < n && w.failed.Load() == nil; i = int(next.Add(1)) - 1 {
			w.pause()
			task(w, i)
		}
	}
	var helpers sync.WaitGroup
	for id := 1; id < min(w.workers, n); id++ {
		helper := &Work{limits: w.limits, id: id, yielder: w.yielder}
		helpers.Go(func() { work(helper) })
	}
	work(w)
	helpers.Wait()
	if cause := w.failed.Load(); cause != nil {
		panic(*cause)
	}
}

// Ranges covers the numbers below n with ranges, in parallel.
func (w *Work) Ranges(n int, task func(w *Work, lo, hi uint32)) {
	const size = 1024
	w.Each((n+size-1)/size, func(w *Work, i int) { task(w, uint32(i*size), uint32(min(n, (i+1)*size))) })
}

// Local keeps a value for each worker, which is made when that worker first asks.
type Local[T any] struct {
	values []*T
	create func(*Work) *T
}

// NewLocal returns a Local whose values create makes.
func NewLocal[T any](w *Work, create func(*Work) *T) Local[T] {
	return Local[T]{make([]*T, w.workers), create}
}

// Get returns the worker's value.
func (l Local[T]) Get(w *Work) *T {
	if l.values[w.id] == nil {
		l.values[w.id] = l.create(w)
	}
	return l.values[w.id]
}

// all yields the values that were made.
func (l Local[T]) all(yield func(*T) bool) {
	for _, v := range l.values {
		if v != nil && !yield(v) {
			return
		}
	}
}
