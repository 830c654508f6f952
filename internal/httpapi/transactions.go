package httpapi

import (
	"crypto/rand"
	"net/http"
	"strings"
	"sync"
	"time"

	"graphd/internal/admission"
	"graphd/internal/auth"
	"graphd/internal/engine"
	"graphd/internal/types"
)

// defaultIdle is how long Neo4j keeps a transaction between two requests.
const defaultIdle = time.Minute

const accessedConcurrently types.Class = "Neo.ClientError.Transaction.TransactionAccessedConcurrently"

// transaction is an explicit transaction, which belongs to whoever has claimed it.
type transaction struct {
	id, database string
	user         *auth.User // and not its name, which another may come to have
	session      *engine.Session
	// expiry runs while nobody has a claim; stopping it in time is the claim.
	expiry *time.Timer
}

// transactions are the open explicit transactions.
type transactions struct {
	idle  time.Duration
	limit int

	mu   sync.Mutex
	open map[string]*transaction
}

func (ts *transactions) init(config Config) {
	ts.idle, ts.limit, ts.open = defaultIdle, config.Limits.Connections, map[string]*transaction{}
	if config.IdleTimeout > 0 {
		ts.idle = min(ts.idle, config.IdleTimeout)
	}
}

// add gives tx an id. The caller has the claim on it.
func (ts *transactions) add(tx *transaction, prefix string) error {
	ts.mu.Lock()
	defer ts.mu.Unlock()
	if len(ts.open) >= ts.limit {
		return types.Errorf(admission.Overloaded, "",
			"The server already has %d open HTTP transactions. End some, or raise --max-connections", ts.limit)
	}
	tx.id = prefix + strings.ToLower(rand.Text())
	ts.open[tx.id] = tx
	return nil
}

// claim hands a transaction to one request of its user. To others it does not exist.
func (ts *transactions) claim(id string, user *auth.User, database string) (*transaction, error) {
	ts.mu.Lock()
	defer ts.mu.Unlock()
	tx := ts.open[id]
	switch ours := tx != nil && tx.user == user && strings.EqualFold(tx.database, database); {
	case ours && tx.expiry == nil:
		return nil, types.Errorf(accessedConcurrently, "", "Another request is using the transaction. Wait for its reply")
	case ours && tx.expiry.Stop():
		tx.expiry = nil
		return tx, nil
	}
	return nil, errNoTransaction(id)
}

func errNoTransaction(id string) error {
	return invalid(http.StatusNotFound,
		"Transaction with Id: %.50q was not found. It may have failed or timed out, and been rolled back", id)
}

// release ends a claim. A transaction that is not kept is rolled back.
func (ts *transactions) release(tx *transaction, keep bool) {
	ts.mu.Lock()
	if keep = keep && ts.open[tx.id] == tx; keep {
		tx.expiry = time.AfterFunc(ts.idle, func() { ts.release(tx, false) })
	} else {
		delete(ts.open, tx.id)
	}
	ts.mu.Unlock()
	if !keep {
		tx.session.Close()
	}
}

// closeAll rolls back the idle transactions; the others end at their release.
func (ts *transactions) closeAll() {
	ts.mu.Lock()
	defer ts.mu.Unlock()
	for _, tx := range ts.open {
		if tx.expiry != nil && tx.expiry.Stop() {
			tx.session.Close()
		}
	}
	clear(ts.open)
}
