package cypher

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// This file parses what Cypher 25 has for vectors and UUIDs: their types, the keywords in
// the calls of their functions, and SEARCH.

// vectorOrUUIDType parses UUID, VECTOR, VECTOR<T>, VECTOR(n), VECTOR<T>(n) or VECTOR(n, T).
func (p *parser) vectorOrUUIDType() types.Type {
	if p.require(ast.VectorValues, p.at); p.accept("UUID") {
		return types.UUIDType
	}
	p.at++
	var shape types.VectorShape
	if p.accept("<") {
		shape.Coordinate = p.coordinateType()
		p.expect(">")
	}
	if !p.accept("(") {
		return shape.Type()
	}
	negative := p.accept("-")
	if !p.isCount(p.at) {
		p.unexpected("an integer value")
	}
	if shape.Dimensions = int(p.number("").Int()); negative || shape.Dimensions == 0 {
		shape.Dimensions = -1 // which no vector has
	}
	if shape.Coordinate == 0 && p.accept(",") {
		shape.Coordinate = p.coordinateType()
	}
	p.close(")")
	return shape.Type()
}

func (p *parser) coordinateType() types.Coordinate {
	if p.follows(p.at, "SIGNED", "INTEGER") {
		p.at++
	}
	c := types.CoordinateNamed(p.peek())
	if c == 0 || p.kind(p.at) != wordToken {
		p.fail(syntaxError(p.pos(p.at), unexpectedSyntax.As("42I53"),
			"Invalid vector inner type, expected INTEGER64, INTEGER32, INTEGER16, INTEGER8, FLOAT64 or FLOAT32"))
	}
	p.at++
	p.notNull()
	return c
}

var metrics = map[string][]string{
	"vector_norm":     {"EUCLIDEAN", "MANHATTAN"},
	"vector_distance": {"EUCLIDEAN", "EUCLIDEAN_SQUARED", "MANHATTAN", "COSINE", "DOT", "HAMMING"},
}

// vectorArguments parses the arguments of vector, vector_norm or vector_distance.
func (p *parser) vectorArguments(function string) (args []ast.Expr) {
	allowed := metrics[strings.ToLower(function)]
	p.separated(")", func() {
		switch first := p.at; {
		case len(args) != ast.KeywordPlace(function):
			args = append(args, p.expression())
		case allowed == nil:
			c := p.coordinateType()
			args = append(args, p.literal(first, types.String(c.String())))
		case p.kind(first) == wordToken && slices.Contains(allowed, p.peek()):
			args = append(args, p.keywordArgument())
		default:
			p.fail(syntaxError(p.pos(first), unexpectedSyntax.As("42I62"),
				"Invalid vector distance metric, expected %s", strings.Join(allowed, ", ")))
		}
	})
	return args
}

// searchTerm is a participle.Parseable for the SEARCH of a MATCH.
type searchTerm struct{ node *ast.Search }

func (t *searchTerm) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "'SEARCH'", func(p *parser) bool {
		t.node = p.search()
		return true
	})
}

func (p *parser) search() *ast.Search {
	first := p.at
	p.require(ast.VectorSearch, first)
	p.at++
	s := &ast.Search{Var: p.variable()}
	p.expect("IN")
	p.expect("(")
	if p.peek() == "FULLTEXT" {
		p.fail(syntaxError(p.pos(p.at), unexpectedSyntax.As("42001 51N26"),
			"The `FULLTEXT SEARCH` clause is not supported. Call db.index.fulltext.queryNodes instead."))
	}
	p.expect("VECTOR")
	p.expect("INDEX")
	if p.peek() == "$" {
		p.fail(syntaxError(p.pos(p.at), unexpectedSyntax.As("42I04"),
			"Parameter cannot be used in a VECTOR INDEX clause."))
	}
	s.Index = p.name()
	p.expect("FOR")
	s.Query = p.expression()
	if p.accept("WHERE") {
		s.Filter = p.expression()
	}
	if p.peek() == "SKIP" || p.peek() == "OFFSET" {
		p.fail(syntaxError(p.pos(p.at), unexpectedSyntax.As("42N14"), "%s cannot be used together with VECTOR INDEX.", p.peek()))
	}
	p.close("LIMIT")
	s.Limit = p.expression()
	p.close(")")
	if p.accept("SCORE") {
		p.expect("AS")
		s.Score = p.variable()
	}
	s.Span = p.spanFrom(first)
	return s
}

// matchTail is the WHERE and the SEARCH of a MATCH, in either order.
type matchTail struct {
	Search      searchTerm `parser:"( (?= 'SEARCH') @@"`
	FilterAfter ast.Expr   `parser:"  ('WHERE' @@)?"`
	Filter      ast.Expr   `parser:"| 'WHERE' @@"`
	SearchAfter searchTerm `parser:"  ( (?= 'SEARCH') @@ )? )"`
}

func (g *matchTail) addTo(match *ast.Match) *ast.Match {
	switch {
	case g == nil:
	case g.Search.node != nil:
		match.Search, match.Filter = g.Search.node, g.FilterAfter
	default:
		match.Search, match.Filter = g.SearchAfter.node, g.Filter
	}
	return match
}

// filterKeys returns the items of the list after WITH in CREATE INDEX.
func (p *parser) filterKeys(kind ast.IndexKind, with ast.Expr) []ast.Expr {
	list, ok := with.(*ast.ListLiteral)
	if !ok || kind != ast.VectorIndex || len(list.Items) == 0 {
		p.rejectNode(with, "Invalid input: only a vector index has WITH, and that is followed by [variable.key, ...]")
	}
	return list.Items
}

// checkVectorConstraint fails unless a constraint's type gives the coordinate type and the dimensions of all its vectors.
func (p *parser) checkVectorConstraint(c *ast.CreateConstraint, t types.Type) {
	isOpen := func(s types.VectorShape) bool {
		return s.Coordinate == 0 || s.Dimensions < 1 || s.Dimensions > types.MaxDimensions
	}
	if t.Kinds.Has(types.KindVector) && (len(t.Shapes) == 0 || slices.ContainsFunc(t.Shapes, isOpen)) {
		p.fail(syntaxError(c.Pos, unexpectedSyntax.As("50N11 22N90 22NBA"), "Failed to create property type constraint: Invalid property type `%s`. "+
			"Give each vector a coordinate type and 1 to %d dimensions, as in VECTOR<FLOAT32>(384).", t, types.MaxDimensions))
	}
}
