package storage

// Hold keeps some ids of nodes from being reused, for one who remembers nodes for longer than
// a Pin should last. It costs nothing for other ids, and keeps no snapshot alive.
type Hold struct {
	ids    *allocator
	covers func(NodeID) bool
	parked idSet // free, but not in the pool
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
