package cypher

import (
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"graphd/internal/cypher/ast"
)

type useClause struct {
	extent
	Name     dottedName `parser:"'USE' ((?! 'GRAPH' '.') 'GRAPH')? ( '(' @@ ')' | @@ )"`
	Function bool       `parser:"@'('?"`
}

func (g *useClause) build(p *parser) ast.Clause {
	if g.Function {
		p.unsupported(g.first(), "Dynamic graph lookup needs a composite database, which is")
	}
	return &ast.Use{Span: g.span(p), Database: g.Name.text}
}

type matchClause struct {
	extent
	Optional bool           `parser:"@'OPTIONAL'? 'MATCH'"`
	Mode     matchMode      `parser:"( (?= 'REPEATABLE' | 'DIFFERENT') @@ )?"`
	Paths    []*pathPattern `parser:"@@ (',' @@)*"`
	Hints    []*hint        `parser:"('USING' @@)*"`
	Tail     *matchTail     `parser:"@@?"`
}

func (g *matchClause) build(p *parser) ast.Clause {
	return g.Tail.addTo(&ast.Match{Span: g.span(p), Optional: g.Optional, Mode: g.Mode.mode, Paths: buildAll(p, g.Paths), Hints: buildAll(p, g.Hints)})
}

// bareMatch is the short form of the body of EXISTS { } and COUNT { }.
type bareMatch struct {
	extent
	Mode   matchMode      `parser:"( (?= 'REPEATABLE' | 'DIFFERENT') @@ )?"`
	Paths  []*pathPattern `parser:"@@ (',' @@)*"`
	Filter ast.Expr       `parser:"('WHERE' @@)?"`
}

func (g *bareMatch) build(p *parser) *ast.Match {
	return &ast.Match{Span: g.span(p), Mode: g.Mode.mode, Paths: buildAll(p, g.Paths), Filter: g.Filter}
}

type matchMode struct{ mode ast.MatchMode }

func (t *matchMode) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "", func(p *parser) bool {
		first := p.at
		switch {
		case p.accept("REPEATABLE", "ELEMENTS"), p.accept("REPEATABLE", "ELEMENT"):
			t.mode = ast.RepeatableElements
		case p.accept("DIFFERENT", "RELATIONSHIPS"), p.accept("DIFFERENT", "RELATIONSHIP"):
			t.mode = ast.DifferentRelationships
		default:
			return false
		}
		p.require(ast.MatchModes, first)
		if singular := !strings.HasSuffix(p.symbol(first+1), "S"); singular && p.symbol(p.at+1) != "=" {
			p.accept("BINDINGS")
		}
		return true
	})
}

type hint struct {
	extent
	Join      []variable   `parser:"  'JOIN' 'ON' @@ (',' @@)*"`
	Scan      bool         `parser:"| ( @'SCAN'"`
	IndexType string       `parser:"  | ( 'INDEX' | @('RANGE' | 'TEXT' | 'POINT') 'INDEX' )"`
	Seek      bool         `parser:"    ( (?! 'SEEK' ':') @'SEEK' )? )"`
	Var       variable     `parser:"  @@ (':' | 'IS')"`
	Label     identifier   `parser:"  @@"`
	Keys      []identifier `parser:"  ( '(' @@ (',' @@)* ')' )?"`
}

func (g *hint) build(p *parser) *ast.Hint {
	h := &ast.Hint{Span: p.span(g.first()-1, g.EndPos.Offset), IndexType: g.IndexType, Seek: g.Seek, Label: g.Label.text}
	switch {
	case g.Join != nil:
		h.Kind, h.Vars = ast.JoinHint, buildAll(p, g.Join)
	case g.Scan != (g.Keys == nil):
		p.rejectNode(h, "Invalid hint: expected USING INDEX variable:Label(key) or USING SCAN variable:Label")
	case g.Scan:
		h.Kind, h.Vars = ast.ScanHint, []*ast.Variable{g.Var.node}
	default:
		h.Kind, h.Vars, h.Keys = ast.IndexHint, []*ast.Variable{g.Var.node}, buildAll(p, g.Keys)
	}
	return h
}

type unwindClause struct {
	extent
	List ast.Expr `parser:"'UNWIND' @@"`
	Var  variable `parser:"'AS' @@"`
}

func (g *unwindClause) build(p *parser) ast.Clause {
	return &ast.Unwind{Span: g.span(p), List: g.List, Var: g.Var.node}
}

type forClause struct {
	extent
	Var  variable `parser:"'FOR' @@"`
	List ast.Expr `parser:"'IN' @@"`
}

func (g *forClause) build(p *parser) ast.Clause {
	return &ast.Unwind{Span: g.span(p), List: g.List, Var: g.Var.node, For: true}
}

type procedureClause struct {
	extent
	Optional bool       `parser:"@'OPTIONAL'? 'CALL'"`
	Name     dottedName `parser:"@@"`
	Explicit bool       `parser:"( @'('"`
	Args     []ast.Expr `parser:"  ( @@ (',' @@)* )? ')' )?"`
	YieldAll bool       `parser:"( 'YIELD' ( @'*'"`
	Yields   []*yield   `parser:"          | @@ (',' @@)*"`
	Filter   ast.Expr   `parser:"            ('WHERE' @@)? ) )?"`
}

func (g *procedureClause) build(p *parser) ast.Clause {
	return &ast.CallProcedure{
		Span: g.span(p), Optional: g.Optional, Name: g.Name.text, Implicit: !g.Explicit, Args: g.Args,
		YieldAll: g.YieldAll, Yields: buildAll(p, g.Yields), Filter: g.Filter,
	}
}

type yield struct {
	extent
	Column variable `parser:"@@"`
	Alias  variable `parser:"('AS' @@)?"`
}

func (g *yield) build(p *parser) *ast.Yield {
	y := &ast.Yield{Span: g.span(p), Column: g.Column.node.Name, Var: g.Alias.node}
	if y.Var == nil {
		y.Var = g.Column.node
	}
	return y
}

type subqueryClause struct {
	extent
	Optional  bool       `parser:"@'OPTIONAL'? 'CALL'"`
	Scoped    bool       `parser:"( @'('"`
	ImportAll bool       `parser:"  ( @'*'"`
	Imports   []variable `parser:"  | @@ (',' @@)* )? ')' )?"`
	Body      subquery   `parser:"'{' @@ '}'"`
	Batching  *batching  `parser:"@@?"`
}

func (g *subqueryClause) build(p *parser) ast.Clause {
	call := &ast.CallSubquery{
		Span: g.span(p), Optional: g.Optional, Scoped: g.Scoped, ImportAll: g.ImportAll,
		Imports: buildAll(p, g.Imports), Body: g.Body.node,
	}
	if g.Batching != nil {
		call.Batching = g.Batching.build(p)
	}
	return call
}

type loadClause struct {
	extent
	Headers   bool       `parser:"'LOAD' 'CSV' ('WITH' @'HEADERS')?"`
	URL       ast.Expr   `parser:"'FROM' @@"`
	Var       variable   `parser:"'AS' @@"`
	Separator stringTerm `parser:"('FIELDTERMINATOR' @@)?"`
}

func (g *loadClause) build(p *parser) ast.Clause {
	load := &ast.LoadCSV{Span: g.span(p), Headers: g.Headers, URL: g.URL, Var: g.Var.node}
	switch separator := g.Separator.node.(type) {
	case *ast.Parameter:
		p.rejectNode(separator, "Invalid input '$': expected a string")
	case *ast.Literal:
		if load.Separator = separator.Value.Str(); utf8.RuneCountInString(load.Separator) != 1 {
			p.rejectNodeAs("42I05", separator, "CSV field terminator can only be one character wide")
		}
	}
	return load
}
