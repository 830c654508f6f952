package storage

import "math/bits"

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
		for ; word != 0; word &= word - 1 {
			buf = append(buf, NodeID(w*64)+NodeID(bits.TrailingZeros64(word)))
		}
	}
	return buf
}
