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
	// marks has the bits of the index's labels or types, so that most writes pass it by at once.
	marks uint64
	owner generation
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
		if ix.Kind == Fulltext {
			return slices.ContainsFunc(ix.Keys, e.props.Has)
		}
		return e.hasAll(ix.Keys)
	}
	return false
}

func (ix *Index) appendKey(buf []byte, e entity) []byte {
	for _, key := range ix.Keys {
		buf = types.AppendKey(buf, e.props.Get(key))
	}
	return buf
}

// sortedEntries computes from the records what an ordered index must hold. It charges
// stop, and its result is of no use if that is then cancelled.
func (g *Graph) sortedEntries(ix *Index, stop *guard.Guard) []entry {
	var entries []entry
	var key []byte
	for id, e := range g.entitiesWith(ix.OnRels, ix.Tokens...) {
		cost := 0
		if key = key[:0]; ix.covers(e) {
			key = ix.appendKey(key, e)
			if cost = len(key); len(entries) == cap(entries) {
				cost += cap(entries) * entrySize * 5 / 4
			}
		}
		if stop.Charge(int64(cost)) != nil {
			return nil
		}
		if len(key) > 0 {
			entries = append(entries, newEntry(key, id))
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if stop.Err() != nil {
			return 0 // which ends the sort after one more pass
		}
		return compareEntries(a, b)
	})
	return entries
}

// buildOrdered makes the content of an ordered index, under the terms of sortedEntries.
func (g *Graph) buildOrdered(ix *Index, stop *guard.Guard) *indexData {
	sorted := g.sortedEntries(ix, stop)
	if stop.Err() != nil {
		return nil
	}
	data := &indexData{def: ix, entries: newTree(lessEntry), distinct: countDistinct(sorted), owner: g.owner}
	for batch := range slices.Chunk(sorted, scanBatch) {
		if stop.Charge(int64(len(batch))*2*entrySize) != nil {
			return nil
		}
		for _, e := range batch {
			data.entries.Load(e)
		}
	}
	// This is trimTree, in steps.
	data.entries = forkTree(data.entries)
	data.entries.WalkMut(func(items []entry) bool { return stop.Charge(int64(len(items))*entrySize) == nil })
	return data
}

func countDistinct(sorted []entry) int {
	count := 0
	for i, e := range sorted {
		if i == 0 || compareKeys(sorted[i-1], e) != 0 {
			count++
		}
	}
	return count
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
