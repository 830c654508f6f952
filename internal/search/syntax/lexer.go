package syntax

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

type kind uint8

const (
	endOfText kind = iota
	illegal
	and
	or
	not
	plus
	minus
	bareOperator // +, - or ! before a space, which is a term
	openGroup
	closeGroup
	colon
	star
	caret
	number
	tilde
	quoted
	term
	prefixTerm
	wildTerm
	regexpTerm
	openRange
	closeRange
	rangeTo
	rangeTerm
	rangeQuoted
)

type token struct {
	kind kind
	text string
	at   int // in bytes; of an illegal token, where the fault is
}

const (
	spaces = " \t\n\r\u3000"
	// notInTerm ends a term; + and - only cannot begin one.
	notInTerm = spaces + `!():^[]"{}~/`
)

var (
	punctuation = map[byte]kind{
		'+': plus, '-': minus, '!': not, '(': openGroup, ')': closeGroup, ':': colon, '^': caret, '[': openRange, '{': openRange,
	}
	keywords = map[string]kind{"AND": and, "&&": and, "OR": or, "||": or, "NOT": not, "*": star}
	decimal  = regexp.MustCompile(`^[0-9]+(\.[0-9]+)?`)
)

// lexer splits a query into tokens. What they are depends on whether they follow ^ or lie
// within a range.
type lexer struct {
	text    string
	at      int
	last    kind
	inRange bool
}

func (l *lexer) next() token {
	rest := strings.TrimLeft(l.text[l.at:], spaces)
	start := len(l.text) - len(rest)
	k, size := endOfText, 0
	switch {
	case rest == "":
	case l.last == caret:
		if k, size = number, len(decimal.FindString(rest)); size == 0 {
			k = illegal
		}
	case l.inRange:
		k, size = scanInRange(rest)
		l.inRange = k != closeRange
	default:
		k, size = scan(rest)
		l.inRange = k == openRange
	}
	l.last = k
	if k == illegal {
		return token{kind: illegal, text: rest[:size], at: start + size}
	}
	l.at = start + size
	return token{kind: k, text: rest[:size], at: start}
}

func scan(s string) (kind, int) {
	if k, ok := punctuation[s[0]]; ok {
		if next, size := utf8.DecodeRuneInString(s[1:]); (k == plus || k == minus || k == not) && strings.ContainsRune(spaces, next) {
			return bareOperator, 1 + size
		}
		return k, 1
	}
	switch s[0] {
	case '"':
		for i := 1; i < len(s); i++ {
			switch s[i] {
			case '"':
				return quoted, i + 1
			case '\\':
				i++
			}
		}
		return illegal, len(s)
	case '/':
		if size := scanDelimited(s); size > 0 {
			return regexpTerm, size
		}
		return illegal, len(s)
	case '~':
		size, _ := scanTerm(s[1:], notInTerm+"*?")
		return tilde, 1 + size
	}
	size, wildcards := scanTerm(s, notInTerm)
	switch k, isKeyword := keywords[s[:size]]; {
	case s == `\`:
		return illegal, 1
	case size == 0:
		return illegal, 0
	case isKeyword:
		return k, size
	case len(wildcards) == 0:
		return term, size
	case wildcards[0] == size-1 && s[size-1] == '*':
		return prefixTerm, size
	}
	return wildTerm, size
}

// scanTerm measures the text up to one of stops, and finds its unescaped wildcards.
func scanTerm(s, stops string) (size int, wildcards []int) {
	for size < len(s) {
		r, width := utf8.DecodeRuneInString(s[size:])
		switch {
		case strings.ContainsRune(stops, r) || s[size:] == `\`:
			return size, wildcards
		case r == '\\':
			_, escaped := utf8.DecodeRuneInString(s[size+1:])
			width += escaped
		case r == '*' || r == '?':
			wildcards = append(wildcards, size)
		}
		size += width
	}
	return size, wildcards
}

// scanDelimited measures the longest text that ends as it begins, and within which that
// character always follows a backslash. It returns 0 if there is none.
func scanDelimited(s string) (size int) {
	for i := 1; i < len(s); i++ {
		if s[i] == s[0] {
			if size = i + 1; s[i-1] != '\\' {
				break
			}
		}
	}
	return size
}

func scanInRange(s string) (kind, int) {
	size := strings.IndexAny(s, " ]}")
	switch {
	case size == 0:
		return closeRange, 1
	case size < 0:
		size = len(s)
	}
	if s[0] == '"' {
		if n := scanDelimited(s); n >= size && n > len(`""`) {
			return rangeQuoted, n
		}
	}
	if s[:size] == "TO" {
		return rangeTo, size
	}
	return rangeTerm, size
}

// unexpected is the error for a token that cannot stand where it does.
func (l *lexer) unexpected(t token, expected string) *Error {
	before := l.text[:t.at]
	line := 1 + strings.Count(before, "\n")
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
	found := "<EOF>"
	switch {
	case t.kind == illegal:
		if r, size := utf8.DecodeRuneInString(l.text[t.at:]); size > 0 {
			found = strconv.QuoteRune(r)
		}
		return &Error{Lexical: true, Msg: fmt.Sprintf(
			"Lexical error at line %d, column %d.  Encountered: %s after prefix %.80q", line, column+1, found, t.text)}
	case t.kind != endOfText:
		found = t.text
	}
	return &Error{Msg: fmt.Sprintf("Encountered %.80q at line %d, column %d.\nWas expecting %s.", found, line, column, expected)}
}

// unescape drops backslashes and reads \uXXXX.
func unescape(s string) (string, error) {
	if !strings.Contains(s, `\`) {
		return s, nil
	}
	var units []uint16
	for runes := []rune(s); len(runes) > 0; runes = runes[1:] {
		if runes[0] != '\\' {
			units = utf16.AppendRune(units, runes[0])
			continue
		}
		switch runes = runes[1:]; {
		case len(runes) == 0:
			return "", &Error{Msg: "Term can not end with escape character."}
		case runes[0] != 'u':
			units = utf16.AppendRune(units, runes[0])
		case len(runes) < len("uXXXX"):
			return "", &Error{Msg: "Truncated unicode escape sequence."}
		default:
			unit, err := strconv.ParseUint(string(runes[1:5]), 16, 16)
			if err != nil {
				return "", &Error{Msg: "Non-hex character in Unicode escape sequence: " + string(runes[1:5])}
			}
			units, runes = append(units, uint16(unit)), runes[4:]
		}
	}
	return string(utf16.Decode(units)), nil
}
