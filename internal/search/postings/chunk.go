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

// postingRoom is the most that a posting takes beside its payload, if that is short.
const postingRoom = binary.MaxVarintLen32 + 1

// reserve makes room for more bytes. It grows by a quarter, where append would double.
func (c *Chunk) reserve(more int) {
	if need := len(c.bytes) + more; need > cap(c.bytes) {
		c.bytes = append(slices.Grow([]byte(nil), max(need, min(need+need/4, chunkSize))), c.bytes...)
	}
}

// copyFor returns a copy that owner may write, with room for more bytes.
func (c *Chunk) copyFor(owner uint64, more int) *Chunk {
	return &Chunk{append(slices.Grow([]byte(nil), len(c.bytes)+more), c.bytes...), owner, c.count, c.last}
}

// push adds a posting after all others.
func (c *Chunk) push(id uint32, payload []byte) {
	c.reserve(len(payload) + postingRoom)
	c.bytes = appendPosting(c.bytes, id-c.last, payload)
	c.count, c.last = c.count+1, id
}

// find returns the first posting at or after an entity, which must exist: its bytes are from
// start to end, and the entity before it is previous.
func (c *Chunk) find(id uint32) (start, end int, previous uint32) {
	for at := (Cursor{unread: c.bytes}); ; start, previous = end, at.ID {
		at.Next()
		if end = len(c.bytes) - len(at.unread); at.ID >= id {
			return start, end, previous
		}
	}
}

// splice replaces the bytes from start to end by others, and adds shift to the distance of the posting at end.
func (c *Chunk) splice(start, end int, others []byte, shift int64) {
	head, rest := Uvarint(c.bytes[end:])
	end, others = len(c.bytes)-len(rest), binary.AppendUvarint(others, uint64(int64(head)+shift<<2))
	c.reserve(len(others) - (end - start))
	c.bytes = slices.Replace(c.bytes, start, end, others...)
}

// insert adds a posting before the last.
func (c *Chunk) insert(id uint32, payload []byte) {
	var buf [64]byte
	start, _, previous := c.find(id)
	c.splice(start, start, appendPosting(buf[:0], id-previous, payload), -int64(id-previous))
	c.count++
}

func (c *Chunk) remove(id uint32) {
	var buf [postingRoom]byte
	if start, end, previous := c.find(id); id == c.last {
		c.bytes, c.last = c.bytes[:start], previous
	} else {
		c.splice(start, end, buf[:0], int64(id-previous))
	}
	c.count--
}

// halves returns a chunk of two or more postings as two, for owner.
func (c *Chunk) halves(owner uint64) (low, high *Chunk) {
	low, high = &Chunk{owner: owner}, &Chunk{owner: owner}
	for at := (Cursor{unread: c.bytes}); at.Next(); {
		if len(low.bytes) < len(c.bytes)/2 && at.ID < c.last {
			low.push(at.ID, at.Payload)
		} else {
			high.push(at.ID, at.Payload)
		}
	}
	return low, high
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
