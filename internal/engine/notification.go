package engine

import (
	"slices"
	"strings"

	"graphd/internal/cypher/semantic"
	"graphd/internal/gql"
	"graphd/internal/types"
)

// maxNotifications bounds what one statement reports.
const maxNotifications = 100

// notify adds a notification, unless the client filters it out or has it already.
func (r *Result) notify(n types.Notification) {
	all := r.summary.Notifications
	if len(all) >= maxNotifications || !r.tx.filter.passes(&n) {
		return
	}
	if n.Pos = clientPos(n.Pos, r.stmt.text); !slices.Contains(all, n) {
		r.summary.Notifications = append(r.summary.Notifications, n)
	}
}

// Wants reports whether the client's filter passes a notification that a listener would add.
func (r *Result) Wants(n types.Notification) bool { return r.tx.filter.passes(&n) }

// adviseOnText reports what the checker found, and the names that the database lacks.
func (r *Result) adviseOnText() {
	for _, n := range r.stmt.notifications {
		r.notify(n)
	}
	if len(r.stmt.names) == 0 || r.stmt.knownIn.Load() == r.db.store.Names() || r.db.isSystem() {
		return
	}
	allKnown := true
	for _, name := range r.stmt.names {
		if !isKnown(r.db.store.Names(), name) {
			allKnown = false
			r.notify(unknownName(name))
		}
	}
	if allKnown { // and will stay so, as names are never forgotten
		r.stmt.knownIn.Store(r.db.store.Names())
	}
}

func (r *Result) adviseOnPlan(notifications []types.Notification) {
	for _, n := range notifications {
		if r.stmt.template.text != r.stmt.text {
			n.Pos = types.Pos{}
		}
		r.notify(n)
	}
}

func unknownName(name semantic.Name) types.Notification {
	status, noun := gql.Status("01N50"), "label"
	switch name.Kind {
	case semantic.TypeName:
		status, noun = "01N51", "relationship type"
	case semantic.KeyName:
		status, noun = "01N52", "property key"
	default:
	}
	return gql.Notify(status, name.Pos, "The %s `%s` does not exist. Verify that the spelling is correct.", noun, name.Text)
}

func parametersNotProvided(names []string) types.Notification {
	return gql.Notify("01N60", types.Pos{}, "The query cannot run without EXPLAIN. (Missing parameters: %s)", strings.Join(names, ", "))
}

// adviseOnPrefix returns the deprecations among a statement's CYPHER options.
func adviseOnPrefix(options map[string]string) (notifications []types.Notification) {
	if options["runtime"] == "interpreted" {
		notifications = append(notifications, gql.Notify("01N01", types.Pos{}, "runtime=interpreted is deprecated. Use runtime=slotted."))
	}
	for _, name := range []string{"connectComponentsPlanner", "eagerAnalyzer"} {
		if options[strings.ToLower(name)] != "" {
			notifications = append(notifications, gql.Notify("01N02", types.Pos{}, "The option %s is deprecated.", name))
		}
	}
	return notifications
}
