package cypher

import (
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func (p *parser) call() ast.Expr {
	first := p.at
	e := &ast.FunctionCall{Name: p.qualifiedName()}
	p.at++
	switch {
	case strings.EqualFold(e.Name, "count") && p.accept("*", ")"):
		e.Star = true
	case strings.EqualFold(e.Name, "trim"):
		e.Args = p.trimArguments()
	case strings.EqualFold(e.Name, "normalize"):
		e.Args = p.normalizeArguments()
	case ast.KeywordPlace(e.Name) >= 0 && p.has(ast.VectorValues):
		e.Args = p.vectorArguments(e.Name)
	default:
		e.Distinct = p.peek() == "DISTINCT" && (p.isPrefix(p.at) || p.symbol(p.at+1) == ")")
		if e.Distinct || p.peek() == "ALL" && p.symbol(p.at+1) != "(" && p.isRarePrefix(p.at) {
			p.at++
		}
		p.separated(")", func() { e.Args = append(e.Args, p.expression()) })
	}
	e.Span = p.spanFrom(first)
	return e
}

// keywordArgument consumes a word and returns it as a string.
func (p *parser) keywordArgument() ast.Expr {
	p.at++
	return p.literal(p.at-1, types.String(strings.Clone(p.symbol(p.at-1))))
}

func (p *parser) normalizeArguments() (args []ast.Expr) {
	p.separated(")", func() {
		switch {
		case len(args) != 1:
			args = append(args, p.expression())
		case p.isWord(p.at, normalForms):
			args = append(args, p.keywordArgument())
		default:
			p.rejectAs("42N49", p.at, "Invalid normal form, expected NFC, NFD, NFKC, NFKD")
		}
	})
	return args
}

// trimArguments parses [[side] [characters] FROM] input, or ordinary arguments.
func (p *parser) trimArguments() (args []ast.Expr) {
	var side ast.Expr = &ast.Literal{Span: p.span(p.at, p.at), Value: types.String("BOTH")}
	hasSide := p.isWord(p.at, " BOTH LEADING TRAILING ") && p.isRarePrefix(p.at)
	if hasSide {
		side = p.keywordArgument()
	}
	if !hasSide && p.accept(")") {
		return nil
	}
	if p.peek() != "FROM" || !hasSide && !p.isRarePrefix(p.at) {
		args = append(args, p.expression())
	}
	if hasSide || p.peek() == "FROM" {
		p.close("FROM")
		args = append(append([]ast.Expr{side}, args...), p.expression())
	} else {
		for p.accept(",") {
			args = append(args, p.expression())
		}
	}
	p.close(")")
	return args
}
