package peer

import (
	"context"
	"crypto/tls"
	"io"
	"net"
	"net/http"
	"time"

	"graphd/internal/cluster"
)

const (
	httpPrefix = "/v1/http"
	// clientPatience is how much longer than its lease a client waits for a silent leader.
	clientPatience = 100 * time.Millisecond
)

// Clients serves the clients that other members pass on. intro is what the member says of one.
type Clients struct {
	Bolt func(conn *tls.Conn, intro []byte)
	HTTP func(w http.ResponseWriter, r *http.Request, intro []byte)
}

// Serve takes forwarded clients from now on.
func (s *Server) Serve(clients Clients) { s.clients.Store(&clients) }

func (s *Server) clientsFor(w http.ResponseWriter) *Clients {
	clients := s.clients.Load()
	if clients == nil {
		http.Error(w, "it is starting", http.StatusMisdirectedRequest)
	}
	return clients
}

// serveBolt hangs up on a member that falls silent, or its clients would keep their locks.
func (s *Server) serveBolt(w http.ResponseWriter, r *http.Request, from cluster.ID) {
	if clients := s.clientsFor(w); clients != nil {
		s.takeOver(w, func(conn *tls.Conn) {
			ctx, cancel := s.watch(s.life, from, pulseLost/2)
			defer cancel()
			context.AfterFunc(ctx, func() { hangUp(conn) })
			clients.Bolt(conn, detailOf(r))
		})
	}
}

func (s *Server) serveHTTP(w http.ResponseWriter, r *http.Request, _ cluster.ID) {
	if clients := s.clientsFor(w); clients != nil {
		http.StripPrefix(httpPrefix, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			clients.HTTP(w, r, detailOf(r))
		})).ServeHTTP(w, r)
	}
}

// Tunnel is a connection to another member's Clients.Bolt. It breaks if that member falls silent.
type Tunnel struct {
	net.Conn
	To     cluster.ID
	cancel context.CancelFunc
}

// Close may be called by any goroutine, and more than once.
func (t *Tunnel) Close() error {
	t.cancel()
	return nil
}

// ForwardBolt opens a Tunnel.
func (s *Server) ForwardBolt(to cluster.Member, intro []byte) (*Tunnel, error) {
	ctx, cancel := s.watch(s.life, to.ID, clientPatience)
	conn, err := s.open(ctx, to.ID, to.Addresses.Cluster, "/v1/bolt", intro)
	if err != nil {
		cancel()
		return nil, err
	}
	context.AfterFunc(ctx, func() { hangUp(conn) })
	return &Tunnel{conn, to.ID, cancel}, nil
}

// ForwardHTTP repeats a client's request, with the given body, to another member's Clients.HTTP,
// and hands the response to use.
func (s *Server) ForwardHTTP(to cluster.Member, r *http.Request, body io.Reader, intro []byte, use func(*http.Response) error) error {
	ctx, cancel := s.watch(r.Context(), to.ID, clientPatience)
	defer cancel()
	request, err := s.request(ctx, to.ID, to.Addresses.Cluster, r.Method, httpPrefix+r.URL.EscapedPath(), intro, body)
	if err != nil {
		return err
	}
	for _, name := range []string{"Content-Type", "Accept", "User-Agent"} {
		request.Header[name] = r.Header[name]
	}
	response, err := s.client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode == http.StatusMisdirectedRequest {
		return refusalOf(response)
	}
	return use(response)
}
