// Package rank orders the results of a search: by falling score, then by rising id. It
// imports no sibling and has no shared state.
package rank

import (
	"iter"
	"math"
)

// Hit is an entity and its score, packed so that the better hit is the smaller number.
type Hit uint64

// HitSize is the bytes that a Hit takes.
const HitSize = 8

// New returns a hit. The score must not be negative.
func New(id uint32, score float32) Hit { return Hit(^math.Float32bits(score))<<32 | Hit(id) }

// ID returns the entity.
func (h Hit) ID() uint32 { return uint32(h) }

// Score returns the score.
func (h Hit) Score() float32 { return math.Float32frombits(^uint32(h >> 32)) }

// Best yields at most limit hits, the best first, after skipping some. It reorders hits, and
// sorts only as far as the caller reads.
func Best(hits []Hit, skip, limit int64) iter.Seq[Hit] {
	return func(yield func(Hit) bool) {
		heap := Heap[Hit](hits)
		for i := len(heap)/2 - 1; i >= 0; i-- {
			heap.sink(i)
		}
		for n := int64(0); len(heap) > 0 && n-skip < limit; n++ {
			if hit := heap.Pop(); n >= skip && !yield(hit) {
				return
			}
		}
	}
}

// Heap has its least item at index 0. Unlike container/heap it makes no indirect calls,
// which would take much of the time of a graph search.
type Heap[T ~uint64] []T

// Push adds an item.
func (h *Heap[T]) Push(item T) {
	items := append(*h, item)
	i := len(items) - 1
	for ; i > 0 && item < items[(i-1)/2]; i = (i - 1) / 2 {
		items[i] = items[(i-1)/2]
	}
	items[i], *h = item, items
}

// Pop removes the least item.
func (h *Heap[T]) Pop() T {
	items, last := *h, len(*h)-1
	least := items[0]
	items[0], *h = items[last], items[:last]
	if last > 0 {
		h.sink(0)
	}
	return least
}

func (h *Heap[T]) sink(i int) {
	items := *h
	item := items[i]
	for child := 2*i + 1; child < len(items); child = 2*i + 1 {
		if child+1 < len(items) && items[child+1] < items[child] {
			child++
		}
		if item <= items[child] {
			break
		}
		items[i], i = items[child], child
	}
	items[i] = item
}
