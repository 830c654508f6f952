package storage

// idSet is a set of dense ids, a bit for each. Unlike a bitmap, it cannot be forked.
type idSet []uint64

func (s *idSet) has(id uint32) bool { return int(id/64) < len(*s) && (*s)[id/64]>>(id%64)&1 != 0 }

func (s *idSet) add(id uint32) {
	if missing := int(id/64) + 1 - len(*s); missing > 0 {
		*s = append(*s, make([]uint64, missing)...)
	}
	(*s)[id/64] |= 1 << (id % 64)
}
