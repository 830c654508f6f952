package pattern

import (
	"math"
	"unicode"
	"unicode/utf8"
)

type operator uint8

const (
	opNothing operator = iota
	opEmpty
	opChars  // one character from low to high
	opConcat // a, then b
	opRepeat // a, from low to high times
	opOr     // a or b; a is no opOr, and a chain is in order of id
	opAnd
	opNot
)

// unbounded is the high of a repetition without an end.
const unbounded = math.MaxInt32

type shape struct {
	op        operator
	a, b      *expr
	low, high int32
}

// expr is a regular expression. Those of equal shape are the same pointer.
type expr struct {
	shape
	id       int
	nullable bool // it matches the empty text
	ascii    *[utf8.RuneSelf]*expr
}

type derivation struct {
	of *expr
	by rune
}

// exprs makes expressions, simplified enough that each has finitely many derivatives.
type exprs struct {
	known                             map[shape]*expr
	derived                           map[derivation]*expr
	work                              int
	nothing, empty, anyChar, anything *expr
}

func newExprs() exprs {
	x := exprs{known: map[shape]*expr{}, derived: map[derivation]*expr{}}
	x.nothing, x.empty = x.intern(shape{op: opNothing}, false), x.intern(shape{op: opEmpty}, true)
	x.anyChar = x.chars(0, unicode.MaxRune)
	x.anything = x.repeat(x.anyChar, 0, unbounded)
	return x
}

func (x *exprs) intern(s shape, nullable bool) *expr {
	e := x.known[s]
	if e == nil {
		e = &expr{shape: s, id: len(x.known), nullable: nullable}
		x.known[s] = e
	}
	x.work++
	return e
}

func (x *exprs) chars(low, high rune) *expr {
	return x.intern(shape{op: opChars, low: low, high: high}, false)
}

func (x *exprs) concat(a, b *expr) *expr {
	switch {
	case a == x.nothing || b == x.empty:
		return a
	case b == x.nothing || a == x.empty:
		return b
	}
	return x.intern(shape{op: opConcat, a: a, b: b}, a.nullable && b.nullable)
}

func (x *exprs) sequence(parts []*expr) *expr {
	e := x.empty
	for i := len(parts) - 1; i >= 0; i-- {
		e = x.concat(parts[i], e)
	}
	return e
}

func (x *exprs) repeat(a *expr, low, high int32) *expr {
	if high == 0 {
		return x.empty
	}
	return x.intern(shape{op: opRepeat, a: a, low: low, high: high}, low == 0 || a.nullable)
}

// or merges two chains of alternatives.
func (x *exprs) or(a, b *expr) *expr {
	switch {
	case a == b || b == x.nothing || a == x.anything || x.work > maxWork:
		return a
	case a == x.nothing || b == x.anything:
		return b
	}
	first, restA := x.alternatives(a)
	second, restB := x.alternatives(b)
	var rest *expr
	switch {
	case first == second:
		rest = x.or(restA, restB)
	case first.id < second.id:
		rest = x.or(restA, b)
	default:
		first, rest = second, x.or(a, restB)
	}
	return x.intern(shape{op: opOr, a: first, b: rest}, first.nullable || rest.nullable)
}

func (x *exprs) alternatives(e *expr) (first, rest *expr) {
	if e.op == opOr {
		return e.a, e.b
	}
	return e, x.nothing
}

func (x *exprs) and(a, b *expr) *expr {
	switch {
	case a == b || a == x.nothing || b == x.anything:
		return a
	case b == x.nothing || a == x.anything:
		return b
	}
	return x.intern(shape{op: opAnd, a: a, b: b}, a.nullable && b.nullable)
}

func (x *exprs) not(a *expr) *expr {
	switch {
	case a == x.nothing:
		return x.anything
	case a == x.anything:
		return x.nothing
	case a.op == opNot:
		return a.a
	}
	return x.intern(shape{op: opNot, a: a}, !a.nullable)
}

// derive returns what may follow r in a match of e. Past maxWork its result means nothing.
func (x *exprs) derive(e *expr, r rune) *expr {
	switch {
	case e.op == opChars && e.low <= r && r <= e.high:
		return x.empty
	case e.op <= opChars || x.work > maxWork:
		return x.nothing
	}
	d := x.derived[derivation{e, r}]
	if d != nil {
		return d
	}
	switch d = x.derive(e.a, r); e.op {
	case opConcat:
		if d = x.concat(d, e.b); e.a.nullable {
			d = x.or(d, x.derive(e.b, r))
		}
	case opRepeat:
		high := e.high
		if high != unbounded {
			high--
		}
		d = x.concat(d, x.repeat(e.a, max(e.low-1, 0), high))
	case opOr:
		d = x.or(d, x.derive(e.b, r))
	case opAnd:
		d = x.and(d, x.derive(e.b, r))
	default:
		d = x.not(d)
	}
	x.derived[derivation{e, r}] = d
	x.work++
	return d
}
