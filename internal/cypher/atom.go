package cypher

import (
	"math"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func (p *parser) literal(first int, value types.Value) *ast.Literal {
	return &ast.Literal{Span: p.spanFrom(first), Value: value}
}

func (p *parser) atom() ast.Expr {
	first := p.at
	switch p.kind(p.at) {
	case numberToken:
		return p.literal(first, p.number(""))
	case stringToken:
		return p.literal(first, types.String(p.stringLiteral()))
	case pieceToken:
		if p.opensInterpolation(p.at) {
			return p.interpolation()
		}
	case wordToken:
		if e := p.keywordAtom(); e != nil {
			return e
		}
		return p.namedAtom()
	case quotedToken:
		return p.namedAtom()
	default:
	}
	switch p.peek() {
	case "-":
		if p.kind(p.at+1) == numberToken {
			p.at++
			return p.literal(first, p.number("-"))
		}
	case "$":
		return p.parameter()
	case "{":
		return p.mapLiteral()
	case "[":
		return p.list()
	case "(":
		if p.startsPattern(p.at) {
			return p.patternExpression()
		}
		p.at++
		e := p.expression()
		p.close(")")
		return e
	}
	p.unexpected("an expression")
	return nil
}

var constants = map[string]types.Value{
	"NULL": types.Null, "TRUE": types.True, "FALSE": types.False,
	"NAN": types.Float(math.NaN()), "INF": types.Float(math.Inf(1)), "INFINITY": types.Float(math.Inf(1)),
}

// keywordAtom parses an atom that begins with a keyword, or returns nil if the next word
// is an ordinary name here.
func (p *parser) keywordAtom() ast.Expr {
	first, word := p.at, p.peek()
	if value, ok := constants[word]; ok {
		p.at++
		return p.literal(first, value)
	}
	declares := p.symbol(first+1) == "(" && p.isName(first+2)
	switch word {
	case "CASE":
		if p.startsCase(first) {
			return p.caseExpression()
		}
	case "EXISTS", "COUNT", "COLLECT":
		if p.symbol(first+1) == "{" && !p.opensMapProjection(first+1) {
			return p.subquery()
		}
	case "ALL", "ANY", "NONE", "SINGLE":
		if declares && p.symbol(first+3) == "IN" {
			return p.quantifier()
		}
	case "REDUCE", "ALLREDUCE":
		if declares && p.symbol(first+3) == "=" {
			return p.reduce()
		}
	case "SHORTESTPATH", "ALLSHORTESTPATHS":
		if p.isShortestPath(first) {
			return p.patternExpression()
		}
	}
	return nil
}

// namedAtom parses a function call, a map projection or a variable.
func (p *parser) namedAtom() ast.Expr {
	switch {
	case p.symbol(p.afterQualifiedName(p.at)) == "(":
		return p.call()
	case p.symbol(p.at+1) == "{":
		return p.mapProjection()
	default:
		return p.variable()
	}
}

func (p *parser) variable() *ast.Variable {
	if !p.isName(p.at) {
		p.unexpected("a variable name")
	}
	name := p.name()
	v := &ast.Variable{Span: p.spanFrom(p.at - 1), Name: name}
	if name == "" { // that is how the tree marks an anonymous element
		p.rejectNode(v, "A variable's name cannot be empty")
	}
	return v
}

func (p *parser) parameter() ast.Expr {
	first := p.at
	p.at++
	name := p.raw(p.at)
	if p.kind(p.at) == numberToken && !strings.ContainsAny(name, ".+-") {
		p.at++
	} else {
		name = p.name()
	}
	return &ast.Parameter{Span: p.spanFrom(first), Name: name}
}

func (p *parser) mapLiteral() ast.Expr {
	first, e := p.at, &ast.MapLiteral{}
	p.at++
	p.separated("}", func() {
		if p.kind(p.at) == stringToken {
			e.Keys = append(e.Keys, p.stringLiteral())
		} else {
			e.Keys = append(e.Keys, p.name())
		}
		p.expect(":")
		e.Values = append(e.Values, p.expression())
	})
	e.Span = p.spanFrom(first)
	return e
}

func (p *parser) mapProjection() ast.Expr {
	first, subject := p.at, p.variable()
	e := &ast.MapProjection{Subject: subject}
	add := func(key string, value ast.Expr) { e.Keys, e.Values = append(e.Keys, key), append(e.Values, value) }
	p.at++
	p.separated("}", func() {
		entry := p.at
		switch {
		case p.accept(".", "*"):
			e.All = true
		case p.accept("."):
			key, own := p.name(), *subject
			add(key, &ast.Property{Span: p.spanFrom(entry), Subject: &own, Key: key})
		case p.symbol(p.at+1) == ":":
			key := p.name()
			p.at++
			add(key, p.expression())
		default:
			v := p.variable()
			add(v.Name, v)
		}
	})
	e.Span = p.spanFrom(first)
	return e
}

// list parses whatever begins with a square bracket.
func (p *parser) list() ast.Expr {
	first := p.at
	if p.opensComprehension(first) {
		return p.comprehension()
	}
	if p.opensPatternComprehension(first) {
		return p.patternComprehension()
	}
	e := &ast.ListLiteral{}
	p.at++
	p.separated("]", func() { e.Items = append(e.Items, p.expression()) })
	e.Span = p.spanFrom(first)
	return e
}

// beforeBar parses an expression that the last | inside the bracket at open ends, even
// if a label expression or a type stands before it.
func (p *parser) beforeBar(open int) ast.Expr {
	outer := p.bar
	p.bar = p.lastBar(open)
	e := p.expression()
	p.bar = outer
	return e
}

func (p *parser) comprehension() ast.Expr {
	first := p.at
	p.at++
	e := &ast.Comprehension{Var: p.variable()}
	p.at++
	e.List = p.beforeBar(first)
	if p.accept("WHERE") {
		e.Filter = p.beforeBar(first)
	}
	if p.accept("|") {
		e.Result = p.expression()
	}
	p.close("]")
	e.Span = p.spanFrom(first)
	return e
}

func (p *parser) patternComprehension() ast.Expr {
	first := p.at
	p.at++
	e := &ast.PatternExpr{Path: p.simplePath()}
	if p.accept("WHERE") {
		e.Filter = p.beforeBar(first)
	}
	p.close("|")
	e.Result = p.expression()
	p.close("]")
	e.Span = p.spanFrom(first)
	return e
}

func (p *parser) patternExpression() ast.Expr {
	path := p.simplePath()
	return &ast.PatternExpr{Span: path.Span, Path: path}
}

func (p *parser) quantifier() ast.Expr {
	first, kind := p.at, strings.ToLower(p.peek())
	p.at += 2
	e := &ast.Quantifier{Kind: ast.QuantifierKind(kind), Var: p.variable()}
	p.at++
	e.List = p.expression()
	if p.peek() == ")" {
		p.rejectAs("42N70", first, "%s(...) requires a WHERE predicate", kind)
	}
	p.close("WHERE")
	e.Filter = p.expression()
	p.close(")")
	e.Span = p.spanFrom(first)
	return e
}

func (p *parser) reduce() ast.Expr {
	first, tests := p.at, p.peek() == "ALLREDUCE"
	if tests {
		p.require(ast.AllReduce, first)
	}
	p.at += 2
	e := &ast.Reduce{Acc: p.variable()}
	p.at++
	e.Init = p.expression()
	p.close(",")
	e.Var = p.variable()
	p.expect("IN")
	e.List = p.beforeBar(first + 1)
	p.close("|")
	if e.Step = p.expression(); tests {
		p.close(",")
		e.Filter = p.expression()
	}
	p.close(")")
	e.Span = p.spanFrom(first)
	return e
}

func (p *parser) subquery() ast.Expr {
	first := p.at
	e := &ast.Subquery{Kind: ast.SubqueryKind(p.peek())}
	p.at += 2
	if e.Kind == ast.Collect || p.startsQuery(p.at) && p.symbol(p.at+1) != "=" {
		e.Body = p.query(nil)
	} else {
		match := parse[bareMatch](p).build(p)
		e.Body = &ast.Query{Span: match.Span, Parts: []*ast.SingleQuery{{Span: match.Span, Clauses: []ast.Clause{match}}}}
	}
	p.expect("}")
	e.Span = p.spanFrom(first)
	return e
}
