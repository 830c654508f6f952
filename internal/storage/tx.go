package storage

import (
	"errors"
	"math"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// errOutdated reports a conflict that is not hidden by running the statement again.
func errOutdated() error {
	return types.Errorf("Neo.TransientError.Transaction.Outdated", "",
		"Another transaction has changed what this one read. Retry the transaction.")
}

// ErrTxEnded is returned by a Tx after Commit or Rollback.
var ErrTxEnded = errors.New("the transaction has ended")

// Counters counts the writes of a statement as Neo4j does.
type Counters struct {
	NodesCreated, NodesDeleted           int64
	RelsCreated, RelsDeleted             int64
	PropertiesSet                        int64
	LabelsAdded, LabelsRemoved           int64
	IndexesAdded, IndexesRemoved         int64
	ConstraintsAdded, ConstraintsRemoved int64
}

// Add adds other to c.
func (c *Counters) Add(other Counters) {
	c.NodesCreated += other.NodesCreated
	c.NodesDeleted += other.NodesDeleted
	c.RelsCreated += other.RelsCreated
	c.RelsDeleted += other.RelsDeleted
	c.PropertiesSet += other.PropertiesSet
	c.LabelsAdded += other.LabelsAdded
	c.LabelsRemoved += other.LabelsRemoved
	c.IndexesAdded += other.IndexesAdded
	c.IndexesRemoved += other.IndexesRemoved
	c.ConstraintsAdded += other.ConstraintsAdded
	c.ConstraintsRemoved += other.ConstraintsRemoved
}

// Tx is a write transaction. It belongs to one goroutine, and must be ended by Commit or
// Rollback.
//
// Writes belong in a Statement. Those made outside one form a statement that cannot be
// undone or run again: if it meets a conflict, the transaction fails.
type Tx struct {
	db    *DB
	guard *guard.Guard
	epoch *epoch // nil once the transaction has ended
	term  uint64 // the DB's, when it began

	// fork is always base with changes applied.
	base    *version
	changes []byte
	fork    Graph
	frozen  *Graph // equal to fork, or nil

	// runStart is where the last change begins, if it deletes nodes and no savepoint
	// has seen it. Otherwise it is noRun.
	runStart int
	// settled is how much of changes an open savepoint relies on.
	settled int
	// For coalesce: about how many bytes of changes are needless, and how many its last pass kept.
	overwritten, coalescedTo int

	created         idLists
	deleted         deletions
	changedSchema   bool
	counters        Counters
	charged         int64 // to the guard, for changes
	chargedForLocks int64

	locker locker
	linked idSet // some of the nodes whose linkLock it holds
	depth  int   // of calls to Statement
	inPass bool  // the locker is in a statement
	// stale says that the pass read something which another transaction has since changed.
	stale bool
	// deadlock is set if the pass was the victim of one.
	deadlock error

	packBuf    []byte
	lastLabels *labelSet
}

// Begin starts a transaction, whose waits and memory g bounds. g may be nil.
func (db *DB) Begin(g *guard.Guard) *Tx {
	if g == nil {
		g = &guard.Guard{}
	}
	db.writers.Add(1)
	term := db.term.Load() // first, so that the snapshot and the free ids are no older
	db.ids.findGaps()
	pin := db.Pin()
	tx := &Tx{db: db, guard: g, epoch: pin.epoch, term: term, base: pin.version, runStart: noRun}
	tx.locker.age = db.begun.Add(1)
	tx.resetFork(pin.Graph())
	return tx
}

// Graph returns the live fork, in which each write shows at once. The pointer is the
// same for the life of the transaction.
func (tx *Tx) Graph() *Graph { return &tx.fork }

// Freeze returns an immutable view of the fork as it is now, in constant time. The next
// write to each page then copies it.
func (tx *Tx) Freeze() *Graph {
	if tx.frozen == nil {
		tx.frozen = tx.fork.freeze()
	}
	return tx.frozen
}

// Counters returns the writes of the running or the last statement.
func (tx *Tx) Counters() Counters { return tx.counters }

// Changed reports whether the transaction has anything to commit.
func (tx *Tx) Changed() bool { return len(tx.changes) > 0 }

// Statement runs body on all that is committed now plus the transaction's own changes.
// If body fails or panics, its writes are undone; the locks that it took are kept.
//
// If another transaction commits a change to something that body locks, or if body is the
// victim of a deadlock and the transaction held no lock before it, body is undone and run
// again. So it must have no effect outside the transaction. A Statement inside another is
// part of it, except that its failure undoes only its own writes.
func (tx *Tx) Statement(body func() error) error {
	if tx.depth > 0 {
		return tx.attempt(body)
	}
	if err := tx.endLooseWrites(); err != nil {
		return err
	}
	if err := tx.coalesce(); err != nil { // across the earlier statements
		return err
	}
	tx.locker.restartable = len(tx.locker.held) == 0
	for {
		err := tx.pass(body)
		switch {
		case tx.deadlock != nil && tx.locker.restartable:
			tx.releaseLocks(0)
		case tx.deadlock != nil:
			return tx.deadlock
		case !tx.stale:
			return err
		}
		tx.db.reruns.Add(1)
	}
}

// pass runs a statement once.
func (tx *Tx) pass(body func() error) error {
	defer tx.endPass()
	tx.counters = Counters{}
	if err := tx.beginPass(); err != nil {
		return err
	}
	return tx.attempt(body)
}

func (tx *Tx) beginPass() error {
	tx.stale, tx.deadlock = false, nil
	if err := tx.guard.Err(); err != nil {
		return err
	}
	tx.inPass = true
	return tx.catchUp(tx.db.locks.beginStatement(&tx.locker, tx.db))
}

func (tx *Tx) endPass() {
	if tx.inPass {
		tx.inPass = false
		tx.db.locks.endStatement(&tx.locker)
	}
}

// attempt runs body, and undoes it unless it succeeds. The outermost attempt is also
// undone after a conflict.
func (tx *Tx) attempt(body func() error) error {
	before, keep, outer := tx.savepoint(), false, tx.settled
	tx.depth, tx.settled = tx.depth+1, len(tx.changes)
	defer func() {
		tx.depth, tx.settled = tx.depth-1, outer
		if !keep && tx.epoch != nil {
			tx.undo(&before)
		}
	}()
	err := body()
	keep = err == nil && (tx.depth > 1 || !tx.stale && tx.deadlock == nil)
	return err
}

// endLooseWrites ends the statement that writes outside Statement have begun.
func (tx *Tx) endLooseWrites() error {
	switch {
	case tx.epoch == nil:
		return ErrTxEnded
	case tx.inPass && tx.stale:
		return errOutdated()
	}
	tx.endPass()
	return nil
}

// enter is the start of every write.
func (tx *Tx) enter() error {
	switch {
	case tx.inPass:
		return tx.guard.Err()
	case tx.epoch == nil:
		return ErrTxEnded
	}
	tx.locker.restartable = false
	return tx.beginPass()
}

// savepoint is the state of a transaction, without its locks.
type savepoint struct {
	graph         *Graph
	changes       int
	created       idLists
	deleted       deletions
	changedSchema bool
	counters      Counters
	charged       int64
}

func (tx *Tx) savepoint() savepoint {
	tx.runStart = noRun
	return savepoint{
		graph: tx.Freeze(), changes: len(tx.changes), created: tx.created, deleted: tx.deleted,
		changedSchema: tx.changedSchema, counters: tx.counters, charged: tx.charged,
	}
}

func (tx *Tx) undo(to *savepoint) {
	tx.resetFork(to.graph)
	tx.runStart = noRun
	tx.db.ids.giveBack(tx.term, idLists{tx.created.nodes[len(to.created.nodes):], tx.created.rels[len(to.created.rels):]})
	tx.guard.Release(tx.charged - to.charged)
	tx.changes, tx.created, tx.deleted = tx.changes[:to.changes], to.created, to.deleted
	tx.changedSchema, tx.counters, tx.charged = to.changedSchema, to.counters, to.charged
}

func (tx *Tx) resetFork(to *Graph) { tx.fork, tx.frozen = to.fork(), to }

// catchUp moves the transaction onto head. The locks make its changes commute with those
// committed meanwhile, so it applies whichever are fewer to the result of the others.
func (tx *Tx) catchUp(head *version) error {
	if tx.deposed() {
		return ErrDeposed
	}
	if head.seq <= tx.base.seq {
		return nil
	}
	start, lists := head.graph, [][]byte{tx.changes}
	if theirs, ok := tx.cheaperHistory(head); ok {
		start, lists = tx.Freeze(), theirs
	}
	fork := start.fork()
	if tx.changedSchema {
		fork.donor = tx.Freeze()
	}
	for _, list := range lists {
		if err := fork.applyList(list, tx.guard); err != nil {
			return err
		}
	}
	fork.donor = nil
	tx.base, tx.fork, tx.frozen = head, fork, nil
	if !tx.Changed() {
		tx.frozen = head.graph
	}
	return nil
}

// cheaperHistory returns the commits from tx.base to head if applying them is less work
// than applying tx.changes. A change of schema is short, but compares two graphs.
func (tx *Tx) cheaperHistory(head *version) ([][]byte, bool) {
	if !tx.Changed() || head.graph.schema != tx.base.graph.schema {
		return nil, false
	}
	budget := tx.weight()
	if tx.changedSchema {
		budget = math.MaxInt
	}
	return tx.db.history.between(tx.base.seq, head.seq, budget)
}

// Rollback ends the transaction and leaves nothing of it. After Commit it does nothing.
func (tx *Tx) Rollback() {
	if tx.epoch != nil {
		tx.db.ids.giveBack(tx.term, tx.created)
		tx.end(0)
	}
}

// end releases all that the transaction holds. seq is its commit, or 0.
func (tx *Tx) end(seq uint64) {
	tx.endPass()
	tx.releaseLocks(seq)
	tx.guard.Release(tx.charged)
	tx.epoch.leave()
	tx.db.writers.Add(-1)
	tx.epoch, tx.changes, tx.created, tx.deleted = nil, nil, idLists{}, deletions{}
}
