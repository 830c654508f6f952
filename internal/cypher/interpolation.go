package cypher

import (
	"strings"

	"graphd/internal/cypher/ast"
)

// The lexer cuts s"a {x} b" into the pieces s"a { and } b", with the tokens of x between them.
// It does so in both languages, as no name can stand directly before a string in Cypher 5.

// interpolations lists the strings in whose expressions the lexer is, innermost last.
type interpolations []openString

type openString struct {
	quote  byte
	braces int // that the expression has opened
}

// nextToken is the function of that name, for text that may be in an interpolated string.
func (open *interpolations) nextToken(text string) (tokenKind, int) {
	if len(text) > 1 && (text[0] == 's' || text[0] == 'S') && (text[1] == '"' || text[1] == '\'') {
		return open.piece(text, len(`s"`), text[1])
	}
	if last := len(*open) - 1; last >= 0 && text != "" {
		switch inner := &(*open)[last]; {
		case text[0] == '{':
			inner.braces++
		case text[0] == '}' && inner.braces > 0:
			inner.braces--
		case text[0] == '}':
			*open = (*open)[:last]
			return open.piece(text, len("}"), inner.quote)
		}
	}
	return nextToken(text)
}

// piece measures a token whose text starts at text[from].
func (open *interpolations) piece(text string, from int, quote byte) (tokenKind, int) {
	for i := from; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '{':
			*open = append(*open, openString{quote: quote})
			return pieceToken, i + 1
		case quote:
			return pieceToken, i + 1
		}
	}
	return unclosedToken, len(text)
}

// opensInterpolation reports whether token i is the first piece of a string.
func (s *source) opensInterpolation(i int) bool { return s.kind(i) == pieceToken && s.raw(i)[0] != '}' }

func (p *parser) interpolation() ast.Expr {
	first, e := p.at, &ast.Interpolation{}
	p.require(ast.StringInterpolation, first)
	for opener := len(`s"`); ; opener = len("}") {
		piece := p.raw(p.at)
		e.Texts = append(e.Texts, p.unescape(piece[opener:len(piece)-1], true))
		if p.at++; !strings.HasSuffix(piece, "{") {
			e.Span = p.spanFrom(first)
			return e
		}
		e.Parts = append(e.Parts, p.expression())
		if p.kind(p.at) != pieceToken || p.opensInterpolation(p.at) {
			p.unexpected("an operator", "'}'")
		}
	}
}
