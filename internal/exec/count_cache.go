package exec

import (
	"math"

	"graphd/internal/planner"
	"graphd/internal/types"
)

// watch notices when some slots of the row change.
type watch struct {
	slots  []int
	values []types.Value // as last seen
}

func newWatch(symbols []*planner.Symbol) watch {
	return watch{slotsOf(symbols), make([]types.Value, len(symbols))}
}

// changed reads the slots, and reports whether they may differ from the last time.
func (w *watch) changed(row []types.Value) (changed bool) {
	for i, slot := range w.slots {
		if v := row[slot]; v != w.values[i] {
			w.values[i], changed = v, true
		}
	}
	return changed
}

// countCache remembers a count for each node, while its scope and the graph stay the
// same. A node has one place, by the low bits of its id, and evicts what is there.
// The table grows as it fills, until every node has a place of its own.
type countCache struct {
	account
	key   *types.Value
	scope *memoKey
	count counter

	stamp   uint32 // of the entries that are valid
	entries []cachedCount
	filled  int
}

type cachedCount struct {
	node  types.NodeID
	stamp uint32
	count int64
}

func (r *countCache) drop() {
	if r.scope.version = 0; len(r.entries) > keptCapacity {
		r.entries = nil
	}
	r.release()
}

func (r *countCache) get() (int64, error) {
	id, ok := storedNode(*r.key)
	if !ok {
		return r.count()
	}
	if r.scope.changed() {
		r.forget()
	}
	if e := &r.entries[int(id)&(len(r.entries)-1)]; e.node == id && e.stamp == r.stamp {
		return e.count, nil
	}
	n, err := r.count()
	if err != nil {
		return 0, err
	}
	r.put(cachedCount{id, r.stamp, n})
	if r.filled++; r.filled > len(r.entries)/4 && len(r.entries) < int(r.m.Graph.NodeIDLimit()) {
		err = r.grow()
	}
	return n, err
}

func (r *countCache) put(e cachedCount) { r.entries[int(e.node)&(len(r.entries)-1)] = e }

func (r *countCache) forget() {
	const firstSize = 64
	if r.entries == nil || r.stamp == math.MaxUint32 {
		r.entries, r.stamp = make([]cachedCount, firstSize), 0
	}
	r.filled = 0
	r.stamp++
}

func (r *countCache) grow() error {
	const entrySize, factor = 16, 4
	old := r.entries
	if err := r.charge(int64(len(old)) * (factor - 1) * entrySize); err != nil {
		return err
	}
	r.entries = make([]cachedCount, factor*len(old))
	for _, e := range old {
		if e.stamp == r.stamp {
			r.put(e)
		}
	}
	return nil
}
