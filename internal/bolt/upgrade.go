package bolt

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/coder/websocket"

	"graphd/internal/admission"
)

// loginMethods tells Neo4j Browser that there is no single sign-on.
const loginMethods = `{"auth_config":{"oidc_providers":[]}}`

var errPlainHTTP = errors.New("the client sent an HTTP request that is no WebSocket upgrade")

// upgrade answers an HTTP request on the Bolt port. It returns nil if the
// connection has become a WebSocket, on which the Bolt handshake is then due.
func (c *conn) upgrade(loginDeadline time.Time) error {
	config := &c.server.config
	head := &io.LimitedReader{R: &c.in, N: int64(config.Limits.LoginSize)}
	w := &response{conn: c, in: bufio.NewReader(head), header: http.Header{}}
	r, err := http.ReadRequest(w.in)
	switch {
	case err != nil && head.N == 0:
		http.Error(w, admission.LoginTooLarge(config.Limits.LoginSize).Error(), http.StatusRequestHeaderFieldsTooLarge)
	case err != nil:
		return err
	case !strings.EqualFold(r.Header.Get("Upgrade"), "websocket"):
		// Any page may read this answer, as it is the same on every server.
		w.header.Set("Content-Type", "application/json")
		w.header.Set("Access-Control-Allow-Origin", "*")
		w.status = http.StatusOK
		w.body.WriteString(loginMethods)
	default:
		if ws := c.acceptWebSocket(w, r); ws != nil {
			c.use(newWebSocketConn(ws))
			return errors.Join(c.socket.SetDeadline(time.Time{}), c.in.socket.SetReadDeadline(loginDeadline))
		}
	}
	w.header.Set("Connection", "close")
	c.out.Buf = w.bytes()
	return errPlainHTTP
}

// acceptWebSocket returns nil after it has put a refusal in w.
func (c *conn) acceptWebSocket(w *response, r *http.Request) *websocket.Conn {
	if err := c.server.config.Origins.Check(r); err != nil {
		// A browser hides the answer from its page, so the operator has to be told.
		c.logger().Warn("Refused a WebSocket: " + err.Error())
		http.Error(w, err.Error(), http.StatusForbidden)
		return nil
	}
	// The library's own check of Origin is replaced by the one above.
	ws, _ := websocket.Accept(w, r, &websocket.AcceptOptions{InsecureSkipVerify: true})
	return ws
}

// response is the http.ResponseWriter of the one request that a Bolt connection
// may start with.
type response struct {
	conn   *conn
	in     *bufio.Reader
	header http.Header
	status int
	body   bytes.Buffer
}

func (w *response) Header() http.Header         { return w.header }
func (w *response) WriteHeader(status int)      { w.status = status }
func (w *response) Write(b []byte) (int, error) { return w.body.Write(b) }

func (w *response) bytes() []byte {
	r := http.Response{StatusCode: w.status, ProtoMajor: 1, ProtoMinor: 1, Header: w.header, ContentLength: int64(w.body.Len())}
	if r.ContentLength > 0 {
		r.Body = io.NopCloser(&w.body)
	}
	var out bytes.Buffer
	_ = r.Write(&out) // from memory to memory
	return out.Bytes()
}

// Hijack sends the response and hands over the socket.
func (w *response) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	in := &w.conn.in
	if in.start < len(in.buf) {
		return nil, nil, errors.New("data came before the upgrade was accepted")
	}
	_, err := in.socket.Write(w.bytes())
	return in.socket, bufio.NewReadWriter(w.in, bufio.NewWriter(in.socket)), err
}
