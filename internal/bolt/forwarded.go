package bolt

import (
	"crypto/tls"
	"encoding/json"

	"graphd/internal/auth"
	"graphd/internal/engine"
)

// introduction is what a relay has agreed with its client, so that the leader needs no handshake and no login.
type introduction struct {
	User           auth.Identity
	Version        version
	LegacyDateTime bool
	Client         engine.ClientInfo
	Notices        engine.NotificationFilter
}

// ServeForwarded serves another member's relay until it ends. It counts against that member's
// limit of connections, and not against this one's.
func (s *Server) ServeForwarded(tunnel *tls.Conn, intro []byte) {
	var in introduction
	if json.Unmarshal(intro, &in) != nil {
		return
	}
	c := newConn(s, tunnel.NetConn(), "forwarded-"+in.Client.ConnectionID, false)
	c.use(tunnel)
	c.version, c.out.LegacyDateTime, c.client, c.notices = in.Version, in.LegacyDateTime, in.Client, in.Notices
	c.poller.socket, c.relay.forwarded, c.client.ConnectionID, c.client.Routes = nil, true, c.id, true
	c.chooseDialect()
	if user, err := s.config.Engine.Recognize(in.User); err != nil {
		c.fail(err)
	} else {
		c.session.Store(s.config.Engine.NewSession(user, c.client))
		c.state = ready
	}
	if s.register(c) {
		s.run(c, func() {})
	} else {
		c.close()
	}
}

// Busy reports whether a client of a cluster's member has a transaction open, here or on the leader.
func (s *Server) Busy() (busy bool) {
	s.each(func(c *conn) { busy = busy || c.relay.engaged.Load() })
	return busy
}
