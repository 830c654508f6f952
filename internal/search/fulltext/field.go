package fulltext

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/tidwall/btree"
)

// posting is the occurrences of one term in one entity, perhaps followed by more postings:
//
//	entity | frequency << 8 | norm | that many positions, rising
type posting []uint32

const (
	postingHeader = 2
	maxFrequency  = 1<<24 - 1
	// chunkWords is the size at which a chunk splits: what a commit copies for each term.
	chunkWords = 192
)

// sealPosting completes words that hold an entity, a gap and positions.
func sealPosting(words []uint32, norm uint8) posting {
	frequency := min(len(words)-postingHeader, maxFrequency)
	words[1] = uint32(frequency)<<8 | uint32(norm)
	return words[:postingHeader+frequency]
}

func (p posting) id() uint32          { return p[0] }
func (p posting) frequency() uint32   { return p[1] >> 8 }
func (p posting) norm() uint8         { return uint8(p[1]) }
func (p posting) positions() []uint32 { return p[postingHeader:p.size()] }
func (p posting) size() int           { return postingHeader + int(p.frequency()) }
func (p posting) next() posting       { return p[p.size():] }

// chunk is one or more postings of a term, in order of entity.
type chunk struct {
	words posting
	owner uint64
	count uint32
	last  uint32 // entity
}

// find returns where the posting of an entity is or belongs.
func (c *chunk) find(id uint32) int {
	if id > c.last {
		return len(c.words)
	}
	p := c.words
	for len(p) > 0 && p.id() < id {
		p = p.next()
	}
	return len(c.words) - len(p)
}

// recount sets count and last from the words.
func (c *chunk) recount() {
	c.count = 0
	for p := c.words; len(p) > 0; p = p.next() {
		c.count, c.last = c.count+1, p.id()
	}
}

// entry holds a term's postings for the entities from an id up to that of the next entry.
type entry struct {
	head  uint64 // the first bytes of term, which settle most comparisons
	term  string
	from  uint32
	chunk *chunk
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

// field is the inverted index of one property.
type field struct {
	tree  *btree.BTreeG[entry]
	owner uint64
	// entities counts those with at least one token.
	entities, tokens int
}

func (f *field) count(sign, tokens int) {
	if tokens > 0 {
		f.entities += sign
		f.tokens += sign * tokens
	}
}

// holder returns the entry whose range has the entity; its chunk is nil if there is none.
func (f *field) holder(term string, id uint32) (found entry) {
	key := keyOf(term, id)
	f.tree.Descend(key, func(e entry) bool {
		if e.sameTerm(key) {
			found = e
		}
		return false
	})
	return found
}

// edit returns the chunk of e for writing, with room for more words.
func (f *field) edit(e entry, room int) *chunk {
	if e.chunk.owner != f.owner {
		c := *e.chunk
		c.owner, c.words = f.owner, append(make(posting, 0, len(c.words)+room), c.words...)
		e.chunk = &c
		f.tree.Set(e)
	}
	return e.chunk
}

func (f *field) newChunk(term string, from uint32, words posting) {
	e := keyOf(term, from)
	e.chunk = &chunk{words: slices.Clone(words), owner: f.owner}
	e.chunk.recount()
	f.tree.Set(e)
}

func (f *field) add(term string, p posting) {
	e := f.holder(term, p.id())
	if e.chunk == nil {
		f.newChunk(strings.Clone(term), 0, p)
		return
	}
	full := len(e.chunk.words)+len(p) > chunkWords
	if full && p.id() > e.chunk.last { // ids mostly rise, which leaves full chunks behind
		f.newChunk(e.term, e.chunk.last+1, p)
		return
	}
	c := f.edit(e, len(p))
	c.words = slices.Insert(c.words, c.find(p.id()), p...)
	c.count, c.last = c.count+1, max(c.last, p.id())
	if full {
		upper := c.words
		for range c.count / 2 {
			upper = upper.next()
		}
		f.newChunk(e.term, upper.id(), upper)
		c.words = slices.Clone(c.words[:len(c.words)-len(upper)])
		c.recount()
	}
}

// remove takes out a posting that add has put in.
func (f *field) remove(term string, p posting) {
	e := f.holder(term, p.id())
	if e.chunk.count == 1 {
		f.tree.Delete(e)
		return
	}
	c := f.edit(e, 0)
	at := c.find(p.id())
	c.words = slices.Delete(c.words, at, at+len(p))
	c.recount()
}

// postingList is all the chunks of one term.
type postingList []*chunk

func (f *field) lookup(term string) (list postingList) {
	key := keyOf(term, 0)
	f.tree.Ascend(key, func(e entry) bool {
		if !e.sameTerm(key) {
			return false
		}
		list = append(list, e.chunk)
		return true
	})
	return list
}

func (l postingList) entities() (n int) {
	for _, c := range l {
		n += int(c.count)
	}
	return n
}

// cursor moves forward through a postingList.
type cursor struct {
	at   posting
	last uint32 // of at's chunk
	rest postingList
}

// seek moves to the first posting at or after an entity, and reports whether there is one.
func (c *cursor) seek(id uint32) bool {
	for c.at == nil || c.last < id {
		if len(c.rest) == 0 {
			return false
		}
		c.at, c.last, c.rest = c.rest[0].words, c.rest[0].last, c.rest[1:]
	}
	for c.at.id() < id {
		c.at = c.at.next()
	}
	return true
}
