package cypher

import (
	"unicode/utf8"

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
	Paths    []*pathPattern `parser:"@@ (',' @@)*"`
	Hints    []*hint        `parser:"('USING' @@)*"`
	Tail     *matchTail     `parser:"@@?"`
}

func (g *matchClause) build(p *parser) ast.Clause {
	return g.Tail.addTo(&ast.Match{Span: g.span(p), Optional: g.Optional, Paths: buildAll(p, g.Paths), Hints: buildAll(p, g.Hints)})
}

// bareMatch is the short form of the body of EXISTS { } and COUNT { }.
type bareMatch struct {
	extent
	Paths  []*pathPattern `parser:"@@ (',' @@)*"`
	Filter ast.Expr       `parser:"('WHERE' @@)?"`
}

func (g *bareMatch) build(p *parser) *ast.Match {
	return &ast.Match{Span: g.span(p), Paths: buildAll(p, g.Paths), Filter: g.Filter}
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

type withClause struct {
	extent
	Body   *projection `parser:"'WITH' @@"`
	Filter ast.Expr    `parser:"('WHERE' @@)?"`
}

func (g *withClause) build(p *parser) ast.Clause {
	with := g.Body.build(p)
	with.Span, with.Filter = g.span(p), g.Filter
	return with
}

type returnClause struct {
	extent
	Body *projection `parser:"'RETURN' @@"`
}

func (g *returnClause) build(p *parser) *ast.Projection {
	ret := g.Body.build(p)
	ret.Span, ret.Return = g.span(p), true
	return ret
}

type projection struct {
	Distinct  distinct  `parser:"( (?= 'DISTINCT') @@ )?"`
	Star      bool      `parser:"( @'*'"`
	Items     []*item   `parser:"| @@ ) (',' @@)*"`
	Modifiers modifiers `parser:"@@"`
}

func (g *projection) build(p *parser) *ast.Projection {
	projection := g.Modifiers.build(p)
	projection.Distinct, projection.Star, projection.Items = g.Distinct.given, g.Star, buildAll(p, g.Items)
	return projection
}

type item struct {
	extent
	Expr  ast.Expr `parser:"@@"`
	Alias variable `parser:"('AS' @@)?"`
}

func (g *item) build(p *parser) *ast.Item {
	item := &ast.Item{Span: g.span(p), Expr: g.Expr, Alias: g.Alias.node}
	if projection, ok := g.Expr.(*ast.MapProjection); ok && item.Alias == nil {
		alias := *projection.Subject.(*ast.Variable) // n{.name} is a column called n
		item.Alias = &alias
	}
	if item.Alias != nil {
		item.Name = item.Alias.Name
	} else if v, ok := g.Expr.(*ast.Variable); ok {
		item.Name = v.Name
	} else {
		item.Name = p.text[item.Pos.Offset:item.End]
	}
	return item
}

type modifiers struct {
	extent
	OrderBy []*sortKey `parser:"( 'ORDER' 'BY' @@ (',' @@)* )?"`
	Skip    ast.Expr   `parser:"( ('SKIP' | 'OFFSET') @@ )?"`
	Limit   ast.Expr   `parser:"( 'LIMIT' @@ )?"`
}

// build returns the modifiers as a WITH *.
func (g *modifiers) build(p *parser) *ast.Projection {
	return &ast.Projection{Span: g.span(p), Star: true, OrderBy: buildAll(p, g.OrderBy), Skip: g.Skip, Limit: g.Limit}
}

type sortKey struct {
	extent
	Expr       ast.Expr `parser:"@@"`
	Descending bool     `parser:"( @('DESC' | 'DESCENDING') | 'ASC' | 'ASCENDING' )?"`
}

func (g *sortKey) build(p *parser) *ast.SortKey {
	return &ast.SortKey{Span: g.span(p), Expr: g.Expr, Descending: g.Descending}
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
			p.rejectNode(separator, "CSV field terminator can only be one character wide")
		}
	}
	return load
}
