package schema

import (
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/gql"
	"graphd/internal/types"
)

// Backticked returns name in backticks, as Cypher reads it back.
func Backticked(name string) string {
	if quoted := ast.QuoteName(name); quoted != name {
		return quoted
	}
	return "`" + name + "`"
}

// style is one of Neo4j's two ways to write a definition.
type style struct {
	quote           func(string) string
	nodeVar, relVar string
}

var (
	statementStyle = style{Backticked, "n", "r"}
	messageStyle   = style{ast.QuoteName, "e", "e"}
)

func (s style) variable(t Target) string {
	if t.OnRels {
		return s.relVar
	}
	return s.nodeVar
}

func (s style) join(prefix string, names []string, separator string) string {
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = prefix + s.quote(name)
	}
	return strings.Join(parts, separator)
}

// heading writes what stands between INDEX or CONSTRAINT and ON or REQUIRE.
func (s style) heading(name string, ifNotExists bool, t Target) string {
	var text string
	if name != "" {
		text += " " + s.quote(name)
	}
	if ifNotExists {
		text += " IF NOT EXISTS"
	}
	element := s.variable(t)
	if len(t.Tokens) > 0 {
		element += ":" + s.join("", t.Tokens, "|")
	}
	if t.OnRels {
		return text + " FOR ()-[" + element + "]-()"
	}
	return text + " FOR (" + element + ")"
}

func (s style) properties(t Target) string { return s.join(s.variable(t)+".", t.Keys, ", ") }

func (s style) index(ix *Index, ifNotExists bool) string {
	text := string(ix.Kind) + " INDEX" + s.heading(ix.Name, ifNotExists, ix.Target)
	switch {
	case ix.Kind == ast.LookupIndex && ix.OnRels:
		return text + " ON EACH type(" + s.relVar + ")"
	case ix.Kind == ast.LookupIndex:
		return text + " ON EACH labels(" + s.nodeVar + ")"
	case ix.Kind == ast.FulltextIndex:
		return text + " ON EACH [" + s.properties(ix.Target) + "]"
	case ix.Kind == ast.VectorIndex && len(ix.Keys) > 1:
		v := s.variable(ix.Target) + "."
		return text + " ON (" + v + s.quote(ix.Keys[0]) + ") WITH [" + s.join(v, ix.Keys[1:], ", ") + "]"
	}
	return text + " ON (" + s.properties(ix.Target) + ")"
}

func (s style) constraint(c *Constraint, ifNotExists bool) string {
	text := "CONSTRAINT" + s.heading(c.Name, ifNotExists, c.Target) + " REQUIRE (" + s.properties(c.Target) + ") IS "
	switch c.Kind {
	case ast.KeyConstraint:
		return text + c.EntityType() + " KEY"
	case ast.TypeConstraint:
		return text + ":: " + c.PropertyType()
	default:
		return text + string(c.Kind)
	}
}

func (ix *Index) String() string     { return messageStyle.index(ix, false) }
func (c *Constraint) String() string { return messageStyle.constraint(c, false) }

// CreateStatement returns the command that makes the constraint again.
func (c *Constraint) CreateStatement() string { return "CREATE " + statementStyle.constraint(c, false) }

// CreateStatement returns the command that makes the index again.
func (ix *Index) CreateStatement() string {
	if ix.Owner != nil {
		return ix.Owner.CreateStatement()
	}
	text := "CREATE " + statementStyle.index(ix, false)
	if len(ix.Config.Keys) == 0 {
		return text
	}
	settings := make([]string, len(ix.Config.Keys))
	for i, key := range ix.Config.Keys {
		value := ix.Config.Values[i]
		settings[i] = Backticked(key) + ": " + ast.Format(&ast.Literal{Value: value})
	}
	return text + " OPTIONS {indexConfig: {" + strings.Join(settings, ",") + "}}"
}

func alreadyExists(command, existing string) *types.Notification {
	return noEffect("00NA0", "CREATE "+command, "`"+existing+"` already exists.")
}

func doesNotExist(noun, name string) *types.Notification {
	name = ast.QuoteName(name)
	return noEffect("00NA1", "DROP "+noun+" "+name+" IF EXISTS", "`"+name+"` does not exist.")
}

func noEffect(status gql.Status, command, reason string) *types.Notification {
	n := gql.Notify(status, types.Pos{}, "%s", reason)
	n.Title = "`" + command + "` has no effect."
	return &n
}
