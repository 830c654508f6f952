// Package engine is all that a listener may call: it holds the databases, the
// users and the plan cache, and runs each client's statements in a Session.
// A statement goes through cypher, semantic, planner and exec, down to storage.
//
// An Engine is safe for concurrent use. A Session and its Results belong to one
// goroutine; others reach a session's transaction only through atomic fields, or
// under Session.mu, which is taken before any other mutex of the package.
//
//   - A transaction that fails for any reason is rolled back at once.
//   - A writing statement has finished before its first row is handed out; a
//     reading one runs only as far as its rows are pulled.
//   - A short statement starts no timer and no goroutine: one watchdog enforces
//     every time-out.
package engine

import (
	"cmp"
	"errors"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"graphd/internal/auth"
	"graphd/internal/builtin/apoc"
	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/gds"
	"graphd/internal/builtin/procedures"
	"graphd/internal/guard"
	"graphd/internal/types"
)

// saveUsersAfter keeps the slow hash of the first password out of the start-up.
const saveUsersAfter = 500 * time.Millisecond

// Engine holds the databases and users of one server.
type Engine struct {
	options   Options
	log       *zap.Logger
	users     *auth.Store
	saveUsers *time.Timer
	databases *databases
	member    *member       // nil outside a cluster
	budget    *guard.Budget // nil for no limit
	catalog   atomic.Pointer[catalog]
	watchdog  *watchdog
	// filled is closed, and filling cleared, once the search indexes have their content after the start.
	filled  chan struct{}
	filling atomic.Bool
	tally   tally
	lastID  atomic.Uint64 // of transactions and statements
	close   func() error

	sessions struct {
		sync.Mutex
		open map[*Session]struct{}
	}
}

// New opens the databases and users that options name.
func New(options Options) (*Engine, error) {
	e := &Engine{options: options, log: options.Logger}
	if e.log == nil {
		e.log = zap.NewNop()
	}
	e.sessions.open = map[*Session]struct{}{}
	e.catalog.Store(newCatalog(
		functions.Builtins().With(apoc.Functions()...).With(gds.Functions()...),
		procedures.Builtins().With(apoc.Procedures()...).With(gds.Procedures()...)))
	e.RegisterProcedure(e.backupProcedure())
	start := e.startAlone
	if options.Cluster != nil {
		start = e.startMember
	}
	if err := start(); err != nil {
		return nil, err
	}
	if options.MaxMemory > 0 {
		e.budget = guard.NewBudget(options.MaxMemory, e.databases.dropCaches)
		if e.budget.Full() {
			e.log.Warn("The data already fills the memory limit, so nothing can be added. Delete data, or raise --max-memory.")
		}
	}
	e.watchdog = startWatchdog(e)
	e.watchFilling()
	go e.compactInBackground(e.watchdog.quit)
	e.close = sync.OnceValue(e.shutDown)
	if e.member != nil {
		e.member.Run()
	}
	return e, nil
}

// Close rolls back all transactions and closes the databases.
func (e *Engine) Close() error { return e.close() }

func (e *Engine) shutDown() error {
	for _, db := range e.databases.all() {
		e.evict(db)
	}
	e.watchdog.stop()
	if e.saveUsers != nil {
		e.saveUsers.Stop()
	}
	err := errors.Join(e.users.Flush(), e.databases.close())
	if <-e.filled; e.budget != nil {
		e.budget.Close()
	}
	return err
}

// RegisterProcedure adds a procedure, or replaces the one of the same name.
func (e *Engine) RegisterProcedure(p *procedures.Procedure) {
	for {
		old := e.catalog.Load()
		if e.catalog.CompareAndSwap(old, newCatalog(old.functions, old.procedures.With(p))) {
			return
		}
	}
}

// AuthRequired reports whether logins are checked.
func (e *Engine) AuthRequired() bool { return e.users.Required() }

// GeneratedPassword returns the password made up at this start for auth.DefaultUser, or "".
func (e *Engine) GeneratedPassword() string { return e.users.GeneratedPassword() }

// Authenticate checks a login. It may sleep for seconds after repeated failures.
// user.Profile().ChangeRequired is Bolt's credentials_expired.
func (e *Engine) Authenticate(c Credentials) (*auth.User, error) {
	if e.AuthRequired() && c.Scheme != "basic" {
		return nil, types.Errorf(types.Unauthorized, "",
			"Unsupported authentication token: the server needs the scheme 'basic', with a user and a password.")
	}
	user, err := e.users.Login(c.User, c.Password, hostOf(c.ClientAddress))
	if err != nil && e.member != nil && !e.member.HasState() {
		return nil, cmp.Or(e.member.Serving(), err) // it cannot tell yet
	}
	if err != nil {
		e.tally.failedLogins.Add(1)
		// The name is left out, as people type their password in its place.
		e.log.Warn("Login failed", zap.String("client", c.ClientAddress))
	}
	return user, err
}

func hostOf(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		return host
	}
	return address
}

// Allow reports whether a listener may allocate n bytes for a client's message.
// It draws on the budget's reserve, as the message may be the one that deletes.
func (e *Engine) Allow(n int64) error {
	if e.budget == nil {
		return nil
	}
	return e.budget.Allow(n)
}

// openSessions appends the open sessions to buf.
func (e *Engine) openSessions(buf []*Session) []*Session {
	e.sessions.Lock()
	defer e.sessions.Unlock()
	for s := range e.sessions.open {
		buf = append(buf, s)
	}
	return buf
}

func (e *Engine) openTransactions() (n int) {
	for _, s := range e.openSessions(nil) {
		if s.openTransaction() != nil {
			n++
		}
	}
	return n
}

// cancel stops the chosen transactions, and returns them. The watchdog rolls back those that are idle.
func (e *Engine) cancel(cause error, chosen func(*transaction) bool) (doomed []*transaction) {
	for _, s := range e.openSessions(nil) {
		if tx := s.tx.Load(); tx != nil && chosen(tx) {
			tx.guard.Cancel(cause)
			doomed = append(doomed, tx)
		}
	}
	return doomed
}

// evict refuses new transactions on db and ends those that are open. It gives up
// on one that is stuck in a listener's Sink, which only reads a snapshot.
func (e *Engine) evict(db *database) {
	const patience = 5 * time.Second
	db.closed.Store(true)
	doomed := e.cancel(db.unavailable(), func(tx *transaction) bool { return tx.db.Load() == db })
	deadline := time.Now().Add(patience)
	// The caller may be a host program's goroutine that is locked to its thread, and the
	// runtime ends the process if such a one stops the coroutine of a paused result.
	var reaping sync.WaitGroup
	reaping.Go(func() {
		for _, tx := range doomed {
			for !tx.reap() && time.Now().Before(deadline) {
				time.Sleep(time.Millisecond)
			}
		}
	})
	reaping.Wait()
}
