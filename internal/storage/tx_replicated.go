package storage

import (
	"fmt"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// NotALeader is the class of a write that certainly left nothing, as this copy of the
// database takes none. Drivers retry it elsewhere.
const NotALeader types.Class = "Neo.ClientError.Cluster.NotALeader"

// ErrDeposed is the error of a transaction whose term has ended.
var ErrDeposed = types.Errorf(NotALeader, "",
	"The transaction was rolled back, as this server is no longer the leader of its cluster. Retry it.")

// Replicator stands in for the Log of a database that has copies. It decides which commits
// count, and one goroutine of its own moves the database, through Lead, Follow, Publish and Apply.
type Replicator interface {
	// Propose takes a commit that builds on the one proposed before it, and must not wait.
	// Unless it fails, it calls Settle in the end. It may settle with an error only once no
	// later commit of the same term can count.
	Propose(*Proposal) error
}

// Proposal is a commit whose fate is open.
type Proposal struct {
	// It builds on commit Base, as the leader of Term knows it.
	Term, Base uint64
	Record     []byte

	head    *version
	settled chan struct{}
	err     error
}

// Settle ends the wait of the proposer. err is nil only after Publish.
func (p *Proposal) Settle(err error) {
	p.err = err
	close(p.settled)
}

// Settled is closed by Settle.
func (p *Proposal) Settled() <-chan struct{} { return p.settled }

// Submit is the first half of Commit, for a replicated database and a transaction that has
// Changed. Unless it fails, Conclude must follow.
func (tx *Tx) Submit() (*Proposal, error) {
	if err := tx.endLooseWrites(); err != nil {
		return nil, err
	}
	record := newRecord(tx.db.names, tx.changes)
	if err := tx.guard.Allow(int64(len(record))); err != nil { // for the replicator's copy
		return nil, err
	}
	if err := tx.approachHead(); err != nil {
		return nil, err
	}
	p := &Proposal{Term: tx.term, Record: record, settled: make(chan struct{})}
	_, err := tx.enqueue(func(head *version) error {
		p.Base, p.head = head.seq-1, head
		return tx.db.replicator.Propose(p)
	})
	return p, err
}

// Conclude waits until p is settled, and ends the transaction.
func (tx *Tx) Conclude(p *Proposal) (seq uint64, err error) {
	defer tx.Rollback()
	tx.created = idLists{}
	if <-p.settled; p.err != nil {
		// Its locks are about to go while its changes are still in the pending head, so the term ends here.
		tx.db.term.CompareAndSwap(p.Term, noTerm)
		tx.guard.Cancel(p.err) // a statement that commits batches must neither go on nor repeat this one
		return 0, p.err
	}
	return tx.committed(p.head), nil
}

// Lead makes the database take the transactions that begin from now on. All commits of earlier
// terms must have been applied.
func (db *DB) Lead(term uint64) {
	db.commits.mu.Lock()
	defer db.commits.mu.Unlock()
	head := db.durable.Load()
	db.pending.Store(head)
	db.history.skip()
	db.ids.restart(head.graph, term)
	db.term.Store(term)
}

// Follow makes the database refuse writes. The transactions that are open can only fail.
func (db *DB) Follow() {
	db.commits.mu.Lock()
	defer db.commits.mu.Unlock()
	db.term.Store(noTerm)
	db.pending.Store(db.durable.Load())
	db.history.skip()
	db.ids.restart(&Graph{}, noTerm)
}

// noTerm is the term of a replicated database that does not lead. Any other has term 0.
const noTerm = ^uint64(0)

// deposed reports whether commits of another leader may have come since the transaction began.
// Its locks did not keep those out, so it must not be moved onto them.
func (tx *Tx) deposed() bool { return tx.term == noTerm || tx.term != tx.db.term.Load() }

// Publish shows readers a commit of this DB's own, whose Base must be Seq.
func (db *DB) Publish(p *Proposal) {
	if db.term.Load() != p.Term {
		db.commits.mu.Lock()
		defer db.commits.mu.Unlock()
		db.pending.Store(p.head)
	}
	db.durable.Store(p.head)
	checkInvariants(p.head.graph)
}

// Apply is Replay for a database that follows. Transactions may be open, and room bounds the memory.
func (db *DB) Apply(room *guard.Guard, records ...[]byte) error {
	db.commits.mu.Lock()
	defer db.commits.mu.Unlock()
	head := db.durable.Load()
	fork, size := head.graph.fork(), 0
	if _, err := fork.adoptBackfills(room); err != nil {
		return err
	}
	names := translation{reusedBelow: fork.nodeLimit}
	for i, record := range records {
		if err := fork.applyRecord(record, &names, room); err != nil {
			return fmt.Errorf("commit %d: %w", head.seq+uint64(i)+1, err)
		}
		size += len(record)
	}
	head = &version{graph: fork.freeze(), seq: head.seq + uint64(len(records))}
	db.commits.scattered += size
	db.ids.reuse(names.reused, func() {
		db.pending.Store(head)
		db.durable.Store(head)
	})
	checkInvariants(head.graph)
	return nil
}
