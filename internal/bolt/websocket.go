package bolt

import (
	"context"
	"io"
	"net"
	"os"
	"time"

	"github.com/coder/websocket"
)

// webSocketConn carries Bolt's bytes in binary frames, one frame per write.
//
// The library closes a WebSocket when a read times out, while the watcher ends
// its reads by a deadline. So input is pumped through a pipe, which survives that.
type webSocketConn struct {
	net.Conn // the pipe's reading end
	ws       *websocket.Conn
	deadline time.Time // of writes
}

func newWebSocketConn(ws *websocket.Conn) *webSocketConn {
	ours, pumps := net.Pipe()
	go func() {
		defer pumps.Close()
		frames := websocket.NetConn(context.Background(), ws, websocket.MessageBinary)
		_, _ = io.CopyBuffer(pumps, frames, make([]byte, readBufferSize)) // any end reads as EOF
	}()
	return &webSocketConn{Conn: ours, ws: ws}
}

func (c *webSocketConn) Write(b []byte) (int, error) {
	ctx, cancel := context.WithDeadline(context.Background(), c.deadline)
	defer cancel()
	switch err := c.ws.Write(ctx, websocket.MessageBinary, b); {
	case err == nil:
		return len(b), nil
	case ctx.Err() != nil:
		return 0, os.ErrDeadlineExceeded
	default:
		return 0, err
	}
}

// SetWriteDeadline leaves the socket alone, as the library writes pongs to it at any time.
func (c *webSocketConn) SetWriteDeadline(t time.Time) error {
	c.deadline = t
	return nil
}

func (c *webSocketConn) Close() error {
	_ = c.Conn.Close()
	return c.ws.Close(websocket.StatusNormalClosure, "")
}
