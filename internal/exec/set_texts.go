package exec

import (
	"encoding/binary"
	"hash/maphash"
	"math"
	"math/bits"
	"sync"
	"unsafe"
)

// textSet is a set of short strings, each with a number. It holds copies and no pointers, so the
// collector never walks it, and a comparison does not go back to the record that a string came from.
type textSet struct {
	account
	// slots is an open-addressed table. An entry is 32 bits of the hash, then the number of a
	// chunk from 1 and a place in it, of 16 bits each; zero is free.
	slots []uint64
	// chunks hold a length, the number and the text for each member. Strings that each has handed
	// out point into them, so they are never written again.
	chunks [][]byte
	size   int
}

const (
	longestText    = math.MaxUint8
	textHeaderSize = 1 + 8
	largestChunk   = 1 << 16
)

var textSeed = maphash.MakeSeed()

func (s *textSet) clear() {
	if len(s.slots) > keptCapacity {
		recycleSlots(s.slots)
	}
	s.slots, s.chunks, s.size = emptied(s.slots), nil, 0
	s.release()
}

// add reports whether a member was new. ok is false if it was, but the set has no room.
func (s *textSet) add(text string, number uint64) (added, ok bool, err error) {
	if 2*s.size >= len(s.slots) {
		if err := s.grow(); err != nil {
			return false, true, err
		}
	}
	hash, mask := (maphash.String(textSeed, text)+number*0x9E3779B97F4A7C15)>>32, uint64(len(s.slots)-1)
	i := hash & mask
	for ; s.slots[i] != 0; i = (i + 1) & mask {
		if slot := s.slots[i]; slot>>32 == hash {
			if other, n := textAt(s.chunks[uint16(slot>>16)-1][uint16(slot):]); n == number && other == text {
				return false, true, nil
			}
		}
	}
	if ok, err = s.makeRoom(textHeaderSize + len(text)); !ok || err != nil {
		return false, ok, err
	}
	chunk := &s.chunks[len(s.chunks)-1]
	s.slots[i], s.size = hash<<32|uint64(len(s.chunks))<<16|uint64(len(*chunk)), s.size+1
	*chunk = append(binary.LittleEndian.AppendUint64(append(*chunk, byte(len(text))), number), text...)
	return true, true, nil
}

func textAt(member []byte) (text string, number uint64) {
	bytes := member[textHeaderSize:][:member[0]]
	return unsafe.String(unsafe.SliceData(bytes), len(bytes)), binary.LittleEndian.Uint64(member[1:])
}

func (s *textSet) makeRoom(n int) (ok bool, err error) {
	size := 1 << 10
	if last := len(s.chunks) - 1; last >= 0 {
		if size = cap(s.chunks[last]); len(s.chunks[last])+n <= size {
			return true, nil
		}
	}
	if len(s.chunks) == math.MaxUint16 {
		return false, nil
	}
	size = min(2*size, largestChunk)
	s.chunks = append(s.chunks, make([]byte, 0, size))
	return true, s.charge(int64(size))
}

func (s *textSet) grow() error {
	const firstSize = 512
	old := s.slots
	if len(old) == 0 {
		s.slots = append(s.slots, make([]uint64, firstSize)...)
		return nil
	}
	if err := s.charge(8 * int64(len(old))); err != nil {
		return err
	}
	s.slots = takeSlots(2 * len(old))
	rehash(s.slots, old)
	recycleSlots(old)
	return nil
}

// spareSlots holds tables by the logarithm of their size, up to 2 MB. Beside a large graph the
// collector seldom runs, so a new table would be new pages, whose faults take longer than filling it.
var spareSlots [19]sync.Pool

// takeSlots returns a table whose size is a power of two, and whose content is left over.
func takeSlots(size int) []uint64 {
	if class := bits.TrailingZeros(uint(size)); class < len(spareSlots) {
		if spare, ok := spareSlots[class].Get().(*[]uint64); ok {
			return *spare
		}
	}
	return make([]uint64, size)
}

func recycleSlots(slots []uint64) {
	if class := bits.TrailingZeros(uint(len(slots))); class < len(spareSlots) {
		spareSlots[class].Put(&slots)
	}
}

func (s *textSet) each(visit func(text string, number uint64) error) error {
	for _, chunk := range s.chunks {
		for len(chunk) > 0 {
			text, number := textAt(chunk)
			if err := visit(text, number); err != nil {
				return err
			}
			chunk = chunk[textHeaderSize+len(text):]
		}
	}
	return nil
}
