// Package postings is a copy-on-write inverted index: for each term, the entities that have it,
// each with a payload of bytes. The full-text and the trigram index are kept in it. It imports
// storage.
//
// A Tree that is no longer written may be read and forked by many goroutines.
package postings

import (
	"encoding/binary"
	"hash/maphash"
	"math"
	"strings"
	"sync/atomic"

	"github.com/tidwall/btree"

	"graphd/internal/storage"
)

// Tree is a B-tree of chunks of postings. Copies of the struct must not both be written; use Fork.
type Tree struct {
	tree *btree.BTreeG[entry]
	// owner stamps what this fork has made, and so may write in place. It is 0 until the first write.
	owner uint64
	// tails remembers the last chunks of some terms during a long run of additions, most of
	// which then need no walk down the tree.
	tails *[tailSlots]entry
	added int
}

const tailSlots, tailsAfter = 1 << 14, 1 << 16

var (
	owners   atomic.Uint64
	tailSeed = maphash.MakeSeed()
)

// entry holds a term's postings for the entities from an id up to that of the next entry.
type entry struct {
	head  uint64 // the first bytes of term, which settle most comparisons
	term  string
	from  uint32
	chunk *Chunk
}

func keyOf(term string, from uint32) entry {
	var head [8]byte
	copy(head[:], term)
	return entry{head: binary.BigEndian.Uint64(head[:]), term: term, from: from}
}

func (e entry) less(other entry) bool {
	if e.head != other.head {
		return e.head < other.head
	}
	if !e.sameTerm(other) {
		return e.term < other.term
	}
	return e.from < other.from
}

func (e entry) sameTerm(other entry) bool {
	return e.head == other.head && len(e.term) == len(other.term) && (len(e.term) <= 8 || e.term == other.term)
}

// New returns an empty tree.
func New() Tree { return Tree{tree: storage.NewTree(entry.less)} }

// Fork returns a writable copy of a tree that will not be written again.
func (t *Tree) Fork() Tree { return Tree{tree: t.tree} }

func (t *Tree) beginWrite() {
	if t.owner == 0 {
		t.tree, t.owner = storage.ForkTree(t.tree), owners.Add(1)
	}
}

// holder returns the entry whose range has the entity; its chunk is nil if there is none.
func (t *Tree) holder(term string, id uint32) (found entry) {
	key := keyOf(term, id)
	t.tree.Descend(key, func(e entry) bool {
		if e.sameTerm(key) {
			found = e
		}
		return false
	})
	return found
}

// tail returns the last entry of a term, with a chunk that may be written, or nil.
func (t *Tree) tail(term string) *entry {
	if t.added++; t.added < tailsAfter {
		return nil
	}
	if t.tails == nil {
		t.tails = new([tailSlots]entry)
	}
	slot := &t.tails[maphash.String(tailSeed, term)%tailSlots]
	if slot.chunk == nil || slot.term != term {
		*slot = t.holder(term, math.MaxUint32)
	}
	if slot.chunk == nil || slot.chunk.owner != t.owner {
		return nil
	}
	return slot
}

// put stores an entry, or deletes it if it has no chunk.
func (t *Tree) put(e entry) {
	if t.tails != nil {
		t.tails[maphash.String(tailSeed, e.term)%tailSlots] = entry{}
	}
	if e.chunk == nil {
		t.tree.Delete(e)
	} else {
		t.tree.Set(e)
	}
}

// Add enters a posting that is not there. It keeps neither term nor payload.
func (t *Tree) Add(term string, id uint32, payload []byte) {
	t.beginWrite()
	var e entry
	if tail := t.tail(term); tail != nil && id > tail.chunk.last {
		e = *tail
	} else {
		e = t.holder(term, id)
	}
	switch c := e.chunk; {
	case c == nil:
		t.begin(keyOf(strings.Clone(term), 0), id, payload)
	case id < c.last:
		t.insert(e, id, payload)
	case len(c.bytes)+len(payload)+postingRoom > chunkSize: // ids mostly rise, which leaves full chunks behind
		e.from = c.last + 1
		t.begin(e, id, payload)
	default:
		t.own(e, len(payload)+postingRoom).push(id, payload)
	}
}

// begin stores an entry with a new chunk of one posting.
func (t *Tree) begin(e entry, id uint32, payload []byte) {
	e.chunk = &Chunk{owner: t.owner}
	e.chunk.push(id, payload)
	t.put(e)
}

// own returns an entry's chunk for writing in place. If it must copy it, it leaves room for more bytes.
func (t *Tree) own(e entry, more int) *Chunk {
	if e.chunk.owner != t.owner {
		e.chunk = e.chunk.copyFor(t.owner, more)
		t.put(e)
	}
	return e.chunk
}

// insert adds a posting inside a chunk, and splits the chunk if that makes it too large.
func (t *Tree) insert(e entry, id uint32, payload []byte) {
	c := t.own(e, len(payload)+postingRoom)
	if c.insert(id, payload); len(c.bytes) > chunkSize {
		high := e
		e.chunk, high.chunk = c.halves(t.owner)
		high.from = e.chunk.last + 1
		t.put(e)
		t.put(high)
	}
}

// Remove takes out a posting that Add has put in.
func (t *Tree) Remove(term string, id uint32) {
	t.beginWrite()
	if e := t.holder(term, id); e.chunk.count == 1 {
		e.chunk = nil
		t.put(e)
	} else {
		t.own(e, 0).remove(id)
	}
}

// Walk visits the chunks of the terms from one on, in order, until visit returns false.
func (t *Tree) Walk(from string, visit func(term string, c *Chunk) bool) {
	t.tree.Ascend(keyOf(from, 0), func(e entry) bool { return visit(e.term, e.chunk) })
}

// Lookup returns the postings of a term.
func (t *Tree) Lookup(term string) (list List) {
	t.Walk(term, func(found string, c *Chunk) bool {
		if found == term {
			list = append(list, c)
		}
		return found == term
	})
	return list
}
