package storage

import "iter"

// differing yields, once each, the ids of the nodes or relationships whose records are not
// the same in two versions of a graph. It costs what was written between them.
func (g *Graph) differing(other *Graph, ofRels bool) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		if !ofRels {
			diffTables(&g.nodes, &other.nodes, func(id uint32, _ nodeRecord) bool { return yield(id) })
			return
		}
		// visitGroup takes the relationships of a group whose records differ, or those whose properties alone do.
		visitGroup := func(group uint32, byRecord bool) bool {
			for i := range uint32(relGroup) {
				id := RelID(group*relGroup + i)
				differs := g.rel(id) != other.rel(id)
				if differs == byRecord && (differs || g.RelProps(id) != other.RelProps(id)) && !yield(uint32(id)) {
					return false
				}
			}
			return true
		}
		if diffTables(&g.rels, &other.rels, func(group uint32, _ [relGroup]relRecord) bool { return visitGroup(group, true) }) {
			diffTables(&g.relProps, &other.relProps, func(group uint32, _ [relGroup]blob) bool { return visitGroup(group, false) })
		}
	}
}

// diffTables yields, in order, the items of ours that differ from theirs, and reports whether
// it finished. It skips the directories and pages that they share.
func diffTables[T comparable](ours, theirs *table[T], yield func(uint32, T) bool) bool {
	for top := range max(len(ours.root), len(theirs.root)) {
		if top < min(len(ours.root), len(theirs.root)) && ours.root[top] == theirs.root[top] {
			continue
		}
		for i := range dirSize {
			first := uint32(top<<dirBits+i) << pageBits
			if !diffPages(first, ours.page(first), theirs.page(first), yield) {
				return false
			}
		}
	}
	return true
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
