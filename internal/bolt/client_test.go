package bolt_test

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"graphd/internal/bolt/packstream"
	"graphd/internal/servertest"
	"graphd/internal/types"
)

// patience only keeps a broken server from hanging a test.
const patience = 30 * time.Second

// endless runs until it is stopped, and yields nothing.
const endless = "UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b WITH a + b AS c WHERE c % 7 = 8 RETURN c"

// ver is a Bolt version, such as 58 for 5.8.
type ver int

var versions = []ver{40, 41, 42, 43, 44, 50, 51, 52, 53, 54, 56, 57, 58, 60, 61}

const latest ver = 61

func (v ver) String() string { return fmt.Sprintf("%d.%d", v/10, v%10) }

// eachVersion runs test against one fresh server per version.
func eachVersion(t *testing.T, test func(*testing.T, *client)) {
	for _, v := range versions {
		t.Run(v.String(), func(t *testing.T) { test(t, connect(t, servertest.Start(t), v)) })
	}
}

type (
	dict = map[string]any
	// encoded is PackStream that goes into a message as it is.
	encoded string
)

func encode(e *packstream.Encoder, v any) {
	switch v := v.(type) {
	case nil:
		e.Null()
	case int:
		e.Int(int64(v))
	case string:
		e.String(v)
	case []string:
		e.Strings(v)
	case encoded:
		e.Buf = append(e.Buf, v...)
	case dict:
		e.Map(len(v))
		for key, item := range v {
			e.String(key)
			encode(e, item)
		}
	default:
		e.Value(v.(types.Value))
	}
}

func message(tag byte, fields ...any) []byte {
	var e packstream.Encoder
	e.Struct(tag, len(fields))
	for _, field := range fields {
		encode(&e, field)
	}
	return e.Buf
}

var (
	goodbye  = message(0x02)
	reset    = message(0x0F)
	begin    = message(0x11, dict{})
	commit   = message(0x12)
	rollback = message(0x13)
	logoff   = message(0x6B)
	pullAll  = pull(dict{"n": -1})
)

func run(query string) []byte                         { return runWith(query, dict{}, dict{}) }
func runWith(query string, params, extra dict) []byte { return message(0x10, query, params, extra) }
func pull(extra dict) []byte                          { return message(0x3F, extra) }
func discard(extra dict) []byte                       { return message(0x2F, extra) }

func logon(user, password string) []byte {
	return message(0x6A, dict{"scheme": "basic", "principal": user, "credentials": password})
}

func chunked(size int, messages ...[]byte) (out []byte) {
	for _, m := range messages {
		for chunk := range slices.Chunk(m, size) {
			out = append(binary.BigEndian.AppendUint16(out, uint16(len(chunk))), chunk...)
		}
		out = append(out, 0, 0)
	}
	return out
}

// client speaks Bolt byte by byte, to do what a driver would not.
type client struct {
	testing.TB
	server  *servertest.Server
	conn    net.Conn
	in      *bufio.Reader
	version ver
}

func dial(t testing.TB, s *servertest.Server) *client {
	t.Helper()
	conn, err := net.Dial("tcp", s.BoltAddr)
	if err != nil {
		t.Fatal(err)
	}
	return over(t, s, conn)
}

func over(t testing.TB, s *servertest.Server, conn net.Conn) *client {
	t.Cleanup(func() { _ = conn.Close() })
	if err := conn.SetDeadline(time.Now().Add(patience)); err != nil {
		t.Fatal(err)
	}
	return &client{TB: t, server: s, conn: conn, in: bufio.NewReader(conn)}
}

// connect returns a client that is ready for queries.
func connect(t testing.TB, s *servertest.Server, v ver) *client {
	t.Helper()
	c := dial(t, s).shake(v)
	c.login(dict{})
	return c
}

const magic = "\x60\x60\xB0\x17"

func (c *client) shake(v ver) *client {
	c.Helper()
	offer := []byte{0, 0, byte(v % 10), byte(v / 10)}
	c.write(slices.Concat([]byte(magic), offer, make([]byte, 12)))
	if got := c.read(4); !slices.Equal(got, offer) {
		c.Fatalf("offered % X, got % X", offer, got)
	}
	c.version = v
	return c
}

// login returns the reply to HELLO.
func (c *client) login(extra dict) reply {
	c.Helper()
	extra["user_agent"] = "test"
	if c.version < 51 {
		extra["scheme"] = "none"
		return c.ok(message(0x01, extra))
	}
	c.send(message(0x01, extra), message(0x6A, dict{"scheme": "none"}))
	hello := c.expect("SUCCESS")
	c.expect("SUCCESS")
	return hello
}

func (c *client) write(b []byte) {
	c.Helper()
	if _, err := c.conn.Write(b); err != nil {
		c.Fatal(err)
	}
}

func (c *client) read(n int) []byte {
	c.Helper()
	b := make([]byte, n)
	if _, err := io.ReadFull(c.in, b); err != nil {
		c.Fatal(err)
	}
	return b
}

func (c *client) send(messages ...[]byte) {
	c.Helper()
	c.write(chunked(0xFFFF, messages...))
}

// reply is the answer to one request, with the records that came before it. A
// structure in it is a list that starts with its tag.
type reply struct {
	kind    string
	meta    types.Value
	records []types.Value
	raw     []byte // of the last record
}

func (c *client) nextMessage() (m []byte) {
	c.Helper()
	for {
		size := binary.BigEndian.Uint16(c.read(2))
		if size == 0 {
			return m
		}
		m = append(m, c.read(int(size))...)
	}
}

func (c *client) receive() (r reply) {
	c.Helper()
	d := packstream.Decoder{MaxDepth: 2 * types.MaxDepth, Structure: func(tag byte, fields []types.Value) types.Value {
		return types.List(append([]types.Value{types.String(string(tag))}, fields...))
	}}
	for {
		m := c.nextMessage()
		d.Reset(m)
		tag, n := d.Struct()
		if r.meta = types.Null; n > 0 {
			r.meta = d.Value()
		}
		if err := d.Finish(); err != nil {
			c.Fatal(err)
		}
		if r.kind = map[byte]string{0x70: "SUCCESS", 0x7E: "IGNORED", 0x7F: "FAILURE"}[tag]; r.kind != "" {
			return r
		}
		r.records, r.raw = append(r.records, r.meta), m
	}
}

// get returns the metadata at a dotted path in Cypher's notation, a string bare,
// or "absent".
func (r reply) get(path string) string {
	v := r.meta
	for key := range strings.SplitSeq(path, ".") {
		found := false
		if v.Kind() == types.KindList && v.Len() > int(key[0]-'0') {
			v, found = v.At(int(key[0]-'0')), true
		} else if v.Kind() == types.KindMap {
			v, found = v.Map().Get(key)
		}
		if !found {
			return "absent"
		}
	}
	if v.Kind() == types.KindString {
		return v.Str()
	}
	return v.String()
}

func (r reply) rows() string { return types.List(r.records).String() }

func (c *client) expect(kind string) reply {
	c.Helper()
	r := c.receive()
	if r.kind != kind {
		c.Fatalf("got %s %v, want %s", r.kind, r.meta, kind)
	}
	return r
}

// ok sends messages together, and returns the last reply; all must succeed.
func (c *client) ok(messages ...[]byte) (last reply) {
	c.Helper()
	c.send(messages...)
	for range messages {
		last = c.expect("SUCCESS")
	}
	return last
}

func (c *client) query(text string) string {
	c.Helper()
	return c.ok(run(text), pullAll).rows()
}

// failure expects a FAILURE whose code ends in code and whose message has text.
func (c *client) failure(code, text string) reply {
	c.Helper()
	r, key := c.expect("FAILURE"), "code"
	if c.version >= 57 {
		key = "neo4j_code"
	}
	if !strings.HasSuffix(r.get(key), code) || !strings.Contains(r.get("message"), text) {
		c.Fatalf("got %v, want %s with %q", r.meta, code, text)
	}
	return r
}

func (c *client) closed() {
	c.Helper()
	if b, err := c.in.ReadByte(); err == nil || errors.Is(err, os.ErrDeadlineExceeded) {
		c.Fatalf("got byte %X and error %v, want a closed connection", b, err)
	}
}

// has checks pairs of a path and the metadata that is wanted there.
func (c *client) has(r reply, pairs ...string) {
	c.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		if got := r.get(pair[0]); got != pair[1] {
			c.Errorf("%s is %s, want %s, in %v", pair[0], got, pair[1], r.meta)
		}
	}
}

func same(t testing.TB, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got %.500s, want %.500s", got, want)
	}
}

// eventually waits for what the server does on its own.
func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// alone waits until c's own statement is the server's only transaction.
func (c *client) alone() {
	c.Helper()
	eventually(c, "the other transactions have ended", func() bool {
		return c.query("SHOW TRANSACTIONS YIELD transactionId RETURN count(*)") == "[[1]]"
	})
}
