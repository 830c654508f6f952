package vector

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// batchSize is how many changes enter a graph between two views of it.
const batchSize = 2048

// follower is what all forks of a space share: the newest view of a graph.
type follower struct {
	view  atomic.Pointer[view]
	draft *draft // Build's alone
	// borrowed, also Build's alone, says that the view is of another database's graph.
	borrowed bool
}

// view says which nodes of a growing graph stand for which vectors. It never changes.
type view struct {
	graph   *graph
	vectors table  // each has one node that the view holds
	size    slot   // nodes from here on are newer than the view
	version uint64 // nodes retired after this are still held
}

func (v *view) holds(at slot, n *node) bool {
	retired := n.retired.Load()
	return at < v.size && (retired == 0 || retired > v.version)
}

// draft is a graph as its builder sees it.
type draft struct {
	view
	slots map[uint32]slot // of each entity in vectors
}

// Build brings the shared graphs up to ix, which must be committed. It gives up when
// proceed, which many goroutines call, says so. Calls must not overlap.
func (ix *Index) Build(proceed func() bool) {
	for i := range ix.spaces {
		s := &ix.spaces[i]
		s.follower.follow(ix.config, s, proceed)
	}
}

// Len returns the number of vectors.
func (ix *Index) Len() (n int) {
	for _, s := range ix.spaces {
		n += s.count
	}
	return n
}

// HoldsDeleted reports whether a graph is mostly of vectors that are gone. Build lets go of it.
func (ix *Index) HoldsDeleted() bool { return slices.ContainsFunc(ix.spaces, space.outlived) }

func (s space) outlived() bool {
	v := s.follower.view.Load()
	return v != nil && int(v.size) > 3*s.count
}

func (f *follower) follow(config *Config, s *space, proceed func() bool) {
	if s.count < exactBelow/2 || s.outlived() { // the gap saves an index that hovers at the limit from rebuilds
		f.draft, f.borrowed = nil, false
		f.view.Store(nil)
	}
	if s.count < exactBelow || f.borrowedServes(s) {
		return
	}
	d := f.draft
	f.draft = nil // a draft that is given up midway has nodes without links
	var changed []uint32
	if d != nil {
		changed = d.changes(s)
	}
	// Retired nodes still guide searches, but slow them. While a graph without them is built,
	// the old one serves.
	replacing := f.borrowed || d != nil && int(d.size)+d.additions(s, changed) > s.count+s.count/2
	if d == nil || replacing {
		d = &draft{view: view{graph: newGraph(config, s)}, slots: make(map[uint32]slot, s.count)}
		changed = d.changes(s)
	}
	for batch := range slices.Chunk(changed, batchSize) {
		if !d.apply(s, batch, proceed) {
			return
		}
		if !replacing {
			f.publish(d)
		}
	}
	d.vectors = s.vectors // equal in content, and shares its pages with later snapshots
	f.publish(d)
	f.draft, f.borrowed = d, false
}

func (f *follower) publish(d *draft) {
	v := d.view
	f.view.Store(&v)
}

// changes lists the entities whose vector in s is not the one in the graph. A commit that
// is replayed makes an equal vector at a new address, which is no change.
func (d *draft) changes(s *space) (ids []uint32) {
	for id, vector := range s.vectors.Changes(&d.vectors) {
		if old := d.vectors.Get(id); old == nil || vector == nil || old.scale != vector.scale || !types.Equivalent(old.list, vector.list) {
			ids = append(ids, id)
		}
	}
	return ids
}

func (d *draft) additions(s *space, changed []uint32) (n int) {
	for _, id := range changed {
		if s.vectors.Get(id) != nil {
			n++
		}
	}
	return n
}

// apply makes the draft agree with s on some entities, and reports whether it finished.
func (d *draft) apply(s *space, ids []uint32, proceed func() bool) bool {
	d.version++
	d.vectors = d.vectors.Fork()
	first := d.size
	var room []float32
	for _, id := range ids {
		if at, ok := d.slots[id]; ok {
			d.graph.nodes().at(at).retired.Store(d.version)
			delete(d.slots, id)
		}
		vector := s.vectors.Get(id)
		d.vectors.Set(id, vector)
		if vector != nil {
			d.graph.place(d.size, id, vector.prepared(&room))
			d.slots[id] = d.size
			d.size++
		}
	}

	var next atomic.Uint32
	next.Store(first)
	var workers sync.WaitGroup
	for range min(buildWorkers(), int(d.size-first)) {
		workers.Go(func() {
			w := d.graph.walker()
			defer w.release()
			for at := next.Add(1) - 1; at < d.size && proceed(); at = next.Add(1) - 1 {
				w.insert(at)
				runtime.Gosched() // queries go first
			}
		})
	}
	workers.Wait()
	return proceed()
}

// buildWorkers leaves a quarter of a large machine to queries.
func buildWorkers() int {
	cores := guard.Cores()
	return cores - cores/4
}
