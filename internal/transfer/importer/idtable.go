package importer

import (
	"hash/maphash"

	"graphd/internal/storage"
)

// idTable maps ids to nodes by open addressing. Looking up a relationship's ends is most
// of a large import's time, and is bound by cache misses: this takes one where a Go map
// of strings takes three, and holds neither the texts nor a pointer.
//
// An integer is kept exactly. A text is kept as 95 bits of hashes whose seeds are random,
// so the chance that any two of a billion texts are taken for one is about 1 in 10^11.
type idTable struct {
	slots []idSlot // a power of two of them, at most half in use
	used  int
}

type idSlot struct {
	bits  uint64 // the integer, or a hash of the text
	check uint32 // 0 for an integer, else an odd second hash
	node  uint32 // plus one; 0 in a free slot
}

var idSeeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

func slotFor(k id) idSlot {
	if k.text == nil {
		return idSlot{bits: uint64(k.number)}
	}
	return idSlot{bits: maphash.Bytes(idSeeds[0], k.text), check: uint32(maphash.Bytes(idSeeds[1], k.text)) | 1}
}

// place returns the slot that has the key of s, or the free one where it belongs.
func (t *idTable) place(s idSlot) *idSlot {
	hash, mask := s.bits, uint64(len(t.slots)-1)
	if s.check == 0 {
		hash = maphash.Comparable(idSeeds[0], s.bits)
	}
	for ; ; hash++ {
		if at := &t.slots[hash&mask]; at.node == 0 || at.bits == s.bits && at.check == s.check {
			return at
		}
	}
}

func (t *idTable) find(k id) (_ storage.NodeID, found bool) {
	if t.used == 0 {
		return 0, false
	}
	node := t.place(slotFor(k)).node
	return storage.NodeID(node - 1), node != 0
}

// add takes an id that is not in the table.
func (t *idTable) add(k id, node storage.NodeID) {
	if t.used++; 2*t.used > len(t.slots) {
		old := t.slots
		t.slots = make([]idSlot, max(64, 2*len(old)))
		for _, s := range old {
			if s.node != 0 {
				*t.place(s) = s
			}
		}
	}
	s := slotFor(k)
	s.node = uint32(node) + 1
	*t.place(s) = s
}
