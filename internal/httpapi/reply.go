package httpapi

import (
	"cmp"
	"net/http"

	"graphd/internal/admission"
	"graphd/internal/engine"
	"graphd/internal/types"
)

// reply answers a request: with one JSON object, or with a line for each of the events Header,
// Record and then Summary or Error. The summary has the object's keys other than data.
type reply struct {
	encoder
	status *lateStatus
	// summarizing is set once the object that takes the summary's keys is open.
	summarizing bool
}

// lateStatus sends the status with the first bytes of the body, so that it can change until then.
type lateStatus struct {
	http.ResponseWriter
	code int
	sent bool
}

func (w *lateStatus) Write(b []byte) (int, error) {
	if !w.sent {
		w.sent = true
		w.WriteHeader(w.code)
	}
	return w.ResponseWriter.Write(b)
}

func (s *Server) newReply(w http.ResponseWriter, status int, f format) *reply {
	w.Header().Set("Content-Type", f.mediaType)
	late := &lateStatus{ResponseWriter: w, code: status}
	out := &admission.Writer{To: late, Conn: http.NewResponseController(w), Timeout: s.config.Limits.WriteTimeout}
	r := &reply{encoder: encoder{out: out, format: f}, status: late}
	if !f.lines {
		r.open("{")
	}
	return r
}

// event starts a line, whose body follows.
func (r *reply) event(name string) {
	r.open("{")
	r.key("$event").string(name)
	r.key("_body")
}

func (r *reply) endEvent() {
	r.close("}\n")
	r.comma = false
}

// summary starts a field of the summary.
func (r *reply) summary(name string) *encoder {
	r.openSummary()
	return r.key(name)
}

func (r *reply) openSummary() {
	if r.lines && !r.summarizing {
		r.event("Summary")
		r.open("{")
	}
	r.summarizing = true
}

// header starts the rows of a result, which is nil for a request without a statement.
func (r *reply) header(result *engine.Result) {
	switch {
	case r.lines:
		r.event("Header")
		r.open("{")
		if result != nil {
			r.key("fields").strings(result.Columns()...)
		}
		r.close("}")
		r.endEvent()
	case result != nil:
		r.key("data").open("{")
		r.key("fields").strings(result.Columns()...)
		r.key("values").open("[")
	}
}

func (r *reply) row(graph engine.Entities, row []types.Value) error {
	r.graph, r.flushes = graph, 0
	if r.lines {
		r.event("Record")
	}
	if r.list(len(row), func(i int) types.Value { return row[i] }); r.lines {
		r.endEvent()
	}
	r.proceed()
	return cmp.Or(r.err, r.refused)
}

// finish ends the reply, with a failure unless that is nil. If it was broken off, so is the
// connection, lest the client take a part for the whole.
func (r *reply) finish(failure error) {
	switch {
	case !r.lines:
		if failure != nil {
			r.key("errors")
			r.failure(failure)
		}
		r.close("}")
	case failure == nil:
		r.openSummary()
		r.close("}")
		r.endEvent()
	default:
		r.event("Error")
		r.failure(failure)
		r.endEvent()
	}
	if r.flush(); r.err != nil {
		panic(http.ErrAbortHandler)
	}
}

func (r *reply) failure(err error) {
	if engine.OutcomeUnknown(err) {
		panic(http.ErrAbortHandler) // any error would read as a rollback
	}
	r.open("[{")
	r.key("code").string(string(classOf(err)))
	r.key("message").string(err.Error())
	r.close("}]")
}

// rows streams a statement's rows.
func (r *reply) rows(session *engine.Session, result *engine.Result) error {
	r.stopped = session.Err
	_, err := result.Pull(-1, r.row)
	if r.stopped = nil; !r.lines {
		r.close("]}")
	}
	return err
}
