// Package graphd runs a graphd database inside a Go program: in memory or on a folder, with
// Cypher and transactions as on the server, and with a Bolt port if one is wanted.
//
// It leaves the program's signals, memory limit, garbage collector and thread count alone,
// and logs nothing. So it has no memory limit of its own: bound a query with its context.
//
// # Values
//
// A row holds nil, bool, int64, float64, string, []byte, []any, map[string]any, [Node],
// [Relationship], [Path] and, for a date-time with a zone, [time.Time]. Other times, durations
// and points have the types of github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype, as they do
// through that driver. All of it is the caller's to keep and change.
//
// A parameter may be any of these but a node, a relationship or a path. It may also be a
// [time.Duration], any other number, or a slice, map or pointer of such values.
package graphd

import (
	"context"
	"errors"
	"fmt"
	"net"
	"sync"
	"time"

	"go.uber.org/zap"

	"graphd/internal/admission"
	"graphd/internal/auth"
	"graphd/internal/bolt"
	"graphd/internal/csv"
	"graphd/internal/engine"
	"graphd/internal/urlopen"
)

// Options says what [Open] opens. The zero value is an empty database in memory, with no port.
type Options struct {
	// Dir is a data folder, as the server's --data, which is made if need be. Every commit
	// is synced to it. Only one process at a time may have it open.
	Dir string
	// Bolt is a host:port at which to serve Neo4j's drivers. Port 0 picks a free one.
	Bolt string
	// Password is what those drivers must give for the user neo4j, as with the server's
	// NEO4J_AUTH. It may be empty only if Bolt is on loopback.
	Password string
	// ImportDir is the only folder that LOAD CSV may read. If it is empty there is none.
	ImportDir string
	// Clone, if set, is the database that neo4j starts as a branch of: the two share their
	// memory until either changes. It may have been closed. It cannot go with Dir.
	Clone *DB
}

// DB is an open graphd, and one of its databases: neo4j, unless it came from [DB.Use]. It is
// safe for concurrent use. Its statements run as an administrator's.
type DB struct {
	server *server
	name   string
}

// server is what the DBs of one Open share.
type server struct {
	engine *engine.Engine
	pool   pool
	bolt   *bolt.Server // nil if there is no port
	uri    string
	close  func() error
}

// Open starts a graphd, which must be closed.
func Open(options Options) (*DB, error) {
	s := &server{}
	listener, login, err := listen(options)
	if err == nil {
		s.engine, err = engine.New(engine.Options{
			Embedded: true, DataDir: options.Dir, Auth: login, Clone: options.Clone.source(),
			Files: engine.Files{Policy: urlopen.Policy{Dir: options.ImportDir}, MaxRecord: csv.DefaultMaxRecord},
		})
	}
	if err != nil {
		if listener != nil {
			_ = listener.Close()
		}
		return nil, fmt.Errorf("graphd: %w", err)
	}
	if listener != nil {
		s.uri = "bolt://" + listener.Addr().String()
		s.bolt = bolt.Serve(listener, bolt.Config{
			Engine: s.engine, Logger: zap.NewNop(), Limits: admission.DefaultLimits(),
			Origins: admission.OriginPolicy{Passwordless: !s.engine.AuthRequired()},
		})
	}
	s.pool.engine, s.close = s.engine, sync.OnceValue(s.shutDown)
	return &DB{server: s, name: engine.DefaultDatabase}, nil
}

func (db *DB) source() *engine.Source {
	if db == nil {
		return nil
	}
	return &engine.Source{Engine: db.server.engine, Database: db.name}
}

// listen returns no listener if none is wanted. It may return one with an error.
func listen(options Options) (listener net.Listener, login auth.Config, err error) {
	if options.Bolt == "" {
		return nil, login, nil
	}
	if listener, err = net.Listen("tcp", options.Bolt); err != nil {
		return nil, login, err
	}
	if options.Password != "" {
		login = auth.Config{Mode: auth.Required, User: auth.DefaultUser, Password: options.Password}
	} else if !listener.Addr().(*net.TCPAddr).IP.IsLoopback() {
		err = errors.New("a Bolt port that is not on loopback needs Options.Password")
	}
	return listener, login, err
}

// Close rolls back what is open, closes the port and the folder, and makes later calls fail
// with [ErrClosed]. It may be called more than once.
func (db *DB) Close() error { return db.server.close() }

func (s *server) shutDown() error {
	s.pool.close()
	if s.bolt != nil {
		const grace = 2 * time.Second // for clients to read the replies that are due
		ctx, cancel := context.WithTimeout(context.Background(), grace)
		defer cancel()
		s.bolt.Shutdown(ctx)
	}
	return s.engine.Close()
}

// URI returns the address for a driver, such as bolt://127.0.0.1:7687, or "" if there is no port.
func (db *DB) URI() string { return db.server.uri }

// Use returns a DB for another database of the same graphd, such as one that CREATE DATABASE
// has made. To close either is to close both.
func (db *DB) Use(database string) *DB { return &DB{server: db.server, name: database} }
