package apoc

import (
	"cmp"
	"math"
	"slices"
	"unicode/utf16"

	"graphd/internal/types"
)

// APOC keeps sets and maps in Java's hash tables, and their order shows in its results: the union of
// small integers is sorted, and the JSON of a map is not. Programs come to rely on that order,
// so this file reproduces it. Items of one bucket stay in the order in which they are given.

// tableSize returns the buckets of a hash table that has grown to hold n entries.
func tableSize(n int) uint32 {
	size := uint32(16)
	for n > int(size/4*3) {
		size *= 2
	}
	return size
}

// inBuckets returns the items as a table that has held so many lists them.
func inBuckets[T any](c *call, all []T, held int, hash func(T) uint32) []T {
	type place struct {
		bucket uint32
		index  int32
	}
	c.reserve(len(all) * 2 * types.ValueSize)
	places, mask := make([]place, len(all)), tableSize(held)-1
	for i, item := range all {
		c.step()
		h := hash(item)
		places[i] = place{(h ^ h>>16) & mask, int32(i)}
	}
	slices.SortFunc(places, func(a, b place) int {
		c.step()
		return cmp.Or(cmp.Compare(a.bucket, b.bucket), cmp.Compare(a.index, b.index))
	})
	ordered := make([]T, len(all))
	for i, at := range places {
		ordered[i] = all[at.index]
	}
	return ordered
}

// keysInOrder returns keys as a Java map lists them.
func (c *call) keysInOrder(keys []string) []string { return inBuckets(c, keys, len(keys), keyHash) }

func keyHash(key string) (h uint32) {
	for _, r := range key {
		if high, low := utf16.EncodeRune(r); r > math.MaxUint16 {
			h, r = 31*h+uint32(high), low
		}
		h = 31*h + uint32(r)
	}
	return h
}

// valueHash is Neo4j's hash of a value. Null, whose hash changes with each start, comes last.
func valueHash(v value) (h uint32) {
	fold := func(bits uint64) uint32 { return uint32(bits ^ bits>>32) }
	switch v.Kind() {
	case types.KindBool:
		if v.Bool() {
			return 1231
		}
		return 1237
	case types.KindInt, types.KindFloat:
		whole := wholeAsInteger(v)
		if whole.Kind() == types.KindFloat {
			return fold(math.Float64bits(v.Float()))
		} else if n := whole.Int(); n != int64(int32(n)) {
			return fold(uint64(n))
		}
		return uint32(whole.Int())
	case types.KindString:
		h = 1
		for _, r := range v.Str() {
			h = 31*h + uint32(r)
		}
	case types.KindList:
		h = 1
		for i := range v.Len() {
			h = 31*h + valueHash(v.At(i))
		}
	case types.KindMap:
		for key, item := range allEntries(v.Map()) {
			h += keyHash(key) ^ valueHash(item)
		}
	case types.KindNode, types.KindRel:
		return fold(uint64(v.EntityID()))
	default:
		return 0xffff0000
	}
	return h
}
