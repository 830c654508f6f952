package storage

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"strings"
	"unsafe"
)

// inlineKey is how many bytes of its key an entry holds itself. Numbers and short
// strings fit, so comparing them follows no pointer.
const inlineKey = 16

// entry is one item of an ordered index: a key, then the id of an entity.
type entry struct {
	hi, lo uint64 // the first bytes of the key, big-endian, padded with zeros
	tail   *byte  // the rest of it
	size   uint32 // of the whole key
	id     uint32
}

const entrySize = 32 // in bytes

// probe returns an entry that borrows key.
func probe(key []byte, id uint32) entry {
	var head [inlineKey]byte
	copy(head[:], key)
	e := entry{
		hi: binary.BigEndian.Uint64(head[:8]), lo: binary.BigEndian.Uint64(head[8:]),
		size: uint32(len(key)), id: id,
	}
	if len(key) > inlineKey {
		e.tail = &key[inlineKey]
	}
	return e
}

// newEntry returns an entry with its own copy of key.
func newEntry(key []byte, id uint32) entry {
	e := probe(key, id)
	if e.tail != nil {
		e.tail = &bytes.Clone(key[inlineKey:])[0]
	}
	return e
}

func (e entry) rest() string {
	if e.tail == nil {
		return ""
	}
	return unsafe.String(e.tail, e.size-inlineKey)
}

// compareKeys orders entries as bytes.Compare orders their keys.
func compareKeys(a, b entry) int {
	switch {
	case a.hi != b.hi:
		return cmp.Compare(a.hi, b.hi)
	case a.lo != b.lo:
		return cmp.Compare(a.lo, b.lo)
	case a.tail == nil || b.tail == nil:
		return cmp.Compare(a.size, b.size)
	}
	return strings.Compare(a.rest(), b.rest())
}

func compareEntries(a, b entry) int {
	if c := compareKeys(a, b); c != 0 {
		return c
	}
	return cmp.Compare(a.id, b.id)
}

func lessEntry(a, b entry) bool {
	if a.hi != b.hi {
		return a.hi < b.hi
	}
	return compareEntries(a, b) < 0
}

// hasPrefix reports whether the key of e begins with the key of prefix.
func (e entry) hasPrefix(prefix entry) bool {
	switch {
	case e.size < prefix.size:
		return false
	case prefix.size <= 8:
		return (e.hi^prefix.hi)>>(64-8*prefix.size) == 0
	case prefix.size <= inlineKey:
		return e.hi == prefix.hi && (e.lo^prefix.lo)>>(128-8*prefix.size) == 0
	}
	return e.hi == prefix.hi && e.lo == prefix.lo && strings.HasPrefix(e.rest(), prefix.rest())
}
