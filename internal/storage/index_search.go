package storage

import (
	"iter"

	"github.com/tidwall/btree"

	"graphd/internal/types"
)

// SearchIndex is the content of a full-text or vector index in one Graph. Only its
// definition is logged: the content is built again from the records on recovery, and
// a transaction may apply its changes more than once, to different forks.
type SearchIndex interface {
	// Fork returns a copy to write to, in time that does not depend on the size of the
	// index. The receiver is never updated again, but many goroutines may read it and
	// fork it at once.
	Fork() SearchIndex
	// Update tells of a change to one entity. before and after hold its values for the
	// index's Keys, null where it has none, and are nil when the index does not cover
	// it. They point into records, so an index copies what it keeps.
	Update(id uint32, before, after []types.Value)
}

// IndexFactory returns an empty index for a Fulltext or Vector definition, or the
// error to give to the user if its options are wrong.
type IndexFactory func(*Index) (SearchIndex, error)

// SearchIndex returns the content of a Fulltext or Vector index for reading, or nil
// if g has no such index.
func (g *Graph) SearchIndex(ix *Index) SearchIndex {
	if data := g.indexData(ix); data != nil {
		return data.search
	}
	return nil
}

// values returns what a search index is told of e.
func (ix *Index) values(e entity) []types.Value {
	if !ix.covers(e) {
		return nil
	}
	values := make([]types.Value, len(ix.Keys))
	for i, key := range ix.Keys {
		values[i] = e.props.Get(key)
	}
	return values
}

// NewTree returns a B-tree for a SearchIndex, which copies it with ForkTree.
func NewTree[T any](less func(a, b T) bool) *btree.BTreeG[T] { return newTree(less) }

// ForkTree returns a writable copy of a tree that will not be written again.
func ForkTree[T any](frozen *btree.BTreeG[T]) *btree.BTreeG[T] { return forkTree(frozen) }

// Table is a copy-on-write array from entity id to T, for a SearchIndex. The zero Table
// holds the zero T for every id.
type Table[T comparable] struct {
	items table[T]
	owner generation
}

// Fork returns a writable copy of a table that will not be written again.
func (t *Table[T]) Fork() Table[T] { return Table[T]{items: t.items, owner: nextGeneration()} }

// Get returns the item of an id.
func (t *Table[T]) Get(id uint32) (item T) {
	if at := t.items.at(id); at != nil {
		item = *at
	}
	return item
}

// Set replaces the item of an id.
func (t *Table[T]) Set(id uint32, item T) { *t.items.edit(t.owner, id) = item }

// Changes yields, in order of id, the items of t that differ from those of other. It skips
// the pages that they share, so between forks of one table it costs what was written.
func (t *Table[T]) Changes(other *Table[T]) iter.Seq2[uint32, T] {
	return func(yield func(uint32, T) bool) {
		ours, theirs := t.items.root, other.items.root
		for top := range max(len(ours), len(theirs)) {
			if top < min(len(ours), len(theirs)) && ours[top] == theirs[top] {
				continue
			}
			for i := range dirSize {
				first := uint32(top<<dirBits+i) << pageBits
				if !diffPages(first, t.items.page(first), other.items.page(first), yield) {
					return
				}
			}
		}
	}
}

func diffPages[T comparable](first uint32, ours, theirs *page[T], yield func(uint32, T) bool) bool {
	if ours == theirs {
		return true
	}
	for i := range uint32(pageSize) {
		var our, their T
		if ours != nil {
			our = ours.items[i]
		}
		if theirs != nil {
			their = theirs.items[i]
		}
		if our != their && !yield(first+i, our) {
			return false
		}
	}
	return true
}
