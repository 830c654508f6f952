package storage

import (
	"slices"

	"github.com/tidwall/btree"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// indexData is the content of one index in one Graph.
type indexData struct {
	def     *Index
	entries *btree.BTreeG[entry] // of an ordered index
	// distinct counts the different keys in entries. A unique index is sound exactly
	// when that is its size, which lets a commit check it in constant time.
	distinct int
	search   SearchIndex
	backfill *backfill // in place of search, after a start
	// keyMarks has the marks of the index's keys, so that most writes pass it by at once.
	keyMarks uint64
	owner    generation
}

// SeekIndex visits the entities whose key in an ordered index is at least lo and
// below hi, in order of key and then id, until visit returns false. A nil hi is no
// bound. A key is types.AppendKey of each of the index's properties in turn, and an
// index lists every entity that has them all. visit must not write to g.
func (g *Graph) SeekIndex(ix *Index, lo, hi []byte, descending bool, visit func(id uint32) bool) {
	entries := g.ordered(ix).entries
	from, to := probe(lo, 0), probe(hi, 0)
	if !descending {
		entries.Ascend(from, func(e entry) bool { return (hi == nil || lessEntry(e, to)) && visit(e.id) })
		return
	}
	if hi == nil {
		entries.Reverse(func(e entry) bool { return !lessEntry(e, from) && visit(e.id) })
		return
	}
	entries.Descend(to, func(e entry) bool {
		return !lessEntry(e, to) || !lessEntry(e, from) && visit(e.id)
	})
}

// SeekPrefix is SeekIndex, ascending, over the keys that begin with prefix.
func (g *Graph) SeekPrefix(ix *Index, prefix []byte, visit func(id uint32) bool) {
	from := probe(prefix, 0)
	g.ordered(ix).entries.Ascend(from, func(e entry) bool { return e.hasPrefix(from) && visit(e.id) })
}

// IndexSize returns the number of entities in an ordered index, or 0 for any other.
func (g *Graph) IndexSize(ix *Index) int {
	if !ix.Kind.Ordered() {
		return 0
	}
	return g.ordered(ix).entries.Len()
}

// IndexDistinct returns the number of different keys in an ordered index, or 0 for
// any other.
func (g *Graph) IndexDistinct(ix *Index) int {
	if !ix.Kind.Ordered() {
		return 0
	}
	return g.ordered(ix).distinct
}

// indexData returns the content of ix, or nil if g has no such index.
func (g *Graph) indexData(ix *Index) *indexData {
	lo, hi := 0, len(g.indexes)
	for lo < hi {
		mid := (lo + hi) / 2
		switch data := g.indexes[mid]; {
		case data.def == ix || data.def.ID == ix.ID && data.def.sameContent(ix):
			return data
		case data.def.ID < ix.ID:
			lo = mid + 1
		default:
			hi = mid
		}
	}
	return nil
}

// ordered returns the content of an ordered index. A definition from another schema
// gets content made on the spot: slow, but never a wrong answer.
func (g *Graph) ordered(ix *Index) *indexData {
	if data := g.indexData(ix); data != nil {
		return data
	}
	return g.buildOrdered(ix, &guard.Guard{})
}

// covers reports whether the index lists e.
func (ix *Index) covers(e entity) bool {
	for _, token := range ix.Tokens {
		if !e.hasToken(ix.OnRels, token) {
			continue
		}
		switch ix.Kind {
		case Fulltext:
			return slices.ContainsFunc(ix.Keys, e.props.Has)
		case Vector:
			return e.props.Has(ix.Keys[0])
		default:
			return e.hasAll(ix.Keys)
		}
	}
	return false
}

func (ix *Index) appendKey(buf []byte, e entity) []byte {
	for _, key := range ix.Keys {
		buf = types.AppendKey(buf, e.props.Get(key))
	}
	return buf
}

// find returns an entity other than except that has the key, or noID.
func (d *indexData) find(key []byte, except uint32) uint32 {
	from, found := probe(key, 0), noID
	d.entries.Ascend(from, func(e entry) bool {
		if e.id != except && compareKeys(e, from) == 0 {
			found = e.id
		}
		return e.id == except
	})
	return found
}

func (d *indexData) add(key []byte, id uint32) {
	var hint btree.PathHint // the second walk down the tree follows the first
	from, isNew := probe(key, 0), true
	d.entries.AscendHint(from, func(e entry) bool {
		isNew = compareKeys(e, from) != 0
		return false
	}, &hint)
	d.distinct += oneIf(isNew)
	d.entries.SetHint(newEntry(key, id), &hint)
}

func (d *indexData) remove(key []byte, id uint32) {
	d.entries.Delete(probe(key, id))
	if d.find(key, noID) == noID {
		d.distinct--
	}
}
