package httpapi

import (
	"net/http"

	"graphd/internal/admission"
	"graphd/internal/engine"
	"graphd/internal/types"
)

// reply is the JSON object that answers a request.
type reply struct {
	encoder
	status *lateStatus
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

func (s *Server) newReply(w http.ResponseWriter, status int, mediaType string) *reply {
	w.Header().Set("Content-Type", mediaType)
	late := &lateStatus{ResponseWriter: w, code: status}
	out := &admission.Writer{To: late, Conn: http.NewResponseController(w), Timeout: s.config.Limits.WriteTimeout}
	r := &reply{encoder{out: out, typed: isTyped(mediaType)}, late}
	r.open("{")
	return r
}

// finish ends the reply. If it was broken off, so is the connection, lest the
// client take a part for the whole.
func (r *reply) finish() {
	r.close("}")
	if r.flush(); r.err != nil {
		panic(http.ErrAbortHandler)
	}
}

func (r *reply) failure(err error) {
	r.key("errors").open("[{")
	r.key("code").string(string(classOf(err)))
	r.key("message").string(err.Error())
	r.close("}]")
}

// result streams a statement's rows, and then its summary if it succeeds.
func (r *reply) result(session *engine.Session, result *engine.Result, counters bool) error {
	r.key("data").open("{")
	r.key("fields").strings(result.Columns()...)
	r.key("values").open("[")
	r.stopped = session.Err
	_, err := result.Pull(-1, func(graph engine.Entities, row []types.Value) error {
		r.graph, r.flushes = graph, 0
		r.list(len(row), func(i int) types.Value { return row[i] })
		r.proceed()
		return r.err
	})
	r.stopped = nil
	r.close("]}")
	if err != nil {
		return err
	}
	s := result.Summary()
	if counters {
		r.counters(s.Counters)
	}
	if len(s.Notifications) > 0 {
		r.notifications(s.Notifications)
	}
	if s.Plan != nil {
		r.key("queryPlan")
		r.plan(s.Plan)
	}
	if s.Profile != nil {
		r.key("profiledQueryPlan")
		r.plan(s.Profile)
	}
	if s.Bookmark != "" {
		r.key("bookmarks").strings(s.Bookmark)
	}
	return nil
}

func (r *reply) counters(c engine.Counters) {
	r.key("counters").open("{")
	r.key("containsUpdates").bool(c != engine.Counters{SystemUpdates: c.SystemUpdates})
	r.key("nodesCreated").int(c.NodesCreated)
	r.key("nodesDeleted").int(c.NodesDeleted)
	r.key("propertiesSet").int(c.PropertiesSet)
	r.key("relationshipsCreated").int(c.RelationshipsCreated)
	r.key("relationshipsDeleted").int(c.RelationshipsDeleted)
	r.key("labelsAdded").int(c.LabelsAdded)
	r.key("labelsRemoved").int(c.LabelsRemoved)
	r.key("indexesAdded").int(c.IndexesAdded)
	r.key("indexesRemoved").int(c.IndexesRemoved)
	r.key("constraintsAdded").int(c.ConstraintsAdded)
	r.key("constraintsRemoved").int(c.ConstraintsRemoved)
	r.key("containsSystemUpdates").bool(c.SystemUpdates != 0)
	r.key("systemUpdates").int(c.SystemUpdates)
	r.close("}")
}

func (r *reply) notifications(notifications []types.Notification) {
	r.key("notifications").open("[")
	for _, n := range notifications {
		r.open("{")
		r.key("code").string(n.Code)
		r.key("description").string(n.Description)
		r.key("severity").string(n.Severity)
		r.key("title").string(n.Title)
		r.key("category").string(n.Category)
		if n.Pos.Line > 0 {
			r.key("position").open("{")
			r.key("offset").int(int64(n.Pos.Offset))
			r.key("line").int(int64(n.Pos.Line))
			r.key("column").int(int64(n.Pos.Column))
			r.close("}")
		}
		r.close("}")
	}
	r.close("]")
}

// plan writes a tree that is in Bolt's form, with the Query API's names. Only
// the arguments are typed.
func (r *reply) plan(operator *types.Map) {
	typed := r.typed
	r.open("{")
	for i, key := range operator.Keys {
		switch v := operator.Values[i]; key {
		case "children":
			r.key(key).open("[")
			for _, child := range v.Items() {
				r.plan(child.Map())
			}
			r.close("]")
		case "args":
			r.key("arguments").object(v)
		case "rows":
			r.key("records").int(v.Int())
			r.key("hasPageCacheStats").bool(false)
		default:
			r.typed = false
			r.key(key).value(v)
			r.typed = typed
		}
	}
	r.close("}")
}
