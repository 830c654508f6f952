// Package servertest starts a whole graphd inside a test's process: on a free
// loopback port, with nothing on disk and no password. Servers are independent,
// so tests may run in parallel.
package servertest

import (
	"context"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/admission"
	"graphd/internal/engine"
	"graphd/internal/server"
)

const freePort = "127.0.0.1:0"

// Option changes the configuration of a server.
type Option func(*server.Config)

// WithHTTP turns on the HTTP listener; see Server.URL.
func WithHTTP() Option { return func(c *server.Config) { c.HTTP = freePort } }

// WithAuth requires logins, and names the first administrator.
func WithAuth(user, password string) Option {
	return func(c *server.Config) { c.Auth = user + "/" + password }
}

// WithEngine changes the engine's options.
func WithEngine(change func(*engine.Options)) Option {
	return func(c *server.Config) { change(&c.Engine) }
}

// WithLimits changes the listeners' limits.
func WithLimits(change func(*admission.Limits)) Option {
	return func(c *server.Config) { change(&c.Limits) }
}

// Server is a running graphd.
type Server struct {
	*server.Server
	// URI is the server's bolt:// address.
	URI string

	tb testing.TB
}

// New starts a server that the caller must close. Driver needs one from Start.
func New(options ...Option) (*Server, error) {
	config := server.Config{Bolt: freePort, Limits: admission.DefaultLimits(), PollTime: 50 * time.Microsecond}
	for _, option := range options {
		option(&config)
	}
	s, err := server.Start(config)
	if err != nil {
		return nil, err
	}
	return &Server{Server: s, URI: "bolt://" + s.BoltAddr}, nil
}

// Start starts a server that is closed at the end of the test.
func Start(tb testing.TB, options ...Option) *Server {
	tb.Helper()
	s, err := New(options...)
	if err != nil {
		tb.Fatalf("starting graphd: %v", err)
	}
	s.tb = tb
	tb.Cleanup(func() {
		if err := s.Close(); err != nil {
			tb.Errorf("closing graphd: %v", err)
		}
	})
	return s
}

// Driver returns a new Go driver without credentials, which is closed at the end
// of the test.
func (s *Server) Driver() neo4j.DriverWithContext { return s.driver(neo4j.NoAuth()) }

// DriverAs is Driver with a login.
func (s *Server) DriverAs(user, password string) neo4j.DriverWithContext {
	return s.driver(neo4j.BasicAuth(user, password, ""))
}

func (s *Server) driver(token neo4j.AuthToken) neo4j.DriverWithContext {
	driver, err := neo4j.NewDriverWithContext(s.URI, token)
	if err != nil {
		s.tb.Fatalf("making a driver: %v", err)
	}
	s.tb.Cleanup(func() { _ = driver.Close(context.Background()) })
	return driver
}
