package cypher

import (
	"github.com/alecthomas/participle/v2/lexer"

	"graphd/internal/cypher/ast"
)

type batching struct {
	extent
	Concurrent  bool           `parser:"'IN' ( 'TRANSACTIONS' | @'CONCURRENT' 'TRANSACTIONS'"`
	Concurrency ast.Expr       `parser:"     | @@ 'CONCURRENT' 'TRANSACTIONS' )"`
	Options     []*batchOption `parser:"@@*"`
}

type batchOption struct {
	extent
	Rows     ast.Expr    `parser:"  'OF' @@ ('ROW' | 'ROWS')"`
	OnError  *onError    `parser:"| 'ON' 'ERROR' @@"`
	Disjoint *disjointBy `parser:"| 'DISJOINT' 'BY' @@"`
	Status   variable    `parser:"| 'REPORT' 'STATUS' 'AS' @@"`
}

type onError struct {
	Action   string   `parser:"  @('CONTINUE' | 'BREAK' | 'FAIL')"`
	Retry    bool     `parser:"| @'RETRY'"`
	Duration *seconds `parser:"  @@?"`
	Then     string   `parser:"  ('THEN' @('CONTINUE' | 'BREAK' | 'FAIL'))?"`
}

// seconds is the duration of RETRY, which a clause or another option may stand in place of.
type seconds struct{ amount ast.Expr }

func (t *seconds) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "'FOR', an expression", func(p *parser) bool {
		if p.peek() == "FOR" && p.symbol(p.at+2) != "IN" {
			p.at++
		} else if !p.startsExpression(p.at) || p.startsClause(p.at) || p.isWord(p.at, " THEN OF ON REPORT DISJOINT UNION NEXT FOR ") {
			return false
		}
		if t.amount = p.expression(); !p.accept("SEC") && !p.accept("SECOND") && !p.accept("SECONDS") {
			p.unexpected("'SEC', 'SECOND'", "'SECONDS'")
		}
		return true
	})
}

type disjointBy struct {
	Keys []ast.Expr `parser:"'AUTO' | 'NONE' | '(' @@ (',' @@)* ')'"`
}

var onErrors = map[string]ast.OnError{"CONTINUE": ast.OnErrorContinue, "BREAK": ast.OnErrorBreak, "FAIL": ast.OnErrorFail}

func (g *batching) build(p *parser) *ast.Batching {
	b := &ast.Batching{Span: g.span(p), Concurrent: g.Concurrent || g.Concurrency != nil, Concurrency: g.Concurrency}
	seen := map[string]bool{}
	for _, option := range g.Options {
		var name string
		switch {
		case option.Rows != nil:
			name, b.Rows = "OF ROWS", option.Rows
		case option.OnError != nil:
			e := option.OnError
			name, b.OnError, b.Retry = "ON ERROR", onErrors[e.Action+e.Then], e.Retry
			if e.Duration != nil {
				b.RetryFor = e.Duration.amount
			}
		case option.Disjoint != nil:
			p.require(ast.DisjointBatches, option.first())
			name, b.Disjoint, b.DisjointBy = "DISJOINT BY", true, option.Disjoint.Keys
		default:
			name, b.Status = "REPORT STATUS", option.Status.node
		}
		if seen[name] {
			p.rejectAs("42N19", option.first(), "Duplicated %s parameters", name)
		}
		seen[name] = true
	}
	return b
}
