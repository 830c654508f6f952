package cypher

import (
	"cmp"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"graphd/internal/cypher/ast"
	"graphd/internal/guard"
	"graphd/internal/types"
)

// maxText is the longest text whose offsets fit in a token.
const maxText = math.MaxInt32

type tokenKind uint8

const (
	endToken      tokenKind = iota
	wordToken               // a name or a keyword
	quotedToken             // a name in backticks
	stringToken             // a string literal
	pieceToken              // the text of an interpolated string before, between or after its expressions
	numberToken             // digits and the letters that touch them, valid or not
	symbolToken             // punctuation, or a character that Cypher has no use for
	unclosedToken           // a string, name or comment that runs to the end of the text
)

// token holds no pointer, so that a long list of them costs the collector nothing.
type token struct {
	start, end   int32
	line, column int32
	// link is, for an opening bracket, the index of its partner, and for a closing one,
	// that of the last | directly inside. It is 0 if there is none.
	link int32
	kind tokenKind
	// plain marks an opening bracket around data, in which no pattern or clause can stand.
	plain bool
}

// source is a text and its tokens, the last of which is an endToken. Its methods take
// token indexes, and treat one past the end as the last.
type source struct {
	text     string
	upper    string // text with its ASCII letters in upper case
	tokens   []token
	meter    *guard.Meter // may be nil
	language ast.Language
}

func (s *source) token(i int) *token { return &s.tokens[min(i, len(s.tokens)-1)] }

func (s *source) kind(i int) tokenKind { return s.token(i).kind }

func (s *source) raw(i int) string {
	t := s.token(i)
	return s.text[t.start:t.end]
}

// symbol returns a token for comparison with keywords and punctuation. Strings and
// names in backticks keep their quotes, and so equal none of them.
func (s *source) symbol(i int) string {
	t := s.token(i)
	return s.upper[t.start:t.end]
}

func (s *source) follows(i int, symbols ...string) bool {
	for n, symbol := range symbols {
		if s.symbol(i+n) != symbol {
			return false
		}
	}
	return true
}

func (s *source) isName(i int) bool { return s.kind(i) == wordToken || s.kind(i) == quotedToken }

func (s *source) pos(i int) types.Pos {
	t := s.token(i)
	return types.Pos{Offset: int(t.start), Line: int(t.line), Column: int(t.column)}
}

// span covers the tokens from first up to, but not including, end.
func (s *source) span(first, end int) ast.Span {
	return ast.Span{Pos: s.pos(first), End: int(s.token(max(first, end-1)).end)}
}

// scan splits text into tokens. It cannot fail: a bad token is reported by the parser
// if it gets that far, so that the first fault in the text is the one named.
func scan(text string, language ast.Language, meter *guard.Meter) source {
	text = text[:min(len(text), maxText)]
	s := source{meter: meter, language: language, text: text, upper: upperASCII(text), tokens: make([]token, 0, min(len(text)/3+2, 4096))}
	line, column, counted := int32(1), int32(1), 0
	var open interpolations
	for at := 0; ; {
		at = skipBlanks(text, at)
		for ; counted < at; counted++ {
			if c := text[counted]; c == '\n' {
				line, column = line+1, 1
			} else if utf8.RuneStart(c) {
				column++
			}
		}
		kind, size := open.nextToken(text[at:])
		if kind == wordToken && !s.has(ast.DollarInName) {
			size = cmp.Or(max(strings.IndexByte(text[at:at+size], '$'), 0), size)
		}
		if len(s.tokens) == cap(s.tokens) {
			meter.Step(cap(s.tokens) * tokenSize * 5 / 4)
		}
		s.tokens = append(s.tokens, token{start: int32(at), end: int32(at + size), line: line, column: column, kind: kind})
		if kind == endToken {
			return s
		}
		at += size
	}
}

func upperASCII(text string) string {
	var b strings.Builder
	b.Grow(len(text))
	for i := range len(text) {
		c := text[i]
		if 'a' <= c && c <= 'z' {
			c -= 'a' - 'A'
		}
		b.WriteByte(c)
	}
	return b.String()
}

// skipBlanks returns the offset after the white space and closed comments at text[at:].
func skipBlanks(text string, at int) int {
	for at < len(text) {
		rest := text[at:]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case unicode.IsSpace(r), 0x1c <= r && r <= 0x1f, r == 0x180e:
		case strings.HasPrefix(rest, "//"):
			if size = strings.IndexAny(rest, "\r\n"); size < 0 {
				size = len(rest)
			}
		case strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			if end < 0 {
				return at
			}
			size = end + len("/**/")
		default:
			return at
		}
		at += size
	}
	return at
}

// nextToken returns the kind and the length of the token that text begins with.
func nextToken(text string) (tokenKind, int) {
	if text == "" {
		return endToken, 0
	}
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case digitAt(text, 0), r == '.' && digitAt(text, 1):
		return numberToken, numberLength(text)
	case r == '\'', r == '"':
		return quotedLength(text, stringToken)
	case r == '`':
		return quotedLength(text, quotedToken)
	case ast.IsNameStart(r):
		return wordToken, skipNameParts(text, size)
	}
	switch text[:min(2, len(text))] {
	case "<>", "<=", ">=", "=~", "+=", "!=", "..", "::", "||":
		return symbolToken, 2
	case "/*":
		return unclosedToken, len(text)
	}
	return symbolToken, size
}

func digitAt(text string, i int) bool { return i < len(text) && '0' <= text[i] && text[i] <= '9' }

func skipNameParts(text string, at int) int {
	for at < len(text) {
		r, size := utf8.DecodeRuneInString(text[at:])
		if !ast.IsNamePart(r) {
			break
		}
		at += size
	}
	return at
}

func skipDigits(text string, at int) int {
	for digitAt(text, at) || at < len(text) && text[at] == '_' {
		at++
	}
	return at
}

func numberLength(text string) int {
	at := skipDigits(text, 0)
	if at < len(text) && text[at] == '.' && digitAt(text, at+1) {
		at = skipDigits(text, at+1)
	}
	if digitAt(text, at+2) && (text[at] == 'e' || text[at] == 'E') && (text[at+1] == '-' || text[at+1] == '+') {
		at += 2
	}
	return skipNameParts(text, at)
}

// quotedLength measures a string, in which a backslash escapes, or a name in
// backticks, in which a backtick is doubled.
func quotedLength(text string, kind tokenKind) (tokenKind, int) {
	for i := 1; i < len(text); i++ {
		switch {
		case kind == stringToken && text[i] == '\\', kind == quotedToken && strings.HasPrefix(text[i:], "``"):
			i++
		case text[i] == text[0]:
			return kind, i + 1
		}
	}
	return unclosedToken, len(text)
}

// arrowPart returns the symbol of a token, with the look-alikes that a relationship
// pattern accepts for -, < and > replaced by those.
func (s *source) arrowPart(i int) string {
	symbol := s.symbol(i)
	if s.kind(i) != symbolToken || symbol[0] < utf8.RuneSelf {
		return symbol
	}
	r, _ := utf8.DecodeRuneInString(symbol)
	switch {
	case strings.ContainsRune("\u00ad\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe58\ufe63\uff0d", r):
		return "-"
	case strings.ContainsRune("\u27e8\u3008\ufe64\uff1c", r):
		return "<"
	case strings.ContainsRune("\u27e9\u3009\ufe65\uff1e", r):
		return ">"
	}
	return symbol
}
