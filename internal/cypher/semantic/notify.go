package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/gql"
)

// mostNotifications keeps a generated query from drawing a reply of its own size.
const mostNotifications = 100

func (c *checker) notify(at ast.Node, status gql.Status, format string, args ...any) {
	if len(c.info.Notifications) < mostNotifications {
		c.info.Notifications = append(c.info.Notifications, gql.Notify(status, at.Where().Pos, format, args...))
	}
}

// deprecated reports a form that has a replacement.
func (c *checker) deprecated(at ast.Node, description string) {
	c.notify(at, "01N01", "%s", description)
}

func (c *checker) notifyRepeatedRel(v *ast.Variable) {
	c.notify(v, "01N63", "The relationship `%s` is repeated in the pattern, and one MATCH never matches a relationship twice.", v.Name)
}

func (c *checker) notifyUnboundedShortestPath(rel *ast.RelPattern) {
	c.notify(rel, "03N91", "A shortest path search with no upper limit may visit the whole graph. Set one, as in [*..10].")
}

// notifyIfNotImported warns of a new variable that was probably meant to be the
// one of its name outside the CALL.
func (c *checker) notifyIfNotImported(v *ast.Variable) {
	if c.place.caller.has(v.Name) && !c.scope.has(v.Name) {
		c.notify(v, "03N60", "The variable `%s` is not the one of that name outside the subquery. "+
			"To use that one, import it in the scope clause.", v.Name)
	}
}
