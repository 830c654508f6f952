package storage

import "graphd/internal/types"

// CustomIndex is the content of a full-text or vector index in one Graph. Only its
// definition is logged: the content is built again from the records on recovery, and
// a transaction may apply its changes more than once, to different forks.
type CustomIndex interface {
	// Fork returns a copy to write to, in time that does not depend on the size of the
	// index. The receiver is never updated again, but many goroutines may read it and
	// fork it at once.
	Fork() CustomIndex
	// Update tells of a change to one entity. before and after hold its values for the
	// index's Keys, null where it has none, and are nil when the index does not cover
	// it. The index may keep them.
	Update(id uint32, before, after []types.Value)
}

// IndexFactory returns an empty index for a Fulltext or Vector definition, or the
// error to give to the user if its options are wrong.
type IndexFactory func(*Index) (CustomIndex, error)

// CustomIndex returns the content of a Fulltext or Vector index for reading, or nil
// if g has no such index.
func (g *Graph) CustomIndex(ix *Index) CustomIndex {
	if data := g.indexData(ix); data != nil {
		return data.custom
	}
	return nil
}

// values returns what a custom index is told of e.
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
