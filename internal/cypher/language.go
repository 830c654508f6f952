package cypher

import (
	"cmp"

	"graphd/internal/cypher/ast"
)

// Prefix returns the language that the text's CYPHER prefix names, if it is well formed. It reads
// no further than the prefixes.
func Prefix(text string) ast.Language {
	previous, inOption := "", false
	for at := skipBlanks(text, 0); ; {
		kind, size := nextToken(text[at:])
		word := upperASCII(text[at : at+min(size, len("EXPLAIN")+1)])
		at = skipBlanks(text, at+size)
		switch {
		case kind == numberToken && previous == "CYPHER":
			return versions[word]
		case kind == endToken:
			return ast.AnyLanguage
		case word == "CYPHER":
			inOption = true
		case word == "EXPLAIN", word == "PROFILE":
		case !inOption || word != "=" && previous != "=" && (at == len(text) || text[at] != '='):
			return ast.AnyLanguage
		}
		previous = word
	}
}

var versions = map[string]ast.Language{"5": ast.Cypher5, "25": ast.Cypher25}

// has reports whether the language being parsed has a feature.
func (s *source) has(f *ast.Feature) bool { return s.language.Has(f) }

// require fails at a token unless the language has a feature.
func (p *parser) require(f *ast.Feature, at int) {
	if !p.has(f) {
		message, hint := f.Refusal()
		err := syntaxError(p.pos(at), unexpectedSyntax.As(cmp.Or(f.Statuses, "42I06 42I67")), "%s", message)
		err.Hint, err.Cause = hint, f
		p.fail(err)
	}
}
