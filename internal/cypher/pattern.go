package cypher

import (
	"graphd/internal/cypher/ast"
)

type pathPattern struct {
	extent
	Var      pathVariable `parser:"@@?"`
	Selector *selector    `parser:"( (?= 'ANY' | 'ALL' | 'SHORTEST' | 'WALK' | 'TRAIL' | 'ACYCLIC') @@ )?"`
	Function string       `parser:"( @('SHORTESTPATH' | 'ALLSHORTESTPATHS') '('"`
	Argument []*pathPart  `parser:"  @@ @@* ')'"`
	Parts    []*pathPart  `parser:"| @@ ( (?= '(') @@ )* )"`
}

func (g *pathPattern) build(p *parser) *ast.PathPattern {
	path := &ast.PathPattern{Span: g.span(p), Var: g.Var.node, Selector: pathFunctions[g.Function]}
	if g.Selector != nil {
		if g.Function != "" {
			p.rejectAs("42I39", g.Selector.first(), "Mixing shortestPath/allShortestPaths with path selectors (e.g. 'ANY SHORTEST') or path modes is not allowed.")
		}
		path.Selector, path.Count = g.Selector.build(p)
		path.CountParameter, path.Mode = g.Selector.Parameter.node, ast.PathMode(g.Selector.Mode)
	}
	for _, part := range append(g.Parts, g.Argument...) {
		if part.Group != nil {
			path.Elements = append(path.Elements, part.Group.build(p))
		} else {
			path.Elements = part.Chain.appendTo(p, path.Elements)
		}
	}
	return path
}

var pathFunctions = map[string]ast.SelectorKind{"SHORTESTPATH": ast.ShortestPathFunc, "ALLSHORTESTPATHS": ast.AllShortestPathsFunc}

// selector is a path selector, a path mode, or both.
type selector struct {
	extent
	Word      string     `parser:"@('ANY' | 'ALL' | 'SHORTEST')?"`
	Shortest  bool       `parser:"@'SHORTEST'?"`
	Parameter stringTerm `parser:"( (?= '$') @@"`
	Count     count      `parser:"| @@ )?"`
	Mode      string     `parser:"@('WALK' | 'TRAIL' | 'ACYCLIC')? ('PATH' | 'PATHS')?"`
	Groups    bool       `parser:"@('GROUP' | 'GROUPS')?"`
}

func (g *selector) build(p *parser) (ast.SelectorKind, int64) {
	if g.Mode != "" {
		p.require(ast.PathModes, g.first())
	}
	if g.Parameter.node != nil {
		p.require(ast.SelectorParameter, g.first())
		g.Count = count{value: 1, given: true}
	}
	k := g.Count.or(1)
	switch plain := !g.Count.given && !g.Groups; {
	case k == 0:
		p.rejectAs("42N31", g.first(), "The path count needs to be greater than 0.")
	case (g.Word == "ALL" || g.Word == "") && plain && !g.Shortest:
		return ast.SelectAll, 0
	case g.Word == "ALL" && plain, g.Word == "SHORTEST" && !g.Shortest && g.Groups:
		return ast.SelectShortestGroups, k
	case g.Word == "ANY" && plain && g.Shortest, g.Word == "SHORTEST" && !g.Shortest && g.Count.given:
		return ast.SelectShortest, k
	case g.Word == "ANY" && !g.Shortest && !g.Groups:
		return ast.SelectAny, k
	}
	p.reject(g.first(), "Invalid path selector: expected ALL, ANY [k], ALL SHORTEST, ANY SHORTEST, SHORTEST k or SHORTEST [k] GROUPS")
	return 0, 0
}

type pathPart struct {
	Group *group `parser:"  (?= GroupOpen) @@"`
	Chain *chain `parser:"| @@"`
}

type group struct {
	extent
	Path       *pathPattern `parser:"'(' @@"`
	Filter     ast.Expr     `parser:"('WHERE' @@)? ')'"`
	Quantifier *quantifier  `parser:"@@?"`
}

func (g *group) build(p *parser) *ast.Group {
	return &ast.Group{Span: g.span(p), Path: g.Path.build(p), Filter: g.Filter, Quantifier: g.Quantifier.build(p)}
}

type quantifier struct {
	extent
	Symbol string `parser:"  @('+' | '*')"`
	Min    count  `parser:"| '{' @@?"`
	Range  bool   `parser:"  ( @','"`
	Max    count  `parser:"    @@? )? '}'"`
}

func (g *quantifier) build(p *parser) *ast.Repetition {
	switch {
	case g == nil:
		return nil
	case g.Symbol == "+":
		return &ast.Repetition{Min: 1, Max: ast.Unbounded}
	case g.Symbol == "*", g.Range:
		return &ast.Repetition{Min: g.Min.or(0), Max: g.Max.or(ast.Unbounded)}
	case !g.Min.given:
		p.reject(g.first()+1, "Invalid input '}': expected ',' or an integer value")
	}
	return &ast.Repetition{Min: g.Min.value, Max: g.Min.value}
}

// chain is nodes joined by relationships.
type chain struct {
	Node *nodePattern `parser:"@@"`
	Hops []*hop       `parser:"@@*"`
}

type hop struct {
	Rel        *relPattern  `parser:"@@"`
	Quantifier *quantifier  `parser:"@@?"`
	Node       *nodePattern `parser:"@@"`
}

func (g *chain) appendTo(p *parser, elements []ast.Element) []ast.Element {
	elements = append(elements, g.Node.build(p))
	for _, hop := range g.Hops {
		rel := hop.Rel.build(p)
		if hop.Quantifier == nil {
			elements = append(elements, rel, hop.Node.build(p))
			continue
		}
		inner := []ast.Element{&ast.NodePattern{Span: rel.Span}, rel, &ast.NodePattern{Span: rel.Span}}
		elements = append(elements, &ast.Group{
			Span:       p.span(hop.Rel.first(), hop.Node.first()),
			Path:       &ast.PathPattern{Span: rel.Span, Elements: inner},
			Quantifier: hop.Quantifier.build(p),
		}, hop.Node.build(p))
	}
	return elements
}

type nodePattern struct {
	extent
	Head   elementHead `parser:"'(' @@?"`
	Props  properties  `parser:"( ')' | @@?"`
	Filter ast.Expr    `parser:"  ('WHERE' @@)? ')' )"`
}

func (g *nodePattern) build(p *parser) *ast.NodePattern {
	return &ast.NodePattern{Span: g.span(p), Var: g.Head.variable, Labels: g.Head.labels, Props: g.Props.node, Filter: g.Filter}
}

type relPattern struct {
	extent
	Left   bool        `parser:"( '-' | @'<' '-' )"`
	Head   elementHead `parser:"( '[' @@?"`
	Length *length     `parser:"  ( ']' | @@?"`
	Props  properties  `parser:"    @@?"`
	Filter ast.Expr    `parser:"    ('WHERE' @@)? ']' ) )? '-'"`
	Right  bool        `parser:"@'>'?"`
}

func (g *relPattern) build(p *parser) *ast.RelPattern {
	rel := &ast.RelPattern{Span: g.span(p), Var: g.Head.variable, Types: g.Head.labels, Props: g.Props.node, Filter: g.Filter}
	if g.Left == g.Right {
		rel.Direction = ast.Either
	} else if g.Left {
		rel.Direction = ast.Incoming
	}
	if g.Length != nil {
		rel.Length = g.Length.build(p)
	}
	return rel
}

// length also matches the forms without * or with a sign, to say what is wrong with them.
type length struct {
	extent
	Star  bool  `parser:"(?= '*' | '..') @'*'?"`
	Minus bool  `parser:"@'-'?"`
	Min   count `parser:"@@?"`
	Range bool  `parser:"( @'..'"`
	Less  bool  `parser:"  @'-'?"`
	Max   count `parser:"  @@? )?"`
}

func (g *length) build(p *parser) *ast.Repetition {
	switch {
	case !g.Star:
		p.fail(syntaxError(p.pos(g.first()), invalidRelationshipPattern, "Invalid input '..': expected '*' before the bounds of a relationship's length"))
	case g.Minus, g.Less:
		p.fail(syntaxError(p.pos(g.first()), invalidRelationshipPattern, "Invalid input '-': the bounds of a relationship's length cannot be negative"))
	case g.Min.given && !g.Range:
		return &ast.Repetition{Min: g.Min.value, Max: g.Min.value}
	}
	return &ast.Repetition{Min: g.Min.or(1), Max: g.Max.or(ast.Unbounded)}
}

// simplePath is the pattern of an expression, which has no selector, group or quantifier.
type simplePath struct {
	extent
	Var      pathVariable `parser:"@@?"`
	Function string       `parser:"( @('SHORTESTPATH' | 'ALLSHORTESTPATHS') '('"`
	Argument *chain       `parser:"  @@ ')'"`
	Chain    *chain       `parser:"| @@ )"`
}

func (p *parser) simplePath() *ast.PathPattern {
	g := parse[simplePath](p)
	if g.Chain == nil {
		g.Chain = g.Argument
	}
	for _, hop := range g.Chain.Hops {
		if hop.Quantifier != nil {
			p.reject(hop.Quantifier.first(), "A quantified relationship cannot be used in a pattern expression. Use EXISTS { } or COLLECT { } instead.")
		}
	}
	return &ast.PathPattern{Span: g.span(p), Var: g.Var.node, Selector: pathFunctions[g.Function], Elements: g.Chain.appendTo(p, nil)}
}
