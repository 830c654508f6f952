package syntax

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The bounds on a query.
const (
	maxLength = 1 << 20 // in bytes
	maxDepth  = 200     // of parentheses
	maxEdits  = 2
)

// parser keeps its first error, after which it sees only the end of the text.
type parser struct {
	lexer
	now, ahead token
	depth      int
	err        error
}

// Parse returns the tree of a query, or an *Error.
func Parse(text string) (Query, error) {
	if len(text) > maxLength {
		return nil, &Error{Msg: fmt.Sprintf("The query is longer than %d bytes.", maxLength)}
	}
	p := &parser{lexer: lexer{text: text}}
	p.take()
	p.take()
	q := p.group()
	p.expect(endOfText, "an operator, a term or the end")
	return q, p.err
}

func (p *parser) take() token {
	taken := p.now
	if p.err == nil {
		p.now, p.ahead = p.ahead, p.next()
	}
	return taken
}

func (p *parser) accept(k kind) bool {
	if p.now.kind != k {
		return false
	}
	p.take()
	return true
}

func (p *parser) expect(k kind, what string) token {
	if p.now.kind != k {
		p.fail(p.unexpected(p.now, what))
	}
	return p.take()
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err, p.now, p.ahead = err, token{}, token{}
	}
}

func (p *parser) unescaped(s string) string {
	s, err := unescape(s)
	if err != nil {
		p.fail(err)
	}
	return s
}

func (p *parser) group() (clauses Group) {
	for len(clauses) == 0 || p.now.kind != endOfText && p.now.kind != closeGroup {
		if p.now.kind == term && p.plainTermIsAhead() {
			clauses = append(clauses, Clause{Query: p.words()})
			continue
		}
		var c Clause
		if len(clauses) > 0 && !p.accept(or) && p.accept(and) {
			c.And, c.Occur = true, Must
		}
		if p.accept(plus) {
			c.Occur = Must
		} else if p.accept(minus) || p.accept(not) {
			c.Occur = MustNot
		}
		c.Query = p.clause()
		clauses = append(clauses, c)
	}
	return clauses
}

// plainTermIsAhead reports whether the next token is a term that no operator binds.
func (p *parser) plainTermIsAhead() bool {
	if p.ahead.kind != term {
		return false
	}
	peek := p.lexer
	switch peek.next().kind {
	case colon, star, tilde, caret, and, or:
		return false
	default:
		return true
	}
}

// words joins a run of plain terms, which the analyzer is to see as one text.
func (p *parser) words() Words {
	var run []string
	for p.plainTermIsAhead() {
		run = append(run, p.take().text)
	}
	return Words(p.unescaped(strings.Join(append(run, p.take().text), " ")))
}

func (p *parser) clause() Query {
	if (p.now.kind == term || p.now.kind == star) && p.ahead.kind == colon {
		name := p.unescaped(p.take().text)
		p.take()
		return Field{name, p.operand()}
	}
	return p.operand()
}

func (p *parser) operand() Query {
	switch p.now.kind {
	case openGroup:
		if p.depth++; p.depth > maxDepth {
			p.fail(&Error{Msg: fmt.Sprintf("The query is nested more than %d deep.", maxDepth)})
			return nil
		}
		p.take()
		q := p.group()
		p.expect(closeGroup, `")"`)
		p.depth--
		return p.boosted(q)
	case openRange:
		low := Bound{Inclusive: p.take().text == "["}
		p.bound(&low)
		p.expect(rangeTo, `"TO"`)
		var high Bound
		p.bound(&high)
		high.Inclusive = p.expect(closeRange, `"]" or "}"`).text == "]"
		return p.boosted(Range{low, high})
	case term, bareOperator, quoted, star, prefixTerm, wildTerm, regexpTerm:
		return p.modifiedTerm()
	default:
		p.fail(p.unexpected(p.now, "a term, a phrase, a range or a group"))
		return nil
	}
}

func (p *parser) bound(b *Bound) {
	switch t := p.now; t.kind {
	case rangeQuoted:
		b.Text = p.unescaped(t.text[1 : len(t.text)-1])
	case rangeTerm, rangeTo:
		b.Text, b.Unbounded = p.unescaped(t.text), t.text == "*"
	default:
		p.fail(p.unexpected(t, "an end of the range"))
	}
	p.take()
}

func (p *parser) boosted(q Query) Query {
	if !p.accept(caret) {
		return q
	}
	factor, err := strconv.ParseFloat(p.expect(number, "a number").text, 32)
	if err != nil {
		p.fail(&Error{Msg: "The boost is too large."})
	}
	return Boost{float32(factor), q}
}

// modifiedTerm reads a term, and its ~ and ^ in either order.
func (p *parser) modifiedTerm() Query {
	t, slop := p.take(), ""
	if p.now.kind == tilde {
		slop = p.take().text
	}
	boost, isBoosted := p.boosted(nil).(Boost)
	if isBoosted && slop == "" && p.now.kind == tilde {
		slop = p.take().text
	}
	if boost.Query = p.term(t, slop); isBoosted {
		return boost
	}
	return boost.Query
}

func (p *parser) term(t token, slop string) Query {
	if t.kind == bareOperator {
		t.text = t.text[:1]
	}
	text := p.unescaped(t.text)
	switch {
	case p.err != nil:
		return nil
	case t.kind == star || t.kind == wildTerm:
		return Wildcard(t.text)
	case t.kind == prefixTerm:
		return Prefix(text[:len(text)-1])
	case t.kind == regexpTerm:
		return Regexp(t.text[1 : len(t.text)-1])
	case t.kind == quoted:
		return Phrase{text[1 : len(text)-1], int(min(max(amount(slop, 0), math.MinInt32), math.MaxInt32))}
	case slop != "":
		return Fuzzy{text, p.edits(amount(slop, maxEdits), text)}
	}
	return Words(text)
}

// amount reads the number after ~.
func amount(slop string, fallback float64) float64 {
	n, err := strconv.ParseFloat(strings.TrimRight(strings.TrimPrefix(slop, "~"), "fFdD"), 32)
	if err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
		return fallback
	}
	return n
}

// edits reads a count of edits or, below 1, the share of the text that must be right.
func (p *parser) edits(n float64, text string) int {
	switch {
	case n < 0:
		p.fail(&Error{Msg: "Minimum similarity for a FuzzyQuery has to be between 0.0f and 1.0f !"})
	case n > 0 && n < 1:
		n = (1 - n) * float64(utf8.RuneCountInString(text))
	case n != math.Trunc(n):
		p.fail(&Error{Msg: "Fractional edit distances are not allowed!"})
	}
	return int(min(n, maxEdits))
}
