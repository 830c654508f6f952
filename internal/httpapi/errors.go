package httpapi

import (
	"errors"
	"net/http"
	"strings"

	"graphd/internal/admission"
	"graphd/internal/auth"
	"graphd/internal/types"
)

// statusError is an error with its own HTTP status.
type statusError struct {
	error
	status int
}

func (e statusError) Unwrap() error { return e.error }

func withStatus(status int, err error) error { return statusError{err, status} }

func invalid(status int, format string, args ...any) error {
	return withStatus(status, types.Errorf(types.InvalidRequest, "", format, args...))
}

func badRequest(format string, args ...any) error {
	return invalid(http.StatusBadRequest, format, args...)
}

func classOf(err error) types.Class {
	if e, ok := errors.AsType[*types.Error](err); ok {
		return e.Class
	}
	return types.InternalError
}

func statusOf(err error) int {
	if e, ok := errors.AsType[statusError](err); ok {
		return e.status
	}
	switch class := classOf(err); {
	case class == types.Unauthorized:
		return http.StatusUnauthorized
	case class == auth.RateLimited:
		return http.StatusTooManyRequests
	case class == "Neo.ClientError.Database.DatabaseNotFound":
		return http.StatusNotFound
	case strings.HasPrefix(string(class), "Neo.ClientError."):
		return http.StatusBadRequest
	case strings.HasPrefix(string(class), "Neo.TransientError."):
		return http.StatusServiceUnavailable
	}
	return http.StatusInternalServerError
}

// explain names the shutdown as the cause of what it has interrupted.
func (s *Server) explain(err error) error {
	if s.life.Err() != nil && classOf(err) == types.Terminated {
		return admission.ErrShuttingDown
	}
	return err
}

// writeError answers a request that has failed before any of its result was sent.
func (s *Server) writeError(w http.ResponseWriter, r *http.Request, err error) {
	err = s.explain(err)
	status := statusOf(err)
	if status == http.StatusUnauthorized {
		w.Header().Set("WWW-Authenticate", `Basic realm="Neo4j"`)
	}
	f, _ := negotiate(r) // plain JSON if none is acceptable
	if !f.lines && f.minor == 0 {
		f = plainFormat
	}
	s.newReply(w, status, f).finish(err)
}
