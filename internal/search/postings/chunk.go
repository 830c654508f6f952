package postings

import (
	"encoding/binary"
	"slices"
	"sort"
)

// chunkSize is the bytes at which a chunk splits: what a commit copies for each term.
const chunkSize = 512

// Chunk is one or more postings of a term, in order of entity. Each is
//
//	uvarint (distance from the entity before) << 2 | size of the payload, then the payload
//
// so the posting of a common term takes one byte beside its payload. A size that two bits
// cannot hold is given as sizeFollows, and then as a uvarint.
type Chunk struct {
	bytes []byte
	owner uint64
	count uint32
	last  uint32 // entity
}

// Last returns the greatest entity in the chunk.
func (c *Chunk) Last() uint32 { return c.last }

// sizeFollows takes the place of a size that is rare: a term's payload is empty, or two bytes or more.
const sizeFollows = 1

func appendPosting(buf []byte, distance uint32, payload []byte) []byte {
	head, size := uint64(distance)<<2, uint64(len(payload))
	if size <= 3 && size != sizeFollows {
		return append(binary.AppendUvarint(buf, head|size), payload...)
	}
	return append(binary.AppendUvarint(binary.AppendUvarint(buf, head|sizeFollows), size), payload...)
}

// Uvarint cuts a number off bytes that this package or its caller wrote.
func Uvarint(b []byte) (n uint64, rest []byte) {
	if b[0] < 0x80 {
		return uint64(b[0]), b[1:]
	}
	n, size := binary.Uvarint(b)
	return n, b[size:]
}

// push adds a posting after all others. It grows by a quarter, where append would double.
func (c *Chunk) push(id uint32, payload []byte) {
	if need := len(c.bytes) + len(payload) + binary.MaxVarintLen32 + 1; need > cap(c.bytes) {
		c.bytes = append(slices.Grow([]byte(nil), max(need, min(need+need/4, chunkSize))), c.bytes...)
	}
	c.bytes = appendPosting(c.bytes, id-c.last, payload)
	c.count, c.last = c.count+1, id
}

// List is the chunks of one term, in order.
type List []*Chunk

// Entities returns the number of postings.
func (l List) Entities() (n int) {
	for _, c := range l {
		n += int(c.count)
	}
	return n
}

// Cursor moves forward through a List.
type Cursor struct {
	// ID and Payload are those of the posting that it is at.
	ID      uint32
	Payload []byte

	chunk  *Chunk
	unread []byte // of chunk
	rest   List
}

// Cursor returns a cursor that is before the first posting.
func (l List) Cursor() Cursor { return Cursor{rest: l} }

// Next moves to the next posting, and reports whether there is one.
func (c *Cursor) Next() bool {
	if len(c.unread) == 0 {
		if len(c.rest) == 0 {
			return false
		}
		c.ID, c.chunk, c.unread, c.rest = 0, c.rest[0], c.rest[0].bytes, c.rest[1:]
	}
	head, unread := Uvarint(c.unread)
	size := head & 3
	if size == sizeFollows {
		size, unread = Uvarint(unread)
	}
	c.ID, c.Payload, c.unread = c.ID+uint32(head>>2), unread[:size], unread[size:]
	return true
}

// Seek moves to the first posting at or after an entity, and reports whether there is one.
func (c *Cursor) Seek(id uint32) bool {
	if c.chunk == nil || c.chunk.last < id {
		c.unread, c.rest = nil, c.rest[sort.Search(len(c.rest), func(i int) bool { return c.rest[i].last >= id }):]
		if !c.Next() {
			return false
		}
	}
	for c.ID < id {
		c.Next()
	}
	return true
}
