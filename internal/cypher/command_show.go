package cypher

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"graphd/internal/cypher/ast"
)

type listing struct {
	extent
	Steps  []*show       `parser:"@@+"`
	Return *returnClause `parser:"@@?"`
}

func (g *listing) build(p *parser) ast.Statement {
	l := &ast.Listing{Span: g.span(p), Steps: buildAll(p, g.Steps)}
	if g.Return != nil {
		l.Return = g.Return.build(p)
	}
	return p.checkListing(l)
}

func (p *parser) checkListing(l *ast.Listing) ast.Statement {
	for _, step := range l.Steps {
		yields := step.YieldAll || len(step.Yields) > 0
		switch composed := len(l.Steps) > 1; {
		case composed && step.Kind != ast.ShowTransactions && step.Kind != ast.TerminateTransactions:
			p.rejectNode(step, "Only SHOW TRANSACTIONS and TERMINATE TRANSACTIONS can be combined with other commands")
		case composed && len(step.Yields) == 0:
			p.rejectNode(step, "When combining `%s` with other commands, `YIELD` is mandatory and must list its columns", step.Kind)
		case composed && l.Return == nil:
			p.rejectNode(step, "When combining commands, the statement must end with `RETURN`")
		case !yields && l.Return != nil:
			p.rejectNode(l.Return, "Invalid input 'RETURN': expected 'WHERE', 'YIELD' or the end of the statement")
		case !yields && step.Then != nil && step.Kind == ast.TerminateTransactions:
			p.rejectNode(step.Then, "`WHERE` is not allowed by itself, please use `TERMINATE TRANSACTION ... YIELD ... WHERE ...` instead")
		}
	}
	return l
}

// showsAdministration reports whether the listing at token i is of databases, users or roles,
// which no clauses may surround.
func (s *source) showsAdministration(i int) bool {
	if i++; s.symbol(i) == "ALL" {
		i++
	}
	return s.isWord(i, " DATABASE DATABASES DEFAULT HOME CURRENT USER USERS ROLE ROLES POPULATED ") && s.symbol(i+1) != "DEFINED"
}

func (p *parser) showClause() ast.Clause {
	if p.showsAdministration(p.at) {
		p.reject(p.at, "This is an administration command, which cannot be combined with other clauses")
	}
	return parse[show](p).build(p)
}

// asListing returns a Listing for a query that is one SHOW or TERMINATE, with or without RETURN.
// Only that may leave out YIELD or RETURN, or have YIELD *.
func (p *parser) asListing(q *ast.Query) ast.Statement {
	clauses := q.Parts[0].Clauses
	if _, ok := clauses[0].(*ast.Use); ok {
		clauses = clauses[1:]
	}
	if len(q.Parts) > 1 || len(clauses) == 0 || len(clauses) > 2 {
		return q
	}
	step, shows := clauses[0].(*ast.Show)
	result, returns := clauses[len(clauses)-1].(*ast.Projection)
	if !shows || len(clauses) == 2 && (!returns || !result.Return) {
		return q
	}
	return p.checkListing(&ast.Listing{Span: q.Span, Steps: []*ast.Show{step}, Return: result})
}

type show struct {
	extent
	Head      showHead  `parser:"@@"`
	YieldAll  bool      `parser:"( 'YIELD' ( @'*'"`
	Yields    []*yield  `parser:"          | @@ (',' @@)* )"`
	Modifiers modifiers `parser:"  @@ )?"`
	Filter    ast.Expr  `parser:"('WHERE' @@)?"`
}

func (g *show) build(p *parser) *ast.Show {
	s := g.Head.node
	s.Span, s.YieldAll, s.Yields = g.span(p), g.YieldAll, buildAll(p, g.Yields)
	if m := g.Modifiers; g.Filter != nil || m.OrderBy != nil || m.Skip != nil || m.Limit != nil {
		s.Then = m.build(p)
		s.Then.Span, s.Then.Filter = s.Span, g.Filter
	}
	return s
}

// showHead is a step of a listing up to its YIELD or WHERE.
type showHead struct{ node *ast.Show }

func (t *showHead) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "'YIELD'", func(p *parser) bool {
		if p.accept("TERMINATE") {
			t.node = p.terminate()
		} else if p.accept("SHOW") {
			t.node = p.show()
		}
		return t.node != nil
	})
}

var showNouns = map[string]ast.ShowKind{
	"INDEX": ast.ShowIndexes, "INDEXES": ast.ShowIndexes,
	"CONSTRAINT": ast.ShowConstraints, "CONSTRAINTS": ast.ShowConstraints,
	"DATABASE": ast.ShowDatabases, "DATABASES": ast.ShowDatabases,
	"FUNCTION": ast.ShowFunctions, "FUNCTIONS": ast.ShowFunctions,
	"PROCEDURE": ast.ShowProcedures, "PROCEDURES": ast.ShowProcedures,
	"SETTING": ast.ShowSettings, "SETTINGS": ast.ShowSettings,
	"TRANSACTION": ast.ShowTransactions, "TRANSACTIONS": ast.ShowTransactions,
	"USER": ast.ShowUsers, "USERS": ast.ShowUsers,
	"SERVER": ast.ShowServers, "SERVERS": ast.ShowServers,
	"ROLE": ast.ShowRoles, "ROLES": ast.ShowRoles,
}

// showFilters gives, for the words that may stand between SHOW and a noun, their Show.Only.
var showFilters = map[ast.ShowKind]map[string]string{
	ast.ShowIndexes: {
		"ALL": "", "RANGE": "RANGE", "TEXT": "TEXT", "POINT": "POINT", "LOOKUP": "LOOKUP", "FULLTEXT": "FULLTEXT", "VECTOR": "VECTOR",
	},
	ast.ShowConstraints: {
		"ALL": "", "UNIQUE": "UNIQUE", "UNIQUENESS": "UNIQUE", "KEY": "KEY", "PROPERTY TYPE": "TYPED",
		"EXIST": "NOT NULL", "EXISTENCE": "NOT NULL", "PROPERTY EXIST": "NOT NULL", "PROPERTY EXISTENCE": "NOT NULL",
	},
	ast.ShowFunctions: {"ALL": "", "BUILT IN": "BUILT IN", "USER DEFINED": "USER DEFINED"},
	ast.ShowRoles:     {"ALL": "", "POPULATED": "POPULATED"},
}

// maxShowFilter is the most words in a filter, as in NODE PROPERTY TYPE.
const maxShowFilter = 3

func (p *parser) show() *ast.Show {
	switch {
	case p.accept("CURRENT", "USER"):
		return &ast.Show{Kind: ast.ShowCurrentUser}
	case p.accept("DEFAULT", "DATABASE"):
		return &ast.Show{Kind: ast.ShowDefaultDatabase}
	case p.accept("HOME", "DATABASE"):
		return &ast.Show{Kind: ast.ShowHomeDatabase}
	}
	s := p.showKind()
	switch s.Kind {
	case ast.ShowDatabases:
		if p.startsArgument() {
			s.Names = p.commandName()
		}
	case ast.ShowSettings, ast.ShowTransactions:
		if p.startsArgument() {
			s.Names = p.stringsOrExpression()
		}
	case ast.ShowFunctions, ast.ShowProcedures:
		if s.Executable = p.accept("EXECUTABLE"); s.Executable && p.accept("BY") && !p.accept("CURRENT", "USER") {
			s.User = p.name()
		}
	case ast.ShowRoles:
		s.WithUsers = p.accept("WITH", "USERS") || p.accept("WITH", "USER")
	case ast.ShowUsers:
		s.WithAuth = p.accept("WITH", "AUTH")
	default:
		if p.isWord(p.at, " BRIEF VERBOSE ") {
			p.rejectAs("42I52", p.at, "`%s` no longer allows the `BRIEF` and `VERBOSE` keywords, please omit `BRIEF` and use `YIELD *` instead of `VERBOSE`.", s.Kind)
		}
	}
	return s
}

// showKind parses a noun and the filter before it.
func (p *parser) showKind() *ast.Show {
	s, first := &ast.Show{}, p.at
	var words []string
	for showNouns[p.peek()] == "" || p.follows(p.at, "USER", "DEFINED") {
		if words = append(words, p.peek()); len(words) > maxShowFilter || p.kind(p.at) != wordToken {
			p.at = first
			p.unexpected("'INDEXES'", "'CONSTRAINTS'", "'DATABASES'", "'FUNCTIONS'", "'PROCEDURES'",
				"'SETTINGS'", "'TRANSACTIONS'", "'USERS'", "'CURRENT USER'", "'ROLES'")
		}
		p.at++
	}
	s.Kind = showNouns[p.peek()]
	p.at++
	if len(words) > 1 && s.Kind == ast.ShowConstraints {
		switch words[0] {
		case "NODE":
			s.Entity, words = "NODE", words[1:]
		case "REL", "RELATIONSHIP":
			s.Entity, words = "RELATIONSHIP", words[1:]
		}
	}
	filter := strings.Join(words, " ")
	if s.Kind == ast.ShowConstraints && strings.HasPrefix(filter, "PROPERTY UNIQUE") {
		p.require(ast.PropertyUniqueness, first)
		filter = strings.TrimPrefix(filter, "PROPERTY ")
	}
	only, known := showFilters[s.Kind][filter]
	if !known && filter != "" || only == "" && s.Entity != "" {
		p.reject(first, "Invalid input '%s': not a filter of %s", excerpt(filter), s.Kind)
	}
	s.Only = only
	return s
}

func (p *parser) terminate() *ast.Show {
	if !p.accept("TRANSACTION") {
		p.expect("TRANSACTIONS")
	}
	if !p.startsArgument() {
		p.unexpected("a string", "an expression")
	}
	return &ast.Show{Kind: ast.TerminateTransactions, Names: p.stringsOrExpression()}
}

// startsArgument reports whether a listing's names come next, rather than its next part.
func (p *parser) startsArgument() bool {
	return p.startsExpression(p.at) && (!p.isWord(p.at, " YIELD WHERE RETURN SHOW TERMINATE ") || p.kind(p.at+1) == endToken)
}

// stringsOrExpression parses one expression, or strings with commas between as a list.
func (p *parser) stringsOrExpression() ast.Expr {
	if p.kind(p.at) != stringToken || p.symbol(p.at+1) != "," {
		return p.expression()
	}
	first, list := p.at, &ast.ListLiteral{}
	for more := true; more; more = p.accept(",") {
		if p.kind(p.at) != stringToken {
			p.unexpected("a string")
		}
		list.Items = append(list.Items, p.atom())
	}
	list.Span = p.spanFrom(first)
	return list
}
