package storage

import (
	"iter"

	"github.com/tidwall/btree"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// SearchIndex is the content of a full-text or vector index in one Graph, or the trigrams of
// a text index. Only its definition is logged: the content is built again from the records on recovery, and
// a transaction may apply its changes more than once, to different forks.
type SearchIndex interface {
	// Fork returns a copy to write to, in time that does not depend on the size of the
	// index. The receiver is never updated again, but many goroutines may read it and
	// fork it at once.
	Fork() SearchIndex
	// Update tells of a change to one entity. before and after hold its values for the
	// index's Keys, null where it has none, and are nil when the index does not cover
	// it. They point into records, so an index copies what it keeps of a value
	// that is smaller than OwnAllocation.
	Update(id uint32, before, after []types.Value)
}

// IndexFactory returns an empty index for a Fulltext, Vector or Text definition, or the
// error to give to the user if its options are wrong.
type IndexFactory func(*Index) (SearchIndex, error)

// SearchIndex returns the content of an index for reading, or nil if g has none. After a start
// it first helps to finish building it, unless stop is cancelled.
func (g *Graph) SearchIndex(ix *Index, stop *guard.Guard) (SearchIndex, error) {
	switch data := g.indexData(ix); {
	case data == nil:
		return nil, nil
	case data.backfill != nil:
		return data.backfill.finish(g, stop)
	default:
		return data.search, nil
	}
}

// addSearchContent gives an index its SearchIndex, if its kind has one.
func (g *Graph) addSearchContent(data *indexData, stop *guard.Guard) (err error) {
	ix := data.def
	switch {
	case ix.Kind != Fulltext && ix.Kind != Vector && (ix.Kind != Text || g.factory == nil):
		return nil
	case g.factory == nil:
		return types.Errorf(types.ExecutionFailed, "", "This database does not support %s indexes.", ix.Kind)
	}
	content, err := g.factory(ix)
	if err != nil {
		return err
	}
	b := &backfill{def: ix, content: content}
	if g.recovering {
		data.backfill = b
		return nil
	}
	b.graph = g // which does not change meanwhile
	for !b.done.Load() && stop.Err() == nil {
		b.extend(stop)
	}
	data.search = b.content
	return stop.Err()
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
	return func(yield func(uint32, T) bool) { diffTables(&t.items, &other.items, yield) }
}
