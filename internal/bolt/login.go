package bolt

import (
	"cmp"
	"slices"
	"time"

	"graphd/internal/admission"
	"graphd/internal/engine"
	"graphd/internal/types"
)

func (c *conn) hello(f fields) error {
	if c.refused {
		return admission.TooManyConnections(c.server.config.Limits.Connections)
	}
	x := extrasOf(f[0])
	c.client = engine.ClientInfo{
		ConnectionID:  c.id,
		Protocol:      "bolt",
		ClientAddress: c.socket.RemoteAddr().String(),
		ServerAddress: c.address(&x, x.get("routing"), c.socket.LocalAddr().String()),
		UserAgent:     x.string("user_agent"),
	}
	c.chooseDialect()
	c.notices = x.notifications(engine.NotificationFilter{})
	patched := v4_3 <= c.version && c.version < v5_0 && slices.Contains(x.strings("patch_bolt"), "utc")
	c.out.LegacyDateTime = c.version < v5_0 && !patched
	if x.err != nil {
		return x.err
	}
	c.client.Routes = !x.get("routing").IsNull()
	c.state = authentication
	expired := false
	if c.version < v5_1 {
		var err error
		if expired, err = c.login(f[0]); err != nil {
			return err
		}
	}
	c.greet(patched, expired)
	return nil
}

func (c *conn) greet(patched, expired bool) {
	meta := c.out.success()
	meta.key("server").String("Neo4j/" + c.server.config.Engine.Version()) // or the Java and Python drivers hang up
	meta.key("connection_id").String(c.id)
	if c.version >= v4_3 {
		// Without connection.recv_timeout_seconds a driver waits as long as a query
		// takes. ssr.enabled saves it a ROUTE for each session's home database.
		hints := meta.key("hints").entries()
		if c.version >= v5_8 {
			hints.key("ssr.enabled").Bool(true)
		}
	}
	if patched {
		meta.key("patch_bolt").Strings([]string{"utc"})
	}
	if c.manifest && c.version >= v5_7 {
		meta.key("protocol_version").String(c.version.String())
	}
	if expired {
		meta.key("credentials_expired").Bool(true)
	}
	c.out.end()
}

// address returns the server's address for a client with the given routing
// context. Echoing what it dialled makes neo4j:// work through a mapped port.
func (c *conn) address(x *extras, routing types.Value, otherwise string) string {
	context := extras{m: x.mapOf("routing", routing)}
	dialled := context.string("address")
	x.err = cmp.Or(x.err, context.err)
	return cmp.Or(c.server.config.Advertised, dialled, otherwise)
}

func (c *conn) logon(f fields) error {
	expired, err := c.login(f[0])
	if err != nil {
		return err
	}
	meta := c.out.success()
	if expired {
		meta.key("credentials_expired").Bool(true)
	}
	if c.version >= v5_8 {
		meta.key("advertised_address").String(c.client.ServerAddress)
	}
	c.out.end()
	return nil
}

// login opens a session, and reports whether the user must change the password.
func (c *conn) login(token types.Value) (expired bool, err error) {
	x := extrasOf(token)
	credentials := engine.Credentials{
		Scheme:        cmp.Or(x.string("scheme"), "none"),
		User:          x.string("principal"),
		Password:      x.string("credentials"),
		ClientAddress: c.client.ClientAddress,
	}
	if x.err != nil {
		return false, x.err
	}
	user, err := c.server.config.Engine.Authenticate(credentials)
	if err != nil {
		return false, err
	}
	if err := c.in.socket.SetReadDeadline(time.Time{}); err != nil {
		return false, err
	}
	c.session.Store(c.server.config.Engine.NewSession(user, c.client))
	c.state = ready
	return user.Profile().ChangeRequired, nil
}

func (c *conn) logoff(fields) error {
	c.endSession()
	c.state = authentication
	if err := c.in.socket.SetReadDeadline(time.Now().Add(c.server.config.Limits.LoginTimeout)); err != nil {
		return err
	}
	c.out.acknowledge()
	return nil
}

func (c *conn) endSession() {
	if session := c.session.Swap(nil); session != nil {
		session.Close()
	}
	if c.relay != nil {
		c.relay.close()
	}
}
