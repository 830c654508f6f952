package cypher

import (
	"github.com/alecthomas/participle/v2/lexer"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// These productions are participle.Parseable: the hand-written parser reads them. The
// zero value of each stands for one that was left out.

// identifier is a label, a type, a key or another name.
type identifier struct{ text string }

func (t *identifier) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "an identifier", func(p *parser) bool {
		if !p.isName(p.at) {
			return false
		}
		t.text = p.name()
		return true
	})
}

func (t identifier) build(*parser) string { return t.text }

// dottedName is the name of a procedure or a database.
type dottedName struct{ text string }

func (t *dottedName) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "an identifier", func(p *parser) bool {
		if !p.isName(p.at) {
			return false
		}
		t.text = p.qualifiedName()
		return true
	})
}

type variable struct{ node *ast.Variable }

func (t *variable) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "a variable name", func(p *parser) bool {
		if p.isName(p.at) {
			t.node = p.variable()
		}
		return t.node != nil
	})
}

func (t variable) build(*parser) *ast.Variable { return t.node }

// pathVariable is a variable and the = after it.
type pathVariable struct{ node *ast.Variable }

func (t *pathVariable) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "a graph pattern", func(p *parser) bool {
		if p.isName(p.at) && p.symbol(p.at+1) == "=" {
			t.node = p.variable()
			p.at++
		}
		return t.node != nil
	})
}

// elementHead is the variable and the label expression of a node or relationship pattern.
type elementHead struct {
	variable *ast.Variable
	labels   *ast.LabelExpr
}

func (t *elementHead) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "a variable name, ':'", func(p *parser) bool {
		if p.namesElement(p.at) {
			t.variable = p.variable()
		}
		if p.peek() == ":" || p.peek() == "IS" {
			t.labels = p.labels()
		}
		return t.variable != nil || t.labels != nil
	})
}

// properties is a map literal or a parameter.
type properties struct{ node ast.Expr }

func (t *properties) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "'{', a parameter", func(p *parser) bool {
		switch p.peek() {
		case "{":
			t.node = p.mapLiteral()
		case "$":
			t.node = p.parameter()
		}
		return t.node != nil
	})
}

// count is an integer without a sign.
type count struct {
	value int64
	given bool
}

func (t *count) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "an integer value", func(p *parser) bool {
		if t.given = p.isCount(p.at); t.given {
			t.value = p.number("").Int()
		}
		return t.given
	})
}

func (t count) or(otherwise int64) int64 {
	if t.given {
		return t.value
	}
	return otherwise
}

// distinct is the keyword DISTINCT or ALL, where it is not a variable.
type distinct struct{ given bool }

func (t *distinct) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "'DISTINCT'", func(p *parser) bool {
		t.given = p.peek() == "DISTINCT" && (p.isPrefix(p.at) || p.symbol(p.at+1) == "*") && p.accept("DISTINCT")
		return t.given || p.has(ast.ProjectAll) && p.peek() == "ALL" && p.projectsAll(p.at) && p.accept("ALL")
	})
}

// target is an expression without infix operators, as SET and REMOVE begin with.
type target struct{ node ast.Expr }

func (t *target) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "an expression", func(p *parser) bool {
		if p.startsExpression(p.at) {
			t.node = p.operand(precSign)
		}
		return t.node != nil
	})
}

// subquery is the query inside braces.
type subquery struct{ node *ast.Query }

func (t *subquery) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "", func(p *parser) bool {
		t.node = p.query(nil)
		return true
	})
}

// clauseList is one or more clauses.
type clauseList struct{ nodes []ast.Clause }

func (t *clauseList) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "", func(p *parser) bool {
		t.nodes = p.clauses(nil)
		return true
	})
}

type typeTerm struct{ typ types.Type }

func (t *typeTerm) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "", func(p *parser) bool {
		t.typ = p.valueType()
		return true
	})
}

// stringTerm is a string literal or a parameter.
type stringTerm struct{ node ast.Expr }

func (t *stringTerm) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "a string, a parameter", func(p *parser) bool {
		if p.kind(p.at) == stringToken || p.peek() == "$" {
			t.node = p.atom()
		}
		return t.node != nil
	})
}

// commandName is the name of an index, a constraint, a user, a role or a database: a
// string literal for a name as written, or a parameter.
type commandName struct{ node ast.Expr }

func (t *commandName) Parse(lex *lexer.PeekingLexer) error {
	return byHand(lex, "an identifier, a parameter", func(p *parser) bool {
		if p.isName(p.at) || p.peek() == "$" {
			t.node = p.commandName()
		}
		return t.node != nil
	})
}

func (t commandName) build(*parser) ast.Expr { return t.node }

func (p *parser) commandName() ast.Expr {
	if p.peek() == "$" {
		return p.parameter()
	}
	first := p.at
	return p.literal(first, types.String(p.qualifiedName()))
}
