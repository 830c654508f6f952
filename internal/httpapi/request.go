package httpapi

import (
	"errors"
	"io"
	"math"
	"mime"
	"net/http"
	"os"
	"strings"
	"time"

	"graphd/internal/admission"
	"graphd/internal/auth"
	"graphd/internal/engine"
	"graphd/internal/types"
)

// request is a call of the Query API by a known user.
type request struct {
	user      *auth.User
	replyType format

	statement string
	params    *types.Map
	options   engine.TxOptions
	counters  bool
}

// readRequest logs the client in, and only then reads its body.
func (s *Server) readRequest(w http.ResponseWriter, r *http.Request) (*request, error) {
	q := &request{options: engine.TxOptions{Database: r.PathValue("database")}}
	var err error
	if q.user, err = s.authenticate(r); err != nil {
		return nil, err
	}
	if q.replyType, err = negotiate(r); err != nil {
		return nil, err
	}
	if r.ContentLength == 0 {
		return q, nil
	}
	bodyType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	bodyFormat, known := formatOf(bodyType)
	if !known || bodyFormat.lines {
		return nil, invalid(http.StatusUnsupportedMediaType, "Unsupported Media Type. Send Content-Type: %s or %s", plainJSON, typedJSON)
	}
	body, err := s.readBody(w, r, bodyFormat.typed)
	if err != nil {
		return nil, err
	}
	for i, name := range body.Keys {
		if err := q.set(name, body.Values[i]); err != nil {
			return nil, err
		}
	}
	if q.params != nil && bodyFormat.typed {
		if q.params, err = bodyFormat.untypeMap(q.params); err != nil {
			return nil, err
		}
	}
	if limit := s.config.Limits.Depth; q.params != nil && types.MapValue(q.params).Depth()-1 > limit {
		return nil, admission.TooDeep(limit)
	}
	return q, nil
}

func (s *Server) readBody(w http.ResponseWriter, r *http.Request, typed bool) (*types.Map, error) {
	bounds := s.config.Limits
	if r.ContentLength > int64(bounds.MessageSize) {
		return nil, s.tooLarge()
	}
	if err := http.NewResponseController(w).SetReadDeadline(time.Now().Add(bounds.WriteTimeout)); err != nil {
		return nil, err
	}
	p := newParser(http.MaxBytesReader(w, r.Body, int64(bounds.MessageSize)), bounds.Depth, typed, s.backend.Engine.Allow)
	body, err := p.document()
	_, overLimit := errors.AsType[*http.MaxBytesError](err)
	_, classified := errors.AsType[*types.Error](err)
	switch {
	case overLimit:
		return nil, s.tooLarge()
	case classified:
		return nil, err
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, s.tooSlow()
	case errors.Is(err, io.EOF):
		return &types.Map{}, nil
	case err != nil:
		return nil, badRequest("The body is not valid JSON: %v", err)
	case body.Kind() != types.KindMap:
		return nil, badRequest("The body must be a JSON object")
	}
	return body.Map(), nil
}

func (s *Server) tooLarge() error {
	return withStatus(http.StatusRequestEntityTooLarge, admission.MessageTooLarge(s.config.Limits.MessageSize))
}

func (s *Server) tooSlow() error {
	return invalid(http.StatusRequestTimeout, "The body did not arrive within %v. Send it faster, or raise --write-timeout", s.config.Limits.WriteTimeout)
}

// set takes one field of the body. An unknown one is refused, as a misspelt
// accessMode would otherwise allow writes.
func (q *request) set(name string, v types.Value) error {
	switch kind := v.Kind(); {
	case kind == types.KindNull:
	case name == "statement" && kind == types.KindString:
		q.statement = v.Str()
	case name == "parameters" && kind == types.KindMap:
		q.params = v.Map()
	case name == "includeCounters" && kind == types.KindBool:
		q.counters = v.Bool()
	case name == "impersonatedUser" && kind == types.KindString:
		q.options.ImpersonatedUser = v.Str()
	case name == "txMetadata" && kind == types.KindMap:
		q.options.Metadata = v.Map()
	case name == "maxExecutionTime" && kind == types.KindInt:
		q.options.Timeout = time.Duration(min(max(v.Int(), 0), math.MaxInt32)) * time.Second
	case name == "accessMode" && kind == types.KindString:
		if q.options.ReadOnly = strings.EqualFold(v.Str(), "read"); !q.options.ReadOnly && !strings.EqualFold(v.Str(), "write") {
			return badRequest("accessMode must be READ or WRITE")
		}
	case name == "bookmarks" && kind == types.KindList:
		for _, bookmark := range v.Items() {
			if bookmark.Kind() != types.KindString {
				return badRequest("bookmarks must be a list of strings")
			}
			q.options.Bookmarks = append(q.options.Bookmarks, bookmark.Str())
		}
	default:
		return badRequest("The field %.100q is unknown or has the wrong type", name)
	}
	return nil
}
