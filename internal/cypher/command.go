package cypher

import (
	"graphd/internal/cypher/ast"
)

// command parses a statement that is not a query, or returns nil if a query comes next.
func (p *parser) command() ast.Statement {
	verb, noun := p.peek(), p.at+1
	if verb == "CREATE" && p.follows(noun, "OR", "REPLACE") {
		noun += 2
	}
	if !p.isWord(p.at, " CREATE DROP ALTER RENAME SHOW TERMINATE GRANT REVOKE DENY START STOP ENABLE DEALLOCATE REALLOCATE DRYRUN ") ||
		verb == "CREATE" && (p.kind(noun) != wordToken || p.symbol(noun+1) == "=") {
		return nil
	}
	if p.symbol(noun+1) == "INDEX" && verb == "CREATE" && p.isWord(noun, " RANGE TEXT POINT LOOKUP FULLTEXT VECTOR BTREE ") {
		noun++
	}
	switch verb + " " + p.symbol(noun) {
	case "CREATE INDEX":
		return parse[createIndex](p).build(p)
	case "CREATE CONSTRAINT":
		return parse[createConstraint](p).build(p)
	case "CREATE USER":
		return parse[createUser](p).build(p)
	case "CREATE DATABASE":
		return parse[createDatabase](p).build(p)
	case "DROP INDEX", "DROP CONSTRAINT", "DROP USER":
		return parse[drop](p).build(p)
	case "DROP DATABASE":
		return parse[dropDatabase](p).build(p)
	case "ALTER DATABASE":
		return parse[alterDatabase](p).build(p)
	case "ALTER USER":
		return parse[alterUser](p).build(p)
	case "ALTER CURRENT":
		if p.symbol(noun+1) != "GRAPH" {
			return parse[changePassword](p).build(p)
		}
	case "RENAME USER":
		return parse[renameUser](p).build(p)
	case "GRANT ROLE", "GRANT ROLES", "REVOKE ROLE", "REVOKE ROLES":
		if !p.follows(noun+1, "MANAGEMENT", "ON") {
			return parse[grantRoles](p).build(p)
		}
	}
	p.rejectUnsupported(verb, noun)
	switch verb {
	case "CREATE":
		return nil
	case "SHOW", "TERMINATE":
		if !p.has(ast.ShowAsClause) || p.showsAdministration(p.at) {
			return parse[listing](p).build(p)
		}
	case "DROP", "ALTER", "RENAME":
		p.at = noun
		p.unexpected(objects[verb]...)
	}
	return nil
}

var objects = map[string][]string{
	"DROP":   {"'CONSTRAINT'", "'DATABASE'", "'INDEX'", "'USER'"},
	"ALTER":  {"'CURRENT USER'", "'DATABASE'", "'USER'"},
	"RENAME": {"'USER'"},
}

// rejectUnsupported fails if the command is one of Neo4j's that graphd lacks.
func (p *parser) rejectUnsupported(verb string, noun int) {
	showsPrivileges := false
	if verb == "SHOW" && p.isWord(noun, " ALL USER USERS ROLE ROLES SUPPORTED PRIVILEGE PRIVILEGES ") {
		for i := noun; p.kind(i) != endToken && !p.isWord(i, " YIELD WHERE "); i++ {
			showsPrivileges = showsPrivileges || p.isWord(i, " PRIVILEGE PRIVILEGES ")
		}
	}
	switch {
	case verb == "GRANT", verb == "REVOKE", verb == "DENY", showsPrivileges:
		p.unsupported(p.at, "Privileges other than those of the built-in roles are")
	case p.follows(noun, "CURRENT", "GRAPH", "TYPE"):
		p.unsupported(p.at, "Graph types are")
	case p.symbol(noun) == "AUTH" && p.isWord(noun+1, " RULE RULES "):
		p.unsupported(p.at, "Auth rules are")
	case p.isWord(noun, " ALIAS ALIASES "):
		p.unsupported(p.at, "Database aliases are")
	case p.symbol(noun) == "COMPOSITE":
		p.unsupported(p.at, "Composite databases are")
	case verb != "SHOW" && p.isWord(noun, " SERVER SERVERS "), p.isWord(p.at, " DEALLOCATE REALLOCATE DRYRUN "):
		p.unsupported(p.at, "Commands on the servers of a cluster are")
	case verb != "SHOW" && (p.symbol(noun) == "ROLE" || p.follows(noun, "IMMUTABLE", "ROLE")):
		p.unsupported(p.at, "Roles other than the built-in ones are")
	case p.symbol(noun) == "DATABASE" && p.isWord(p.at, " START STOP "):
		p.unsupported(p.at, verb+" DATABASE is")
	}
}

type drop struct {
	extent
	What     string      `parser:"'DROP' @('INDEX' | 'CONSTRAINT' | 'USER')"`
	Old      bool        `parser:"( (?= 'ON' (':' | '(')) @'ON'"`
	Name     commandName `parser:"| @@"`
	IfExists bool        `parser:"  ('IF' @'EXISTS')? )"`
}

func (g *drop) build(p *parser) ast.Statement {
	if g.Old {
		p.rejectAs("42I52", g.first(), "Indexes and constraints cannot be dropped by schema, please drop by name instead: DROP %s name", g.What)
	}
	switch g.What {
	case "INDEX":
		return &ast.DropIndex{Span: g.span(p), Name: g.Name.node, IfExists: g.IfExists}
	case "CONSTRAINT":
		return &ast.DropConstraint{Span: g.span(p), Name: g.Name.node, IfExists: g.IfExists}
	default:
		return &ast.DropUser{Span: g.span(p), Name: g.Name.node, IfExists: g.IfExists}
	}
}

func (p *parser) checkReplace(at int, what string, replace, ifNotExists bool) {
	if replace && ifNotExists {
		p.rejectAs("42N14", at, "Failed to create the specified %s: cannot have both `OR REPLACE` and `IF NOT EXISTS`.", what)
	}
}
