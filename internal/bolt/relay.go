package bolt

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"graphd/internal/bolt/packstream"
	"graphd/internal/cluster"
	"graphd/internal/cluster/peer"
	"graphd/internal/engine"
	"graphd/internal/types"
)

// relayTime is how long a relay tries to start a transaction while the leadership moves.
const relayTime = 5 * time.Second

var errLeaderLost = types.Errorf(cluster.Unavailable, "",
	"The transaction was rolled back, as the cluster's leader has changed or cannot be reached. Retry it.")

// relay is what a connection has on a member of a cluster. For a client that cannot route, it runs
// the transactions that need the leader there, by passing their messages on as they are.
type relay struct {
	conn   *conn
	member *peer.Server
	// forwarded says that the client is another member's relay, which finds the leader by itself.
	forwarded bool
	// engaged is set while the client has a transaction or a request open.
	engaged atomic.Bool

	request []byte // a copy of the one that is being handled, if it may be passed on
	tunnel  atomic.Pointer[peer.Tunnel]
	in      reader
	out     writer
	open    bool // the leader has the client's transaction
}

// keep comes before dispatch, while the message is still valid.
func (rl *relay) keep(message []byte) {
	rl.engaged.Store(true)
	mayStart := rl.conn.state == ready && !rl.forwarded && (!rl.conn.client.Routes || rl.conn.server.config.Advertised != "")
	if rl.request = nil; rl.open || mayStart {
		rl.request = slices.Clone(message)
	}
}

// rest follows a request.
func (rl *relay) rest() {
	rl.request = nil
	rl.engaged.Store(rl.conn.state&(streaming|inTransaction) != 0)
}

func (rl *relay) dispatch(r *request, f fields) error {
	if rl.open && r.states&(streaming|inTransaction) != 0 && r.states&failed == 0 {
		return rl.proceed(r)
	}
	rl.abandon()
	for deadline := time.Now().Add(relayTime); ; time.Sleep(cluster.TickEvery) {
		refusal := r.handle(rl.conn, f)
		redirect, elsewhere := errors.AsType[*engine.Redirect](refusal)
		if !elsewhere || rl.request == nil || time.Now().After(deadline) {
			return refusal
		}
		leader, err := rl.member.AwaitLeader(rl.conn.interrupted.Load)
		// Where all members advertise one load balancer, a routing table is of no help.
		if err != nil || rl.conn.client.Routes && leader.Addresses.Bolt != rl.conn.server.config.Advertised {
			return refusal
		}
		if leader.ID != rl.member.ID() && rl.connect(leader) == nil {
			if again, err := rl.start(r, redirect); !again {
				return err
			}
		}
	}
}

func (rl *relay) connect(leader cluster.Member) error {
	if t := rl.tunnel.Load(); t != nil && t.To == leader.ID && rl.reset() {
		return nil
	}
	rl.close()
	c := rl.conn
	intro, err := json.Marshal(introduction{
		User: c.session.Load().User().Identity(), Version: c.version, LegacyDateTime: c.out.LegacyDateTime, Client: c.client, Notices: c.notices,
	})
	if err != nil {
		return err
	}
	t, err := rl.member.ForwardBolt(leader, intro)
	if err != nil {
		return err
	}
	rl.in = reader{socket: t, beforeWait: func() error { return nil }, allow: c.server.config.Engine.Allow}
	rl.out.socket.To, rl.out.socket.Conn, rl.out.socket.Timeout, rl.out.broken = t, t, c.server.config.Limits.WriteTimeout, nil
	rl.tunnel.Store(t)
	return nil
}

// reset clears what the last transaction left, and shows that the tunnel still works.
func (rl *relay) reset() bool {
	reply, err := rl.exchange([]byte(resetMessage))
	return err == nil && reply.tag == tagSuccess
}

// start sends a BEGIN or an auto-commit RUN, and reports whether to try again.
func (rl *relay) start(r *request, redirect *engine.Redirect) (again bool, err error) {
	reply, err := rl.exchange(rl.request)
	switch code := reply.code(); {
	case err != nil && !redirect.Repeatable:
		return false, rl.lost(cluster.ErrOutcomeUnknown)
	case err != nil && rl.conn.interrupted.Load():
		return false, rl.lost(errLeaderLost)
	case err != nil, code == engine.NotALeader, code == cluster.Unavailable && redirect.Repeatable:
		return true, nil
	}
	rl.answer(r, reply)
	return false, nil
}

// proceed passes on a request within the leader's transaction.
func (rl *relay) proceed(r *request) error {
	reply, err := rl.exchange(rl.request)
	switch {
	case reply.code() == engine.NotALeader && !rl.conn.client.Routes:
		return rl.lost(errLeaderLost)
	case err == nil:
		rl.answer(r, reply)
	case r.name == "COMMIT" || rl.conn.state == streaming: // whose last PULL commits
		return rl.lost(cluster.ErrOutcomeUnknown)
	case r.name == "ROLLBACK":
		rl.close()
		return rl.conn.rollback(fields{})
	default:
		return rl.lost(errLeaderLost)
	}
	return nil
}

func (rl *relay) lost(err error) error {
	rl.close()
	return err
}

// answer gives the client the leader's summary, and follows the state that it implies.
func (rl *relay) answer(r *request, reply summary) {
	c := rl.conn
	switch {
	case reply.tag != tagSuccess:
		c.state = failed
	case r.name == "BEGIN":
		c.state = inTransaction
	case r.name == "RUN" && c.state == ready:
		c.state = streaming
	case r.name == "COMMIT" || r.name == "ROLLBACK" || c.state == streaming && reply.get("has_more").IsNull():
		c.state = ready
		if bookmark := reply.get("bookmark"); bookmark.Kind() == types.KindString {
			c.session.Load().AwaitBookmark(bookmark.Str())
		}
	}
	rl.open = c.state&(streaming|inTransaction) != 0
	c.out.raw(reply.message)
}

// exchange sends a request, passes its records to the client, and returns its summary.
func (rl *relay) exchange(request []byte) (summary, error) {
	rl.out.raw(request)
	for err := rl.out.rest(); ; err = rl.conn.out.flushIfFull() {
		var message []byte
		if err == nil {
			message, err = rl.in.next(math.MaxInt)
		}
		if err == nil && len(message) < 2 {
			err = errNotBolt
		}
		if err != nil {
			rl.in.release()
			rl.close()
			return summary{}, err
		}
		if message[1] != tagRecord {
			defer rl.in.release()
			return readSummary(slices.Clone(message)), nil
		}
		rl.conn.out.raw(message)
		rl.in.release()
	}
}

// abandon rolls back any transaction that the leader has.
func (rl *relay) abandon() {
	if rl.open {
		rl.close()
	}
}

func (rl *relay) close() {
	if t := rl.tunnel.Swap(nil); t != nil {
		_ = t.Close()
	}
	rl.open = false
}

// interrupt may be called by any goroutine.
func (rl *relay) interrupt() {
	if t := rl.tunnel.Load(); t != nil {
		_ = t.Close()
	}
}

// summary is a SUCCESS, a FAILURE or an IGNORED.
type summary struct {
	tag     byte
	message []byte
	extras
}

func readSummary(message []byte) summary {
	d := packstream.Decoder{MaxDepth: types.MaxDepth}
	d.Reset(message)
	s := summary{message: message}
	var fields int
	if s.tag, fields = d.Struct(); fields > 0 {
		s.extras = extrasOf(d.Value())
	}
	return s
}

func (s *summary) code() types.Class { return types.Class(s.string("code") + s.string("neo4j_code")) }
