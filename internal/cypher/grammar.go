package cypher

import (
	"errors"
	"io"
	"reflect"
	"regexp"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"graphd/internal/cypher/ast"
)

// This file joins participle to the hand-written parser.

// The types of participle's tokens. The grammar matches most by their text.
const (
	otherType lexer.TokenType = lexer.EOF - 1 - iota
	groupType                 // a parenthesis that opens a path, if it stands in a pattern
)

// definition describes the lexer to participle.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Other": otherType, "GroupOpen": groupType}
}

func (definition) Lex(_ string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	s := scan(string(text), ast.Cypher5, nil)
	return &feed{source: &s}, err
}

// feed gives participle the tokens, with keywords in upper case and each token's index
// as its Offset. It leaves out the inside of plain brackets, which only the expression
// parser reads, so that a list of a million items is not copied.
type feed struct {
	*source
	next int
}

func (f *feed) Next() (lexer.Token, error) {
	f.meter.Step(fedTokenSize)
	i := f.next
	t := lexer.Token{Type: otherType, Value: f.arrowPart(i), Pos: lexer.Position{Offset: i}}
	f.next++
	switch own := f.token(i); {
	case own.kind == endToken:
		t.Type = lexer.EOF
	case own.plain:
		f.next = int(own.link)
	case t.Value == "(" && f.opensGroup(i):
		t.Type = groupType
	}
	return t, nil
}

// stream is participle's view of the tokens. Whichever side is called first moves up to
// where the other has got.
type stream struct {
	lex *lexer.PeekingLexer
	key *lexer.Token
}

// running finds the parser from a callback, to which participle passes only the lexer:
// it maps the address of each open stream's first token to its *parser.
var running sync.Map

func streamKey(lex *lexer.PeekingLexer) *lexer.Token { return &lex.Range(0, 1)[0] }

func (p *parser) openStream() {
	p.lex, _ = lexer.Upgrade(&feed{source: &p.source}) // a feed never fails
	p.key = streamKey(p.lex)
	running.Store(p.key, p)
}

func (p *parser) closeStream() { running.Delete(p.key) }

func (p *parser) catchUp(lex *lexer.PeekingLexer) {
	for lex.Peek().Pos.Offset < p.at && !lex.Peek().EOF() {
		lex.Next()
	}
}

// byHand runs a part of the hand-written parser for participle. If part returns false,
// having consumed nothing, participle tries its next alternative.
func byHand(lex *lexer.PeekingLexer, wanted string, part func(*parser) bool) error {
	entry, _ := running.Load(streamKey(lex))
	p := entry.(*parser)
	p.meter.Step(nodeSize)
	p.at, p.lex = lex.Peek().Pos.Offset, lex
	if !part(p) {
		p.want(wanted)
		return participle.NextMatch
	}
	p.catchUp(lex)
	return nil
}

func parseExpression(lex *lexer.PeekingLexer) (e ast.Expr, err error) {
	err = byHand(lex, "an expression", func(p *parser) bool {
		if p.startsExpression(p.at) {
			e = p.expression()
		}
		return e != nil
	})
	return e, err
}

// grammars holds a *participle.Parser for each production that parse has been asked for.
// They are built on first use, so a statement pays only for the clauses that it has.
var grammars sync.Map

func grammar[T any]() *participle.Parser[T] {
	key := reflect.TypeFor[T]()
	g, ok := grammars.Load(key)
	if !ok {
		// With no lookahead, a branch that has consumed a token is never abandoned.
		g, _ = grammars.LoadOrStore(key, participle.MustBuild[T](
			participle.Lexer(definition{}), participle.UseLookahead(0), participle.ParseTypeWith(parseExpression)))
	}
	return g.(*participle.Parser[T])
}

var allowTrailing = participle.AllowTrailing(true)

// parse has participle parse the production T at the next token.
func parse[T any](p *parser) *T {
	lex := p.lex
	p.catchUp(lex)
	result, err := grammar[T]().ParseFromLexer(lex, allowTrailing)
	p.at, p.lex = lex.Peek().Pos.Offset, lex
	if err != nil {
		var unexpected *participle.UnexpectedTokenError
		if errors.As(err, &unexpected) {
			p.at = unexpected.Unexpected.Pos.Offset
			p.want(expectedLiterals(unexpected)...)
		}
		p.unexpected()
	}
	return result
}

var ebnfToken = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\(\?[=!]|[()|]|\w+`) })

// productionNames describes the productions that begin with no hand-written part.
var productionNames = map[string]string{
	"NodePattern": "a node pattern", "Chain": "a node pattern",
	"Hint":        "'INDEX', 'JOIN', 'SCAN'",
	"UserSetting": "'PASSWORD', 'STATUS', 'HOME DATABASE'",
}

// expectedLiterals returns the keywords and punctuation that may begin what participle
// expected, which it gives only as EBNF in its message. Hand-written parts have already
// said what they wanted.
func expectedLiterals(err *participle.UnexpectedTokenError) (literals []string) {
	_, ebnf, _ := strings.Cut(strings.TrimPrefix(err.Message(), "unexpected token "+err.Unexpected.GoString()), "(expected ")
	leading := []bool{true} // for each open parenthesis, whether an alternative in it comes first
	first := true
	for _, token := range ebnfToken().FindAllString(ebnf, -1) {
		switch token[0] {
		case '(':
			first = first && token == "("
			leading = append(leading, first)
			continue
		case '|':
			first = leading[len(leading)-1]
			continue
		case ')':
			leading = leading[:len(leading)-1]
		case '"':
			if first {
				literals = append(literals, "'"+token[1:len(token)-1]+"'")
			}
		default:
			if first && productionNames[token] != "" {
				literals = append(literals, productionNames[token])
			}
		}
		if first = false; len(leading) <= 1 {
			break
		}
	}
	return literals
}

// extent is embedded in productions; participle fills in their first token and the one
// after their last.
type extent struct {
	Pos, EndPos lexer.Position
}

func (e extent) first() int { return e.Pos.Offset }

func (e extent) span(p *parser) ast.Span { return p.span(e.Pos.Offset, e.EndPos.Offset) }

// buildAll turns productions into nodes.
func buildAll[P interface{ build(*parser) N }, N any](p *parser, productions []P) []N {
	if len(productions) == 0 {
		return nil
	}
	nodes := make([]N, len(productions))
	for i, production := range productions {
		nodes[i] = production.build(p)
	}
	return nodes
}
