package pattern

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// regexpParser keeps its first error, after which it sees only the end of the text.
type regexpParser struct {
	*exprs
	text, rest string
	err        error
}

// Regexp compiles a regular expression in Lucene's syntax.
func Regexp(text string) (*Pattern, error) {
	if utf8.RuneCountInString(text) > maxLength {
		return nil, errTooComplex
	}
	compiled := &Pattern{exprs: newExprs()}
	p := regexpParser{exprs: &compiled.exprs, text: text, rest: text}
	if compiled.start = p.empty; text != "" {
		compiled.start = p.union()
	}
	if p.rest != "" {
		p.fail("end-of-string expected")
	}
	if p.work > maxWork {
		return nil, errTooComplex
	}
	return compiled, p.err
}

func (p *regexpParser) fail(problem string) {
	if p.err == nil {
		p.err = fmt.Errorf("%s at position %d", problem, utf8.RuneCountInString(p.text)-utf8.RuneCountInString(p.rest))
	}
	p.rest = ""
}

func (p *regexpParser) accept(s string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, s)
	return found
}

func (p *regexpParser) expect(s string) {
	if !p.accept(s) {
		p.fail("expected '" + s + "'")
	}
}

func (p *regexpParser) until(end string) string {
	text, _, _ := strings.Cut(p.rest, end)
	p.rest = p.rest[len(text):]
	p.expect(end)
	return text
}

func (p *regexpParser) char() rune {
	p.accept(`\`)
	r, size := utf8.DecodeRuneInString(p.rest)
	if size == 0 {
		p.fail("unexpected end-of-string")
	}
	p.rest = p.rest[size:]
	return r
}

func (p *regexpParser) union() *expr {
	e := p.intersection()
	for p.accept("|") {
		e = p.or(e, p.intersection())
	}
	return e
}

func (p *regexpParser) intersection() *expr {
	parts := []*expr{p.repetition()}
	for p.rest != "" && !strings.ContainsAny(p.rest[:1], ")|&") {
		parts = append(parts, p.repetition())
	}
	if p.accept("&") {
		return p.and(p.sequence(parts), p.intersection())
	}
	return p.sequence(parts)
}

func (p *regexpParser) repetition() *expr {
	e := p.atom()
	for {
		switch {
		case p.accept("?"):
			e = p.repeat(e, 0, 1)
		case p.accept("*"):
			e = p.repeat(e, 0, unbounded)
		case p.accept("+"):
			e = p.repeat(e, 1, unbounded)
		case p.accept("{"):
			from, to, isRange := strings.Cut(p.until("}"), ",")
			low, high := p.integer(from), int32(unbounded)
			if !isRange {
				high = low
			} else if to != "" {
				high = p.integer(to)
			}
			if low > high {
				p.fail("invalid repetition range")
			}
			e = p.repeat(e, low, high)
		default:
			return e
		}
	}
}

func (p *regexpParser) integer(digits string) int32 {
	n, err := strconv.ParseUint(digits, 10, 31)
	if err != nil {
		p.fail("integer expected")
	}
	return int32(n)
}

func (p *regexpParser) atom() *expr {
	switch {
	case p.accept("~"):
		return p.not(p.atom())
	case p.accept("."):
		return p.anyChar
	case p.accept("#"):
		return p.nothing
	case p.accept("@"):
		return p.anything
	case p.accept("()"):
		return p.empty
	case p.accept("("):
		defer p.expect(")")
		return p.union()
	case p.accept(`"`):
		var parts []*expr
		for _, r := range p.until(`"`) {
			parts = append(parts, p.chars(r, r))
		}
		return p.sequence(parts)
	case p.accept("<"):
		return p.interval(p.until(">"))
	case p.accept("["):
		return p.class()
	}
	if e := p.namedClass(); e != nil {
		return e
	}
	r := p.char()
	return p.chars(r, r)
}

func (p *regexpParser) class() *expr {
	negated, e := p.accept("^"), p.nothing
	for first := true; first || p.rest != "" && p.rest[0] != ']'; first = false {
		member := p.namedClass()
		if member == nil {
			low := p.char()
			high := low
			if p.accept("-") {
				high = p.char()
			}
			if low > high {
				p.fail("invalid range")
			}
			member = p.chars(low, high)
		}
		e = p.or(e, member)
	}
	if p.expect("]"); negated {
		return p.and(p.anyChar, p.not(e))
	}
	return e
}

// namedClasses gives each class as pairs of first and last character.
var namedClasses = map[rune]string{'d': "09", 's': "  \t\n\r\r", 'w': "09AZ__az"}

// namedClass reads \d, \s, \w or their negations, and returns nil if none is next.
func (p *regexpParser) namedClass() *expr {
	if len(p.rest) < 2 || p.rest[0] != '\\' || p.rest[1] >= utf8.RuneSelf || !unicode.IsLetter(rune(p.rest[1])) {
		return nil
	}
	name, e := p.char(), p.nothing
	ranges := namedClasses[unicode.ToLower(name)]
	if ranges == "" {
		p.fail(`invalid character class \` + string(name))
	}
	for ; ranges != ""; ranges = ranges[2:] {
		e = p.or(e, p.chars(rune(ranges[0]), rune(ranges[1])))
	}
	if unicode.IsUpper(name) {
		return p.and(p.anyChar, p.not(e))
	}
	return e
}

// interval matches the numbers of <low-high>. If both have the same number of digits, so
// must a match; otherwise it may have any number of leading zeros.
func (p *regexpParser) interval(text string) *expr {
	from, to, _ := strings.Cut(text, "-")
	a, b := p.integer(from), p.integer(to)
	low, high := int64(min(a, b)), int64(max(a, b))
	padded := func(width int, n int64) string { return fmt.Sprintf("%0*d", width, n) }
	if len(from) == len(to) {
		return p.digitsBetween(padded(len(to), low), padded(len(to), high))
	}
	e := p.nothing
	for width, largest := 1, int64(9); largest/10 <= high; width, largest = width+1, largest*10+9 {
		if low <= largest {
			e = p.or(e, p.digitsBetween(padded(width, low), padded(width, min(high, largest))))
		}
	}
	return p.concat(p.repeat(p.chars('0', '0'), 0, unbounded), e)
}

// digitsBetween matches the texts of digits from low to high, which are equally long.
func (p *regexpParser) digitsBetween(low, high string) *expr {
	if strings.Trim(low, "0") == "" && strings.Trim(high, "9") == "" {
		return p.repeat(p.chars('0', '9'), int32(len(low)), int32(len(low)))
	}
	first, last := rune(low[0]), rune(high[0])
	if first == last {
		return p.concat(p.chars(first, first), p.digitsBetween(low[1:], high[1:]))
	}
	zeros, nines := strings.Repeat("0", len(low)-1), strings.Repeat("9", len(low)-1)
	return p.or(
		p.concat(p.chars(first+1, last-1), p.digitsBetween(zeros, nines)),
		p.or(p.digitsBetween(low, low[:1]+nines), p.digitsBetween(high[:1]+zeros, high)))
}
