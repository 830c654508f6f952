package bolt

import (
	"crypto/tls"
	"errors"
	"io"
	"net"
	"os"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"graphd/internal/admission"
	"graphd/internal/bolt/packstream"
	"graphd/internal/engine"
	"graphd/internal/types"
)

// lingerTime is how long a closing connection waits for the client to finish.
const lingerTime = time.Second

// conn is one client's connection. Its own goroutine has all fields but the
// atomic ones, and shares in and out with the watcher as their types describe.
type conn struct {
	server  *Server
	socket  net.Conn // below any TLS or WebSocket
	id      string
	refused bool // it is over the limit of connections

	in      reader
	out     writer
	decoder packstream.Decoder
	records recordWriter
	watcher watcher
	poller  poller
	relay   *relay // nil outside a cluster

	lastQuery, lastExtras packstream.Recent // of RUN

	version  version
	manifest bool // the version was agreed through the manifest
	state    state
	client   engine.ClientInfo
	notices  engine.NotificationFilter // the default of its transactions

	session     atomic.Pointer[engine.Session] // nil unless logged in
	interrupted atomic.Bool                    // a RESET is waiting, or the client has gone
	results     results
}

func newConn(s *Server, socket net.Conn, id string, refused bool) *conn {
	c := &conn{server: s, socket: socket, id: id, refused: refused, state: negotiation}
	c.in = reader{beforeWait: c.beforeWait, allow: s.config.Engine.Allow}
	c.decoder = packstream.Decoder{MaxDepth: s.config.Limits.Depth, Charge: s.config.Engine.Allow}
	c.out.Spill = c.spill
	c.records.bind(c)
	c.watcher.conn = c
	c.poller.init(s, socket)
	if member := s.config.Engine.Cluster(); member != nil {
		c.relay = &relay{conn: c, member: member}
	}
	if socket = quickened(socket); s.config.TLS != nil {
		socket = tls.Server(socket, s.config.TLS)
	}
	c.use(socket)
	return c
}

func (c *conn) beforeWait() error {
	replying := len(c.out.Buf) > 0
	err := c.out.rest()
	if replying && err == nil && c.state&loggedIn != 0 {
		c.poller.wait()
	}
	return err
}

// use makes transport the carrier of the connection's Bolt bytes.
func (c *conn) use(transport net.Conn) {
	c.in.socket = transport
	c.out.socket = admission.Writer{To: transport, Conn: transport, Timeout: c.server.config.Limits.WriteTimeout}
}

func (c *conn) serve() {
	defer c.close()
	defer func() {
		if p := recover(); p != nil {
			c.logger().Error("A Bolt connection failed", zap.Any("panic", p), zap.StackSkip("stack", 1))
		}
	}()
	var err error
	if c.state == negotiation {
		err = c.open()
	}
	for err == nil && c.state != closed {
		err = c.step()
	}
	if err != nil && !errors.Is(err, io.EOF) {
		c.logger().Debug("A Bolt connection ended", zap.Error(err))
	}
}

// open brings the connection to its first message.
func (c *conn) open() error {
	// The deadline covers writes too, as TLS makes some of its own.
	deadline := time.Now().Add(c.server.config.Limits.LoginTimeout)
	if c.refused {
		deadline = time.Now().Add(min(c.server.config.Limits.LoginTimeout, 2*lingerTime))
	}
	if err := c.socket.SetDeadline(deadline); err != nil {
		return err
	}
	first, err := c.in.peek()
	if err == nil && 'A' <= first && first <= 'Z' {
		err = c.upgrade(deadline)
	}
	if err != nil {
		return err
	}
	return c.handshake()
}

// step answers one request. An error means that the socket is of no more use.
func (c *conn) step() error {
	limit := c.server.config.Limits.LoginSize
	if c.state&loggedIn != 0 {
		limit = c.server.config.Limits.MessageSize
	}
	message, err := c.in.next(limit)
	if err != nil {
		c.in.release()
		return c.unreadable(err, limit)
	}
	c.poller.received()
	r, f, err := c.accept(message)
	c.decoder.Reset(nil)
	if c.relay != nil {
		c.relay.keep(message)
		defer c.relay.rest()
	}
	c.in.release()
	if r != nil && err == nil {
		err = c.dispatch(r, f)
	}
	if err != nil {
		c.fail(err)
	}
	return c.out.flushIfFull()
}

// accept decodes a message that is to be handled. It answers one that is to be
// ignored, and closes the connection for one that has no place in its state.
func (c *conn) accept(message []byte) (*request, fields, error) {
	c.decoder.Reset(message)
	r, err := c.identify()
	if err == nil && r.states&failed == 0 && c.ignoring() {
		c.ignore()
		return nil, fields{}, nil
	}
	if err == nil && r.states&c.state == 0 {
		err = types.Errorf(types.InvalidRequest, "", "%s cannot be handled by a session in the %s state", r.name, stateNames[c.state])
	}
	if err != nil {
		c.state = closed
		return nil, fields{}, err
	}
	f, err := c.decode(r, message)
	return r, f, err
}

func (c *conn) dispatch(r *request, f fields) error {
	if r.watched {
		c.out.offer()
		c.watcher.begin()
		defer c.watcher.end()
	}
	if c.relay != nil {
		return c.relay.dispatch(r, f)
	}
	return r.handle(c, f)
}

// unreadable answers a message that could not be read, if there is an answer.
func (c *conn) unreadable(err error, limit int) error {
	refused, isRefusal := errors.AsType[*refusal](err)
	switch {
	case c.state&loggedIn == 0 && isRefusal:
		c.fail(admission.LoginTooLarge(limit))
	case c.state&loggedIn == 0 && errors.Is(err, os.ErrDeadlineExceeded):
		c.fail(admission.LoginTooSlow(c.server.config.Limits.LoginTimeout))
	case !isRefusal:
		return err
	case c.ignoring():
		c.ignore()
		return c.in.skip(refused)
	default:
		if refused.cause == nil {
			refused.cause = admission.MessageTooLarge(limit)
		}
		c.fail(refused.cause)
		return c.in.skip(refused)
	}
	return nil
}

func (c *conn) ignoring() bool { return c.state == failed || c.interrupted.Load() }

func (c *conn) ignore() {
	c.out.begin(tagIgnored, 0)
	c.out.end()
}

// fail rolls back and writes a FAILURE. Before the login, it is the last word.
func (c *conn) fail(err error) {
	if session := c.session.Load(); session != nil {
		session.Rollback()
	}
	c.results.clear()
	if c.relay != nil {
		c.relay.abandon()
	}
	if engine.OutcomeUnknown(err) {
		c.logger().Warn("Closed a connection, as nobody can tell yet whether its commit counts")
		c.state = closed
		return
	}
	c.writeFailure(err)
	if c.state&loggedIn != 0 {
		c.state = failed
	} else {
		c.state = closed
	}
}

func (c *conn) reset(fields) error {
	c.session.Load().Reset()
	c.interrupted.Store(false)
	c.results.clear()
	c.state = ready
	c.out.acknowledge()
	return nil
}

func (c *conn) telemetry(fields) error {
	c.out.acknowledge()
	return nil
}

func (c *conn) goodbye(fields) error {
	c.state = closed
	return nil
}

// interrupt stops the running request from any goroutine. Those queued behind
// it are ignored up to the next RESET.
func (c *conn) interrupt() {
	c.interrupted.Store(true)
	if session := c.session.Load(); session != nil {
		session.Interrupt()
	}
	if c.relay != nil {
		c.relay.interrupt()
	}
}

// stopReading makes the client seem gone, while replies can still reach it.
func (c *conn) stopReading() {
	if half, ok := c.socket.(interface{ CloseRead() error }); !ok || half.CloseRead() != nil {
		c.abort()
	}
}

func (c *conn) abort() {
	c.interrupt()
	_ = c.socket.Close()
}

func (c *conn) close() {
	c.endSession()
	lastWords := len(c.out.Buf) > 0
	err := c.out.rest()
	if errors.Is(err, os.ErrDeadlineExceeded) {
		c.logger().Warn("Closed a connection whose client stopped reading; --write-timeout sets the wait")
	}
	if err == nil && lastWords {
		c.linger()
	}
	_ = c.socket.SetDeadline(time.Now().Add(lingerTime))
	_ = c.in.socket.Close()
	_ = c.socket.Close()
}

// linger lets the client read the last reply. Closing a socket that has unread
// input resets it, and the reset can overtake that reply.
func (c *conn) linger() {
	transport := c.in.socket
	half, ok := transport.(interface{ CloseWrite() error })
	if ok && half.CloseWrite() == nil && transport.SetReadDeadline(time.Now().Add(lingerTime)) == nil {
		_, _ = io.Copy(io.Discard, transport)
	}
}

func (c *conn) logger() *zap.Logger {
	return c.server.config.Logger.With(zap.String("connection", c.id), zap.Stringer("client", c.socket.RemoteAddr()))
}
