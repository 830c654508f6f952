package bolt_test

import (
	"io"
	"strings"
	"testing"
	"time"

	"graphd/internal/admission"
	"graphd/internal/engine"
	"graphd/internal/servertest"
	"graphd/internal/types"
)

func startWith(t *testing.T, change func(*admission.Limits)) *servertest.Server {
	t.Parallel()
	return servertest.Start(t, servertest.WithLimits(change))
}

// ofSize returns the message that build makes of some padding, with exactly size bytes.
func ofSize(size int, build func(padding string) []byte) []byte {
	guess := size - 100
	return build(strings.Repeat("x", guess+size-len(build(strings.Repeat("x", guess)))))
}

func TestMessageSize(t *testing.T) {
	padded := func(p string) []byte { return runWith("RETURN 1", dict{"p": p}, dict{}) }
	for _, limit := range []int{1000, 200_000} {
		c := connect(t, servertest.Start(t, servertest.WithLimits(func(l *admission.Limits) { l.MessageSize = limit })), latest)
		c.ok(begin, ofSize(limit, padded), pullAll)
		c.send(ofSize(limit+1, padded), pullAll, ofSize(3*limit, padded))
		c.failure("Request.Invalid", "--max-message-size")
		c.expect("IGNORED")
		c.expect("IGNORED")
		c.ok(reset)
		same(t, c.query("RETURN 1"), "[[1]]")
	}
}

func TestLoginSize(t *testing.T) {
	const limit = 2000
	s := startWith(t, func(l *admission.Limits) { l.LoginSize = limit })
	hello := func(p string) []byte { return message(0x01, dict{"user_agent": p}) }
	c := dial(t, s).shake(latest)
	c.send(ofSize(limit+1, hello))
	c.failure("Request.Invalid", "--max-login-size")
	c.closed()

	c = dial(t, s).shake(latest)
	c.ok(ofSize(limit, hello), logon("", ""), runWith("RETURN 1", dict{"p": strings.Repeat("x", 2*limit)}, dict{}), pullAll, logoff)
	c.send(logon("", strings.Repeat("x", limit)))
	c.failure("Request.Invalid", "--max-login-size")
}

func TestLoginTimeout(t *testing.T) {
	s := startWith(t, func(l *admission.Limits) { l.LoginTimeout = time.Second })
	prompt, loggedOff := connect(t, s, latest), connect(t, s, latest)
	loggedOff.ok(logoff)
	silent, slow := dial(t, s), dial(t, s).shake(latest)
	slow.write([]byte{0, 10, 0xB1})
	for _, c := range []*client{slow, loggedOff} {
		c.failure("Request.Invalid", "--login-timeout")
		c.closed()
	}
	silent.closed()
	same(t, prompt.query("RETURN 1"), "[[1]]")
}

func TestConnections(t *testing.T) {
	s := startWith(t, func(l *admission.Limits) { l.Connections = 2 })
	first, second := connect(t, s, latest), connect(t, s, 44)
	third := dial(t, s).shake(latest)
	third.send(message(0x01, dict{}))
	third.failure("Neo.TransientError.Request.NoThreadsAvailable", "--max-connections")
	third.closed()

	second.send(goodbye)
	eventually(t, "the place is free", func() bool {
		c := dial(t, s).shake(latest)
		defer c.conn.Close()
		c.send(message(0x01, dict{}))
		return c.receive().kind == "SUCCESS"
	})
	same(t, first.query("RETURN 1"), "[[1]]")
}

func TestParameterDepth(t *testing.T) {
	limit := admission.DefaultLimits().Depth
	c := connect(t, servertest.Start(t), latest)
	for _, level := range []string{"\x91", "\xA1\x81k"} {
		nested := func(depth int) []byte {
			return runWith("RETURN $p", dict{"p": encoded(strings.Repeat(level, depth) + "\x01")}, dict{})
		}
		for _, depth := range []int{limit + 1, 1_000_000} {
			c.send(nested(depth))
			c.failure("Request.Invalid", "--max-depth")
			c.ok(reset)
		}
		if got := c.ok(nested(limit), pullAll).records[0].At(0).Depth(); got != limit {
			t.Errorf("got depth %d, want %d", got, limit)
		}
	}
}

func TestMessagesAreChargedToMemory(t *testing.T) {
	// Not in parallel, as the limit is on the process.
	c := connect(t, servertest.Start(t, servertest.WithEngine(func(o *engine.Options) { o.MaxMemory = 64 << 20 })), latest)
	zeros := func(n int) []byte { return runWith("RETURN size($p)", dict{"p": types.Range(0, 0, n)}, dict{}) }
	c.send(zeros(4_000_000)) // small until it is decoded
	c.failure("MemoryPoolOutOfMemoryError", "--max-memory")
	c.ok(reset)

	chunk := append([]byte{0xFF, 0xFF}, make([]byte, 0xFFFF)...)
	for range 2000 { // too large even to be read
		c.write(chunk)
	}
	c.write([]byte{0, 0})
	c.failure("MemoryPoolOutOfMemoryError", "--max-memory")
	same(t, c.ok(reset, zeros(100_000), pullAll).rows(), "[[100000]]")
}

func TestTimeoutBreaksOffAHugeValue(t *testing.T) {
	c := connect(t, servertest.Start(t), latest)
	c.send(runWith("RETURN range(1, 2000000000)", dict{}, dict{"tx_timeout": 100}), pullAll)
	c.expect("SUCCESS")
	// On a busy machine the time may be up before any of the record has left.
	if head := c.read(4); head[3] == 0x71 {
		if n, err := io.Copy(io.Discard, c.in); err != nil {
			t.Errorf("the connection is still open after %d bytes: %v", n, err)
		}
	}
	same(t, connect(t, c.server, latest).query("RETURN 1"), "[[1]]")
}

func TestClientThatStopsReading(t *testing.T) {
	const timeout = time.Second
	s := startWith(t, func(l *admission.Limits) { l.WriteTimeout = timeout })
	slow, stopped, other := connect(t, s, latest), connect(t, s, latest), connect(t, s, latest)
	rows := runWith("UNWIND range(1, 1000000000) AS x RETURN $p", dict{"p": strings.Repeat("x", 10_000)}, dict{})
	other.query("CREATE ()")
	stopped.ok(begin, run("MATCH (n) SET n.x = 1"), pullAll)
	stopped.send(rows, pullAll)
	slow.send(rows, pullAll)
	for range 12 { // far more than the sockets hold, for longer than the timeout
		time.Sleep(timeout / 8)
		if _, err := io.CopyN(io.Discard, slow.in, 8<<20); err != nil {
			t.Fatalf("a client that still reads was cut off: %v", err)
		}
	}
	same(t, other.query("MATCH (n) SET n.y = 1 RETURN n.x"), "[[null]]")
}
