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
	case b.words == nil && b.codeWords == nil:
		return ids, false
	}
	lo, hi, ok := r.words(b.least.Kind())
	switch {
	case !ok:
		return ids, false
	case lo > hi:
		return b.keepNulls(ids, r.Nulls), true
	}
	n, span, nulls := 0, uint64(hi-lo), oneIf(r.Nulls)
	if words := b.words; words != nil {
		for _, id := range ids {
			word := words[id%BlockSize]
			ids[n] = id
			n += oneIf(uint64(word-lo) <= span) | oneIf(word == nullWord)&nulls
		}
		return ids[:n], true
	}
	codes, words := b.codes, b.codeWords
	for _, id := range ids {
		word := words[codes[id%BlockSize]]
		ids[n] = id
		n += oneIf(uint64(word-lo) <= span) | oneIf(word == nullWord)&nulls
	}
	return ids[:n], true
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

// words returns the first and the last word in r, for values of a kind.
func (r *Interval) words(kind types.Kind) (lo, hi int64, ok bool) {
	lo, loOK := boundWord(r.Lo, kind, math.MinInt64)
	hi, hiOK := boundWord(r.Hi, kind, nullWord-1)
	if r.HiOpen && hi == math.MinInt64 {
		return 1, 0, loOK && hiOK
	}
	return lo + int64(oneIf(r.LoOpen)), hi - int64(oneIf(r.HiOpen)), loOK && hiOK
}

func boundWord(v types.Value, kind types.Kind, absent int64) (word int64, ok bool) {
	const exactInFloat = 1 << 53
	if v.IsNull() {
		return absent, true
	}
	if kind == types.KindFloat && v.Kind() == types.KindInt && -exactInFloat <= v.Int() && v.Int() <= exactInFloat {
		v = types.Float(v.Number())
	}
	word, ok = wordOf(v)
	return word, ok && v.Kind() == kind
}

// Ints returns, in buf, the values of those ids that have one, if the block holds
// integers and nothing else.
func (b *Block) Ints(ids []uint32, buf []int64) (_ []int64, ok bool) {
	return b.gather(ids, buf, types.KindInt)
}

// Floats is Ints for floats. It uses words for its work.
func (b *Block) Floats(ids []uint32, buf []float64, words *[]int64) (_ []float64, ok bool) {
	*words, ok = b.gather(ids, *words, types.KindFloat)
	buf = slices.Grow(buf[:0], len(*words))[:len(*words)]
	for i, word := range *words {
		buf[i] = floatOf(word)
	}
	return buf, ok
}

func (b *Block) gather(ids []uint32, buf []int64, kind types.Kind) (_ []int64, ok bool) {
	if b.least.Kind() != kind || b.words == nil && b.codeWords == nil {
		return buf[:0], false
	}
	n := 0
	buf = slices.Grow(buf[:0], len(ids))[:len(ids)]
	if words := b.words; words != nil {
		for _, id := range ids {
			word := words[id%BlockSize]
			buf[n] = word
			n += oneIf(word != nullWord)
		}
		return buf[:n], true
	}
	codes, words := b.codes, b.codeWords
	for _, id := range ids {
		word := words[codes[id%BlockSize]]
		buf[n] = word
		n += oneIf(word != nullWord)
	}
	return buf[:n], true
}
