package storage

import (
	"sync/atomic"
	"time"

	"github.com/google/uuid"

	"graphd/internal/types"
)

// Options configures a DB. The zero Options give one that is in memory only.
type Options struct {
	// ID identifies the database for its whole life. Empty means a new random UUID.
	ID string
	// Log, if set, makes commits durable.
	Log Log
	// Replicator, if set, does so in its place. The DB then follows until it is told to Lead.
	Replicator Replicator
	// IndexFactory makes Fulltext and Vector indexes. Without it they are refused.
	IndexFactory IndexFactory
	// Cramped has a Builder allocate each record by itself, as transactions do, and not in
	// slabs. Replacing or deleting one then always frees it, which a nearly full server needs.
	Cramped bool
}

// DB is one database. All its methods are safe for concurrent use.
type DB struct {
	id    string
	names *Names
	log   Log

	replicator Replicator
	term       atomic.Uint64 // in which it leads

	// durable is what readers and statements see. pending is ahead of it by the commits
	// that are in the log and wait for a sync; the next commit builds on it.
	durable, pending atomic.Pointer[version]

	commits commitState
	syncs   groupCommit
	history history
	locks   lockTable
	ids     allocator

	writers atomic.Int64  // open transactions
	begun   atomic.Uint64 // transactions ever
	reruns  atomic.Uint64
}

// version is the graph after seq commits.
type version struct {
	graph *Graph
	seq   uint64
}

// New returns an empty database.
func New(opts Options) *DB {
	g := emptyGraph(opts)
	g.addDefaultIndexes()
	return newDB(opts, &version{graph: g.freeze()})
}

func newDB(opts Options, head *version) *DB {
	db := &DB{id: opts.ID, names: head.graph.names, log: opts.Log, replicator: opts.Replicator}
	if db.id == "" {
		db.id = uuid.NewString()
	}
	db.syncs.done.L = &db.syncs.mu
	db.ids.current.Store(&epoch{})
	if db.install(head); db.replicator != nil {
		db.Follow()
	}
	return db
}

// install makes head, which no transaction of this DB made, the state of the database.
func (db *DB) install(head *version) {
	db.pending.Store(head)
	db.durable.Store(head)
	db.ids.restart(head.graph, 0)
}

func emptyGraph(opts Options) *Graph {
	return &Graph{schema: &Schema{nextID: 1}, names: &Names{}, factory: opts.IndexFactory, owner: nextGeneration()}
}

// addDefaultIndexes gives a graph with no schema the lookup indexes that Neo4j lists.
func (g *Graph) addDefaultIndexes() {
	nodes := &Index{ID: 1, Name: nodeLookupName, Kind: Lookup, Options: &types.Map{}}
	rels := &Index{ID: 2, Name: relLookupName, Kind: Lookup, OnRels: true, Options: &types.Map{}}
	g.schema = &Schema{Indexes: []*Index{nodes, rels}, nextID: 3}
	g.indexes = []*indexData{{def: nodes}, {def: rels}}
}

// ID returns the identity of the database.
func (db *DB) ID() string { return db.id }

// Names returns the interned names of the database.
func (db *DB) Names() *Names { return db.names }

// Seq returns the number of the last commit that readers see.
func (db *DB) Seq() uint64 { return db.durable.Load().seq }

// Stats counts how writers have met since the database was opened.
type Stats struct {
	LockWaits    uint64
	LockWaitTime time.Duration // of the waits that have ended
	Deadlocks    uint64
	Reruns       uint64 // of statements, after a conflict or a deadlock
}

// Stats returns the counts so far.
func (db *DB) Stats() Stats {
	return Stats{
		LockWaits: db.locks.waits.Load(), LockWaitTime: time.Duration(db.locks.waitedNanos.Load()),
		Deadlocks: db.locks.deadlocks.Load(), Reruns: db.reruns.Load(),
	}
}

// Pin holds a snapshot, and keeps the ids in it from being given to new entities.
type Pin struct {
	version *version
	epoch   *epoch
}

// Pin returns the newest durable snapshot. It takes no lock and does not allocate.
func (db *DB) Pin() Pin {
	e := db.ids.enter() // first, so that the snapshot is no older than the epoch
	return Pin{version: db.durable.Load(), epoch: e}
}

// Advance moves p to the newest snapshot, and so lets go of its own. The ids that were in
// that one are still not given to new entities.
func (db *DB) Advance(p *Pin) { p.version = db.durable.Load() }

// Graph returns the snapshot. It stays readable after Release.
func (p Pin) Graph() *Graph { return p.version.graph }

// Seq returns the number of the last commit in the snapshot.
func (p Pin) Seq() uint64 { return p.version.seq }

// Release ends the pin. It must be called exactly once; on the zero Pin it does nothing.
func (p Pin) Release() {
	if p.epoch != nil {
		p.epoch.leave()
	}
}
