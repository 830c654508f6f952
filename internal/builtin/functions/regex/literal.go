package regex

import (
	"regexp"
	"strings"
)

// lineTerminators are the characters that a dot does not match.
const lineTerminators = "\n\r\u0085\u2028\u2029"

// literalPattern is the commonest kind: plain text, perhaps with .* at either end
// and (?i) in front. String search answers it many times faster than an automaton.
type literalPattern struct {
	text               string // in lower case if ignoreCase
	ignoreCase         bool
	openStart, openEnd bool
}

var literalSyntax = regexp.MustCompile(`^(\(\?i\))?\^?(\.\*)?([^\\.\[\]{}()*+?^$|` + lineTerminators + `]*)(\.\*)?\$?$`)

// parseLiteralPattern returns nil for a pattern of another kind.
func parseLiteralPattern(source string) *literalPattern {
	if len(source) > maxTranslation {
		return nil
	}
	parts := literalSyntax.FindStringSubmatch(source)
	if parts == nil {
		return nil
	}
	p := &literalPattern{ignoreCase: parts[1] != "", openStart: parts[2] != "", text: parts[3], openEnd: parts[4] != ""}
	if p.ignoreCase {
		p.text = string(appendLowerASCII(nil, p.text))
	}
	return p
}

func (p *literalPattern) match(s string) bool {
	if p.ignoreCase {
		s = string(appendLowerASCII(make([]byte, 0, 128), s))
	}
	var found bool
	switch {
	case p.openStart && p.openEnd:
		found = strings.Contains(s, p.text)
	case p.openStart:
		found = strings.HasSuffix(s, p.text)
	case p.openEnd:
		found = strings.HasPrefix(s, p.text)
	default:
		return s == p.text
	}
	return found && !strings.ContainsFunc(s, isLineTerminator)
}

func isLineTerminator(c rune) bool {
	return (c < ' ' || c > '~') && strings.ContainsRune(lineTerminators, c)
}

func appendLowerASCII(buf []byte, s string) []byte {
	for i := range len(s) {
		c := s[i]
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		buf = append(buf, c)
	}
	return buf
}
