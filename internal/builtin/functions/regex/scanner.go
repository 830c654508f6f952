package regex

import (
	"fmt"
	"strings"
	"unicode"
)

// flags is a set of Java's inline flags, in the order of flagLetters.
type flags uint8

const (
	ignoreCase flags = 1 << iota
	unixLines
	multiline
	dotAll
	unicodeCase
	comments
	unicodeClasses

	flagLetters = "idmsuxU"
)

// end is what peek returns after the last character, and after an error.
const end rune = -1

// scanner reads a pattern. It keeps the first error and then reports the end, so
// that its callers need not check at each step.
type scanner struct {
	pattern []rune
	pos     int
	flags   flags
	err     error
}

func (s *scanner) fail(problem string) {
	if s.err == nil {
		s.err = fmt.Errorf("%s near index %d", problem, s.pos)
	}
	s.pos = len(s.pattern)
}

// peekRaw and nextRaw see whitespace and comments even under the flag x.
func (s *scanner) peekRaw() rune {
	if s.pos >= len(s.pattern) || s.err != nil {
		return end
	}
	return s.pattern[s.pos]
}

func (s *scanner) nextRaw() rune {
	c := s.peekRaw()
	s.pos++
	return c
}

func (s *scanner) peek() rune {
	for inComment := false; s.flags&comments != 0; s.pos++ {
		c := s.peekRaw()
		inComment = c == '#' || inComment && !isLineTerminator(c)
		if c == end || !inComment && c != ' ' && (c < '\t' || c > '\r') {
			break
		}
	}
	return s.peekRaw()
}

func (s *scanner) next() rune {
	s.peek()
	return s.nextRaw()
}

// accept consumes text if it comes next.
func (s *scanner) accept(text string) bool {
	start := s.pos
	for _, c := range text {
		if s.next() != c {
			s.pos = start
			return false
		}
	}
	return true
}

// until consumes a name and the delimiter after it.
func (s *scanner) until(delimiter rune, problem string) string {
	var name strings.Builder
	for c := s.next(); c != delimiter; c = s.next() {
		if c == end {
			s.fail(problem)
			break
		}
		name.WriteRune(c)
	}
	return name.String()
}

// number reads up to most digits while the result stays within limit.
func (s *scanner) number(base, most, limit int) (n, digits int) {
	for ; digits < most; digits++ {
		digit := strings.IndexRune("0123456789abcdef"[:base], unicode.ToLower(s.peek()))
		if digit < 0 || n*base+digit > limit {
			break
		}
		n = n*base + digit
		s.pos++
	}
	return n, digits
}

// unquote replaces each \Q…\E by escapes for the characters in it.
func unquote(pattern string) []rune {
	var out []rune
	in := []rune(pattern)
	for i, quoted := 0, false; i < len(in); i++ {
		escape := in[i] == '\\' && i+1 < len(in)
		switch {
		case escape && (quoted && in[i+1] == 'E' || !quoted && in[i+1] == 'Q'):
			quoted = !quoted
			i++
		case quoted:
			out = append(out, []rune(fmt.Sprintf(`\x{%X}`, in[i]))...)
		case escape:
			out = append(out, in[i], in[i+1])
			i++
		default:
			out = append(out, in[i])
		}
	}
	return out
}
