package cypher

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"graphd/internal/cypher/ast"
)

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
	Distinct  distinct  `parser:"( (?= 'DISTINCT' | 'ALL') @@ )?"`
	Star      bool      `parser:"( @'*'"`
	Items     []*item   `parser:"| @@ ) (',' @@)*"`
	GroupBy   groupBy   `parser:"( (?= 'GROUP' 'BY') @@ )?"`
	Modifiers modifiers `parser:"@@"`
}

func (g *projection) build(p *parser) *ast.Projection {
	projection := g.Modifiers.build(p)
	projection.Distinct, projection.Star, projection.Items = g.Distinct.given, g.Star, buildAll(p, g.Items)
	projection.GroupBy = g.GroupBy.node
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

type groupBy struct{ node *ast.GroupBy }

func (t *groupBy) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "", func(p *parser) bool {
		first, g := p.at, &ast.GroupBy{}
		p.require(ast.ExplicitGrouping, first)
		p.at += 2
		after := p.symbol(p.at + 1)
		switch g.All = p.peek() == "ALL" && p.infix(p.at+1) == noOperator && !slices.Contains([]string{",", ".", "[", "(", ":"}, after); {
		case g.All:
			p.at++
		case !p.accept("(", ")"):
			for more := true; more; more = p.accept(",") {
				g.Keys = append(g.Keys, p.expression())
			}
		}
		g.Span, t.node = p.spanFrom(first), g
		return true
	})
}

type letClause struct {
	extent
	Items []*letItem `parser:"'LET' @@ (',' @@)*"`
}

func (g *letClause) build(p *parser) ast.Clause {
	return &ast.Projection{Span: g.span(p), Keyword: "LET", Star: true, Items: buildAll(p, g.Items)}
}

type letItem struct {
	extent
	Var  variable `parser:"@@ '='"`
	Expr ast.Expr `parser:"@@"`
}

func (g *letItem) build(p *parser) *ast.Item {
	return &ast.Item{Span: g.span(p), Expr: g.Expr, Alias: g.Var.node, Name: g.Var.node.Name}
}

func (p *parser) filterClause() ast.Clause {
	first := p.at
	if p.at++; p.peek() == "WHERE" && p.precedesOperand(p.at, " ") {
		p.at++
	}
	filter := p.expression()
	return &ast.Projection{Span: p.spanFrom(first), Keyword: "FILTER", Star: true, Filter: filter}
}
