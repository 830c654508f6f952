package semantic

import (
	"fmt"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// mostNotifications keeps a generated query from drawing a reply of its own size.
const mostNotifications = 100

func (c *checker) notify(at ast.Node, n types.Notification) {
	if len(c.info.Notifications) < mostNotifications {
		n.Code, n.Pos = "Neo.ClientNotification.Statement."+n.Code, at.Where().Pos
		c.info.Notifications = append(c.info.Notifications, n)
	}
}

func (c *checker) deprecated(at ast.Node, description string) {
	c.notify(at, types.Notification{
		Code: "FeatureDeprecationWarning", GQLStatus: "01N00", Severity: "WARNING", Category: "DEPRECATION",
		Title:       "This feature is deprecated and will be removed in future versions.",
		Description: description,
	})
}

func (c *checker) notifyRepeatedRel(v *ast.Variable) {
	c.notify(v, types.Notification{
		Code: "RepeatedRelationshipReference", GQLStatus: "01N63", Severity: "WARNING", Category: "GENERIC",
		Title: "The query returns no results because a relationship variable is bound more than once.",
		Description: fmt.Sprintf("The relationship `%s` is repeated in the pattern, "+
			"and one MATCH never matches a relationship twice.", v.Name),
	})
}

func (c *checker) notifyUnboundedShortestPath(rel *ast.RelPattern) {
	c.notify(rel, types.Notification{
		Code: "UnboundedVariableLengthPattern", GQLStatus: "03N91", Severity: "INFORMATION", Category: "PERFORMANCE",
		Title:       "The provided pattern is unbounded, consider adding an upper limit to the number of node hops.",
		Description: "A shortest path search with no upper limit may visit the whole graph. Set one, as in [*..10].",
	})
}

// notifyIfNotImported warns of a new variable that was probably meant to be the
// one of its name outside the CALL.
func (c *checker) notifyIfNotImported(v *ast.Variable) {
	if !c.place.caller.has(v.Name) || c.scope.has(v.Name) {
		return
	}
	c.notify(v, types.Notification{
		Code: "SubqueryVariableShadowing", GQLStatus: "03N60", Severity: "INFORMATION", Category: "GENERIC",
		Title: "Variable in subquery is shadowing a variable with the same name from the outer scope.",
		Description: fmt.Sprintf("The variable `%s` is not the one of that name outside the subquery. "+
			"To use that one, import it in the scope clause.", v.Name),
	})
}
