package storage

import (
	"hash/maphash"
	"slices"
	"sync"
)

// A MERGE that finds no relationship must wait for any open transaction that has created one
// between the same nodes, though creators must not wait for each other. So a creator takes no
// lock for the pair. It only notes it, and a MERGE looks at the notes of those who share a
// node's linkLock.

// pair is a type and two nodes, in no direction.
type pair struct {
	typ       TypeID
	low, high NodeID
}

func pairOf(a, b NodeID, t TypeID) pair { return pair{t, min(a, b), max(a, b)} }

// pairNotes holds the pairs of committed nodes that one transaction has joined. Noting is cheap;
// the first to ask moves the notes into a set.
type pairNotes struct {
	mu     sync.Mutex
	recent [][]pair // in pieces, so that growing copies few
	set    map[pair]struct{}
}

func (n *pairNotes) add(p pair) {
	const pieceSize = 1024
	n.mu.Lock()
	defer n.mu.Unlock()
	if len(n.recent) == 0 || len(n.recent[len(n.recent)-1]) == pieceSize {
		n.recent = append(n.recent, nil)
	}
	last := &n.recent[len(n.recent)-1]
	*last = append(*last, p)
}

func (n *pairNotes) has(p pair) bool {
	const mostAsked = 256 // pieces; a larger transaction is simply waited for
	n.mu.Lock()
	defer n.mu.Unlock()
	if len(n.recent) > mostAsked {
		return true
	}
	if n.set == nil {
		n.set = map[pair]struct{}{}
	}
	for _, piece := range n.recent {
		for _, noted := range piece {
			n.set[noted] = struct{}{}
		}
	}
	n.recent = nil
	_, found := n.set[p]
	return found
}

// LockMerge must be called by a MERGE that found nothing. key identifies the pattern and its
// values, and must be equal for patterns that match the same things. If another transaction
// merged the key meanwhile, the statement runs again.
func (tx *Tx) LockMerge(key []byte) error {
	if err := tx.enter(); err != nil {
		return err
	}
	return tx.lock(mergeLock.hashed(0, key), true)
}

// LockMergeFrom must be called before a MERGE joins a node to one that it creates. It waits
// for all who add relationships to the node, and the statement runs again if any commits.
func (tx *Tx) LockMergeFrom(n NodeID) error {
	if err := tx.enter(); err != nil {
		return err
	}
	return tx.lockLinks(n, true)
}

// LockMergeBetween must be called before a MERGE joins two nodes. It waits for those who
// merge or create a relationship of the type between them, and the statement runs again if
// any commits.
func (tx *Tx) LockMergeBetween(a, b NodeID, t TypeID) error {
	if err := tx.enter(); err != nil {
		return err
	}
	base, p := tx.base.graph, pairOf(a, b, t)
	if !base.NodeExists(a) || !base.NodeExists(b) {
		return nil
	}
	if err := tx.lock(mergeLock|lockKey(maphash.Comparable(lockSeed, p)>>3), true); err != nil || tx.stale {
		return err
	}
	// A creator's commit is visible before its locks go, so one of the two tests sees it.
	quieter, creators := tx.db.locks.linkers(&tx.locker, a, b)
	open := slices.ContainsFunc(creators, func(l *locker) bool { return l.pairs.has(p) })
	if head := tx.db.durable.Load().graph; open || head != base && (head.gained(base, a, b, t) || head.gained(base, b, a, t)) {
		return tx.lockLinks(quieter, true)
	}
	return nil
}

// gained reports whether g has a relationship from one node to another that old lacks.
func (g *Graph) gained(old *Graph, from, to NodeID, t TypeID) bool {
	if g.run(from, Out) == old.run(from, Out) {
		return false
	}
	for edges, more := g.EdgesFrom(from, Out, t, to); ; edges, more = g.EdgesAfter(from, Out, t, edges[len(edges)-1]) {
		for _, e := range edges {
			if e.Node != to || !old.RelExists(e.Rel) {
				return e.Node == to
			}
		}
		if !more {
			return false
		}
	}
}

// linkers returns the one of two nodes whose linkLock has fewer holders, and those other than l.
func (t *lockTable) linkers(l *locker, a, b NodeID) (quieter NodeID, others []*locker) {
	t.mu.Lock()
	defer t.mu.Unlock()
	holders := func(n NodeID) []*locker {
		key := linkLock | lockKey(n)
		switch lk, c := t.locks[key], t.claimOn(key); {
		case lk != nil && lk.owner == nil:
			return lk.sharers
		case lk != nil:
			return []*locker{lk.owner}
		case c != nil:
			return []*locker{c.owner}
		}
		return nil
	}
	if len(holders(b)) < len(holders(a)) {
		a = b
	}
	for _, holder := range holders(a) {
		if holder != l {
			others = append(others, holder)
		}
	}
	return a, others
}
