package ast

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"graphd/internal/types"
)

// IsNameStart reports whether a name without backticks may begin with r.
func IsNameStart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || r > unicode.MaxASCII && unicode.In(r, unicode.Nl, unicode.Pc)
}

// IsNamePart reports whether a name without backticks may continue with r.
func IsNamePart(r rune) bool {
	return IsNameStart(r) || unicode.IsDigit(r) || r == '$' ||
		r > unicode.MaxASCII && unicode.In(r, unicode.Mn, unicode.Mc, unicode.Sc)
}

// ambiguous holds the words that, as bare names, could be read as something else.
var ambiguous = map[string]bool{
	"null": true, "true": true, "false": true, "nan": true, "inf": true, "infinity": true,
	"not": true, "case": true, "when": true, "distinct": true, "is": true, "where": true, "if": true, "for": true, "all": true,
}

// QuoteName returns name as it is written in a query, in backticks if it needs them.
func QuoteName(name string) string {
	if len(name) <= len("infinity") && ambiguous[strings.ToLower(name)] {
		return "`" + name + "`"
	}
	return types.QuoteName(name)
}

// QuoteString returns s as a string literal.
func QuoteString(s string) string {
	var b strings.Builder
	b.WriteByte('\'')
	for i := range len(s) {
		switch c := s[i]; {
		case c == '\'' || c == '\\':
			b.WriteByte('\\')
			b.WriteByte(c)
		case c == '\n':
			b.WriteString(`\n`)
		case c < ' ':
			fmt.Fprintf(&b, `\u%04X`, c)
		default:
			b.WriteByte(c)
		}
	}
	b.WriteByte('\'')
	return b.String()
}

func quoteNames(names []string, prefix, separator string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = prefix + QuoteName(name)
	}
	return strings.Join(quoted, separator)
}

func quoteQualified(name string) string { return quoteNames(strings.Split(name, "."), "", ".") }

func variableText(v *Variable) string {
	if v.Name == "" && v.Sym != nil {
		return "anon_" + strconv.Itoa(v.Sym.ID)
	}
	return QuoteName(v.Name)
}
