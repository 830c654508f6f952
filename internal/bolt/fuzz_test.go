package bolt_test

import (
	"bytes"
	"errors"
	"io"
	"net"
	"os"
	"testing"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"graphd/internal/engine"
	"graphd/internal/server"
	"graphd/internal/servertest"
)

// FuzzStateMachine sends any sequence of messages after a login. The server must
// not panic, must end the connection once the input has, and must still answer.
func FuzzStateMachine(f *testing.F) {
	separator := []byte("\xDF\xDF") // no PackStream marker
	for i, script := range [][][]byte{
		{run("RETURN 1"), pullAll, reset, goodbye},
		{begin, runWith("CREATE (n $p) RETURN n", dict{"p": dict{"a": encoded("\xB1D\x01")}}, dict{}), pull(dict{"n": 1, "qid": 0}), commit},
		{begin, run("UNWIND [1, 2] AS x RETURN x"), run("RETURN 2"), discard(dict{"n": 1, "qid": 0}), rollback},
		{run("x"), pullAll, reset, message(0x66, dict{"address": "a:1"}, []string{}, dict{"db": "system"})},
		{logoff, logon("a", "b"), message(0x54, 1), message(0x11, dict{"mode": "r", "tx_timeout": 5, "tx_metadata": dict{}, "bookmarks": []string{"b"}})},
	} {
		f.Add(uint8(len(versions)-1-i%3*4), uint8(i*7), bytes.Join(script, separator))
	}
	f.Fuzz(func(t *testing.T, version, chunkSize uint8, script []byte) {
		core, errorLog := observer.New(zap.ErrorLevel)
		s := servertest.Start(t,
			func(c *server.Config) { c.Logger = zap.New(core) },
			servertest.WithEngine(func(o *engine.Options) { o.QueryTimeout = time.Second }))
		c, witness := connect(t, s, versions[int(version)%len(versions)]), connect(t, s, latest)
		if chunkSize > 0 { // otherwise the framing is fuzzed too
			script = chunked(int(chunkSize), bytes.Split(script, separator)...)
		}
		socket := c.conn.(*net.TCPConn)
		go func() {
			_, _ = socket.Write(script) // the server may hang up first
			_ = socket.CloseWrite()
		}()
		if _, err := io.CopyN(io.Discard, c.in, 16<<20); errors.Is(err, os.ErrDeadlineExceeded) {
			t.Error("the server hangs")
		}
		_ = socket.Close()
		same(t, witness.query("RETURN 1"), "[[1]]")
		// A reset leaves no socket in TIME_WAIT, of which a long run would make too many.
		_ = witness.conn.(*net.TCPConn).SetLinger(0)
		for _, entry := range errorLog.All() {
			t.Error(entry.Message, entry.ContextMap())
		}
	})
}
