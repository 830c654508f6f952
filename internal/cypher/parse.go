// Package cypher turns the text of a statement into a syntax tree. It imports ast,
// guard and types, and any number of goroutines may call it.
//
// A hand-written lexer matches the brackets once. Participle parses statements,
// clauses and patterns; expressions, label expressions and types are parsed by
// precedence climbing, and the two sides call each other over one token stream.
// Neither ever backs up: what a bracket or a keyword begins is decided by looking
// at tokens, so the time is linear in the length of the text.
//
// No word is reserved. The height of a returned tree is bounded by Limits, so later
// passes may recurse over it.
package cypher

import (
	"cmp"

	"graphd/internal/cypher/ast"
	"graphd/internal/guard"
	"graphd/internal/types"
)

// DefaultMaxDepth is the MaxDepth of the zero Limits.
const DefaultMaxDepth = 500

// chainFactor is how much longer than MaxDepth a run such as a + b + c may be. It
// makes the tree as high as nesting does, but ordinary generated queries have it.
const chainFactor = 40

// Rough sizes in bytes, for the meter.
const (
	tokenSize    = 24
	fedTokenSize = 160 // in participle's slice, while that grows
	nodeSize     = 96
)

// Limits bounds what the parser accepts.
type Limits struct {
	// MaxDepth bounds the nesting of brackets and of expressions. Runs of AND, OR,
	// XOR and comparisons are flat and may have any length.
	MaxDepth int
	// Meter, if set, bounds time and memory.
	Meter *guard.Meter
}

// Parse parses one statement under the default limits. An error is a *types.Error.
func Parse(text string) (*ast.Script, error) { return ParseWith(text, Limits{}) }

// ParseWith parses one statement, which may end in a semicolon. Without a prefix it is Cypher 5.
func ParseWith(text string, limits Limits) (*ast.Script, error) {
	return ParseAs(text, cmp.Or(Prefix(text), ast.Cypher5), limits)
}

// ParseAs is ParseWith in the given language, whatever the prefix says.
func ParseAs(text string, language ast.Language, limits Limits) (script *ast.Script, err error) {
	if len(text) > maxText {
		return nil, syntaxError(types.Pos{}, "", "A statement cannot be longer than %d bytes", maxText)
	}
	p := &parser{maxDepth: cmp.Or(limits.MaxDepth, DefaultMaxDepth), bar: -1}
	defer func() {
		p.closeStream()
		switch r := recover().(type) {
		case nil:
		case failure:
			script, err = nil, r.err
		default:
			panic(r)
		}
	}()
	p.source = scan(text, language, limits.Meter)
	p.matchBrackets()
	p.openStream()
	return p.script(), nil
}

// parser is the state of one parse. Its methods report an error by panicking with a
// failure, which also carries it past participle's search for alternatives.
type parser struct {
	source
	stream
	at int // the index of the next token

	maxDepth int
	depth    int // of the expressions being parsed
	height   int // of the operator chains in the operand being parsed
	bar      int // the | that ends the filter being parsed, or -1

	// wanted lists what the grammar looked for in vain at token wantedAt.
	wanted   []string
	wantedAt int
}

func (p *parser) peek() string { return p.symbol(p.at) }

// accept consumes the given symbols if they are all next.
func (p *parser) accept(symbols ...string) bool {
	if !p.follows(p.at, symbols...) {
		return false
	}
	p.at += len(symbols)
	return true
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.unexpected("'" + symbol + "'")
	}
}

// spanFrom returns the span from token first to the last one consumed.
func (p *parser) spanFrom(first int) ast.Span { return p.span(first, p.at) }

// descend counts a level of recursion; the caller decrements depth when it is done.
func (p *parser) descend() {
	p.meter.Step(nodeSize)
	if p.depth++; p.depth > p.maxDepth {
		p.tooDeep(p.at)
	}
}

// lengthen counts a node that is put on top of the operand parsed so far.
func (p *parser) lengthen() {
	p.meter.Step(nodeSize)
	if p.height++; p.height > p.maxDepth*chainFactor {
		p.fail(p.limitError(p.at, "The expression has more than %d operators in a row", p.maxDepth*chainFactor))
	}
}

func (p *parser) tooDeep(at int) {
	p.fail(p.limitError(at, "The query is nested more than %d levels deep", p.maxDepth))
}

func (p *parser) limitError(at int, format string, limit int) *types.Error {
	err := syntaxError(p.pos(at), "", format, limit)
	err.Hint = "Simplify it, or start graphd with a higher --max-depth"
	return err
}
