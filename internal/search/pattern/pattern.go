// Package pattern matches terms against Lucene's wildcards, regular expressions and fuzzy
// terms. Its regular expressions have intersection and complement, which package regexp
// lacks. It imports no sibling. A matcher remembers its work, so it belongs to one goroutine.
package pattern

import (
	"errors"
	"unicode/utf8"
)

// Verdict is what a matcher says of a term.
type Verdict struct {
	Match bool
	// Dead, unless 0, is the length in bytes of a prefix of the term with which no match begins.
	Dead int
}

const (
	// maxLength bounds a pattern, in characters, and so the depth of its expression.
	maxLength = 1000
	// maxWork bounds the derivatives that one Pattern takes, and so its time and memory.
	maxWork = 500_000
)

var errTooComplex = errors.New("the pattern is too complex")

// Pattern is a wildcard or a regular expression. It is an automaton that is built as far
// as terms lead: each state is the expression for what may still follow (Brzozowski, 1964).
type Pattern struct {
	exprs
	start *expr
}

// Wildcard compiles a pattern in which * is any text, ? any character, and a backslash
// makes the next character plain.
func Wildcard(text string) (*Pattern, error) {
	if utf8.RuneCountInString(text) > maxLength {
		return nil, errTooComplex
	}
	p := &Pattern{exprs: newExprs()}
	var parts []*expr
	for runes := []rune(text); len(runes) > 0; runes = runes[1:] {
		switch {
		case runes[0] == '*':
			parts = append(parts, p.anything)
		case runes[0] == '?':
			parts = append(parts, p.anyChar)
		case runes[0] == '\\' && len(runes) > 1:
			runes = runes[1:]
			fallthrough
		default:
			parts = append(parts, p.chars(runes[0], runes[0]))
		}
	}
	p.start = p.sequence(parts)
	return p, nil
}

// Test matches a whole term.
func (p *Pattern) Test(term string) (Verdict, error) {
	state := p.start
	for i := 0; i < len(term) && state != p.anything; {
		r, size := utf8.DecodeRuneInString(term[i:])
		state, i = p.step(state, r), i+size
		switch {
		case p.work > maxWork:
			return Verdict{}, errTooComplex
		case state == p.nothing:
			return Verdict{Dead: i}, nil
		}
	}
	return Verdict{Match: state.nullable}, nil
}

// step is derive with a table for ASCII.
func (p *Pattern) step(state *expr, r rune) *expr {
	if r >= utf8.RuneSelf {
		return p.derive(state, r)
	}
	if state.ascii == nil {
		state.ascii = new([utf8.RuneSelf]*expr)
		p.work += 10
	}
	if state.ascii[r] == nil {
		state.ascii[r] = p.derive(state, r)
	}
	return state.ascii[r]
}
