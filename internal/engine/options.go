package engine

import (
	"time"

	"go.uber.org/zap"

	"graphd/internal/auth"
	"graphd/internal/builtin/procedures"
	"graphd/internal/cluster/peer"
	"graphd/internal/exec"
)

// The databases that every server has.
const (
	DefaultDatabase = "neo4j"
	SystemDatabase  = "system"
)

// Neo4jVersion is the release of Neo4j whose behaviour graphd follows and reports.
const Neo4jVersion = procedures.Neo4jVersion

// Options configures an Engine. The zero value gives one that keeps nothing on
// disk, has no limits and accepts any credentials.
type Options struct {
	Logger *zap.Logger
	Auth   auth.Config

	// DataDir holds the databases and the users. If it is empty nothing is written.
	DataDir string
	// SyncInterval, if set, acknowledges commits before they are synced, and syncs this often.
	SyncInterval time.Duration

	// Cluster, if set, keeps the databases and the users in its place. The engine loads and runs it.
	Cluster *peer.Server
	// ShowPassword is called once if a cluster comes to use a password that the engine has made up.
	ShowPassword func(user, password string)

	// MaxMemory bounds the process's heap, in bytes; see guard.DefaultLimit.
	MaxMemory int64
	// QueryTimeout bounds each statement, from its start until its last row is taken.
	QueryTimeout time.Duration
	// IdleTimeout rolls back a transaction whose client stays silent that long.
	IdleTimeout time.Duration
	// MaxDepth bounds the nesting in a query's text and in the values that it builds;
	// 0 means cypher.DefaultMaxDepth and types.MaxDepth.
	MaxDepth int
	// SlowQuery is the duration from which a statement is logged.
	SlowQuery time.Duration

	// Files is what LOAD CSV may read.
	Files Files
	// InitScript names a file of Cypher that fills the default database if it is new.
	InitScript string
	// Clone, if set, is what the default database starts as a branch of, in place of that.
	Clone *Source
	// InitCancel, when closed, makes that script fail.
	InitCancel <-chan struct{}

	// Enterprise reports Neo4j's Enterprise Edition to clients, in place of the Community Edition.
	Enterprise bool
	// DefaultLanguage is that of a text without a prefix, in a database without a default of its own.
	DefaultLanguage Language
	// SingleDatabase refuses to create or drop a database, as the Community Edition does.
	SingleDatabase bool

	// Embedded says that the process is another program's, whose heap is to be left alone.
	Embedded bool

	// Settings are the listeners' own, for SHOW SETTINGS. None may be a secret.
	Settings []Setting
	// DisabledRules names planner rules to leave out, so that tests can compare answers.
	DisabledRules []string
}

// Edition returns the edition of Neo4j that the server reports.
func (e *Engine) Edition() string {
	if e.options.Enterprise {
		return "enterprise"
	}
	return "community"
}

// Files is the folder and the hosts that queries may read, and the longest record.
type Files = exec.Files

// Setting is one row of SHOW SETTINGS.
type Setting = procedures.Setting

// Credentials are what a client logs in with.
type Credentials struct {
	Scheme         string // "basic" or "none"
	User, Password string
	ClientAddress  string // host:port
}

// ClientInfo describes the connection of a session.
type ClientInfo struct {
	ConnectionID  string
	Protocol      string // "bolt" or "http"
	ClientAddress string // host:port
	ServerAddress string // host:port, as this client can reach the server
	UserAgent     string
	// Routes says that the client finds a cluster's leader by itself, once it is told NotALeader.
	Routes bool
}
