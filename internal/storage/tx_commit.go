package storage

import (
	"runtime"
	"sync"
	"sync/atomic"

	"graphd/internal/types"
)

// commitFailed is the class of a commit that the log did not take.
const commitFailed types.Class = "Neo.DatabaseError.Transaction.TransactionCommitFailed"

// Log makes commits durable.
type Log interface {
	// Append adds the record of commit seq, for Replay, after that of seq-1. Calls do not
	// overlap each other, and the log may keep the record. On an error the commit fails and
	// seq is used again, so the log must either hold nothing of the record or refuse all
	// further calls.
	Append(seq uint64, record []byte) error
	// Sync makes durable all that was appended before it was called. Calls do not overlap
	// each other, but may overlap Append; commits that arrive meanwhile share the next one.
	// On an error the waiting commits fail and the DB accepts no more.
	Sync() error
}

// commitState orders commits. Its mutex is held to move DB.pending.
type commitState struct {
	mu sync.Mutex
	// scattered is the size of the change lists committed since the last Compact.
	scattered int
	// lent is what scattered was at the last Clone, and clones counts those that are still alive.
	lent   int
	clones *atomic.Int64
}

// groupCommit is the state of group commit: one committer at a time syncs the log for all who wait.
type groupCommit struct {
	mu      sync.Mutex
	done    sync.Cond
	syncing bool
	failure error
}

// largeChangeList is the size from which a transaction catches up before it queues to
// commit, so that others do not wait while it does.
const largeChangeList = 16 << 10

// Commit ends the transaction and returns once its changes are durable and visible. seq
// is the commit's number, or the latest one if there was nothing to commit. On an error
// the transaction is rolled back.
func (tx *Tx) Commit() (seq uint64, err error) {
	defer tx.Rollback()
	if err := tx.endLooseWrites(); err != nil {
		return 0, err
	}
	if !tx.Changed() {
		return tx.db.Seq(), nil
	}
	if err := tx.guard.Err(); err != nil {
		return 0, err
	}
	if tx.db.replicator != nil {
		p, err := tx.Submit()
		if err != nil {
			return 0, err
		}
		return tx.Conclude(p)
	}
	var record []byte
	if tx.db.log != nil {
		record = newRecord(tx.db.names, tx.changes)
	}
	if err := tx.approachHead(); err != nil {
		return 0, err
	}
	head, err := tx.enqueue(func(head *version) error { return tx.db.appendToLog(head.seq, record) })
	if err != nil {
		return 0, err
	}
	tx.created = idLists{} // they are in the pending head, whatever happens now
	if err := tx.db.awaitDurable(head.seq); err != nil {
		return 0, err
	}
	seq = tx.committed(head)
	checkInvariants(head.graph)
	return seq, nil
}

// committed ends a transaction whose commit is visible.
func (tx *Tx) committed(head *version) (seq uint64) {
	tx.db.ids.retire(tx.term, tx.deleted)
	tx.end(head.seq)
	return head.seq
}

// approachHead does, before a large transaction queues, what would hold up those behind it.
// Each round has only the commits made during the last to catch up with.
func (tx *Tx) approachHead() error {
	const mostRounds, fewCommits = 4, 16
	if tx.weight() < largeChangeList && !tx.changedSchema {
		return nil
	}
	for round := 0; round == 0 || round < mostRounds && tx.db.pending.Load().seq > tx.base.seq+fewCommits; round++ {
		if err := tx.reach(tx.db.pending.Load()); err != nil {
			return err
		}
	}
	return nil
}

// reach is catchUp for a transaction that is about to commit.
func (tx *Tx) reach(head *version) error {
	if err := tx.catchUp(head); err != nil {
		return err
	}
	adopted, err := tx.fork.adoptBackfills(tx.guard)
	if adopted {
		tx.frozen = nil
	}
	return err
}

// enqueue makes the transaction's fork the pending head, if log takes it.
func (tx *Tx) enqueue(log func(*version) error) (*version, error) {
	db := tx.db
	db.commits.mu.Lock()
	defer db.commits.mu.Unlock()
	if err := tx.reach(db.pending.Load()); err != nil {
		return nil, err
	}
	if err := tx.checkCommit(); err != nil {
		return nil, err
	}
	head := &version{graph: tx.Freeze(), seq: tx.base.seq + 1}
	if err := log(head); err != nil {
		return nil, err
	}
	if db.writers.Load() > 1 {
		db.history.add(head.seq, tx.changes)
	} else {
		db.history.skip()
	}
	db.commits.scattered += tx.weight()
	db.pending.Store(head)
	if db.log == nil && db.replicator == nil {
		db.durable.Store(head)
	}
	return head, nil
}

// checkCommit checks what may be wrong within a transaction but not after it. It also
// catches duplicates that no lock prevented, as the constraint came after the write.
func (tx *Tx) checkCommit() error {
	if err := tx.fork.checkDetached(tx.deleted.nodeIDs); err != nil {
		return err
	}
	switch v := tx.fork.violated(); {
	case v == nil:
		return nil
	case tx.base.graph.schema.constraintAt(v.constraint.ID) < 0:
		return tx.fork.creationFailed(v)
	default:
		return constraintError(v.constraint.Kind, v.onWrite)
	}
}

// appendToLog needs db.commits.mu.
func (db *DB) appendToLog(seq uint64, record []byte) error {
	if db.log == nil {
		return nil
	}
	if err := db.Failure(); err != nil {
		return &types.Error{
			Class: commitFailed, Cause: err,
			Msg:  "The transaction was rolled back, as the database takes no writes since its log failed to sync: " + err.Error(),
			Hint: "Mend the disk and restart the server",
		}
	}
	if err := db.log.Append(seq, record); err != nil {
		return &types.Error{
			Class: commitFailed, Cause: err,
			Msg: "The transaction was rolled back, as it could not be written to the log: " + err.Error(),
		}
	}
	return nil
}

// Failure returns the error of the sync that made the database read-only, or nil.
func (db *DB) Failure() error {
	db.syncs.mu.Lock()
	defer db.syncs.mu.Unlock()
	return db.syncs.failure
}

// awaitDurable returns once the durable head has reached seq.
func (db *DB) awaitDurable(seq uint64) error {
	if db.log == nil {
		return nil
	}
	s := &db.syncs
	s.mu.Lock()
	defer s.mu.Unlock()
	for db.Seq() < seq {
		switch {
		case s.failure != nil:
			return &types.Error{
				Class: commitFailed, Cause: s.failure,
				Msg:  "The log failed to sync, so the transaction is not visible and may or may not be there after a restart: " + s.failure.Error(),
				Hint: "Mend the disk and restart the server",
			}
		case s.syncing:
			s.done.Wait()
		default:
			s.syncing = true
			s.mu.Unlock()
			err := db.sync()
			s.mu.Lock()
			s.syncing, s.failure = false, err
			s.done.Broadcast()
		}
	}
	return nil
}

func (db *DB) sync() error {
	if db.writers.Load() > 1 {
		runtime.Gosched() // those who are about to commit can still share this sync
	}
	head := db.pending.Load()
	if err := db.log.Sync(); err != nil {
		return err
	}
	db.durable.Store(head)
	return nil
}
