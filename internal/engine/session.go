package engine

import (
	"cmp"
	"sync"
	"sync/atomic"
	"time"

	"graphd/internal/auth"
	"graphd/internal/types"
)

// Session runs one client's transactions, one at a time. It belongs to one
// goroutine, except for Interrupt. Every error is a *types.Error, or the error
// that a Sink returned. After an error the transaction has been rolled back; an
// explicit one repeats the error until Commit, Rollback or Reset ends it.
type Session struct {
	engine *Engine
	user   *auth.User
	client ClientInfo
	opened time.Time

	tx          atomic.Pointer[transaction] // the current one, or nil
	interrupted atomic.Bool
	activity    atomic.Uint64 // grows whenever the client is heard from

	// mu is held during each call, so that the watchdog can roll back a
	// transaction between two calls. It guards the session's transaction, its
	// results and the fields below.
	mu       sync.Mutex
	spare    *run
	bookmark bookmarkCache
}

// NewSession returns a session, which must be closed.
func (e *Engine) NewSession(user *auth.User, client ClientInfo) *Session {
	s := &Session{engine: e, user: user, client: client, opened: time.Now()}
	e.sessions.Lock()
	defer e.sessions.Unlock()
	e.sessions.open[s] = struct{}{}
	return s
}

func (s *Session) lock() {
	s.mu.Lock()
	s.activity.Add(1)
}

// openTransaction, from any goroutine, returns the transaction unless it has ended.
func (s *Session) openTransaction() *transaction {
	if tx := s.tx.Load(); tx != nil && !tx.ended.Load() {
		return tx
	}
	return nil
}

// User returns whose session it is.
func (s *Session) User() *auth.User { return s.user }

// ResolveDatabase returns the canonical name of a database; "" is the home database.
func (s *Session) ResolveDatabase(name, impersonatedUser string) (string, error) {
	_, db, err := s.resolve(name, impersonatedUser)
	if err != nil {
		return "", err
	}
	return db.name, nil
}

func (s *Session) resolve(name, impersonatedUser string) (*auth.User, *database, error) {
	user, err := s.actAs(impersonatedUser)
	if err != nil {
		return nil, nil, err
	}
	db, err := s.engine.databases.find(cmp.Or(name, homeOf(user.Profile())))
	return user, db, err
}

func homeOf(user *auth.Profile) string { return cmp.Or(user.HomeDatabase, DefaultDatabase) }

// Begin opens an explicit transaction.
func (s *Session) Begin(options TxOptions) error {
	s.lock()
	defer s.mu.Unlock()
	tx := &transaction{explicit: true}
	if err := s.begin(tx, &options, time.Now()); err != nil {
		return s.engine.tally.failed(err)
	}
	return nil
}

// begin makes tx the session's transaction.
func (s *Session) begin(tx *transaction, options *TxOptions, now time.Time) error {
	if s.tx.Load() != nil {
		return types.Errorf(types.InvalidRequest, "", "The session already has an open transaction or result.")
	}
	if m := s.engine.member; m != nil {
		if err := m.admit(s, tx, options); err != nil {
			return err
		}
	}
	user, db, err := s.resolve(options.Database, options.ImpersonatedUser)
	if err != nil {
		return err
	}
	if err := checkBookmarks(db, options.Bookmarks); err != nil {
		return err
	}
	tx.session, tx.user, tx.home, tx.started = s, user, db, now
	tx.id, tx.open = s.engine.lastID.Add(1), tx.openRoom[:0]
	tx.readOnly, tx.timeout, tx.filter = options.ReadOnly, options.Timeout, options.Notifications
	tx.guard.Bind(s.engine.budget)
	tx.guard.LimitDepth(s.engine.options.MaxDepth)
	tx.db.Store(db)
	if options.Metadata != nil {
		tx.metadata.Store(options.Metadata)
	}
	s.tx.Store(tx)
	// Interrupt sets its flag and then looks for a transaction, so one of the two sees the other.
	if s.interrupted.Load() {
		s.tx.Store(nil)
		return errInterrupted
	}
	s.engine.watchdog.wake()
	return nil
}

// Database returns the name of the open transaction's database, or "".
func (s *Session) Database() string {
	if tx := s.tx.Load(); tx != nil {
		return tx.home.name
	}
	return ""
}

// Err returns why the open transaction must stop, or nil. A Sink may call it, to
// give up on a huge value.
func (s *Session) Err() error {
	if tx := s.tx.Load(); tx != nil {
		return tx.guard.Err()
	}
	if s.interrupted.Load() {
		return errInterrupted
	}
	return nil
}

// Run starts a statement: in the explicit transaction if one is open (options
// are then ignored), else in its own, which commits when the result ends.
// params may be nil. The engine keeps params, so their memory must not be reused.
//
// As on Neo4j, a statement without columns runs here, and one with columns
// reports its run-time errors from Pull.
func (s *Session) Run(query string, params *types.Map, options TxOptions) (*Result, error) {
	s.lock()
	defer s.mu.Unlock()
	now := time.Now()
	var r *Result
	if tx := s.tx.Load(); tx != nil && tx.explicit {
		r = &Result{tx: tx, id: s.engine.lastID.Add(1)}
	} else {
		both := &struct { // one allocation
			transaction
			Result
		}{}
		if err := s.begin(&both.transaction, &options, now); err != nil {
			return nil, s.engine.tally.failed(err)
		}
		r = &both.Result
		r.tx, r.id = &both.transaction, both.transaction.id
	}
	r.params, r.clocks.TransactionStart, r.clocks.StatementStart = params, r.tx.started, now

	if err := r.start(query); err != nil {
		failure := r.tx.fail(err)
		if !r.running || len(r.Columns()) == 0 {
			return nil, failure
		}
	}
	return r, nil
}

// Commit commits the explicit transaction, after discarding its open results.
func (s *Session) Commit() (bookmark string, err error) {
	s.lock()
	defer s.mu.Unlock()
	tx := s.tx.Load()
	if tx == nil || !tx.explicit {
		return "", types.Errorf(types.InvalidRequest, "", "There is no open transaction to commit.")
	}
	defer s.tx.Store(nil)
	for err == nil && len(tx.open) > 0 {
		_, err = tx.open[0].advance(-1, nil)
	}
	if err == nil {
		bookmark, err = tx.commit()
	}
	if err != nil {
		return "", tx.fail(err)
	}
	return bookmark, nil
}

// Rollback undoes the open transaction, if any.
func (s *Session) Rollback() {
	s.lock()
	defer s.mu.Unlock()
	if tx := s.tx.Swap(nil); tx != nil {
		tx.rollBack(errRolledBack)
	}
}

// Interrupt fails the running and all later work until Reset. Any goroutine may
// call it at any time.
func (s *Session) Interrupt() {
	s.interrupted.Store(true)
	if tx := s.tx.Load(); tx != nil {
		tx.guard.Cancel(errInterrupted)
	}
}

// Reset rolls back and clears an interrupt.
func (s *Session) Reset() {
	s.Rollback()
	s.interrupted.Store(false)
}

// Close rolls back and frees the session.
func (s *Session) Close() {
	s.Interrupt()
	s.Rollback()
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.spare != nil {
		s.spare.hooks.stopCoroutine()
		s.spare = nil
	}
	s.engine.sessions.Lock()
	defer s.engine.sessions.Unlock()
	delete(s.engine.sessions.open, s)
}
