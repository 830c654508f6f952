package procedures

import (
	"time"

	"graphd/internal/auth"
	"graphd/internal/builtin/functions"
	"graphd/internal/cypher/ast"
	"graphd/internal/guard"
	"graphd/internal/types"
	"graphd/internal/urlopen"
)

// Neo4jVersion is the release of Neo4j whose behaviour graphd follows and reports.
const Neo4jVersion = "5.26.0"

// CurrentNeo4jVersion takes its place where the default language is Cypher 25.
const CurrentNeo4jVersion = "2026.08.0"

// Host is the server as one transaction sees it. It is safe for concurrent use.
// Lists hold only what the transaction's user may see.
type Host interface {
	Nester
	Clustering

	User() *auth.Profile
	// Users returns all users, sorted, with the transaction's own changes.
	Users() ([]*auth.Profile, error)
	// AllowName fails unless the user may bring in a new label, type or key.
	AllowName(name string) error

	// Database describes the named database; "" is the transaction's own.
	Database(name string) (Database, error)
	Databases() []Database

	Connection() Connection
	Connections() []Connection
	Transactions() []Transaction
	// Terminate stops one of Transactions, and returns its user if it was found.
	Terminate(id string) (user string, found bool)
	Metadata() *types.Map
	SetMetadata(*types.Map)

	// Version and Edition are those of Neo4j that the server reports.
	Version() string
	Edition() string
	Settings() []Setting
	// Files says which files and URLs a procedure may read and write.
	Files() urlopen.Policy
	Functions() *functions.Table
	Procedures() *Table
	// ClearPlans empties the plan cache and returns how many queries it held.
	ClearPlans() int
	// AwaitIndexes waits, for so long at most, until vector indexes are at full speed.
	AwaitIndexes(g *guard.Guard, limit time.Duration) error
}

// Database describes one database.
type Database struct {
	Name, ID              string
	System, Default, Home bool
	Started               time.Time
	LastCommit            uint64
	Language              ast.Language // the one that a text without a prefix is first read in
}

// Connection describes one client.
type Connection struct {
	ID, Protocol                 string
	ClientAddress, ServerAddress string
	User, UserAgent              string
	Opened                       time.Time
}

// Transaction describes one open transaction.
type Transaction struct {
	ID, Database string
	Connection   Connection
	Metadata     *types.Map
	Started      time.Time
	Memory       int64
	Stopped      error  // why it was told to stop, or nil
	Blocked      bool   // it waits for a lock
	Query        *Query // nil between statements
}

// Query describes a running statement, with any password hidden.
type Query struct {
	ID, Text   string
	Parameters *types.Map
	Started    time.Time
}

// Setting is one option that the server started with.
type Setting struct {
	Name, Value, Default, Description string
}
