// Package engine is all that a listener may call.
package engine

import (
	"graphd/internal/auth"
	"graphd/internal/types"
)

var errNoExecutor = types.Errorf(types.InternalError, "", "this build cannot run queries")

// Engine holds the databases and users of one server.
type Engine struct{ users *auth.Store }

// New opens an engine.
func New(options Options) (*Engine, error) {
	users, err := auth.Open("", options.Auth)
	return &Engine{users: users}, err
}

// Close ends all transactions and closes the databases.
func (e *Engine) Close() error { return nil }

// AuthRequired reports whether logins are checked.
func (e *Engine) AuthRequired() bool { return e.users.Required() }

// GeneratedPassword returns the password made up at this start for auth.DefaultUser, or "".
func (e *Engine) GeneratedPassword() string { return e.users.GeneratedPassword() }

// Authenticate checks a login. It may sleep for seconds after repeated failures.
// user.Profile().ChangeRequired is Bolt's credentials_expired.
func (e *Engine) Authenticate(c Credentials) (*auth.User, error) {
	return e.users.Login(c.User, c.Password, c.ClientAddress)
}

// Metrics returns the engine's metrics.
func (e *Engine) Metrics() Metrics { return Metrics{} }

// NewSession returns a session, which must be closed.
func (e *Engine) NewSession(*auth.User, ClientInfo) *Session { return &Session{} }

// Session runs one client's transactions, one at a time. It belongs to one
// goroutine, except for Interrupt. Every error is a *types.Error, or the error
// that a Sink returned. After an error the transaction has been rolled back.
type Session struct{}

// ResolveDatabase returns the canonical name of a database; "" is the home database.
func (s *Session) ResolveDatabase(name, impersonatedUser string) (string, error) {
	return DefaultDatabase, nil
}

// Begin opens an explicit transaction.
func (s *Session) Begin(TxOptions) error { return nil }

// Database returns the name of the open transaction's database.
func (s *Session) Database() string { return DefaultDatabase }

// Run starts a statement: in the explicit transaction if one is open (options
// are then ignored), else in its own, which commits when the result ends.
// params may be nil. The engine keeps query and params, so their memory must not be reused.
func (s *Session) Run(query string, params *types.Map, options TxOptions) (*Result, error) {
	return nil, errNoExecutor
}

// Commit commits the explicit transaction; open results are discarded.
func (s *Session) Commit() (bookmark string, err error) { return "", nil }

// Rollback undoes the open transaction, if any.
func (s *Session) Rollback() {}

// Interrupt, from any goroutine, fails the running and all later work until Reset.
func (s *Session) Interrupt() {}

// Reset rolls back and clears an interrupt.
func (s *Session) Reset() {}

// Close rolls back and frees the session.
func (s *Session) Close() {}

// Sink receives one row. The row and g are valid only during the call.
type Sink func(g Entities, row []types.Value) error

// Result is the stream of one statement's rows.
type Result struct{ summary Summary }

// Columns returns the names of the columns.
func (r *Result) Columns() []string { return nil }

// Database returns the name of the database that the statement runs on.
func (r *Result) Database() string { return DefaultDatabase }

// Pull passes up to n rows to sink, or all if n is negative.
func (r *Result) Pull(n int64, sink Sink) (more bool, err error) { return false, errNoExecutor }

// Discard skips up to n rows, or all if n is negative.
func (r *Result) Discard(n int64) (more bool, err error) { return false, errNoExecutor }

// Summary is valid once Pull or Discard has reported the end.
func (r *Result) Summary() *Summary { return &r.summary }

// Entities reads the nodes and relationships of a row, stored or virtual, without allocating.
// Their integer id is Value.EntityID.
type Entities struct{}

// LabelCount returns how many labels a node has.
func (g Entities) LabelCount(node types.Value) int { return 0 }

// Label returns label i of a node.
func (g Entities) Label(node types.Value, i int) string { return "" }

// Type returns the type of a relationship.
func (g Entities) Type(rel types.Value) string { return "" }

// Ends returns the nodes of a relationship.
func (g Entities) Ends(rel types.Value) (start, end types.Value) { return types.Null, types.Null }

// PropertyCount returns how many properties a node or relationship has.
func (g Entities) PropertyCount(entity types.Value) int { return 0 }

// EachProperty calls visit for each property until it fails.
func (g Entities) EachProperty(entity types.Value, visit func(key string, value types.Value) error) error {
	return nil
}

// AppendElementID appends what elementId() gives for a node or relationship.
func (g Entities) AppendElementID(buf []byte, entity types.Value) []byte { return buf }
