package bolt_test

import (
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"graphd/internal/admission"
	"graphd/internal/server"
	"graphd/internal/servertest"
)

// dialWebSocket returns the HTTP status too, and no client if it is a refusal.
func dialWebSocket(t *testing.T, s *servertest.Server, origin, host string) (*client, int) {
	t.Helper()
	options := &websocket.DialOptions{HTTPHeader: http.Header{}, Host: host}
	if origin != "" {
		options.HTTPHeader.Set("Origin", origin)
	}
	ws, response, err := websocket.Dial(t.Context(), "ws://"+s.BoltAddr, options)
	if response == nil {
		t.Fatal(err)
	}
	if err != nil {
		return nil, response.StatusCode
	}
	return over(t, s, websocket.NetConn(t.Context(), ws, websocket.MessageBinary)), response.StatusCode
}

func TestWebSocket(t *testing.T) {
	s := servertest.Start(t)
	c, _ := dialWebSocket(t, s, "", "")
	c.shake(latest).login(dict{})
	text := strings.Repeat("0123456789", 100_000)
	same(t, c.ok(runWith("RETURN $p", dict{"p": text}, dict{}), pullAll).records[0].At(0).Str(), text)

	c.send(run(endless), pullAll)
	c.expect("SUCCESS")
	c.send(reset)
	c.failure("Transaction.Terminated", "")
	c.expect("SUCCESS")

	c.ok(run(endless))
	c.send(pullAll)
	_ = c.conn.Close()
	connect(t, s, latest).alone()
}

func TestWebSocketOrigins(t *testing.T) {
	s := servertest.Start(t, func(c *server.Config) { c.AllowOrigins = []string{"https://app.example"} })
	for _, test := range []struct {
		origin, host string
		status       int
	}{
		{"https://app.example", "", http.StatusSwitchingProtocols},
		{"https://other.example", "", http.StatusForbidden},
		{"http://other.example:7687", "other.example:7687", http.StatusForbidden},
		{"", "other.example:7687", http.StatusForbidden},
	} {
		if _, status := dialWebSocket(t, s, test.origin, test.host); status != test.status {
			t.Errorf("%+v: got %d", test, status)
		}
	}
}

func TestWebSocketLoginTimeout(t *testing.T) {
	s := startWith(t, func(l *admission.Limits) { l.LoginTimeout = time.Second })
	prompt, _ := dialWebSocket(t, s, "", "")
	prompt.shake(latest).login(dict{})
	slow, _ := dialWebSocket(t, s, "", "")
	slow.shake(latest).failure("Request.Invalid", "--login-timeout")
	slow.closed()
	prompt.ok(reset)
}

func TestPlainRequestOnTheBoltPort(t *testing.T) {
	s := servertest.Start(t)
	for path, want := range map[string]string{"": "auth_config", strings.Repeat("x", admission.DefaultLimits().LoginSize): "--max-login-size"} {
		response, err := http.Get("http://" + s.BoltAddr + "/" + path)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := io.ReadAll(response.Body)
		_ = response.Body.Close()
		open := response.StatusCode == http.StatusOK && response.Header.Get("Access-Control-Allow-Origin") == "*"
		if !strings.Contains(string(body), want) || open != (path == "") {
			t.Errorf("got %s %v %s, want %s", response.Status, response.Header, body, want)
		}
	}
}
