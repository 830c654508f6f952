package bolt

import (
	"graphd/internal/bolt/packstream"
	"graphd/internal/types"
)

// The tags of requests.
const (
	tagHello     = 0x01
	tagGoodbye   = 0x02
	tagReset     = 0x0F
	tagRun       = 0x10
	tagBegin     = 0x11
	tagCommit    = 0x12
	tagRollback  = 0x13
	tagDiscard   = 0x2F
	tagPull      = 0x3F
	tagTelemetry = 0x54
	tagRoute     = 0x66
	tagLogon     = 0x6A
	tagLogoff    = 0x6B
)

// The tags of replies.
const (
	tagSuccess = 0x70
	tagRecord  = 0x71
	tagIgnored = 0x7E
	tagFailure = 0x7F
)

// resetMessage is a whole RESET: a structure without fields.
const resetMessage = "\xB0\x0F"

// state is where a connection is in the protocol. The states are bits, so that a
// request can list those that accept it.
type state uint8

const (
	negotiation    state = 1 << iota // HELLO is due
	authentication                   // LOGON is due
	ready
	streaming // an auto-commit result is open
	inTransaction
	failed // requests are ignored until RESET
	closed

	loggedIn = ready | streaming | inTransaction | failed
)

var stateNames = map[state]string{
	negotiation: "NEGOTIATION", authentication: "AUTHENTICATION", ready: "READY",
	streaming: "STREAMING", inTransaction: "IN_TRANSACTION", failed: "FAILED",
}

// fields are those of a request; the ones that it lacks are null.
type fields [3]types.Value

// request describes one kind of request.
type request struct {
	name   string
	fields int
	since  version
	states state
	// watched requests may take long, and can be interrupted.
	watched bool
	// handle writes the SUCCESS, or returns the error for a FAILURE.
	handle func(*conn, fields) error
}

var requests = [256]*request{
	tagHello:     {name: "HELLO", fields: 1, states: negotiation, handle: (*conn).hello},
	tagLogon:     {name: "LOGON", fields: 1, since: v5_1, states: authentication, handle: (*conn).logon},
	tagLogoff:    {name: "LOGOFF", since: v5_1, states: ready, handle: (*conn).logoff},
	tagGoodbye:   {name: "GOODBYE", states: negotiation | authentication | loggedIn, handle: (*conn).goodbye},
	tagReset:     {name: "RESET", states: loggedIn, handle: (*conn).reset},
	tagTelemetry: {name: "TELEMETRY", fields: 1, since: v5_4, states: ready, handle: (*conn).telemetry},
	tagRoute:     {name: "ROUTE", fields: 3, since: v4_3, states: ready, handle: (*conn).route},
	tagBegin:     {name: "BEGIN", fields: 1, states: ready, watched: true, handle: (*conn).begin},
	tagCommit:    {name: "COMMIT", states: inTransaction, watched: true, handle: (*conn).commit},
	tagRollback:  {name: "ROLLBACK", states: inTransaction, handle: (*conn).rollback},
	tagRun:       {name: "RUN", fields: 3, states: ready | inTransaction, watched: true, handle: (*conn).run},
	tagPull:      {name: "PULL", fields: 1, states: streaming | inTransaction, watched: true, handle: (*conn).pull},
	tagDiscard:   {name: "DISCARD", fields: 1, states: streaming | inTransaction, watched: true, handle: (*conn).discard},
}

// identify reads the head of a message. Its error is a breach of the protocol.
func (c *conn) identify() (*request, error) {
	tag, n := c.decoder.Struct()
	switch r := requests[tag]; {
	case r == nil || c.version < r.since:
		return nil, types.Errorf(packstream.InvalidFormat, "", "The message is not a request of Bolt %v", c.version)
	case n != r.fields:
		return nil, types.Errorf(packstream.InvalidFormat, "", "%s has %d fields, not %d", r.name, r.fields, n)
	default:
		return r, nil
	}
}

// The requests for all rows and for a driver's usual batch are most of the
// traffic that has any fields, so they are read without building a map.
var commonPulls = map[string]fields{
	"\xB1\x3F\xA1\x81n\xFF":         {types.MapOf(map[string]types.Value{"n": types.Int(-1)})},
	"\xB1\x3F\xA1\x81n\xC9\x03\xE8": {types.MapOf(map[string]types.Value{"n": types.Int(1000)})},
}

// decode reads the fields of message, whose head identify has read.
func (c *conn) decode(r *request, message []byte) (f fields, err error) {
	if r == requests[tagPull] {
		if f, ok := commonPulls[string(message)]; ok {
			return f, nil
		}
	}
	if r == requests[tagRun] {
		f = fields{c.decoder.Repeated(&c.lastQuery), c.decoder.Value(), c.decoder.Repeated(&c.lastExtras)}
		return f, c.decoder.Finish()
	}
	for i := range r.fields {
		f[i] = c.decoder.Value()
	}
	return f, c.decoder.Finish()
}
