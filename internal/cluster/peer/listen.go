package peer

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"slices"
	"strings"
	"time"

	"go.uber.org/zap"

	"graphd/internal/cluster"
)

// The headers of a request from one member to another.
const (
	clusterHeader = "Graphd-Cluster"
	fromHeader    = "Graphd-From"
	addressHeader = "Graphd-Address" // the sender's
	toHeader      = "Graphd-To"
	detailHeader  = "Graphd-Detail" // in base64, what the path needs besides
)

const maxRequest = 1 << 20

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("POST /v1/hello", endpoint(func(context.Context, struct{}) (hello, error) { return s.hello(), nil }))
	mux.Handle("POST /v1/change", endpoint(func(_ context.Context, c change) (struct{}, error) { return struct{}{}, s.try(c) }))
	mux.Handle("POST /v1/remove", endpoint(func(ctx context.Context, name string) (struct{}, error) {
		return struct{}{}, s.RemoveMember(ctx.Err, name)
	}))
	mux.Handle("POST /v1/transfer", endpoint(func(ctx context.Context, name string) (struct{}, error) {
		return struct{}{}, s.TransferLeader(ctx.Err, name)
	}))
	mux.Handle("POST /v1/messages", s.forMembers(s.serveMessages))
	mux.Handle("POST /v1/snapshot", s.forMembers(s.serveSnapshot))
	mux.Handle("POST /v1/bolt", s.forMembers(s.serveBolt))
	mux.Handle(httpPrefix+"/", s.forMembers(s.serveHTTP))
	return mux
}

// endpoint answers JSON with JSON.
func endpoint[In, Out any](answer func(context.Context, In) (Out, error)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var in In
		var out Out
		err := json.NewDecoder(io.LimitReader(r.Body, maxRequest)).Decode(&in)
		if err == nil {
			out, err = answer(r.Context(), in)
		}
		switch {
		case errors.Is(err, cluster.ErrPending):
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
		case err != nil:
			http.Error(w, err.Error(), http.StatusConflict)
		default:
			_ = json.NewEncoder(w).Encode(out) // fails only if the caller has gone
		}
	})
}

// forMembers lets in only a request that is meant for this very member of this very cluster.
func (s *Server) forMembers(serve func(w http.ResponseWriter, r *http.Request, from cluster.ID)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var from cluster.ID
		switch theirs, ours := r.Header.Get(clusterHeader), s.Cluster(); {
		case ours == "" || s.own.Load() == nil:
			s.caller.Store(new(r.Header.Get(addressHeader)))
			http.Error(w, "it is starting, or has joined no cluster yet", http.StatusMisdirectedRequest)
		case theirs != ours:
			s.warn(theirs, "Refused a server of another cluster", zap.String("address", r.RemoteAddr), zap.String("its_cluster", theirs))
			http.Error(w, "it belongs to another cluster, "+ours, http.StatusMisdirectedRequest)
		case r.Header.Get(toHeader) != s.ID().String() || from.UnmarshalText([]byte(r.Header.Get(fromHeader))) != nil:
			http.Error(w, "another member has its address now", http.StatusMisdirectedRequest)
		case s.track():
			defer s.running.Done()
			serve(w, r, from)
		default:
			http.Error(w, "it is stopping", http.StatusMisdirectedRequest)
		}
	})
}

// takeOver ends HTTP on a connection, which is closed with the server at the latest.
func (s *Server) takeOver(w http.ResponseWriter, use func(*tls.Conn)) {
	conn, _, err := http.NewResponseController(w).Hijack() // the other side sends nothing before the answer
	if err != nil {
		return
	}
	secured := conn.(*tls.Conn)
	defer secured.NetConn().Close()
	defer context.AfterFunc(s.life, func() { _ = secured.NetConn().Close() })()
	if _, err := io.WriteString(conn, "HTTP/1.1 101 Switching Protocols\r\n\r\n"); err == nil && conn.SetDeadline(time.Time{}) == nil {
		use(secured)
	}
}

// handshakeLog takes what net/http has to say of the connections that it refuses.
type handshakeLog struct{ server *Server }

func (l handshakeLog) Write(line []byte) (int, error) {
	if text := strings.TrimSpace(string(line)); strings.Contains(text, "certificate") || strings.Contains(text, errWrongSecret.Error()) {
		l.server.warn("", "Refused a server with a wrong secret. Every member needs the same --cluster-secret-file", zap.String("detail", text))
	} else {
		l.server.log.Debug(text)
	}
	return len(line), nil
}

// listen binds the cluster's port. A name may resolve later, and is followed when it changes.
func (s *Server) listen() error {
	const patience = 5 * time.Second
	s.http = &http.Server{
		Handler: s.routes(), ReadHeaderTimeout: patience, IdleTimeout: 2 * idleTime,
		ErrorLog: log.New(handshakeLog{s}, "", 0), BaseContext: func(net.Listener) context.Context { return s.life },
	}
	listener, err := s.bind()
	if _, unresolved := errors.AsType[*net.DNSError](err); err != nil && !unresolved {
		return fmt.Errorf("%w. Choose another address with --cluster HOST:PORT", err)
	}
	if host, _, _ := net.SplitHostPort(s.config.Listen); host != "" && net.ParseIP(host) == nil {
		s.running.Go(func() { s.follow(host, listener) })
	}
	return nil
}

func (s *Server) bind() (net.Listener, error) {
	ctx, cancel := context.WithTimeout(s.life, dialTime)
	defer cancel()
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", s.config.Listen)
	if err != nil {
		return nil, err
	}
	go func() { _ = s.http.Serve(tls.NewListener(listener, s.tls)) }() // until either is closed
	return listener, nil
}

func (s *Server) follow(host string, listener net.Listener) {
	for s.sleep(time.Second) {
		if listener != nil {
			ips, err := net.DefaultResolver.LookupIP(s.life, "ip", host)
			if err != nil || slices.ContainsFunc(ips, listener.Addr().(*net.TCPAddr).IP.Equal) {
				continue
			}
			_ = listener.Close()
		}
		var err error
		if listener, err = s.bind(); err != nil {
			s.warn("", "Cannot listen on the address of --cluster yet", zap.Error(err))
		}
	}
}
