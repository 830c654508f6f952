package cypher

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"graphd/internal/types"
)

// number parses a number token; sign is "-" if a minus stood before it.
func (p *parser) number(sign string) types.Value {
	text := p.raw(p.at)
	digits, base, isFloat := text, 10, false
	switch {
	case strings.HasPrefix(text, "0x"):
		digits, base = text[2:], 16
	case strings.HasPrefix(text, "0o"):
		digits, base = text[2:], 8
	case strings.HasPrefix(text, "0X"):
		p.badNumber(invalidNumberLiteral, "The hex integer literal syntax `%s` is no longer supported, please use `0x%s` instead", excerpt(text), excerpt(text[2:]))
	case strings.ContainsAny(text, ".eE"):
		isFloat = true
		if strings.ContainsAny(text[len(text)-1:], "fFdD") {
			digits = text[:len(text)-1]
		}
	case len(text) > 1 && text[0] == '0' && digitAt(text, 1):
		p.badNumber(invalidNumberLiteral, "The octal integer literal syntax `%s` is no longer supported, please use `0o%s` instead", excerpt(text), excerpt(text[1:]))
	case len(text) > 1 && text[0] == '0':
		digits = ""
	}
	digits = withoutUnderscores(digits, base)
	var value types.Value
	if isFloat {
		value = p.float(sign + digits)
	} else {
		value = p.integer(sign+digits, base)
	}
	p.at++
	return value
}

// withoutUnderscores drops the underscores that stand before a digit, and spoils the
// number if there is another.
func withoutUnderscores(digits string, base int) string {
	for i := range len(digits) {
		if digits[i] == '_' && !digitAt(digits, i+1) && (base != 16 || i+1 == len(digits) || digits[i+1] == '_') {
			return ""
		}
	}
	return strings.ReplaceAll(digits, "_", "")
}

func (p *parser) integer(digits string, base int) types.Value {
	i, err := strconv.ParseInt(digits, base, 64)
	if errors.Is(err, strconv.ErrRange) {
		p.badNumber(integerOverflow, "integer is too large")
	} else if err != nil {
		p.badNumber(invalidNumberLiteral, "invalid literal number")
	}
	return types.Int(i)
}

func (p *parser) float(digits string) types.Value {
	x, err := strconv.ParseFloat(digits, 64)
	if math.IsInf(x, 0) {
		p.badNumber(floatingPointOverflow, "floating point number is too large")
	} else if err != nil {
		p.badNumber(invalidNumberLiteral, "invalid literal number")
	}
	return types.Float(x)
}

func (p *parser) badNumber(detail types.Detail, format string, args ...any) {
	p.fail(syntaxError(p.pos(p.at), detail, format, args...))
}

// isCount reports whether token i is a decimal integer.
func (s *source) isCount(i int) bool {
	return s.kind(i) == numberToken && strings.Trim(s.raw(i), "0123456789_") == ""
}

// stringLiteral parses a string token.
func (p *parser) stringLiteral() string {
	text := p.raw(p.at)
	text = p.unescape(text[1:len(text)-1], false)
	p.at++
	return text
}

// unescape applies the escapes in the text of the next token. The result never shares memory
// with the query, which a stored value would otherwise keep alive.
func (p *parser) unescape(text string, interpolated bool) string {
	var b strings.Builder
	b.Grow(len(text))
	for {
		before, after, found := strings.Cut(text, `\`)
		if interpolated && strings.Contains(before, "}") {
			p.reject(p.at, `Invalid input '}': write it as \} in an interpolated string`)
		}
		b.WriteString(before)
		if !found {
			return b.String()
		}
		text = after
		switch i := strings.IndexByte(`\'"btnfr`, after[0]); {
		case i >= 0:
			b.WriteByte("\\'\"\b\t\n\f\r"[i])
			text = after[1:]
		case interpolated && (after[0] == '{' || after[0] == '}'):
			b.WriteByte(after[0])
			text = after[1:]
		case after[0] == 'u':
			text = p.unicodeEscape(&b, after[1:])
		default:
			b.WriteByte('\\') // Neo4j keeps an unknown escape, as in '\d+'
		}
	}
}

// unicodeEscape writes the character whose four hexadecimal digits begin text, joining
// a surrogate pair, and returns the rest.
func (p *parser) unicodeEscape(b *strings.Builder, text string) string {
	r, ok := codeUnit(text)
	if !ok {
		p.fail(syntaxError(p.pos(p.at), invalidUnicodeLiteral,
			"Invalid input: expected four hexadecimal digits specifying a unicode character"))
	}
	text = text[4:]
	if rest, paired := strings.CutPrefix(text, `\u`); paired && utf16.IsSurrogate(r) {
		low, _ := codeUnit(rest)
		if joined := utf16.DecodeRune(r, low); joined != unicode.ReplacementChar {
			r, text = joined, rest[4:]
		}
	}
	b.WriteRune(r)
	return text
}

func codeUnit(text string) (rune, bool) {
	if len(text) < 4 {
		return 0, false
	}
	unit, err := strconv.ParseUint(text[:4], 16, 16)
	return rune(unit), err == nil
}

// name parses a name, with or without backticks.
func (p *parser) name() string {
	if !p.isName(p.at) {
		p.unexpected("an identifier")
	}
	text := p.raw(p.at)
	if p.kind(p.at) == quotedToken {
		text = p.unescapeName(strings.ReplaceAll(text[1:len(text)-1], "``", "`"))
	}
	p.at++
	return text
}

// unescapeName applies Unicode escapes, the only ones that a name in backticks has.
func (p *parser) unescapeName(text string) string {
	if !strings.Contains(text, `\u`) {
		return text
	}
	var b strings.Builder
	for text != "" {
		size := 1
		if strings.HasPrefix(text, `\\`) {
			size = 2
		} else if strings.HasPrefix(text, `\u`) {
			text = p.unicodeEscape(&b, text[2:])
			continue
		}
		b.WriteString(text[:size])
		text = text[size:]
	}
	return b.String()
}

// qualifiedName parses names joined by dots.
func (p *parser) qualifiedName() string {
	first := p.name()
	if p.peek() != "." {
		return first
	}
	parts := []string{first}
	for p.accept(".") {
		parts = append(parts, p.name())
	}
	return strings.Join(parts, ".")
}
