package httpapi

import (
	"context"
	"net/http"
	"strings"
	"time"

	"graphd/internal/engine"
)

func (s *Server) newSession(q *request, r *http.Request) *engine.Session {
	return s.backend.Engine.NewSession(q.user, engine.ClientInfo{
		Protocol:      "http",
		ClientAddress: r.RemoteAddr,
		ServerAddress: s.boltAddress(r),
		UserAgent:     r.UserAgent(),
	})
}

// query runs one statement in a transaction of its own.
func (s *Server) query(w http.ResponseWriter, r *http.Request) error {
	q, err := s.readRequest(w, r)
	if err != nil {
		return err
	}
	if strings.TrimSpace(q.statement) == "" {
		return badRequest("statement cannot be null or empty")
	}
	session := s.newSession(q, r)
	defer session.Close()
	defer context.AfterFunc(r.Context(), session.Interrupt)()
	return s.execute(w, q, session, func(*reply) error { return nil })
}

// execute runs the request's statement, if it has one, and then last. It returns
// an error that comes before the first row, and one of last while none of the reply
// has been sent. Any other goes into the reply.
func (s *Server) execute(w http.ResponseWriter, q *request, session *engine.Session, last func(*reply) error) error {
	var result *engine.Result
	var err error
	if strings.TrimSpace(q.statement) != "" {
		if result, err = session.Run(q.statement, q.params, q.options); err != nil {
			return err
		}
	}
	reply := s.newReply(w, http.StatusAccepted, q.replyType)
	if reply.header(result); result != nil {
		err = reply.rows(session, result)
	}
	if err == nil {
		if err = last(reply); err != nil && !reply.status.sent {
			return err
		}
	}
	if err == nil && result != nil {
		reply.summarize(result, q.counters)
	}
	reply.finish(s.explain(err))
	return nil
}

// begin opens an explicit transaction.
func (s *Server) begin(w http.ResponseWriter, r *http.Request) error {
	q, err := s.readRequest(w, r)
	if err != nil {
		return err
	}
	tx := &transaction{session: s.newSession(q, r), user: q.user, database: q.options.Database}
	if err = tx.session.Begin(q.options); err == nil {
		err = s.transactions.add(tx, s.transactionPrefix())
	}
	if err != nil {
		tx.session.Close()
		return err
	}
	return s.keepOpen(w, r, q, tx)
}

// claim returns a request and the transaction that it names, which the caller
// must release.
func (s *Server) claim(w http.ResponseWriter, r *http.Request) (*request, *transaction, error) {
	q, err := s.readRequest(w, r)
	if err != nil {
		return nil, nil, err
	}
	tx, err := s.transactions.claim(r.PathValue("id"), q.user, q.options.Database)
	return q, tx, err
}

// proceed runs a statement in an explicit transaction, or only keeps it alive.
func (s *Server) proceed(w http.ResponseWriter, r *http.Request) error {
	q, tx, err := s.claim(w, r)
	if err != nil {
		return err
	}
	return s.keepOpen(w, r, q, tx)
}

// keepOpen executes a request and releases tx, which stays open if all went well.
func (s *Server) keepOpen(w http.ResponseWriter, r *http.Request, q *request, tx *transaction) error {
	stopWatching, succeeded := context.AfterFunc(r.Context(), tx.session.Interrupt), false
	defer func() { s.transactions.release(tx, stopWatching() && succeeded) }()
	return s.execute(w, q, tx.session, func(reply *reply) error {
		succeeded = true
		reply.summary("transaction").open("{")
		reply.key("id").string(tx.id)
		reply.key("expires").string(time.Now().Add(s.transactions.idle).UTC().Format(time.RFC3339))
		reply.close("}")
		return nil
	})
}

func (s *Server) commit(w http.ResponseWriter, r *http.Request) error {
	q, tx, err := s.claim(w, r)
	if err != nil {
		return err
	}
	defer s.transactions.release(tx, false)
	defer context.AfterFunc(r.Context(), tx.session.Interrupt)()
	return s.execute(w, q, tx.session, func(reply *reply) error {
		bookmark, err := tx.session.Commit()
		if err == nil {
			reply.summary("bookmarks").strings(bookmark)
		}
		return err
	})
}

func (s *Server) rollback(w http.ResponseWriter, r *http.Request) error {
	_, tx, err := s.claim(w, r)
	if err == nil {
		s.transactions.release(tx, false)
	}
	return err
}
