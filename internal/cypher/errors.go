package cypher

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// The faults that the parser raises, as the openCypher TCK names them.
const (
	unexpectedSyntax           types.Detail = "UnexpectedSyntax"
	invalidNumberLiteral       types.Detail = "InvalidNumberLiteral"
	integerOverflow            types.Detail = "IntegerOverflow"
	floatingPointOverflow      types.Detail = "FloatingPointOverflow"
	invalidUnicodeLiteral      types.Detail = "InvalidUnicodeLiteral"
	invalidUnicodeCharacter    types.Detail = "InvalidUnicodeCharacter"
	invalidRelationshipPattern types.Detail = "InvalidRelationshipPattern"
	invalidClauseComposition   types.Detail = "InvalidClauseComposition"
	undefinedVariable          types.Detail = "UndefinedVariable"
)

// maxQuoted is the number of characters of a token that a message repeats.
const maxQuoted = 60

// failure is the panic that ends a parse.
type failure struct{ err *types.Error }

func syntaxError(pos types.Pos, detail types.Detail, format string, args ...any) *types.Error {
	err := types.Errorf(types.SyntaxError, detail, format, args...)
	err.Pos, err.CompileTime = pos, true
	return err
}

func (p *parser) fail(err *types.Error) { panic(failure{err}) }

// reject fails at a token.
func (p *parser) reject(at int, format string, args ...any) {
	p.fail(syntaxError(p.pos(at), unexpectedSyntax, format, args...))
}

// rejectAs is reject for a fault that has a GQL status of its own.
func (p *parser) rejectAs(statuses string, at int, format string, args ...any) {
	p.fail(syntaxError(p.pos(at), unexpectedSyntax.As(statuses), format, args...))
}

// rejectNode fails at a part of the tree.
func (p *parser) rejectNode(node ast.Node, format string, args ...any) {
	p.rejectNodeAs("42I06", node, format, args...)
}

func (p *parser) rejectNodeAs(statuses string, node ast.Node, format string, args ...any) {
	p.fail(syntaxError(node.Where().Pos, unexpectedSyntax.As(statuses), format, args...))
}

// unsupported fails for something that Neo4j has and graphd lacks.
func (p *parser) unsupported(at int, what string) {
	p.fail(syntaxError(p.pos(at), "", "%s not supported by graphd", what))
}

// want notes that what would have been accepted as the next token.
func (p *parser) want(what ...string) {
	if p.wantedAt != p.at {
		p.wanted, p.wantedAt = p.wanted[:0], p.at
	}
	p.wanted = append(p.wanted, what...)
}

// unexpected fails because the next token is none of those wanted.
func (p *parser) unexpected(wanted ...string) {
	p.want(wanted...)
	text := p.raw(p.at)
	detail := unexpectedSyntax
	switch kind := p.kind(p.at); {
	case kind == unclosedToken && text[0] == '/':
		p.rejectAs("42I02", p.at, "Failed to parse comment. A comment starting on `/*` must have a closing `*/`.")
	case kind == unclosedToken && text[0] == '`':
		p.reject(p.at, "Failed to parse name. A name starting on a backtick must have a closing backtick.")
	case kind == unclosedToken:
		p.rejectAs("42I19", p.at, "Failed to parse string literal. The query must contain an even number of non-escaped quotes.")
	case kind == symbolToken && text[0] >= utf8.RuneSelf:
		detail = invalidUnicodeCharacter
	}
	if slices.Contains(p.passwords(), p.at) {
		text = "******"
	}
	p.fail(syntaxError(p.pos(p.at), detail, "Invalid input '%s'%s", excerpt(text), expectation(p.wanted)))
}

func excerpt(text string) string {
	count := 0
	for i := range text {
		if count++; count > maxQuoted {
			text = text[:i] + "..."
			break
		}
	}
	return strings.ToValidUTF8(text, "\ufffd")
}

func expectation(wanted []string) string {
	var distinct []string
	for what := range strings.SplitSeq(strings.Join(wanted, ", "), ", ") {
		if what != "" && !slices.Contains(distinct, what) {
			distinct = append(distinct, what)
		}
	}
	switch last := len(distinct) - 1; last {
	case -1:
		return ""
	case 0:
		return ": expected " + distinct[0]
	default:
		return ": expected " + strings.Join(distinct[:last], ", ") + " or " + distinct[last]
	}
}

// MaskPasswords returns text with asterisks over whatever may be a password in a command
// on users, well formed or not. Offsets and lines stay as they were.
func MaskPasswords(text string) string {
	s := scan(text, ast.Cypher5, nil)
	secrets := s.passwords()
	if len(secrets) == 0 {
		return text
	}
	masked := []byte(text)
	for _, i := range secrets {
		for at := s.tokens[i].start; at < s.tokens[i].end; at++ {
			if masked[at] != '\n' {
				masked[at] = '*'
			}
		}
	}
	return string(masked)
}

// passwords returns the tokens that may be part of a password: after CREATE USER or
// ALTER USER and the name, all but keywords and parameters. A stray quote can turn any
// part of a password into a token of another kind.
func (s *source) passwords() []int {
	const keywords = " IF NOT EXISTS SET REMOVE PLAINTEXT ENCRYPTED PASSWORD CHANGE REQUIRED FROM TO STATUS ACTIVE SUSPENDED HOME DATABASE AUTH "
	var secrets []int
	from := 0
	for i := 1; i < len(s.tokens)-1; i++ {
		switch {
		case from == 0:
			if s.symbol(i) == "USER" && s.isWord(i-1, " CREATE REPLACE ALTER CURRENT ") && s.symbol(i+1) != "=" && s.symbol(max(i-2, 0)) != "SHOW" {
				from = i + 2
			}
		case i < from, s.isWord(i, keywords), s.symbol(i) == "$", s.symbol(i-1) == "$", s.symbol(i-1) == "DATABASE", s.symbol(i) == ";":
		default:
			secrets = append(secrets, i)
		}
	}
	return secrets
}

// quotedPassword matches the start of a password in a command that is itself inside a string,
// however often its quotes are escaped.
var quotedPassword = regexp.MustCompile(`(?is)\buser\b.*?\bpassword(\s|\\[nrt])*(from\b|\\*['"])`)

// MaskQuotedPasswords hides the passwords in a valid query that gives a command to a
// procedure as text. Such text may be put together from parts, so from the first password on,
// all strings are hidden. A command that is not quoted is left to MaskPasswords.
func MaskQuotedPasswords(text string) string {
	found := quotedPassword.FindStringIndex(text)
	if found == nil {
		return text
	}
	s, from := scan(text, ast.Cypher5, nil), found[1]-1
	var masked strings.Builder
	copied := 0
	for _, token := range s.tokens {
		start, end := int(token.start), int(token.end)
		if end <= from || start == end || !strings.ContainsRune(`'"`, rune(text[start])) && token.kind != pieceToken {
			continue
		}
		if copied == 0 && start >= from {
			return text // the word is not in a string
		}
		masked.WriteString(text[copied:max(start+1, min(from, end-1))] + "******")
		copied = end - 1
	}
	return masked.String() + text[copied:]
}
