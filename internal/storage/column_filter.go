package storage

import (
	"math"
	"slices"
	"unsafe"

	"graphd/internal/types"
)

// The methods in this file take ids that all lie in the block. Their loops have no
// branch that depends on a value, as that could not be predicted.

// Numbers returns a view of ids as plain numbers.
func Numbers[ID ~uint32](ids []ID) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(ids))), len(ids))
}

// Interval is the values between two bounds, of which a null one is absent.
type Interval struct {
	Lo, Hi         types.Value
	LoOpen, HiOpen bool // the bound itself is outside
	Nulls          bool // null is inside
}

// Keep drops, in place, ids whose value is outside r, and reports whether it dropped them
// all. It judges only where < and ORDER BY agree, so r may stand for either.
func (b *Block) Keep(ids []uint32, r *Interval) (kept []uint32, exact bool) {
	switch {
	case b.unordered:
		return ids, false
	case b.nulls == BlockSize || types.Less(b.greatest, r.Lo).IsTrue() || types.Less(r.Hi, b.least).IsTrue():
		return b.keepNulls(ids, r.Nulls), true
	case b.kind == types.KindNull:
		return ids, false
	}
	first, last, ok := b.itemsIn(r)
	switch {
	case !ok:
		return ids, false
	case first > last || first == 0:
		return b.keepNulls(ids, r.Nulls), true
	case b.width == 1:
		return keepItems(itemsOf[uint8](b), ids, first, last, r.Nulls), true
	case b.width == 2:
		return keepItems(itemsOf[uint16](b), ids, first, last, r.Nulls), true
	case b.width == 4:
		return keepItems(itemsOf[uint32](b), ids, first, last, r.Nulls), true
	}
	return keepItems(itemsOf[uint64](b), ids, first, last, r.Nulls), true
}

func keepItems[T item](items *[BlockSize]T, ids []uint32, first, last uint64, withNulls bool) []uint32 {
	n, span, nulls := 0, last-first, oneIf(withNulls)
	for _, id := range ids {
		item := uint64(items[id%BlockSize])
		ids[n] = id
		n += oneIf(item-first <= span) | oneIf(item == 0)&nulls
	}
	return ids[:n]
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func (b *Block) keepNulls(ids []uint32, wanted bool) []uint32 {
	n := 0
	if wanted && b.nulls > 0 {
		for _, id := range ids {
			ids[n] = id
			n += oneIf(b.lacks(id))
		}
	}
	return ids[:n]
}

// itemsIn returns the first and the last item in r, which must not lie wholly to one side of
// the block's numbers. A first item of 0 has wrapped round, and means that there is none.
func (b *Block) itemsIn(r *Interval) (first, last uint64, ok bool) {
	first, last = 1, math.MaxUint64
	if !r.Lo.IsNull() && !types.Less(r.Lo, b.least).IsTrue() {
		item, order, ok := b.itemAt(r.Lo)
		if first = item + uint64(oneIf(order < 0 || order == 0 && r.LoOpen)); !ok {
			return 0, 0, false
		}
	}
	if !r.Hi.IsNull() && !types.Less(b.greatest, r.Hi).IsTrue() {
		item, order, ok := b.itemAt(r.Hi)
		if last = item - uint64(oneIf(order > 0 || order == 0 && r.HiOpen)); !ok {
			return 0, 0, false
		}
	}
	return first, last, true
}

// itemAt returns an item next to a bound that is from least to greatest, so that no other
// lies between them, and the order of its value and the bound.
func (b *Block) itemAt(bound types.Value) (item uint64, order int, ok bool) {
	near := bound
	switch {
	case !bound.IsNumber() || math.IsNaN(bound.Number()):
	case b.kind == types.KindFloat && bound.Number() == 0:
		near = types.Float(0)
	case b.kind == types.KindFloat:
		near = types.Float(bound.Number())
	case bound.Kind() == types.KindFloat:
		near = types.Int(int64(bound.Float()))
	}
	word, ok := wordOf(near)
	if !ok || near.Kind() != b.kind {
		return 0, 0, false
	}
	item = uint64(word - b.base)
	return item, types.Order(b.value(item), bound), true
}

// Ints returns, in buf, the values of those ids that have one, if the block has items and
// they are all integers.
func (b *Block) Ints(ids []uint32, buf []int64) (_ []int64, ok bool) {
	return b.gather(ids, buf, types.KindInt)
}

// Floats is Ints for floats other than NaN and -0.0. It uses words for its work.
func (b *Block) Floats(ids []uint32, buf []float64, words *[]int64) (_ []float64, ok bool) {
	*words, ok = b.gather(ids, *words, types.KindFloat)
	buf = slices.Grow(buf[:0], len(*words))[:len(*words)]
	for i, word := range *words {
		buf[i] = floatOf(word)
	}
	return buf, ok
}

func (b *Block) gather(ids []uint32, buf []int64, kind types.Kind) (_ []int64, ok bool) {
	if b.width == 0 || b.unordered || b.least.Kind() != kind {
		return buf[:0], false
	}
	buf = slices.Grow(buf[:0], len(ids))[:len(ids)]
	switch b.width {
	case 1:
		buf = gatherItems(itemsOf[uint8](b), ids, buf, b.base)
	case 2:
		buf = gatherItems(itemsOf[uint16](b), ids, buf, b.base)
	case 4:
		buf = gatherItems(itemsOf[uint32](b), ids, buf, b.base)
	default:
		buf = gatherItems(itemsOf[uint64](b), ids, buf, b.base)
	}
	for i := 0; b.values != nil && i < len(buf); i++ {
		if buf[i], ok = wordOf(b.values[buf[i]]); !ok {
			return buf[:0], false
		}
	}
	return buf, true
}

func gatherItems[T item](items *[BlockSize]T, ids []uint32, buf []int64, base int64) []int64 {
	n := 0
	for _, id := range ids {
		item := items[id%BlockSize]
		buf[n] = base + int64(item)
		n += oneIf(item != 0)
	}
	return buf[:n]
}
