package types

import (
	"math"
	"sync/atomic"
	"unsafe"
)

// Joining makes reduce(s = '', x IN xs | s + x) and its relatives linear. A long result lies in a
// buffer that knows which part of it is taken. A value that ends where that part does may
// claim the room beside it, and so is extended without being copied. Nothing that a value
// can see is ever written again.

// extent is the part of a buffer that is taken.
type extent struct {
	from, to atomic.Int64
	size     int64
}

// claim takes n places before start or after end, if those are the ends and there is room.
func (e *extent) claim(start, end, n int, before bool) bool {
	if before {
		return n <= start && e.from.CompareAndSwap(int64(start), int64(start-n))
	}
	return int64(end+n) <= e.size && e.to.CompareAndSwap(int64(end), int64(end+n))
}

// roomFor returns the spare places for the copy of a value that could not be extended. Only
// one that is the latest of its buffer is likely to be extended again.
func (e *extent) roomFor(start, end int) (before, after int) {
	if e.from.Load() != int64(start) || e.to.Load() != int64(end) {
		return 0, 0
	}
	return (end - start) / 4, (end - start) / 2
}

func (e *extent) init(from, to, size int) {
	e.from.Store(int64(from))
	e.to.Store(int64(to))
	e.size = int64(size)
}

// The lengths from which joining in place saves more than it costs.
const minGrowing, minGrowingText = 16, 256

type listBuffer struct {
	extent
	items []Value
}

// window is a list in a buffer, with its exact shape.
type window struct {
	buffer *listBuffer
	start  int
	shape  shape
}

func (w *window) list(length int, added []Value) (Value, error) {
	more := shapeOf(added)
	w.shape = shape{depth: max(w.shape.depth, more.depth), inner: w.shape.inner + more.inner}
	return Checked(Value{kind: KindList, aux: w.shape.pack() | uint32(formGrowing), bits: uint64(length), ptr: unsafe.Pointer(w)})
}

// joinLists returns the items of a and then those of b.
func joinLists(a, b Value) (Value, error) {
	m, n := a.operandLen(), b.operandLen()
	if m > maxItems || n > maxItems-m {
		return Null, errTooLarge()
	}
	long, short, prepends := a, b, n > m
	if prepends {
		long, short = b, a
	}
	var before, after int
	if long.kind == KindList && long.form() == formGrowing {
		w := *(*window)(long.ptr)
		at := w.start + long.Len()
		if w.buffer.claim(w.start, at, min(m, n), prepends) {
			if prepends {
				w.start, at = w.start-m, w.start-m
			}
			added := w.buffer.items[at:][:min(m, n)]
			short.copyItems(added)
			return w.list(m+n, added)
		}
		before, after = w.buffer.roomFor(w.start, at)
	}
	items := make([]Value, before+m+n+after)
	joined := items[before:][:m+n]
	a.copyItems(joined)
	b.copyItems(joined[m:])
	if max(m, n) < minGrowing {
		return Checked(List(joined))
	}
	w := &window{buffer: &listBuffer{items: items}, start: before}
	w.buffer.init(before, before+m+n, len(items))
	return w.list(m+n, joined)
}

// A text buffer is an extent and then its bytes, in one allocation. The aux field of a string
// in one is its distance from the extent, and of any other string zero.
const textHeader = int(unsafe.Sizeof(extent{}))

func textIn(e *extent, start, length int) Value {
	offset := textHeader + start
	return Value{kind: KindString, aux: uint32(offset), bits: uint64(length), ptr: unsafe.Add(unsafe.Pointer(e), offset)}
}

// orText returns v if it is a string, and else its text.
func (v Value) orText(text string) Value {
	if v.kind == KindString {
		return v
	}
	return String(text)
}

func joinStrings(a, b Value) (Value, error) {
	m, n := a.Len(), b.Len()
	if err := CheckSize(int64(m) + int64(n)); err != nil {
		return Null, err
	}
	if max(m, n) < minGrowingText || min(m, n) == 0 || m+n > math.MaxInt32 {
		return String(a.Str() + b.Str()), nil
	}
	long, prepends := a, n > m
	if prepends {
		long = b
	}
	var before, after int
	if long.aux != 0 {
		e, start := (*extent)(unsafe.Add(long.ptr, -int(long.aux))), int(long.aux)-textHeader
		switch claimed := e.claim(start, start+long.Len(), min(m, n), prepends); {
		case claimed && prepends:
			joined := textIn(e, start-m, m+n)
			copy(joined.Bytes(), a.Str())
			return joined, nil
		case claimed:
			joined := textIn(e, start, m+n)
			copy(joined.Bytes()[m:], b.Str())
			return joined, nil
		}
		before, after = e.roomFor(start, start+long.Len())
	}
	size := before + m + n + after
	e := (*extent)(unsafe.Pointer(&make([]uint64, (textHeader+size+7)/8)[0]))
	e.init(before, before+m+n, size)
	joined := textIn(e, before, m+n)
	copy(joined.Bytes()[copy(joined.Bytes(), a.Str()):], b.Str())
	return joined, nil
}
