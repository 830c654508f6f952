package apoc

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"graphd/internal/types"
)

// rewriting declares a function from a text to a text at most a few times as long.
func rewriting(name, doc, example, want string, rewrite func(*call, string) string) function {
	return function{
		name: "text." + name, args: params{theText}, returns: types.StringType, doc: doc, example: "('" + example + "')", want: "'" + want + "'",
		eval: func(c *call, args []value) value {
			c.reserve(4 * len(args[0].Str()))
			return types.String(rewrite(c, args[0].Str()))
		},
	}
}

func caseFunctions() []function {
	plain := func(change func(string) string) func(*call, string) string {
		return func(_ *call, text string) string { return change(text) }
	}
	eachWord := func(change func(string) string) func(*call, string) string {
		return func(c *call, text string) string {
			out := builder{c: c}
			for word := range strings.SplitAfterSeq(text, " ") {
				out.add(change(word))
			}
			return strings.TrimSpace(out.String())
		}
	}
	return []function{
		rewriting("capitalize", "Makes the first letter upper case.", "old port", "Old port", plain(capitalize)),
		rewriting("decapitalize", "Makes the first letter lower case.", "OLD PORT", "oLD PORT", plain(decapitalize)),
		rewriting("capitalizeAll", "Makes the first letter after each space upper case, and trims.", "old port", "Old Port", eachWord(capitalize)),
		rewriting("decapitalizeAll", "The same for lower case.", "OLD PORT", "oLD pORT", eachWord(decapitalize)),
		rewriting("swapCase", "Swaps upper and lower case.", "Oslo", "oSLO", plain(func(text string) string { return strings.Map(swapCase, text) })),
		rewriting("camelCase", "Joins the words in camel case.", "OLD_PORT", "oldPort",
			func(c *call, text string) string { return decapitalize(upperCamel(c, text)) }),
		rewriting("upperCamelCase", "Joins the words, each with a capital.", "old-port", "OldPort", upperCamel),
		rewriting("snakeCase", "Lower case, with a hyphen before each capital or other sign, despite the name.", "oldPort", "old-port", snakeCase),
		rewriting("toUpperCase", "Upper case ASCII, with an underscore before each capital and for other signs.", "oldPort 2", "OLD_PORT_2", upperSnake),
		rewriting("clean", "Keeps only letters and digits, in lower case and without accents; umlauts are spelt out.", "Köln, Café!", "koelncafe", clean),
		{
			name: "text.compareCleaned", args: params{textArg("text1"), textArg("text2")}, returns: types.BoolType, ifNull: types.False,
			doc: "Whether `apoc.text.clean` makes two texts equal.", example: "('Café!', 'cafe')", want: "true",
			eval: test(func(c *call, args []value) bool { return clean(c, args[0].Str()) == clean(c, args[1].Str()) }),
		},
		{
			name: "text.slug", args: params{theText, optionalText("delimiter", "-")}, returns: types.StringType, eval: slug,
			doc: "Puts a delimiter in place of all but letters, digits and underscores.", example: "(' Old  port ')", want: "'Old-port'",
		},
	}
}

func mapFirst(text string, change func(rune) rune) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.Map(change, text[:size]) + text[size:]
}

func capitalize(text string) string   { return mapFirst(text, unicode.ToTitle) }
func decapitalize(text string) string { return mapFirst(text, unicode.ToLower) }

func swapCase(r rune) rune {
	if unicode.IsLower(r) {
		return unicode.ToUpper(r)
	}
	return unicode.ToLower(r)
}

func isGap(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

func upperCamel(c *call, text string) string {
	out := builder{c: c}
	for word := range strings.FieldsFuncSeq(text, isGap) {
		out.add(capitalize(strings.ToLower(word)))
	}
	return out.String()
}

// humps cuts a text before each character that is neither a digit nor small.
func humps(text string, isSmall func(rune) bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		start := 0
		for at, r := range text {
			if at > 0 && !isSmall(r) && (r < '0' || r > '9') {
				if !yield(text[start:at]) {
					return
				}
				start = at
			}
		}
		yield(text[start:])
	}
}

func snakeCase(c *call, text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r != '_' && !unicode.IsUpper(r) }) {
		text = strings.ReplaceAll(strings.ToLower(text), "_", " ")
	}
	out := builder{c: c}
	for part := range humps(text, unicode.IsLower) {
		if part = strings.TrimSpace(part); part != "" && part[0] != '-' {
			out.separate(out.Len(), "-")
		}
		out.add(strings.ToLower(part))
	}
	return out.String()
}

func upperSnake(c *call, text string) string {
	out := builder{c: c}
	for part := range humps(text, func(r rune) bool { return 'a' <= r && r <= 'z' }) {
		part = strings.ToUpper(strings.ReplaceAll(part, "ß", "ss"))
		if part = strings.TrimLeftFunc(part, func(r rune) bool { return r > unicode.MaxASCII || isGap(r) }); part != "" {
			out.separate(out.Len(), "_")
		}
		out.add(part)
	}
	return out.String()
}

var umlauts = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue", "ß", "ss")

func clean(c *call, text string) string {
	out := builder{c: c}
	for _, r := range text { // one by one, as normalizing a long text cannot be stopped
		c.step()
		for letters := range strings.FieldsFuncSeq(norm.NFD.String(umlauts.Replace(string(unicode.ToLower(r)))), isGap) {
			out.add(letters)
		}
	}
	return out.String()
}

func slug(c *call, args []value) value {
	out, inGap := builder{c: c}, false
	for _, r := range strings.TrimSpace(args[0].Str()) {
		kept := r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r)
		if kept {
			out.add(string(r))
		} else if !inGap {
			out.add(args[1].Str())
		}
		inGap = !kept
	}
	return types.String(out.String())
}
