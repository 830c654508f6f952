package bolt_test

import (
	"encoding/hex"
	"strings"
	"testing"

	"graphd/internal/servertest"
)

func unhex(t testing.TB, text string) []byte {
	t.Helper()
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestHandshake(t *testing.T) {
	s := servertest.Start(t)
	for name, test := range map[string]struct{ offer, answer string }{
		"Java 5.26":        {"00070705 00020404 00000104 00000003", "00000705"},
		"4.4 drivers":      {"00020404 00000104 00000004 00000003", "00000404"},
		"py2neo":           {"00030304 00000004 00000003 00000002", "00000304"},
		"mgconsole":        {"00000104 00000001 00000000 00000000", "00000104"},
		"never 5.5":        {"00050505 00000000 00000000 00000000", "00000405"},
		"a newer client":   {"00000007 000C0C05 00000000 00000000", "00000805"},
		"Bolt 6":           {"00040406 00080805 00000000 00000000", "00000106"},
		"unknown manifest": {"000002FF 00000404 00000000 00000000", "00000404"},
		"range too long":   {"00FF0007 00000000 00000000 00000000", "00000000"},
		"only 5.5":         {"00000505 00000000 00000000 00000000", "00000000"},
		"only Bolt 3":      {"00000003 00000002 00000001 00000000", "00000000"},
	} {
		t.Run(name, func(t *testing.T) {
			c := dial(t, s)
			c.write(append([]byte(magic), unhex(t, test.offer)...))
			same(t, hex.EncodeToString(c.read(4)), test.answer)
			if test.answer == "00000000" {
				c.closed()
			}
		})
	}
	c := dial(t, s)
	c.write([]byte("\x16\x03\x01\x00"))
	c.closed()
}

func TestManifest(t *testing.T) {
	s := servertest.Start(t)
	offer := func() *client {
		c := dial(t, s)
		c.write(append([]byte(magic), unhex(t, "000001FF 00080805 00020404 00000003")...))
		first := make([]byte, 64) // the JavaScript driver needs it all in one read
		n, _ := c.conn.Read(first)
		same(t, string(first[:n]), string(unhex(t, "000001FF 04 00010106 00020805 00040405 00040404 00")))
		return c
	}
	c := offer()
	c.write(append(unhex(t, "00000705 8001"), chunked(100, message(0x01, dict{}))...))
	c.has(c.expect("SUCCESS"), "protocol_version", "5.7")

	c = offer()
	c.write(unhex(t, "00000505 00"))
	c.closed()
}

func TestHello(t *testing.T) {
	s := servertest.Start(t)
	for _, v := range versions {
		c := dial(t, s).shake(v)
		hello, patch := c.login(dict{"patch_bolt": []string{"other", "utc"}}), "absent"
		if v == 43 || v == 44 {
			patch = `['utc']`
		}
		c.has(hello, "server", "Neo4j/5.26.0", "patch_bolt", patch, "protocol_version", "absent")
		if !strings.HasPrefix(hello.get("connection_id"), "bolt-") {
			t.Errorf("%v has no connection id", hello.meta)
		}
		c.has(dial(t, s).shake(v).login(dict{}), "patch_bolt", "absent")
		c.send(goodbye)
		c.closed()
	}
}

func TestLogin(t *testing.T) {
	s := servertest.Start(t, servertest.WithAuth("ann", "right-password"))
	hello := func(password string) []byte {
		return message(0x01, dict{"scheme": "basic", "principal": "ann", "credentials": password})
	}
	dial(t, s).shake(44).ok(hello("right-password"), reset)

	c := dial(t, s).shake(44)
	c.send(hello("wrong"), run("RETURN 1"))
	c.failure("Security.Unauthorized", "")
	c.closed()

	// From 5.1 the credentials in HELLO count for nothing.
	c = dial(t, s).shake(latest)
	c.ok(hello("right-password"))
	c.send(run("RETURN 1"))
	c.failure("Request.Invalid", "AUTHENTICATION")
	c.closed()

	c = dial(t, s).shake(latest)
	c.ok(message(0x01, dict{}), logon("ann", "right-password"), logoff, logon("ann", "right-password"), reset, logoff)
	c.send(logon("ann", "wrong"), reset)
	c.failure("Security.Unauthorized", "")
	c.closed()
}

func TestRoute(t *testing.T) {
	table := func(address string) string {
		return strings.ReplaceAll(`[{addresses: ['A'], role: 'WRITE'}, {addresses: ['A'], role: 'READ'}, {addresses: ['A'], role: 'ROUTE'}]`,
			`'A'`, `'`+address+`'`)
	}
	eachVersion(t, func(_ *testing.T, c *client) {
		route := func(context dict, database any) []byte {
			if c.version >= 44 {
				database = dict{"db": database}
			}
			return message(0x66, context, []string{}, database)
		}
		if c.version < 43 {
			c.send(route(dict{}, nil))
			c.failure("Request.InvalidFormat", "")
			return
		}
		c.has(c.ok(route(dict{"address": "mapped:32768"}, nil)), "rt.servers", table("mapped:32768"), "rt.db", "neo4j", "rt.ttl", "300")
		c.has(c.ok(route(dict{}, "SYSTEM")), "rt.servers", table(c.server.BoltAddr), "rt.db", "system")
		c.send(route(dict{}, "missing"))
		c.failure("Database.DatabaseNotFound", "")
	})
}
