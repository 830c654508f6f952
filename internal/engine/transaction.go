package engine

import (
	"cmp"
	"strconv"
	"sync/atomic"
	"time"

	"graphd/internal/auth"
	"graphd/internal/guard"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// transaction is one explicit or auto-commit transaction. It takes a snapshot
// or a writer only when a statement needs one.
type transaction struct {
	// These never change once the session has published the transaction.
	session  *Session
	id       uint64
	user     *auth.User
	home     *database // for statements that name no other
	explicit bool
	readOnly bool
	started  time.Time
	timeout  time.Duration
	filter   NotificationFilter

	// Any goroutine may use these.
	guard    guard.Guard
	db       atomic.Pointer[database] // fixed by the first statement
	metadata atomic.Pointer[types.Map]
	oldest   atomic.Pointer[Result] // of the open results
	// preparing is the start of a statement that is being parsed, and so is not open yet.
	preparing atomic.Pointer[time.Time]
	ended     atomic.Bool
	effects   effects
	// In a cluster, reign is the term in which it may write, or 0, and partly says that it has committed in part.
	reign  atomic.Uint64
	partly atomic.Bool

	// Session.mu guards the rest.
	kind     statementKind  // the strongest that has run
	needs    auth.Privilege // by the statements that have written
	pin      storage.Pin
	pinned   bool
	writer   *storage.Tx
	admin    *adminChanges
	open     []*Result
	openRoom [1]*Result
	failure  error // why it was rolled back
	// stoodAside is set once a procedure of the running statement has run batches.
	stoodAside bool
	// leaderless is why it cannot write, though it was begun to. It keeps its first snapshot, as a reader does.
	leaderless error
}

func (tx *transaction) name() string {
	return tx.db.Load().name + "-transaction-" + strconv.FormatUint(tx.id, 10)
}

// check fails if the transaction has ended or must stop.
func (tx *transaction) check() error {
	if tx.failure != nil {
		return tx.failure
	}
	return tx.guard.Err()
}

// enlist checks that stmt may run in the transaction, and returns its database.
func (tx *transaction) enlist(stmt *statement) (*database, error) {
	db, err := tx.databaseFor(stmt)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(tx.checkImpersonator(), authorize(tx.user.Profile(), stmt, db)); err != nil {
		return nil, err
	}
	if !stmt.explain {
		if err := tx.checkKind(stmt, db); err != nil {
			return nil, err
		}
	}
	if m := tx.session.engine.member; m != nil {
		if err := m.enlist(tx, stmt); err != nil {
			return nil, err
		}
	}
	if db != tx.db.Load() {
		if tx.pinned || tx.kind != noStatement {
			return nil, types.Errorf(types.AccessMode, "",
				"Accessing multiple databases per transaction is not supported. Attempted to access %s, currently using %s",
				db.name, tx.db.Load().name)
		}
		tx.db.Store(db)
	}
	// evict sets the flag and then looks at tx.db, so one of the two sees the other.
	if db.closed.Load() {
		return nil, db.unavailable()
	}
	if !stmt.explain {
		if tx.kind = max(tx.kind, stmt.kind); stmt.writes {
			tx.needs |= stmt.needs
		}
	}
	return db, nil
}

func (tx *transaction) databaseFor(stmt *statement) (db *database, err error) {
	switch databases := tx.session.engine.databases; {
	case stmt.kind == adminCommand:
		return databases.find(SystemDatabase)
	case stmt.database == "":
		db = tx.home
	default:
		if db, err = databases.find(stmt.database); err != nil {
			return nil, err
		}
	}
	if db.isSystem() && !stmt.onSystem {
		return nil, types.Errorf(types.SemanticError, types.Status("42N17 42NA9"),
			"Not a recognised system command or procedure. This Cypher command can only be executed in a user database.")
	}
	return db, nil
}

// checkKind holds Neo4j's rules on which statements a transaction takes.
func (tx *transaction) checkKind(stmt *statement, db *database) error {
	switch {
	case tx.readOnly && stmt.writes:
		return types.Errorf(types.AccessMode, "", "Writing in read access mode not allowed. Attempted write to %s", db.name)
	case tx.explicit && stmt.batches:
		return types.Errorf(transactionStartFailed, "", "A query with 'CALL { ... } IN TRANSACTIONS' can only be executed "+
			"in an implicit transaction, but tried to execute in an explicit transaction.")
	case db.isSystem() && tx.db.Load() == db, stmt.kind.mixesWith(tx.kind):
		return nil
	}
	return types.Errorf(forbiddenDueToTransactionType, "", "Tried to execute %s after executing %s", stmt.kind, tx.kind)
}

// snapshot returns the graph that the transaction pinned first. Holding it to the
// end also keeps the ids that the client has seen from being reused.
func (tx *transaction) snapshot() *storage.Graph {
	if !tx.pinned {
		tx.pin, tx.pinned = tx.db.Load().store.Pin(), true
	}
	return tx.pin.Graph()
}

// write runs body as one statement of the transaction's writer, perhaps several times.
func (tx *transaction) write(stmt *statement, body func(*storage.Tx) error) error {
	if err := tx.admit(stmt); err != nil {
		return err
	}
	if tx.writer == nil {
		tx.writer = tx.db.Load().store.Begin(&tx.guard)
	}
	tx.stoodAside = false
	return tx.effects.statement(tx.writer, func() error {
		if tx.stoodAside {
			return errBatchesNotRepeated
		}
		return body(tx.writer)
	})
}

// admit lets a full server take only the writes that free memory.
func (tx *transaction) admit(stmt *statement) error {
	if !stmt.grows {
		return nil
	}
	// The search indexes that a start has yet to fill must find their room still free.
	if e := tx.session.engine; e.filling.Load() && e.budget != nil && !e.budget.HalfEmpty() {
		select {
		case <-e.filled:
		case <-tx.guard.Done():
		}
	}
	return tx.guard.Admit()
}

// commit commits a transaction whose statements have all ended.
func (tx *transaction) commit() (bookmark string, err error) {
	defer tx.session.engine.recoverInto(&err)
	if err := tx.check(); err != nil {
		return "", err
	}
	if err := tx.checkStillAllowed(); err != nil {
		return "", err
	}
	db := tx.db.Load()
	id, seq := db.id, uint64(0)
	switch m := tx.session.engine.member; {
	case m != nil:
		err = m.commit(tx)
		id, seq = m.Cluster(), m.Position()
	case tx.writer != nil:
		seq, err = tx.writer.Commit()
	case tx.admin != nil:
		err = tx.admin.apply(tx.session.engine, tx.session)
	default:
		seq = db.store.Seq()
	}
	if err != nil {
		return "", err
	}
	tx.writer, tx.failure = nil, errCommitted
	tx.end()
	return tx.session.bookmark.at(id, seq), nil
}

// fail rolls back because of err, and returns the error for the client.
func (tx *transaction) fail(err error) error {
	if tx.failure == nil {
		e := tx.session.engine
		tx.rollBack(e.tally.failed(e.clientError(tx.clusterError(err))))
	}
	return tx.failure
}

func (tx *transaction) rollBack(cause error) {
	if tx.failure != nil {
		return
	}
	tx.failure = cause
	tx.guard.Cancel(cause)
	for len(tx.open) > 0 {
		tx.open[len(tx.open)-1].close(cause)
	}
	if tx.writer != nil {
		tx.writer.Rollback()
		tx.writer = nil
	}
	tx.session.engine.tally.rollbacks.Add(1)
	tx.end()
}

func (tx *transaction) end() {
	if tx.pinned {
		tx.pin.Release()
		tx.pin, tx.pinned = storage.Pin{}, false
	}
	tx.admin = nil
	tx.ended.Store(true)
	if !tx.explicit {
		tx.session.tx.CompareAndSwap(tx, nil)
	}
}

// reap, from any goroutine, rolls back a transaction whose guard is cancelled. It
// reports false if the session is busy, and will therefore notice by itself.
func (tx *transaction) reap() bool {
	if tx.ended.Load() {
		return true
	}
	if !tx.session.mu.TryLock() {
		return false
	}
	defer tx.session.mu.Unlock()
	_ = tx.fail(tx.guard.Err()) // the client gets it from its next call
	return true
}
