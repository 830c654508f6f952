package storage

import (
	"math/bits"
	"slices"
)

// bitmap is a copy-on-write set of node ids.
type bitmap struct{ words table[uint64] }

func (b *bitmap) has(id NodeID) bool {
	word := b.words.at(uint32(id / 64))
	return word != nil && *word>>(id%64)&1 != 0
}

func (b *bitmap) add(owner generation, id NodeID) {
	*b.words.edit(owner, uint32(id/64)) |= 1 << (id % 64)
}

func (b *bitmap) remove(owner generation, id NodeID) {
	*b.words.edit(owner, uint32(id/64)) &^= 1 << (id % 64)
}

// appendRange appends the members in [from, to) to buf, in order.
func (b *bitmap) appendRange(buf []NodeID, from, to NodeID) []NodeID {
	if from >= to {
		return buf
	}
	first, last := uint32(from/64), uint32((to-1)/64)
	for w := first; w <= last; w++ {
		stored := b.words.at(w)
		if stored == nil {
			w |= pageSize - 1
			continue
		}
		word := *stored
		if w == first {
			word &= ^uint64(0) << (from % 64)
		}
		if w == last {
			word &= ^uint64(0) >> (63 - (to-1)%64)
		}
		buf = appendBits(buf, NodeID(w*64), word)
	}
	return buf
}

// appendBits appends first plus the place of each bit that is set.
func appendBits(buf []NodeID, first NodeID, word uint64) []NodeID {
	start, count := len(buf), bits.OnesCount64(word)
	buf = slices.Grow(buf, count)[:start+count]
	added := buf[start:]
	if count == 64 {
		for i := range added {
			added[i] = first + NodeID(i)
		}
		return buf
	}
	for i := range added {
		added[i] = first + NodeID(bits.TrailingZeros64(word))
		word &= word - 1
	}
	return buf
}
