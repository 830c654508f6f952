// Package httpapi serves the HTTP port: Neo4j's discovery document and Query
// API, the console, health checks, metrics and profiles. It calls the engine and
// knows no plans or stores.
//
// Each request has its own goroutine. An explicit transaction outlives its
// requests, and only one of them at a time may hold it.
package httpapi

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"sync"
	"time"

	"go.uber.org/zap"

	"graphd/internal/admission"
	"graphd/internal/engine"
)

// keepAlive is how long a connection stays open between requests.
const keepAlive = 2 * time.Minute

// Config is what a Server needs in order to listen.
type Config struct {
	Logger *zap.Logger
	Limits admission.Limits
	// TLS, if set, makes the port speak HTTPS.
	TLS *tls.Config
	// BoltPort and Advertised, a host:port that overrules it, go into discovery.
	BoltPort, Advertised string
	// IdleTimeout, if it is under a minute, replaces that as the time for which
	// an explicit transaction waits for its next request.
	IdleTimeout time.Duration
	// Pprof serves Go's profiles to administrators.
	Pprof bool
}

// Backend is what a Server needs in order to answer more than health checks.
type Backend struct {
	Engine          *engine.Engine
	Origins         admission.OriginPolicy
	BoltConnections func() admission.Stats
}

// Server serves HTTP on one listener.
type Server struct {
	config          Config
	http            http.Server
	gate            *admission.Gate
	verdicts        sync.Map // net.Conn to admission.Verdict
	transactions    transactions
	forwardedRoutes func() *http.ServeMux

	backend Backend       // may be read once ready is closed
	ready   chan struct{} // closed by Attach
	life    context.Context
	stop    context.CancelFunc
}

// Serve starts to serve listener, until Shutdown. Until Attach it answers health
// checks and keeps other requests waiting. Without a listener it serves only ServeForwarded.
func Serve(listener net.Listener, config Config) *Server {
	s := &Server{config: config, gate: admission.NewGate(config.Limits.Connections), ready: make(chan struct{})}
	s.life, s.stop = context.WithCancel(context.Background())
	s.transactions.init(config)
	s.forwardedRoutes = sync.OnceValue(func() *http.ServeMux { return s.muxOf(s.queryRoutes(s.once)) })
	if listener == nil {
		return s
	}
	errorLog, _ := zap.NewStdLogAt(config.Logger, zap.DebugLevel) // fails only for an unknown level
	s.http = http.Server{
		Handler:           s.handler(),
		ReadHeaderTimeout: config.Limits.LoginTimeout,
		IdleTimeout:       keepAlive,
		MaxHeaderBytes:    2 * config.Limits.LoginSize, // admit refuses first, naming the flag
		ErrorLog:          errorLog,
		BaseContext:       func(net.Listener) context.Context { return s.life },
		ConnContext:       s.opened,
		ConnState:         s.changed,
	}
	if config.TLS != nil {
		listener = tls.NewListener(listener, config.TLS)
	}
	go func() {
		if err := s.http.Serve(listener); !errors.Is(err, http.ErrServerClosed) && s.life.Err() == nil {
			config.Logger.Error("The HTTP listener failed", zap.Error(err))
		}
	}()
	return s
}

// Attach makes the server ready. It is called once.
func (s *Server) Attach(backend Backend) {
	s.backend = backend
	close(s.ready)
}

// Shutdown stops accepting and rolls back what is open. Replies that are due may
// still go out until ctx ends.
func (s *Server) Shutdown(ctx context.Context) {
	s.stop()
	if s.http.Shutdown(ctx) != nil {
		_ = s.http.Close()
	}
	s.transactions.closeAll()
}

// verdictKey finds a connection's admission.Verdict in the context of its requests.
type verdictKey struct{}

func (s *Server) opened(ctx context.Context, conn net.Conn) context.Context {
	verdict := s.gate.Enter()
	s.verdicts.Store(conn, verdict)
	if verdict == admission.Drop {
		_ = conn.Close()
	}
	return context.WithValue(ctx, verdictKey{}, verdict)
}

func (s *Server) changed(conn net.Conn, state http.ConnState) {
	if state != http.StateClosed {
		return
	}
	if verdict, ok := s.verdicts.LoadAndDelete(conn); ok {
		s.gate.Leave(verdict.(admission.Verdict))
	}
}
