package apoc

import (
	"strings"
	"unicode"

	"graphd/internal/types"
)

func phoneticFunctions() []function {
	return []function{
		rewriting("phonetic", "The American Soundex codes of the words, end to end.", "Old Port", "O430P630", byWord(soundex)),
		rewriting("doubleMetaphone", "The primary Double Metaphone codes of the words, end to end.", "Thumb Knight", "0MNT", byWord(doubleMetaphone)),
	}
}

// byWord encodes each run of ASCII letters, digits and underscores, in upper case.
func byWord(encode func(word string) string) func(*call, string) string {
	return func(c *call, text string) string {
		out := builder{c: c}
		for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r > unicode.MaxASCII || isGap(r) && r != '_' }) {
			out.add(encode(strings.ToUpper(word)))
		}
		return out.String()
	}
}

func phoneticProcedures() []procedure {
	return []procedure{{
		name: "text.phoneticDelta", args: params{textArg("text1"), textArg("text2")},
		columns: params{textArg("phonetic1"), textArg("phonetic2"), intArg("delta")},
		doc:     "The Soundex codes of two texts, and in how many of their four places they agree.",
		call: func(p *proc, args []value) {
			p.reserve(len(textOf(args[0])) + len(textOf(args[1])))
			a, b, agreed := soundex(strings.ToUpper(textOf(args[0]))), soundex(strings.ToUpper(textOf(args[1]))), 0
			for i := range min(len(a), len(b)) {
				if a[i] == b[i] {
					agreed++
				}
			}
			p.yield(types.String(a), types.String(b), integer(agreed))
		},
	}}
}

func soundex(word string) string {
	const digits, length = "0123012-02245501262301-202", 4 // from A to Z; H and W do not part two like sounds
	var code []byte
	var last byte
	for i := 0; i < len(word) && len(code) < length; i++ {
		if word[i] < 'A' || word[i] > 'Z' {
			continue
		}
		switch digit := digits[word[i]-'A']; {
		case code == nil:
			code, last = append(code, word[i]), digit
		case digit == '0':
			last = digit
		case digit != '-' && digit != last:
			code, last = append(code, digit), digit
		}
	}
	if code == nil {
		return ""
	}
	return (string(code) + "000")[:length]
}
