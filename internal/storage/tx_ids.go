package storage

import (
	"math/bits"
	"sync"
	"sync/atomic"

	"graphd/internal/types"
)

// idLists holds ids of nodes and of relationships.
type idLists struct{ nodes, rels []uint32 }

// epoch is the time between two commits that delete. Every pin and transaction belongs
// to the epoch in which it began, and may hold any id that was in use then or later.
type epoch struct {
	members atomic.Int64
	freed   deletions // by the commit that ended the epoch
	reused  []NodeID  // by the commits of another leader that ended it
}

func (e *epoch) leave() { e.members.Add(-1) }

// allocator hands out entity ids. The id of a deleted entity is reused once its epoch
// and all earlier ones have no members.
type allocator struct {
	current atomic.Pointer[epoch]

	mu          sync.Mutex
	term        uint64   // transactions of another term neither take ids nor give any back
	ended       []*epoch // oldest first
	nodes, rels idPool
	holds       map[*Hold]struct{}
	// unscanned, if set, is a graph whose free ids nobody has looked for. They then wait in
	// gaps until no reader of an older graph is left.
	unscanned atomic.Pointer[Graph]
	gaps      *[2]idSet // of nodes, then of relationships
}

func (a *allocator) enter() *epoch {
	for {
		e := a.current.Load()
		e.members.Add(1)
		if a.current.Load() == e {
			return e
		}
		e.leave()
	}
}

// restart forgets which ids are free. They are found again in g by the first writer,
// and are held back while readers of older graphs remain.
func (a *allocator) restart(g *Graph, term uint64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.term = term
	a.nodes, a.rels, a.gaps = idPool{next: g.nodeLimit}, idPool{next: g.relLimit}, nil
	a.unscanned.Store(g)
	for h := range a.holds {
		h.parked = nil
	}
	for _, e := range a.ended {
		e.freed = deletions{}
	}
	a.endEpoch(deletions{})
}

// findGaps looks for the free ids after a restart, and so lets go of that graph. It must
// come before any write, or what the write deletes would stay in memory.
func (a *allocator) findGaps() {
	if a.unscanned.Load() == nil {
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if g := a.unscanned.Load(); g != nil {
		a.gaps = &[2]idSet{gapsBelow(g.nodeLimit, g.nodeCount, g.NodeExists), gapsBelow(g.relLimit, g.relCount, g.RelExists)}
		a.unscanned.Store(nil)
	}
}

func gapsBelow[ID ~uint32](limit uint32, count int, exists func(ID) bool) (gaps idSet) {
	for id, left := uint32(0), int(limit)-count; left > 0; id++ {
		if !exists(ID(id)) {
			gaps.add(id)
			left--
		}
	}
	return gaps
}

// retire takes the ids that a commit deleted, once no new pin can see them.
func (a *allocator) retire(term uint64, deleted deletions) {
	if len(deleted.nodes)+len(deleted.rels) == 0 {
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if term == a.term {
		a.endEpoch(deleted)
	}
}

// endEpoch needs a.mu.
func (a *allocator) endEpoch(freed deletions) {
	e := a.current.Swap(&epoch{})
	e.freed = freed
	a.ended = append(a.ended, e)
	a.reclaim()
}

// reclaim needs a.mu.
func (a *allocator) reclaim() {
	for len(a.ended) > 0 && a.ended[0].members.Load() == 0 {
		for id := range a.ended[0].freed.nodeIDs {
			a.nodes.put(id)
		}
		a.rels.put(a.ended[0].freed.rels...)
		a.ended[0] = nil
		a.ended = a.ended[1:]
	}
}

// giveBack takes ids that no commit ever used.
func (a *allocator) giveBack(term uint64, unused idLists) {
	if len(unused.nodes)+len(unused.rels) == 0 {
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if term == a.term {
		a.nodes.put(unused.nodes...)
		a.rels.put(unused.rels...)
	}
}

func (a *allocator) take(term uint64, forRel bool) (uint32, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if term != a.term {
		return 0, ErrDeposed
	}
	a.reclaim()
	if a.gaps != nil && len(a.ended) == 0 {
		a.nodes.putAll(a.gaps[0])
		a.rels.putAll(a.gaps[1])
		a.gaps = nil
	}
	if forRel {
		return a.rels.take()
	}
	return a.takeNode()
}

// idPool gives out the lowest free id, which keeps pages dense and scans in the order
// of creation after the graph was emptied.
type idPool struct {
	next   uint32 // no id from here on was ever given out
	free   idSet
	count  int // of ids in free
	cursor int // no word before this one has a bit set
}

func (p *idPool) take() (uint32, error) {
	if p.count == 0 {
		if p.next == noID {
			return 0, types.Errorf(types.ExecutionFailed, "", "The database cannot hold more than %d nodes or relationships.", noID)
		}
		p.next++
		return p.next - 1, nil
	}
	for p.free[p.cursor] == 0 {
		p.cursor++
	}
	word := p.free[p.cursor]
	p.free[p.cursor] = word & (word - 1)
	p.count--
	return uint32(p.cursor*64 + bits.TrailingZeros64(word)), nil
}

func (p *idPool) put(ids ...uint32) {
	for _, id := range ids {
		p.free.add(id)
		if word := int(id / 64); p.count == 0 || word < p.cursor {
			p.cursor = word
		}
		p.count++
	}
}

func (p *idPool) putAll(ids idSet) {
	for i, word := range ids {
		for ; word != 0; word &= word - 1 {
			p.put(uint32(i*64 + bits.TrailingZeros64(word)))
		}
	}
}
