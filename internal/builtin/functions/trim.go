package functions

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"graphd/internal/types"
)

// ends says which ends of a string to trim.
type ends struct{ leading, trailing bool }

func trimFunctions() []Function {
	text := types.StringType
	trimmer := func(name, where string, e ends, want string) Function {
		return Function{
			FunctionSignature: signature(name, text, input(text), optional("trimCharacterString", text)),
			Category:          categoryString,
			Doc:               "A string without whitespace, or without any of the given characters, at " + where + ".",
			Example:           Example{Expr: name + "('-=aft=-', '=-')", Want: want},
			Eval: func(_ *Context, args []types.Value) (types.Value, error) {
				return e.trim(args[0], args[1:]), nil
			},
		}
	}
	return []Function{
		trimmer("ltrim", "its start", ends{leading: true}, "'aft=-'"),
		trimmer("rtrim", "its end", ends{trailing: true}, "'-=aft'"),
		trimmer("btrim", "both ends", ends{true, true}, "'aft'"),
		{
			// The parser writes the forms with FROM as trim(ends, [character,] input).
			FunctionSignature: signature("trim", text, input(text), optional("trimCharacterString", text), optional("input", text)),
			Notation: []string{
				"trim(input :: STRING) :: STRING",
				"trim([[LEADING | TRAILING | BOTH] [trimCharacterString :: STRING] FROM] input :: STRING) :: STRING",
			},
			Category: categoryString,
			Doc:      "A string without whitespace, or without one given character, at both ends or at one.",
			Example:  Example{Expr: "trim(LEADING '0' FROM '0070')", Want: "'70'"},
			Eval:     evalTrim,
		},
	}
}

func evalTrim(_ *Context, args []types.Value) (types.Value, error) {
	last := len(args) - 1
	if last == 0 {
		return ends{true, true}.trim(args[0], nil), nil
	}
	if last == 2 && utf8.RuneCountInString(args[1].Str()) != 1 {
		return types.Null, types.Errorf(types.ArgumentError, "InvalidArgumentValue",
			"The argument `trimCharacterString` in the `trim()` function must be of length 1.")
	}
	e := ends{leading: args[0].Str() != "TRAILING", trailing: args[0].Str() != "LEADING"}
	return e.trim(args[last], args[1:last]), nil
}

// trim removes the characters of the one string in characters, or else whitespace.
func (e ends) trim(v types.Value, characters []types.Value) types.Value {
	s, unwanted := v.Str(), isWhitespace
	if len(characters) > 0 {
		unwanted = oneOf(characters[0].Str())
	}
	if e.leading {
		s = strings.TrimLeftFunc(s, unwanted)
	}
	if e.trailing {
		s = strings.TrimRightFunc(s, unwanted)
	}
	return types.String(s)
}

// oneOf returns a test for the characters of set, whose cost does not grow with set.
func oneOf(set string) func(rune) bool {
	const short = 256
	if len(set) <= short {
		return func(r rune) bool { return strings.ContainsRune(set, r) }
	}
	members := map[rune]bool{}
	for _, r := range set {
		members[r] = true
	}
	return func(r rune) bool { return members[r] }
}

// isWhitespace is Java's: it has the ASCII separators, and lacks the spaces that do not break.
func isWhitespace(r rune) bool {
	switch r {
	case '\u0085', '\u00A0', '\u2007', '\u202F':
		return false
	default:
		return unicode.IsSpace(r) || '\x1C' <= r && r <= '\x1F'
	}
}
