// Package bolt serves Neo4j's Bolt protocol over TCP, TLS and WebSocket. It
// calls the engine and knows no plans or stores.
//
// After the handshake both sides send messages. A message is one PackStream
// structure, cut into chunks and ended by an empty one:
//
//	[size: 2 bytes][size bytes] ... [size: 2 bytes][size bytes] [00 00]
//
// One goroutine per connection reads a request, runs it and buffers the reply;
// it writes only when it would otherwise wait for input, or has much to send.
// While a request is slow, a second goroutine reads ahead: see watcher.
// Every request gets exactly one SUCCESS, FAILURE or IGNORED, in order.
package bolt

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"graphd/internal/admission"
	"graphd/internal/engine"
)

// acceptPause is the wait after a failed accept, as when descriptors run out.
const acceptPause = 100 * time.Millisecond

// Config is what a Server needs.
type Config struct {
	Engine  *engine.Engine
	Logger  *zap.Logger
	Limits  admission.Limits
	Origins admission.OriginPolicy
	// TLS, if set, is required of every client.
	TLS *tls.Config
	// Advertised is the host:port in routing tables. If it is empty, each client
	// gets the address that it says it dialled.
	Advertised string
	// PollTime is how long a connection may watch for a lone client's next request before it sleeps.
	PollTime time.Duration
}

// Server serves Bolt on one listener.
type Server struct {
	config   Config
	listener net.Listener
	gate     *admission.Gate
	stopping atomic.Bool
	accepted chan struct{} // closed when no further connection can appear
	running  sync.WaitGroup
	heard    atomic.Pointer[poller]

	mu    sync.Mutex
	conns map[*conn]struct{}
}

// Serve starts to serve listener, until Shutdown.
func Serve(listener net.Listener, config Config) *Server {
	s := &Server{
		config:   config,
		listener: listener,
		gate:     admission.NewGate(config.Limits.Connections),
		accepted: make(chan struct{}),
		conns:    map[*conn]struct{}{},
	}
	go s.accept()
	return s
}

// Connections returns the counts of connections.
func (s *Server) Connections() admission.Stats { return s.gate.Stats() }

func (s *Server) accept() {
	defer close(s.accepted)
	for serial := 1; ; serial++ {
		socket, err := s.listener.Accept()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil:
			s.config.Logger.Warn("Cannot accept a Bolt connection", zap.Error(err))
			time.Sleep(acceptPause)
		default:
			s.start(socket, serial)
		}
	}
}

func (s *Server) start(socket net.Conn, serial int) {
	verdict := s.gate.Enter()
	if verdict == admission.Drop {
		_ = socket.Close()
		return
	}
	c := newConn(s, socket, "bolt-"+strconv.Itoa(serial), verdict == admission.Refuse)
	if !s.register(c) {
		s.gate.Leave(verdict)
		_ = socket.Close()
		return
	}
	go s.run(c, func() { s.gate.Leave(verdict) })
}

// register has Shutdown wait for a connection, unless it has begun. run must follow.
func (s *Server) register(c *conn) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stopping.Load() {
		return false
	}
	s.conns[c] = struct{}{}
	s.running.Add(1)
	return true
}

func (s *Server) run(c *conn, ended func()) {
	defer s.running.Done()
	c.serve()
	s.heard.CompareAndSwap(&c.poller, nil)
	ended()
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.conns, c)
}

// Shutdown stops accepting and rolls back what is open. Replies that are due,
// such as that to a commit, may still go out until ctx ends.
func (s *Server) Shutdown(ctx context.Context) {
	s.stopping.Store(true)
	_ = s.listener.Close()
	<-s.accepted
	s.each((*conn).stopReading)
	cancel := context.AfterFunc(ctx, func() { s.each((*conn).abort) })
	defer cancel()
	s.running.Wait()
}

func (s *Server) each(do func(*conn)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for c := range s.conns {
		do(c)
	}
}
