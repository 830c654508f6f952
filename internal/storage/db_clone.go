package storage

import (
	"maps"
	"runtime"
	"sync/atomic"

	"graphd/internal/guard"
)

// Brancher is a SearchIndex whose forks share something that changes, and so must not span
// two databases.
type Brancher interface {
	// Branch is Fork for another database.
	Branch() SearchIndex
}

// Clone returns an independent database that starts as db is now, at the same Seq, and shares
// every page with it until one of them writes there. It takes ID, Log and Replicator from opts.
//
// cut, unless nil, is called while no commit can enter the log, and must make all that has
// entered durable. The clone then holds exactly those commits.
func (db *DB) Clone(opts Options, cut func() error) (*DB, error) {
	db.commits.mu.Lock()
	defer db.commits.mu.Unlock()
	head := db.durable.Load()
	if cut != nil {
		if err := cut(); err != nil {
			return nil, err
		}
		head = db.pending.Load()
	}
	g := head.graph.fork()
	if err := g.branchSearchIndexes(); err != nil {
		return nil, err
	}
	g.names = db.names.clone()
	clone := newDB(opts, &version{graph: g.freeze(), seq: head.seq})

	db.commits.lent = db.commits.scattered
	if db.commits.clones == nil {
		db.commits.clones = new(atomic.Int64)
	}
	db.commits.clones.Add(1)
	runtime.AddCleanup(clone, func(count *atomic.Int64) { count.Add(-1) }, db.commits.clones)
	return clone, nil
}

// branchSearchIndexes leaves a fork nothing that its source will change. An index that is still
// being built after a start is begun again for it.
func (g *Graph) branchSearchIndexes() error {
	if _, err := g.adoptBackfills(&guard.Guard{}); err != nil {
		return err
	}
	for i, data := range g.indexes {
		if data.backfill != nil {
			content, err := g.factory(data.def)
			if err != nil {
				return err
			}
			g.editIndex(i).backfill = &backfill{def: data.def, content: content}
		} else if shared, ok := data.search.(Brancher); ok {
			g.editIndex(i).search = shared.Branch()
		}
	}
	return nil
}

// ownScattered is how much of scattered no clone shares. To lay the rest out again would free
// nothing, and end the sharing. It needs c.mu.
func (c *commitState) ownScattered() int {
	if c.clones == nil || c.clones.Load() == 0 {
		return c.scattered
	}
	return c.scattered - c.lent
}

// clone returns a copy that gives each name the same id, and grows by itself.
func (n *Names) clone() *Names {
	c := &Names{}
	for to, from := range map[*dictionary]*dictionary{&c.labels: &n.labels, &c.types: &n.types, &c.keys: &n.keys} {
		for _, name := range from.all() {
			to.intern(name)
		}
	}
	// The records point to these sets, and equal sets must stay one pointer. The copy never
	// forgets an entry, as a clean-up for that would keep it alive for as long as the set.
	n.sets.Lock()
	defer n.sets.Unlock()
	c.sets.byKey = maps.Clone(n.sets.byKey)
	return c
}
