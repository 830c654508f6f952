package apoc

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

// rewriting declares a function from a text to a text at most three times as long.
func rewriting(name, doc, example, want string, rewrite func(string) (string, error)) function {
	return function{
		name: "text." + name, args: params{theText}, returns: types.StringType, doc: doc, example: "('" + example + "')", want: "'" + want + "'",
		eval: func(ctx *functions.Context, args []value) (value, error) {
			if err := ctx.Reserve(3 * int64(len(args[0].Str()))); err != nil {
				return types.Null, err
			}
			text, err := rewrite(args[0].Str())
			return types.String(text), err
		},
	}
}

func infallible(rewrite func(string) string) func(string) (string, error) {
	return func(text string) (string, error) { return rewrite(text), nil }
}

func caseFunctions() []function {
	recasing := func(name, doc, example, want string, rewrite func(string) string) function {
		return rewriting(name, doc, example, want, infallible(rewrite))
	}
	return []function{
		recasing("capitalize", "Makes the first letter upper case.", "old port", "Old port", capitalize),
		recasing("decapitalize", "Makes the first letter lower case.", "OLD PORT", "oLD PORT", decapitalize),
		recasing("capitalizeAll", "Makes the first letter of each word upper case.", "old port", "Old Port", eachWord(capitalize)),
		recasing("decapitalizeAll", "Makes the first letter of each word lower case.", "OLD PORT", "oLD pORT", eachWord(decapitalize)),
		recasing("swapCase", "Swaps upper and lower case.", "Oslo", "oSLO", func(text string) string { return strings.Map(swapCase, text) }),
		recasing("camelCase", "Joins the words in camel case.", "OLD_PORT", "oldPort", func(text string) string { return decapitalize(upperCamel(text)) }),
		recasing("upperCamelCase", "Joins the words, each with a capital.", "old-port", "OldPort", upperCamel),
		recasing("snakeCase", "Joins the words in lower case with hyphens, as APOC does despite the name.", "oldPort", "old-port",
			func(text string) string { return strings.ToLower(joinHumps(text, "-")) }),
		recasing("toUpperCase", "Joins the words in upper case with underscores.", "oldPort 2", "OLD_PORT_2",
			func(text string) string { return strings.ToUpper(joinHumps(text, "_")) }),
		recasing("clean", "Keeps only letters and digits, in lower case and without accents; umlauts are spelt out.", "Köln, Café!", "koelncafe", clean),
		{
			name: "text.compareCleaned", args: params{textArg("text1"), textArg("text2")}, returns: types.BoolType,
			doc: "Whether `apoc.text.clean` makes two texts equal.", example: "('Café!', 'cafe')", want: "true",
			eval: test(func(args []value) bool { return clean(args[0].Str()) == clean(args[1].Str()) }),
		},
		{
			name: "text.slug", args: params{theText, optionalText("delimiter", "-")}, returns: types.StringType,
			doc: "Puts a delimiter in place of all but letters, digits and underscores.", example: "(' Old  port ')", want: "'Old-port'",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				text, delimiter := strings.TrimSpace(args[0].Str()), args[1].Str()
				if err := ctx.Reserve(int64(len(text)) * int64(1+len(delimiter)/2)); err != nil {
					return types.Null, err
				}
				return types.String(slugGap.ReplaceAllLiteralString(text, delimiter)), nil
			},
		},
	}
}

var (
	slugGap   = regexp.MustCompile(`[^\pL\pN_]+`)
	hump      = regexp.MustCompile(`([\p{Ll}\pN])(\p{Lu})`)
	spacedRun = regexp.MustCompile(`\S+`)
	umlauts   = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue", "ß", "ss")
)

func mapFirst(text string, change func(rune) rune) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.Map(change, text[:size]) + text[size:]
}

func capitalize(text string) string   { return mapFirst(text, unicode.ToTitle) }
func decapitalize(text string) string { return mapFirst(text, unicode.ToLower) }

func eachWord(change func(string) string) func(string) string {
	return func(text string) string { return spacedRun.ReplaceAllStringFunc(text, change) }
}

func swapCase(c rune) rune {
	if unicode.IsLower(c) {
		return unicode.ToUpper(c)
	}
	return unicode.ToLower(c)
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
}

func upperCamel(text string) string {
	all := words(strings.ToLower(text))
	for i, word := range all {
		all[i] = capitalize(word)
	}
	return strings.Join(all, "")
}

// joinHumps also ends a word before a capital that follows a small letter.
func joinHumps(text, delimiter string) string {
	return strings.Join(words(hump.ReplaceAllString(text, "$1 $2")), delimiter)
}

func clean(text string) string {
	return strings.Join(words(norm.NFD.String(umlauts.Replace(strings.ToLower(text)))), "")
}
