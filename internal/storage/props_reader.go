package storage

import (
	"unsafe"

	"graphd/internal/types"
)

// Reader is one goroutine's state for reading properties. Its zero value is ready.
type Reader struct {
	// misses counts the reads that found no block, so that only some of them write to what
	// all readers share.
	misses uint32
	// lists holds lists that were decoded lately, by the address of their bytes, which never
	// change. A loop over n.list[i] would otherwise decode the whole list for each item.
	lists *[1 << listBits]decodedList
}

const listBits = 5

type decodedList struct {
	stored string
	value  types.Value
}

// Reset lets go of what was read.
func (r *Reader) Reset() { r.lists = nil }

// Get is Props.Get.
func (r *Reader) Get(p Props, key KeyID) types.Value {
	const worthKeeping = 48 // bytes
	stored := p.stored(key)
	if len(stored) < worthKeeping || !types.IsCostlyToRead(stored) {
		return decode(stored)
	}
	if r.lists == nil {
		r.lists = new([1 << listBits]decodedList)
	}
	const golden = 0x9E3779B97F4A7C15
	address := unsafe.StringData(stored)
	kept := &r.lists[uint64(uintptr(unsafe.Pointer(address)))*golden>>(64-listBits)]
	if unsafe.StringData(kept.stored) != address {
		*kept = decodedList{stored, decode(stored)}
	}
	return kept.value
}
