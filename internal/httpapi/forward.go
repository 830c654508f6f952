package httpapi

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"
	"time"

	"graphd/internal/admission"
	"graphd/internal/auth"
	"graphd/internal/cluster"
	"graphd/internal/cluster/peer"
	"graphd/internal/engine"
)

const (
	// forwardTime is how long a request looks for the leader while the leadership moves.
	forwardTime = 5 * time.Second
	// catchUpTime is how long its reply waits for this member to show what it has written.
	catchUpTime = 2 * time.Second
)

// introduction is what a member tells another of a client whose request it passes on.
type introduction struct {
	User          auth.Identity
	ClientAddress string
}

// userKey finds, in the context of a request, a user who has been let in already.
type userKey struct{}

func withUser(r *http.Request, user *auth.User) *http.Request {
	return r.WithContext(context.WithValue(r.Context(), userKey{}, user))
}

// transactionPrefix begins the id of a transaction in a cluster, so that any member finds the one that has it.
func (s *Server) transactionPrefix() string {
	if member := s.backend.Engine.Cluster(); member != nil {
		return member.ID().String() + "-"
	}
	return ""
}

// anywhere makes a route of the Query API work on every member of a cluster.
func (s *Server) anywhere(local route) route {
	member := s.backend.Engine.Cluster()
	if member == nil {
		return local
	}
	return func(w http.ResponseWriter, r *http.Request) error {
		prefix, _, _ := strings.Cut(r.PathValue("id"), "-")
		owner, unknown := member.Find(prefix)
		if owner.ID == member.ID() || unknown != nil && (prefix != "" || member.Reign() != 0) {
			return local(w, r)
		}
		user, err := s.authenticate(r)
		if err != nil {
			return err
		}
		f := forward{server: s, member: member, w: w, r: withUser(r, user), user: user}
		if f.body, err = s.bufferBody(w, r); err != nil {
			return err
		}
		if unknown != nil {
			return f.toLeader(local)
		}
		if err := f.to(owner); err != nil {
			return errNoTransaction(r.PathValue("id"))
		}
		return nil
	}
}

func (s *Server) bufferBody(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	const step = 1 << 20
	bounds := s.config.Limits
	if err := http.NewResponseController(w).SetReadDeadline(time.Now().Add(bounds.WriteTimeout)); err != nil {
		return nil, err
	}
	var body bytes.Buffer
	for {
		_, err := io.CopyN(&body, r.Body, step)
		switch {
		case max(int64(body.Len()), r.ContentLength) > int64(bounds.MessageSize):
			return nil, s.tooLarge()
		case errors.Is(err, io.EOF):
			return body.Bytes(), http.NewResponseController(w).SetReadDeadline(time.Time{})
		case err != nil:
			return nil, s.tooSlow()
		}
		if err := s.backend.Engine.Allow(2 * int64(body.Len())); err != nil {
			return nil, err
		}
	}
}

// forward is a request that may have to be answered by another member.
type forward struct {
	server *Server
	member *peer.Server
	w      http.ResponseWriter
	r      *http.Request
	user   *auth.User
	body   []byte
}

// toLeader answers here if it can, and otherwise on the leader.
func (f *forward) toLeader(local route) error {
	for deadline := time.Now().Add(forwardTime); ; time.Sleep(cluster.TickEvery) {
		f.r.Body, f.r.ContentLength = io.NopCloser(bytes.NewReader(f.body)), int64(len(f.body))
		refusal := local(f.w, f.r)
		if _, elsewhere := errors.AsType[*engine.Redirect](refusal); !elsewhere || time.Now().After(deadline) {
			return refusal
		}
		leader, err := f.member.AwaitLeader(func() bool { return f.r.Context().Err() != nil })
		if err != nil {
			return refusal
		}
		if leader.ID != f.member.ID() && f.to(leader) == nil {
			return nil
		}
	}
}

// to has another member answer. It fails only if that has not acted. If nobody can tell, the
// client's connection is broken off, as an error would read as a rollback.
func (f *forward) to(other cluster.Member) error {
	intro, err := json.Marshal(introduction{f.user.Identity(), f.r.RemoteAddr})
	if err != nil {
		return err
	}
	err = f.member.ForwardHTTP(other, f.r, bytes.NewReader(f.body), intro, func(response *http.Response) error {
		if kind := response.Header.Get("Content-Type"); kind != "" {
			f.w.Header().Set("Content-Type", kind)
		}
		f.w.WriteHeader(response.StatusCode)
		out := &admission.Writer{To: f.w, Conn: http.NewResponseController(f.w), Timeout: f.server.config.Limits.WriteTimeout}
		_, err := io.Copy(out, response.Body)
		return err
	})
	switch {
	case errors.Is(err, peer.ErrUnsent):
		return err
	case err != nil:
		panic(http.ErrAbortHandler)
	}
	f.member.CatchUp(catchUpTime) // the reply ends only when the handler returns
	return nil
}

// ServeForwarded answers a request of the Query API that another member has passed on.
func (s *Server) ServeForwarded(w http.ResponseWriter, r *http.Request, intro []byte) {
	s.answer(func(w http.ResponseWriter, r *http.Request) error {
		var in introduction
		if err := json.Unmarshal(intro, &in); err != nil {
			return badRequest("The member's introduction is malformed: %v", err)
		}
		user, err := s.backend.Engine.Recognize(in.User)
		if err != nil {
			return err
		}
		r = withUser(r, user)
		r.RemoteAddr = in.ClientAddress
		s.forwardedRoutes().ServeHTTP(w, r)
		return nil
	}).ServeHTTP(w, r)
}

// once has a route tell the member that forwarded a request to look further, if it belongs elsewhere.
func (s *Server) once(local route) route {
	return func(w http.ResponseWriter, r *http.Request) error {
		err := s.backend.Engine.Cluster().Serving()
		if err == nil || r.PathValue("id") != "" {
			err = local(w, r)
			if _, elsewhere := errors.AsType[*engine.Redirect](err); !elsewhere {
				return err
			}
		}
		return withStatus(http.StatusMisdirectedRequest, err)
	}
}

// role answers one of the checks by which a load balancer finds the writer or the readers.
func (s *Server) role(holds func(writes, reads bool) bool) methods {
	check := func(w http.ResponseWriter, r *http.Request) error {
		w.Header().Set("Content-Type", "text/plain")
		if !holds(s.backend.Engine.Role(r.PathValue("database"))) {
			w.WriteHeader(http.StatusNotFound)
			_, _ = io.WriteString(w, "false")
		} else {
			_, _ = io.WriteString(w, "true")
		}
		return nil
	}
	return methods{"GET": check, "HEAD": check}
}
