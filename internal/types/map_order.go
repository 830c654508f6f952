package types

import (
	"cmp"
	"math/bits"
	"slices"
	"unicode/utf16"
)

// KeyOrder is the order in which a map's entries are sent to a client: four bits for each
// entry, holding its place in Keys. It rides in a Value's spare bits, and no comparison
// sees it. The zero KeyOrder is that of Keys.
//
// Cypher promises no order, but programs print maps. Neo4j sends those that a query spells
// out in the order of a Java hash table, so graphd does too.
type KeyOrder uint64

const (
	orderBits      = 4
	maxOrderedKeys = 1 << orderBits
)

// LiteralOrder returns the order of a map literal with these keys.
func LiteralOrder(written []string) KeyOrder {
	const leastBuckets = 16
	return bucketOrder(written, func(keys int) int { return max(leastBuckets, (keys*4+2)/3) })
}

// ProjectionOrder returns the order of a map projection with these keys.
func ProjectionOrder(written []string) KeyOrder {
	return bucketOrder(written, func(keys int) int { return keys*4/3 + 1 })
}

// bucketOrder sorts keys by their bucket in a table that has a power of two of them, and
// at least room(number of keys). Within a bucket they stay as written.
func bucketOrder(written []string, room func(keys int) int) (order KeyOrder) {
	keys := slices.Compact(slices.Sorted(slices.Values(written)))
	if len(keys) > maxOrderedKeys {
		return 0
	}
	mask := uint32(1)<<bits.Len(uint(room(len(keys))-1)) - 1
	sent := slices.SortedFunc(slices.Values(keys), func(a, b string) int {
		return cmp.Or(cmp.Compare(javaHash(a)&mask, javaHash(b)&mask), slices.Index(written, a)-slices.Index(written, b))
	})
	for i, key := range sent {
		order |= KeyOrder(slices.Index(keys, key)) << (i * orderBits)
	}
	return order
}

func javaHash(key string) (h uint32) {
	for _, unit := range utf16.Encode([]rune(key)) {
		h = h*31 + uint32(unit)
	}
	return h ^ h>>16
}

// Place returns the index in Keys of the entry that is sent i-th.
func (o KeyOrder) Place(i int) int {
	if o == 0 {
		return i
	}
	return int(o>>(i*orderBits)) & (maxOrderedKeys - 1)
}

// InOrder returns the map v with an order that was made for its keys.
func (v Value) InOrder(o KeyOrder) Value {
	v.bits = uint64(o)
	return v
}

// KeyOrder returns the order of the map in v.
func (v Value) KeyOrder() KeyOrder { return KeyOrder(v.bits) }
