package cypher

import "graphd/internal/cypher/ast"

// labelParser parses one label expression, noting which notations it uses.
type labelParser struct {
	*parser
	colon   int  // the first colon between two labels, or 0
	symbols bool // whether any of | & ! % appeared
}

// labels parses a colon or IS and the label expression after it.
func (p *parser) labels() *ast.LabelExpr {
	is := p.peek() == "IS"
	p.at++
	return p.labelExpression(is)
}

// labelTest is labels in an expression, where IS [NOT] [LABELED] may introduce them.
func (p *parser) labelTest() *ast.LabelExpr {
	first := p.at
	if !p.has(ast.Labeled) || !p.accept("IS") {
		return p.labels()
	}
	negated := p.accept("NOT")
	if p.peek() == "LABELED" && p.startsLabel(p.at+1) && !p.isWord(p.at+1, " AS AND OR XOR THEN RETURN WITH ") {
		p.at++
	}
	e := p.labelExpression(true)
	if negated {
		e.Is = false
		e = &ast.LabelExpr{Span: p.spanFrom(first), Op: ast.LabelNot, Operands: []*ast.LabelExpr{e}, Is: true}
	}
	return e
}

func (p *parser) labelExpression(is bool) *ast.LabelExpr {
	l := labelParser{parser: p}
	e := l.disjunction()
	if l.colon != 0 && l.symbols {
		p.rejectAs("42I10", l.colon, "Mixing label expression symbols ('|', '&', '!', and '%%') with colon (':') between labels is not allowed. Please only use one set of symbols.")
	}
	if l.colon != 0 && is {
		p.rejectAs("42I29", l.colon, "Mixing the IS keyword with colon (':') between labels is not allowed.")
	}
	e.Is = is
	return e
}

func (l *labelParser) disjunction() *ast.LabelExpr {
	first := l.at
	e := l.conjunction()
	if !l.continuesUnion() {
		return e
	}
	e = &ast.LabelExpr{Op: ast.LabelOr, Operands: []*ast.LabelExpr{e}}
	for l.continuesUnion() {
		l.at++
		l.symbols = true
		e.Colon = l.accept(":") || e.Colon
		e.Operands = append(e.Operands, l.conjunction())
	}
	e.Span = l.spanFrom(first)
	return e
}

// continuesUnion reports whether the next token is a | between labels or types, and not
// the one that begins the result of a comprehension.
func (p *parser) continuesUnion() bool {
	if p.peek() != "|" || p.at == p.bar {
		return false
	}
	// A later | may belong to a label test in the result, as in [n IN ns WHERE n:A | n.x = (n:B|C)].
	return p.bar < p.at || !p.isName(p.at+1) || p.symbol(p.at+1) != "CASE" && p.symbol(p.at+2) != "." && p.symbol(p.at+2) != "("
}

func (l *labelParser) conjunction() *ast.LabelExpr {
	first := l.at
	e := l.term()
	if l.peek() != "&" && l.peek() != ":" {
		return e
	}
	e = &ast.LabelExpr{Op: ast.LabelAnd, Operands: []*ast.LabelExpr{e}}
	for {
		switch {
		case l.accept("&"):
			l.symbols = true
		case l.accept(":"):
			e.Colon, l.colon = true, l.at-1
		default:
			e.Span = l.spanFrom(first)
			return e
		}
		e.Operands = append(e.Operands, l.term())
	}
}

func (l *labelParser) term() *ast.LabelExpr {
	first, e := l.at, &ast.LabelExpr{}
	l.descend()
	switch {
	case l.isName(l.at):
		e.Name = l.name()
	case l.accept("%"):
		e.Op, l.symbols = ast.LabelWildcard, true
	case l.accept("!"):
		l.symbols = true
		e.Op, e.Operands = ast.LabelNot, []*ast.LabelExpr{l.term()}
	case l.accept("("):
		e = l.disjunction()
		l.expect(")")
	case l.accept("$", "ANY", "("):
		e.Op, e.Dynamic = ast.LabelDynamicAny, l.expression()
		l.close(")")
	case l.accept("$", "ALL", "("), l.accept("$", "("):
		e.Op, e.Dynamic = ast.LabelDynamicAll, l.expression()
		l.close(")")
	default:
		l.unexpected("a label or relationship type", "'!'", "'%'", "'('", "'$('")
	}
	l.depth--
	e.Span = l.spanFrom(first)
	return e
}
