package httpapi

import (
	"graphd/internal/engine"
	"graphd/internal/types"
)

// summarize writes what is known of a statement that has succeeded.
func (r *reply) summarize(result *engine.Result, counters bool) {
	r.openSummary()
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
	if r.lines || r.minor > 0 {
		r.key("queryType").string(string(s.Type))
	}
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
