// Package trigram is the part of a text index that serves CONTAINS and ENDS WITH. It lists, for
// each three bytes in a row, the entities whose string has them. It imports postings, storage,
// types and guard.
//
// An Index that is no longer updated may be searched and forked by many goroutines.
package trigram

import (
	"math/bits"
	"slices"
	"strings"

	"graphd/internal/guard"
	"graphd/internal/search/postings"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// padding follows each string, so that every byte begins a trigram, and the last ones tell
// how it ends. UTF-8 has no such byte.
const padding = "\xff\xff"

// Index is the trigrams of one text index in one snapshot.
type Index struct{ tree postings.Tree }

// New returns an empty index.
func New() *Index { return &Index{postings.New()} }

// Fork implements storage.SearchIndex.
func (ix *Index) Fork() storage.SearchIndex { return &Index{ix.tree.Fork()} }

// Update implements storage.SearchIndex. Only the trigrams that come or go cost anything.
func (ix *Index) Update(id uint32, before, after []types.Value) {
	was, is := trigramsOfValue(before), trigramsOfValue(after)
	for _, t := range was {
		if _, stays := slices.BinarySearch(is, t); !stays {
			ix.tree.Remove(t.term(), id)
		}
	}
	for _, t := range is {
		if _, stays := slices.BinarySearch(was, t); !stays {
			ix.tree.Add(t.term(), id, nil)
		}
	}
}

type trigram uint32

func (t trigram) term() string { return string([]byte{byte(t >> 16), byte(t >> 8), byte(t)}) }

func trigramsOfValue(values []types.Value) []trigram {
	if values == nil || values[0].Kind() != types.KindString {
		return nil
	}
	return trigramsOf(values[0].Str() + padding)
}

// trigramsOf returns the distinct trigrams, sorted.
func trigramsOf(s string) []trigram {
	const mostUnsorted = 1 << 20 // so that a huge string takes no more room than its distinct trigrams
	all := make([]trigram, 0, min(len(s), mostUnsorted))
	for i := 0; i+2 < len(s); i++ {
		if all = append(all, trigram(s[i])<<16|trigram(s[i+1])<<8|trigram(s[i+2])); i%mostUnsorted == mostUnsorted-1 {
			slices.Sort(all)
			all = slices.Compact(all)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// Candidates visits, in order of id and until visit returns false, every entity whose string
// contains part, or with atEnd ends in it. It may visit others too. It reports false, having
// visited none, if part is too short to rule any out.
func (ix *Index) Candidates(stop *guard.Guard, part string, atEnd bool, visit func(id uint32) bool) bool {
	const mostLookups, mostLists = 64, 6 // further trigrams rule out too few to pay
	if part == "" {
		return false
	}
	if atEnd {
		part += padding
	}
	if len(part) < 3 {
		return ix.beginningWith(stop, part, visit)
	}
	var lists []postings.List
	for _, t := range trigramsOf(part[max(len(part)-mostLookups, 0):]) {
		lists = append(lists, ix.tree.Lookup(t.term()))
	}
	slices.SortFunc(lists, func(a, b postings.List) int { return len(a) - len(b) })
	var cursors []postings.Cursor
	for _, list := range lists[:min(len(lists), mostLists)] {
		cursors = append(cursors, list.Cursor())
	}
	for id, i := uint32(0), 0; stop.Err() == nil && cursors[i].Seek(id); {
		switch {
		case cursors[i].ID > id:
			id, i = cursors[i].ID, 0
		case i+1 < len(cursors):
			i++
		case !visit(id):
			return true
		default:
			id, i = id+1, 0
		}
	}
	return true
}

// beginningWith is Candidates for a part of two bytes: those with any trigram that begins so.
func (ix *Index) beginningWith(stop *guard.Guard, part string, visit func(id uint32) bool) bool {
	if len(part) < 2 {
		return false
	}
	var found []uint64
	ix.tree.Walk(part, func(term string, chunk *postings.Chunk) bool {
		if !strings.HasPrefix(term, part) {
			return false
		}
		found = append(found, make([]uint64, max(int(chunk.Last()/64)+1-len(found), 0))...)
		for c := (postings.List{chunk}).Cursor(); c.Next(); {
			found[c.ID/64] |= 1 << (c.ID % 64)
		}
		return stop.Err() == nil
	})
	for i, word := range found {
		for ; word != 0; word &= word - 1 {
			if !visit(uint32(i*64 + bits.TrailingZeros64(word))) {
				return true
			}
		}
	}
	return true
}
