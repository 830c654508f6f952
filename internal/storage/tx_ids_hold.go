package storage

import (
	"slices"
	"sync/atomic"
)

// Hold keeps some ids of nodes from being reused, for one who remembers nodes for longer than
// a Pin should last. It costs nothing for other ids, and keeps no snapshot alive.
type Hold struct {
	ids    *allocator
	covers func(NodeID) bool
	parked idSet // free, but not in the pool
	lapsed atomic.Bool
}

// Hold keeps the ids that covers accepts from being reused until Release. The caller must still
// have the pin or transaction in which it saw them. covers must be quick, and may be called by any goroutine.
func (db *DB) Hold(covers func(NodeID) bool) *Hold {
	a := &db.ids
	h := &Hold{ids: a, covers: covers}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.holds == nil {
		a.holds = map[*Hold]struct{}{}
	}
	a.holds[h] = struct{}{}
	return h
}

// Release ends the hold.
func (h *Hold) Release() {
	a := h.ids
	a.mu.Lock()
	defer a.mu.Unlock()
	delete(a.holds, h)
	a.nodes.putAll(h.parked)
	h.parked = nil
}

// takeNode gives out the lowest free id that no Hold covers. It needs a.mu.
func (a *allocator) takeNode() (uint32, error) {
	for {
		reused := a.nodes.count > 0
		id, err := a.nodes.take()
		if !reused || !a.park(id) {
			return id, err
		}
	}
}

func (a *allocator) park(id uint32) bool {
	for h := range a.holds {
		if h.covers(NodeID(id)) {
			h.parked.add(id)
			return true
		}
	}
	return false
}

// Lapsed reports whether an id that h covers has come to mean another node. Only a database that
// follows lets that happen, as its ids are given out elsewhere.
func (h *Hold) Lapsed() bool { return h.lapsed.Load() }

// Since has h lapse for what was reused between p, in which the caller saw the ids, and h's making.
func (h *Hold) Since(p Pin) *Hold {
	a := h.ids
	a.mu.Lock()
	defer a.mu.Unlock()
	if i := slices.Index(a.ended, p.epoch); i >= 0 {
		for _, e := range a.ended[i:] {
			h.lapseFor(e.reused)
		}
	}
	return h
}

func (h *Hold) lapseFor(reused []NodeID) {
	if !h.Lapsed() && slices.ContainsFunc(reused, h.covers) {
		h.lapsed.Store(true)
	}
}

// reuse calls publish, which shows new nodes under ids that others have had.
func (a *allocator) reuse(ids []NodeID, publish func()) {
	if len(ids) == 0 {
		publish()
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	for h := range a.holds {
		h.lapseFor(ids)
	}
	publish()
	a.current.Load().reused = ids
	a.endEpoch(deletions{})
}
