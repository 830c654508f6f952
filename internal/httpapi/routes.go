package httpapi

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/http"
	"net/http/pprof"
	"sync"
	"time"

	"go.uber.org/zap"

	"graphd/internal/admission"
	"graphd/internal/auth"
	"graphd/internal/engine"
	"graphd/internal/types"
)

const (
	queryPath   = "/db/{database}/query/v2"
	clusterPath = "/db/{database}/cluster"
)

// route answers a request, or returns the error to answer with.
type route func(http.ResponseWriter, *http.Request) error

// methods are the routes of one path.
type methods map[string]route

func (s *Server) handler() http.Handler {
	mux := sync.OnceValue(s.routes) // off the path of start-up
	return s.answer(func(w http.ResponseWriter, r *http.Request) error {
		switch r.URL.Path {
		case "/healthz":
			_, _ = fmt.Fprintln(w, "ok")
		case "/readyz":
			s.readiness(w)
		default:
			if err := s.admit(w, r); err != nil {
				return err
			}
			mux().ServeHTTP(w, r)
		}
		return nil
	})
}

func (s *Server) routes() *http.ServeMux {
	paths := map[string]methods{
		"/{$}":                     {"GET": s.root, "HEAD": s.root},
		"/console/{file...}":       {"GET": consoleFile, "HEAD": consoleFile},
		"/browser/{$}":             {"GET": toConsole},
		"/metrics":                 {"GET": s.metrics()},
		clusterPath + "/writable":  s.role(func(writes, _ bool) bool { return writes }),
		clusterPath + "/read-only": s.role(func(writes, reads bool) bool { return reads && !writes }),
		clusterPath + "/available": s.role(func(_, reads bool) bool { return reads }),
	}
	maps.Copy(paths, s.queryRoutes(s.anywhere))
	if s.config.Pprof {
		for name, handler := range map[string]http.HandlerFunc{
			"": pprof.Index, "profile": pprof.Profile, "trace": pprof.Trace, "symbol": pprof.Symbol,
		} {
			paths["/debug/pprof/"+name] = methods{"GET": s.forAdmins(handler), "POST": s.forAdmins(handler)}
		}
	}
	mux := s.muxOf(paths)
	for path, message := range map[string]string{
		"/":                  "Not Found",
		"/db/{database}/tx":  legacyAPI,
		"/db/{database}/tx/": legacyAPI,
	} {
		mux.Handle(path, s.answer(func(http.ResponseWriter, *http.Request) error {
			return invalid(http.StatusNotFound, "%s", message)
		}))
	}
	return mux
}

func (s *Server) queryRoutes(wrap func(route) route) map[string]methods {
	return map[string]methods{
		queryPath:                     {"POST": wrap(s.query)},
		queryPath + "/tx":             {"POST": wrap(s.begin)},
		queryPath + "/tx/{id}":        {"POST": wrap(s.proceed), "DELETE": wrap(s.rollback)},
		queryPath + "/tx/{id}/commit": {"POST": wrap(s.commit)},
	}
}

func (s *Server) muxOf(paths map[string]methods) *http.ServeMux {
	mux := http.NewServeMux()
	for path, m := range paths {
		mux.Handle(path, s.answer(m.dispatch))
	}
	return mux
}

const legacyAPI = "graphd does not have the transactional HTTP API that Neo4j 5.26 deprecates. Use POST /db/{name}/query/v2"

func (m methods) dispatch(w http.ResponseWriter, r *http.Request) error {
	if handle := m[r.Method]; handle != nil {
		return handle(w, r)
	}
	for method := range m {
		w.Header().Add("Allow", method)
	}
	if r.Method != http.MethodOptions {
		return invalid(http.StatusMethodNotAllowed, "Method Not Allowed")
	}
	// This is a browser's preflight, and admit has let its origin in.
	w.Header()["Access-Control-Allow-Methods"] = w.Header()["Allow"]
	w.Header().Set("Access-Control-Allow-Headers", r.Header.Get("Access-Control-Request-Headers"))
	w.WriteHeader(http.StatusNoContent)
	return nil
}

// answer makes a handler of a route.
func (s *Server) answer(handle route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		defer func() {
			p := recover()
			if p == nil {
				return
			}
			if err, _ := p.(error); !errors.Is(err, http.ErrAbortHandler) {
				s.config.Logger.Error("An HTTP request failed", zap.Any("panic", p), zap.StackSkip("stack", 1))
			}
			panic(http.ErrAbortHandler)
		}()
		s.limitTime(w, r)
		if err := handle(w, r); err != nil {
			s.writeError(w, r, err)
		}
	})
}

// limitTime bounds the wait for a stranger's body, which net/http reads even if
// nobody wants it, and for a client that sends requests but reads no replies.
// An error here means that the connection is closed, which its next use shows.
func (s *Server) limitTime(w http.ResponseWriter, r *http.Request) {
	control := http.NewResponseController(w)
	if r.ContentLength != 0 {
		_ = control.SetReadDeadline(time.Now().Add(s.config.Limits.LoginTimeout))
	}
	_ = control.SetWriteDeadline(time.Now().Add(s.config.Limits.WriteTimeout))
}

// admit applies the rules for all requests but health checks, and waits until
// the server is ready.
func (s *Server) admit(w http.ResponseWriter, r *http.Request) error {
	if r.Context().Value(verdictKey{}) != admission.Admit {
		w.Header().Set("Connection", "close")
		return withStatus(http.StatusServiceUnavailable, admission.TooManyConnections(s.config.Limits.Connections))
	}
	if limit := s.config.Limits.LoginSize; headerSize(r) > limit {
		return withStatus(http.StatusRequestHeaderFieldsTooLarge, admission.LoginTooLarge(limit))
	}
	select {
	case <-s.ready:
	case <-r.Context().Done():
		return withStatus(http.StatusServiceUnavailable, admission.ErrShuttingDown)
	}
	origins := s.backend.Origins
	if r.URL.Path == "/" { // it shows no data, and Testcontainers asks for it under any name
		origins.Passwordless = false
	}
	if err := origins.Check(r); err != nil {
		return withStatus(http.StatusForbidden, err)
	}
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Vary", "Origin")
	if page := r.Header.Get("Origin"); page != "" {
		w.Header().Set("Access-Control-Allow-Origin", page)
	}
	return nil
}

func headerSize(r *http.Request) int {
	size := len(r.RequestURI) + len(r.Host)
	for name, values := range r.Header {
		for _, value := range values {
			size += len(name) + len(value)
		}
	}
	return size
}

func (s *Server) readiness(w http.ResponseWriter) {
	select {
	case <-s.ready:
		if err := s.backend.Engine.Ready(); err != nil {
			http.Error(w, "not ready: "+err.Error(), http.StatusServiceUnavailable)
			return
		}
		if s.life.Err() == nil {
			_, _ = fmt.Fprintln(w, "ready")
			return
		}
	default:
	}
	http.Error(w, "not ready", http.StatusServiceUnavailable)
}

// boltAddress returns the Bolt port on the host that the client has asked for.
func (s *Server) boltAddress(r *http.Request) string {
	return cmp.Or(s.config.Advertised, net.JoinHostPort(admission.Hostname(r.Host), s.config.BoltPort))
}

func (s *Server) discovery(w http.ResponseWriter, r *http.Request) error {
	base := "http://" + r.Host
	if r.TLS != nil {
		base = "https://" + r.Host
	}
	w.Header().Set("Content-Type", plainJSON)
	_ = json.NewEncoder(w).Encode(map[string]string{ // fails only if the client has gone
		"bolt_routing":  "neo4j://" + s.boltAddress(r),
		"bolt_direct":   "bolt://" + s.boltAddress(r),
		"query":         base + "/db/{databaseName}/query/v2",
		"neo4j_version": s.backend.Engine.Version(),
		"neo4j_edition": s.backend.Engine.Edition(),
	})
	return nil
}

func (s *Server) authenticate(r *http.Request) (*auth.User, error) {
	if user, known := r.Context().Value(userKey{}).(*auth.User); known {
		return user, nil
	}
	credentials := engine.Credentials{Scheme: "none", ClientAddress: r.RemoteAddr}
	var basic bool
	if credentials.User, credentials.Password, basic = r.BasicAuth(); basic {
		credentials.Scheme = "basic"
	} else if s.backend.Engine.AuthRequired() {
		return nil, types.Errorf(types.Unauthorized, "", "No authentication header supplied. Send a user and password with the Basic scheme")
	}
	return s.backend.Engine.Authenticate(credentials)
}

func (s *Server) forAdmins(handler http.Handler) route {
	return func(w http.ResponseWriter, r *http.Request) error {
		user, err := s.authenticate(r)
		if err != nil {
			return err
		}
		if !user.Profile().Can(auth.Admin) {
			return withStatus(http.StatusForbidden, types.Errorf(types.Forbidden, "", "Profiles need the role admin"))
		}
		handler.ServeHTTP(w, r)
		return nil
	}
}
