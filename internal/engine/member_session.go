package engine

import (
	"cmp"
	"errors"
	"time"

	"graphd/internal/cluster"
	"graphd/internal/storage"
	"graphd/internal/types"
)

const (
	// servingTime is how long a client waits for a member that is just getting its data.
	servingTime = 5 * time.Second
	// bookmarkTime is how long it waits for a member to reach a bookmark.
	bookmarkTime = 10 * time.Second
	// catchUpTime is how long a member tries to catch up where that is only a courtesy.
	catchUpTime = 2 * time.Second
)

// NotALeader is the class of a write that has left nothing, as this server takes none.
const NotALeader = storage.NotALeader

// Redirect is the cause of a refusal to begin work that belongs on the leader. Nothing has run,
// so a listener may take the request there.
type Redirect struct {
	// Repeatable says that the request commits nothing by itself, so that it may be sent again
	// even if nobody knows whether it arrived.
	Repeatable bool
}

func (*Redirect) Error() string { return "the request belongs on the leader" }

// redirect makes a refusal transient for a client that cannot route. Without a routing table, drivers
// either do not retry NotALeader or hide its message.
func (s *Session) redirect(refusal error, repeatable bool) error {
	known, ok := errors.AsType[*types.Error](refusal)
	if !ok {
		return refusal
	}
	marked := *known
	if marked.Cause = (&Redirect{repeatable}); !s.client.Routes {
		marked.Class = cluster.Unavailable
	}
	return &marked
}

// OutcomeUnknown reports whether err must not be sent to a client, who would take the commit to
// have failed. Its connection must be closed.
func OutcomeUnknown(err error) bool { return errors.Is(err, cluster.ErrOutcomeUnknown) }

func errUnknownToLeader(name string) error {
	return types.Errorf(authorizationExpired, "", "The cluster's leader does not know the user '%s', who may have been dropped, "+
		"or have a password that this member has yet to learn of. All members need the same NEO4J_AUTH.", name)
}

// admit comes before a transaction begins. An explicit one that may write needs the leader from
// its start, or it would act on stale reads. Where there is none it can only read, which is all
// that many such transactions do.
func (m *member) admit(s *Session, tx *transaction, options *TxOptions) error {
	stop := s.interrupted.Load
	if err := m.AwaitServing(servingTime, stop); err != nil {
		return err
	}
	if tx.explicit && !options.ReadOnly {
		reign, err := m.AwaitReign(stop)
		if err != nil && (s.client.Routes || m.Status().Leader != 0) {
			return s.redirect(err, true)
		}
		tx.reign.Store(reign)
		tx.leaderless = err
	}
	return m.awaitView(s, options)
}

// awaitView waits until the member has the bookmarks, and has had a chance to learn of the database.
func (m *member) awaitView(s *Session, options *TxOptions) error {
	limit := min(cmp.Or(options.Timeout, bookmarkTime), bookmarkTime)
	if want := furthestBookmark(m.Cluster(), options.Bookmarks); !m.AwaitApplied(want, limit, s.interrupted.Load) {
		if s.interrupted.Load() {
			return errInterrupted
		}
		return types.Errorf(bookmarkTimeout, "", "This server is not up to the requested version: %d. Its latest version is %d", want, m.Applied())
	}
	if _, _, err := s.resolve(options.Database, options.ImpersonatedUser); err != nil {
		m.CatchUp(catchUpTime)
	}
	return nil
}

// AwaitBookmark gives the member a moment to apply a commit that was forwarded, so that its
// clients read their own writes without bookmarks.
func (s *Session) AwaitBookmark(bookmark string) {
	m := s.engine.member
	m.AwaitApplied(furthestBookmark(m.Cluster(), []string{bookmark}), catchUpTime, s.interrupted.Load)
}

// enlist comes before each statement. One that writes needs the leader, and one that uses
// projections goes where those of writers are.
func (m *member) enlist(tx *transaction, stmt *statement) error {
	if tx.leaderless != nil && stmt.writes && !stmt.explain {
		return types.Errorf(cluster.Unavailable, "", "%v", tx.leaderless)
	}
	if tx.reign.Load() == 0 && !tx.explicit && !tx.readOnly && !stmt.explain && (stmt.writes || stmt.projects) {
		reign, err := m.AwaitReign(func() bool { return tx.guard.Err() != nil })
		switch {
		case err == nil:
			tx.reign.Store(reign)
		case tx.guard.Err() != nil:
			return tx.guard.Err()
		case stmt.writes || m.Status().Leader != 0:
			return tx.session.redirect(err, !stmt.batches && !stmt.reachesOut)
		}
	}
	// Deposed ends the reign and then looks at tx.reign, so one of the two sees the other.
	if reign := tx.reign.Load(); reign != 0 && reign != m.Reign() {
		return storage.ErrDeposed
	}
	return nil
}

// commit is that of any transaction on a member. One that could have written and did not is still
// acknowledged only by a leader: what it found there may have been deleted under another.
func (m *member) commit(tx *transaction) (err error) {
	switch reign := tx.reign.Load(); {
	case reign == 0:
	case reign != m.Reign():
		err = storage.ErrDeposed
	case tx.writer != nil && tx.writer.Changed():
		_, err = tx.writer.Commit()
	case tx.admin != nil:
		err = m.administer(tx, reign)
	default:
		if tx.writer != nil {
			_, err = tx.writer.Commit()
		}
		err = cmp.Or(err, m.Confirm(reign))
	}
	return err
}

var errPartlyCommitted = &types.Error{
	Class: "Neo.DatabaseError.Transaction.TransactionCommitFailed",
	Msg:   "This server stopped being the leader of its cluster while the statement was committing in parts",
	Hint:  "Some parts may be committed, so see what is there before you run it again",
}

// clusterError words the end of a reign for the transaction's client. A driver must not repeat a statement
// of which some parts are committed, and one that cannot route must outlast a clean stop.
func (tx *transaction) clusterError(err error) error {
	switch e, ok := errors.AsType[*types.Error](err); {
	case !ok || e.Class != storage.NotALeader:
		return err
	case tx.partly.Load():
		return errPartlyCommitted
	case !tx.session.client.Routes:
		return cmp.Or(tx.session.engine.member.Serving(), err)
	}
	return err
}

// Routes is a routing table.
type Routes struct {
	Database                  string
	Seconds                   int64
	Writers, Readers, Routers []string
}

// Routes returns the table for a database. A server that is alone has every role, at address.
func (s *Session) Routes(options TxOptions, address string) (r Routes, err error) {
	if m := s.engine.member; m != nil {
		if err := m.AwaitServing(servingTime, s.interrupted.Load); err != nil {
			return r, err
		}
		if _, _, err := s.resolve(options.Database, options.ImpersonatedUser); err != nil {
			m.CatchUp(catchUpTime) // it may be new
		}
	}
	r.Seconds, r.Writers, r.Readers, r.Routers = s.engine.routes(address, s.interrupted.Load)
	r.Database, err = s.ResolveDatabase(options.Database, options.ImpersonatedUser)
	return r, err
}

func (e *Engine) routes(address string, stop func() bool) (seconds int64, writers, readers, routers []string) {
	const aloneSeconds, clusterSeconds = 300, 5
	if e.member == nil {
		self := []string{address}
		return aloneSeconds, self, self, self
	}
	_, _ = e.member.AwaitLeader(stop) // an election is quicker than a driver's next try
	status := e.member.Status()
	if writers, readers, routers = status.Routes(); len(writers) == 0 {
		return 1, writers, readers, routers
	}
	return clusterSeconds, writers, readers, routers
}
