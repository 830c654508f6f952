package bolt

import (
	"slices"
	"strings"

	"graphd/internal/engine"
	"graphd/internal/gql"
	"graphd/internal/types"
)

// writeSummary writes the SUCCESS that ends a result. A key without a value is
// left out: the Java driver throws on null, and mgconsole on an empty list.
func (c *conn) writeSummary(r *result) {
	s := r.Summary()
	meta := c.out.success()
	meta.key("type").String(string(s.Type))
	meta.key("t_last").Int(r.spent.Milliseconds())
	meta.key("db").String(s.Database)
	if s.Bookmark != "" {
		meta.key("bookmark").String(s.Bookmark)
	}
	if s.Counters != (engine.Counters{}) {
		writeCounters(meta.key("stats").entries(), s.Counters)
	}
	if s.Plan != nil {
		meta.key("plan").Value(types.MapValue(s.Plan))
	}
	if s.Profile != nil {
		meta.key("profile").Value(types.MapValue(s.Profile))
	}
	notifications := s.Notifications
	if r.replaced != types.KindNull {
		if warning := placeholderWarning(r.replaced); r.Wants(warning) {
			notifications = append(slices.Clip(notifications), warning)
		}
	}
	if c.version >= v5_6 {
		writeStatuses(meta.key("statuses"), outcomeOf(r), notifications)
	} else if len(notifications) > 0 {
		writeNotifications(meta.key("notifications"), notifications)
	}
	c.out.end()
}

func writeCounters(stats entries, c engine.Counters) {
	for _, counter := range [...]struct {
		key   string
		count int64
	}{
		{"nodes-created", c.NodesCreated},
		{"nodes-deleted", c.NodesDeleted},
		{"relationships-created", c.RelationshipsCreated},
		{"relationships-deleted", c.RelationshipsDeleted},
		{"properties-set", c.PropertiesSet},
		{"labels-added", c.LabelsAdded},
		{"labels-removed", c.LabelsRemoved},
		{"indexes-added", c.IndexesAdded},
		{"indexes-removed", c.IndexesRemoved},
		{"constraints-added", c.ConstraintsAdded},
		{"constraints-removed", c.ConstraintsRemoved},
		{"system-updates", c.SystemUpdates},
	} {
		if counter.count != 0 {
			stats.key(counter.key).Int(counter.count)
		}
	}
	if c.SystemUpdates != 0 {
		stats.key("contains-system-updates").Bool(true)
	}
	if c != (engine.Counters{SystemUpdates: c.SystemUpdates}) {
		stats.key("contains-updates").Bool(true)
	}
}

func writeNotifications(w *writer, notifications []types.Notification) {
	w.List(len(notifications))
	for _, n := range notifications {
		item := w.entries()
		item.key("code").String(n.Code)
		item.key("title").String(n.Title)
		item.key("description").String(n.Description)
		item.key("severity").String(n.Severity)
		item.key("category").String(n.Category)
		writePosition(item, "position", n.Pos)
	}
}

func writePosition(parent entries, key string, pos types.Pos) {
	if pos.Line > 0 {
		position := parent.key(key).entries()
		position.key("offset").Int(int64(pos.Offset))
		position.key("line").Int(int64(pos.Line))
		position.key("column").Int(int64(pos.Column))
	}
}

// status is a GQL status. Its notification is nil for the outcome of a statement.
type status struct {
	code         gql.Status
	description  string
	notification *types.Notification
}

func plainStatus(code gql.Status) status { return status{code: code, description: code.Describe("")} }

var omittedResult, noData, success = plainStatus("00001"), plainStatus("02000"), plainStatus("00000")

func statusOf(n *types.Notification) status {
	code := gql.Status(n.GQLStatus)
	return status{code, code.Describe(n.Description), n}
}

func outcomeOf(r *result) status {
	switch {
	case len(r.Columns()) == 0:
		return omittedResult
	case !r.Summary().HadRows:
		return noData
	}
	return success
}

// rank gives GQL's precedence: no data, warnings, success, information.
func (s status) rank() int {
	return slices.IndexFunc([]string{"02", "01", "00", ""}, func(class string) bool { return strings.HasPrefix(string(s.code), class) })
}

func writeStatuses(w *writer, outcome status, notifications []types.Notification) {
	statuses := make([]status, 0, 4)
	for i := range notifications {
		statuses = append(statuses, statusOf(&notifications[i]))
	}
	statuses = append(statuses, outcome)
	slices.SortStableFunc(statuses, func(a, b status) int { return a.rank() - b.rank() })
	w.List(len(statuses))
	for _, s := range statuses {
		item := w.entries()
		item.key("gql_status").String(string(s.code))
		item.key("status_description").String(s.description)
		if n := s.notification; n != nil {
			item.key("neo4j_code").String(n.Code)
			item.key("title").String(n.Title)
			item.key("description").String(n.Description)
			record := item.key("diagnostic_record").entries()
			record.key("_severity").String(n.Severity)
			record.key("_classification").String(n.Category)
			writePosition(record, "_position", n.Pos)
		}
	}
}
