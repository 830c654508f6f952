package engine

import (
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"graphd/internal/auth"
	"graphd/internal/cypher"
	"graphd/internal/cypher/ast"
	"graphd/internal/cypher/semantic"
	"graphd/internal/guard"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// statementKind sorts statements by what they may share a transaction with.
type statementKind uint8

const (
	noStatement statementKind = iota
	readQuery
	writeQuery
	schemaCommand
	adminCommand // on users or databases
)

func (k statementKind) String() string {
	return [...]string{"nothing", "Read query", "Write query", "Schema modification", "Administration command"}[k]
}

func (k statementKind) mixesWith(earlier statementKind) bool {
	return earlier == noStatement || k == earlier || min(k, earlier) == readQuery && max(k, earlier) != adminCommand
}

// statement is all that follows from a query's text alone. Only knownIn ever
// changes, so sessions share it.
type statement struct {
	text             string // with passwords hidden
	secret           bool   // it sets a password, so its parameters stay hidden too
	database         string // after USE
	explain, profile bool
	language         Language
	kind             statementKind
	columns          []string

	needs       auth.Privilege
	writes      bool
	grows       bool // it may add to the graph, and not just remove
	batches     bool
	onSystem    bool
	callsServer bool // it calls a procedure that may act on the server
	projects    bool // it calls the library of graph algorithms, whose projections stay on one server
	reachesOut  bool // it calls any procedure, or reads a file

	template   *template
	parameters []string
	uses       []semantic.ParameterUse
	defaults   map[string]types.Value
	literals   []types.Value

	notifications []types.Notification
	names         []semantic.Name
	knownIn       atomic.Pointer[storage.Names] // those of a database that has all of names

	// A command's template is a query that returns its operands.
	source   ast.Statement
	command  command
	operands []ast.Expr
}

func (s *statement) typeOn(db *database) QueryType {
	switch {
	case s.kind >= schemaCommand && s.source != nil || db.isSystem(): // a procedure that changes the schema counts as a write
		return SchemaWrite
	case s.writes && len(s.columns) > 0:
		return ReadWrite
	case s.writes:
		return WriteOnly
	case s.callsServer && s.source == nil && s.needs&auth.Read == 0:
		return SchemaWrite // as Neo4j reports its DBMS procedures
	}
	return ReadOnly
}

// shown returns the text for logs and listings, without the passwords of the commands that it quotes.
func (s *statement) shown() string { return cypher.MaskQuotedPasswords(s.text) }

// skippable reports whether only its rows tell that the statement ran.
func (s *statement) skippable() bool { return !s.writes && !s.callsServer && !s.profile }

// textCopies is how often parsing copies a text: in upper case, and as literals.
const textCopies = 2

// prepare returns the statement for a query's text. --query-timeout counts from start,
// which is nil inside another statement.
func (tx *transaction) prepare(text string, start *time.Time) (*statement, error) {
	e := tx.session.engine
	c := e.catalog.Load()
	fallback := e.languageOf(tx.home)
	if stmt := c.statements[fallback].get(text); stmt != nil {
		return stmt, nil
	}
	e.tally.parsed.Add(1)
	defer tx.preparing.Store(tx.preparing.Swap(start))
	meter := tx.guard.NewMeter()
	defer meter.Close()
	meter.Step(textCopies * len(text))
	cacheable := len(text) <= longestCached
	if cacheable {
		text = strings.Clone(text) // or the cache would hold on to the whole message around it
	}
	limits := cypher.Limits{MaxDepth: e.options.MaxDepth, Meter: meter}
	read := chooseLanguage(text, fallback, func(language Language) attempt { return c.read(text, language, limits, cacheable) })
	switch {
	case !read.parsed:
		return nil, parseError(read.err, text)
	case read.err != nil:
		return nil, read.stmt.compileError(read.err)
	case cacheable && read.stmt.command == nil:
		c.statements[fallback].put(text, read.stmt, len(text))
	}
	return read.stmt, nil
}

// read parses and checks a text. Both passes fail only with a *types.Error.
func (c *catalog) read(text string, language Language, limits cypher.Limits, cacheable bool) (a attempt) {
	script, err := cypher.ParseAs(text, language, limits)
	if a.parsed = err == nil; a.parsed {
		a.stmt = &statement{text: text, language: language, database: script.Database, explain: script.Explain, profile: script.Profile}
		a.stmt.notifications = adviseOnPrefix(script.Options)
		err = c.analyze(a.stmt, script.Statement, cacheable, limits.Meter)
	}
	a.err, _ = errors.AsType[*types.Error](err)
	return a
}

func (c *catalog) analyze(stmt *statement, source ast.Statement, cacheable bool, meter *guard.Meter) error {
	names := c.in(stmt.language)
	switch source := source.(type) {
	case *ast.Query:
		return c.check(stmt, source, names, cacheable, meter)
	case *ast.Listing:
		query, err := names.listingQuery(source)
		if err != nil {
			return err
		}
		if err := c.check(stmt, query, names, cacheable, meter); err != nil {
			return err
		}
		if stmt.source = source; isAdminListing(source) {
			stmt.kind = adminCommand
		}
		return nil
	default:
		return c.analyzeCommand(stmt, source, meter)
	}
}

// check runs the semantic pass on a query and fills stmt from it.
func (c *catalog) check(stmt *statement, query *ast.Query, names signatures, cacheable bool, meter *guard.Meter) error {
	info, err := semantic.CheckWith(query, names.language, names, meter)
	if err != nil {
		return err
	}
	stmt.columns, stmt.parameters, stmt.defaults = info.Columns, info.Parameters, info.Defaults
	stmt.uses = info.ParameterUses
	stmt.writes, stmt.batches = info.Writes || info.Schema, info.Batches
	if !stmt.writes { // as in Neo4j, a query that writes is not warned of unknown names
		stmt.names = info.Names
	}
	stmt.notifications = append(stmt.notifications, info.Notifications...)
	if info.Database != "" {
		stmt.database = info.Database
	}
	switch {
	case info.Schema:
		stmt.kind = schemaCommand
	case info.Writes:
		stmt.kind = writeQuery
	default:
		stmt.kind = readQuery
	}
	names.survey(stmt, query)

	stmt.template = &template{names: names, text: stmt.text, query: query, slots: len(info.Symbols), writes: stmt.writes}
	if !cacheable || stmt.explain || stmt.profile {
		return nil // a plan that is shown keeps its literals
	}
	var key string
	key, stmt.literals = semantic.Lift(query, info)
	key = names.language.String() + key
	if shared := c.templates.get(key); shared != nil {
		stmt.template = shared
	} else {
		c.templates.put(key, stmt.template, len(stmt.text))
	}
	return nil
}

// survey finds what a checked query may do, for the role checks and the budget.
func (s signatures) survey(stmt *statement, query *ast.Query) {
	calls, userDatabaseOnly := false, false
	if stmt.kind == writeQuery {
		stmt.needs |= auth.Read | auth.Write
	}
	ast.Walk(query, func(node ast.Node) bool {
		_, loads := node.(*ast.LoadCSV)
		switch node := node.(type) {
		case *ast.CallProcedure:
			p := s.procedures.Lookup(node.Signature.Name)
			calls, userDatabaseOnly = true, userDatabaseOnly || !p.OnSystem
			stmt.needs |= p.Needs()
			stmt.projects = stmt.projects || strings.HasPrefix(p.Name, "gds.")
			stmt.callsServer = stmt.callsServer || p.Mode == types.ModeDBMS
			stmt.grows = stmt.grows || p.Mode == types.ModeWrite || p.Mode == types.ModeSchema
		case *ast.FunctionCall:
			stmt.projects = stmt.projects || strings.HasPrefix(strings.ToLower(node.Name), "gds.")
		case *ast.Match, *ast.LoadCSV:
			stmt.needs |= auth.Read
			userDatabaseOnly = true
		case *ast.Create, *ast.Merge:
			stmt.grows = true
		case *ast.Set:
			stmt.grows = stmt.grows || slices.ContainsFunc(node.Updates, func(u *ast.Update) bool {
				return u.Kind != ast.RemoveProperty && u.Kind != ast.RemoveLabels
			})
		}
		stmt.reachesOut = stmt.reachesOut || calls || loads
		return true
	})
	stmt.onSystem = calls && !userDatabaseOnly && !stmt.writes
}
