package engine

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"graphd/internal/auth"
	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/procedures"
	"graphd/internal/cypher/ast"
	"graphd/internal/guard"
	"graphd/internal/types"
)

// host is a transaction as procedures see it.
type host transaction

var _ procedures.Host = (*host)(nil)

func (h *host) engine() *Engine               { return h.session.engine }
func (h *host) User() *auth.Profile           { return h.user.Profile() }
func (h *host) Metadata() *types.Map          { return h.metadata.Load() }
func (h *host) SetMetadata(m *types.Map)      { h.metadata.Store(m) }
func (h *host) Functions() *functions.Table   { return h.engine().catalog.Load().functions }
func (h *host) Procedures() *procedures.Table { return h.engine().catalog.Load().procedures }
func (h *host) Version() string               { return h.engine().Version() }
func (h *host) Edition() string               { return h.engine().Edition() }
func (h *host) ClearPlans() int               { return h.engine().clearPlans() }
func (h *host) AllowName(string) error        { return require(h.User(), auth.CreateName, h.db.Load()) }

func (h *host) AwaitIndexes(g *guard.Guard, limit time.Duration) error {
	return h.db.Load().builder.Await(g, limit)
}

func (h *host) Users() ([]*auth.Profile, error) {
	if err := require(h.User(), auth.Admin, h.db.Load()); err != nil {
		return nil, err
	}
	if h.admin != nil {
		return h.engine().users.Preview(h.admin.users...)
	}
	return h.engine().users.Preview()
}

func (h *host) describe(db *database) procedures.Database {
	return procedures.Database{
		Name: db.name, ID: db.id, Started: db.started, LastCommit: db.store.Seq(), Language: cmp.Or(h.engine().languageOf(db), ast.Cypher5),
		System: db.isSystem(), Default: db.name == DefaultDatabase, Home: db.name == homeOf(h.User()),
	}
}

func (h *host) Database(name string) (procedures.Database, error) {
	db, err := h.engine().databases.find(cmp.Or(name, h.db.Load().name))
	if err != nil {
		return procedures.Database{}, err
	}
	return h.describe(db), nil
}

func (h *host) Databases() (all []procedures.Database) {
	for _, db := range h.engine().databases.all() {
		all = append(all, h.describe(db))
	}
	return all
}

func (s *Session) describe() procedures.Connection {
	return procedures.Connection{
		ID: s.client.ConnectionID, Protocol: s.client.Protocol, User: s.user.Profile().Name, UserAgent: s.client.UserAgent,
		ClientAddress: s.client.ClientAddress, ServerAddress: s.client.ServerAddress, Opened: s.opened,
	}
}

func (h *host) Connection() procedures.Connection { return h.session.describe() }

// visibleSessions returns the user's own sessions, or all for an administrator, oldest first.
func (h *host) visibleSessions() []*Session {
	admin := h.User().Can(auth.Admin)
	sessions := slices.DeleteFunc(h.engine().openSessions(nil), func(s *Session) bool { return !admin && s.user != h.user })
	slices.SortFunc(sessions, func(a, b *Session) int { return a.opened.Compare(b.opened) })
	return sessions
}

func (h *host) Connections() (all []procedures.Connection) {
	for _, s := range h.visibleSessions() {
		all = append(all, s.describe())
	}
	return all
}

func (h *host) visibleTransactions() (open []*transaction) {
	for _, s := range h.visibleSessions() {
		if tx := s.openTransaction(); tx != nil {
			open = append(open, tx)
		}
	}
	slices.SortFunc(open, func(a, b *transaction) int { return cmp.Compare(a.id, b.id) })
	return open
}

func (h *host) Transactions() (all []procedures.Transaction) {
	for _, tx := range h.visibleTransactions() {
		described := procedures.Transaction{
			ID: tx.name(), Database: tx.db.Load().name, Connection: tx.session.describe(), Metadata: tx.metadata.Load(),
			Started: tx.started, Memory: tx.guard.Used(), Stopped: tx.guard.Err(), Blocked: tx.guard.Blocked.Load(),
		}
		if r := tx.oldest.Load(); r != nil {
			described.Query = &procedures.Query{
				ID: "query-" + strconv.FormatUint(r.id, 10), Text: r.stmt.shown(), Started: r.clocks.StatementStart,
			}
			if !r.stmt.secret {
				described.Query.Parameters = r.params
			}
		}
		all = append(all, described)
	}
	return all
}

func (h *host) Terminate(id string) (user string, found bool) {
	for _, tx := range h.visibleTransactions() {
		if tx.name() == id {
			tx.guard.Cancel(errTerminated)
			return tx.session.user.Profile().Name, true
		}
	}
	return "", false
}

func (h *host) Settings() []procedures.Setting {
	e := h.engine()
	settings := append(slices.Clone(e.options.Settings),
		Setting{
			Name: "db.query.default_language", Default: "CYPHER_5", Description: "Neo4j's name for --default-language.",
			Value: "CYPHER_" + strconv.Itoa(int(cmp.Or(e.options.DefaultLanguage, ast.Cypher5))),
		},
		Setting{
			Name: procedures.AuthEnabledSetting, Value: strconv.FormatBool(e.AuthRequired()), Default: "false",
			Description: "Whether logins are checked. NEO4J_AUTH sets it.",
		},
		Setting{
			Name: "db.transaction.timeout", Value: e.options.QueryTimeout.String(), Default: "0s",
			Description: "Neo4j's name for --query-timeout.",
		})
	slices.SortFunc(settings, func(a, b Setting) int { return cmp.Compare(a.Name, b.Name) })
	return settings
}
