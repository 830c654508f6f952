package analysis

import (
	"strings"
	"unicode"
	"unicode/utf8"

	porter "github.com/blevesearch/go-porterstemmer"
	"golang.org/x/text/unicode/norm"
)

func trimPossessive(word string) string {
	if last := len(word) - 1; last > 0 && word[last] == 's' {
		if r, size := utf8.DecodeLastRuneInString(word[:last]); r == '\'' || r == '’' || r == '＇' {
			return word[:last-size]
		}
	}
	return word
}

// bareSuffixes has the stems of the words that are nothing but a suffix of Porter's first
// step, which the library does not see as one.
var bareSuffixes = map[string]string{"sses": "ss", "ies": "i", "eed": "eed", "eeds": "eed"}

func porterStem(word string) string {
	if stemmed, ok := bareSuffixes[word]; ok {
		return stemmed
	}
	return string(porter.StemWithoutLowerCasing([]rune(word)))
}

// asciiLookalikes folds the letters and marks that have no decomposition.
var asciiLookalikes = map[rune]string{
	'æ': "ae", 'œ': "oe", 'ß': "ss", 'þ': "th", 'ð': "d", 'đ': "d", 'ɖ': "d", 'ɗ': "d", 'ø': "o", 'ɔ': "o", 'ł': "l",
	'ŀ': "l", 'ı': "i", 'ɨ': "i", 'ħ': "h", 'ŧ': "t", 'ŋ': "n", 'ŉ': "n", 'ɲ': "n", 'ĸ': "q", 'ƙ': "k", 'ƒ': "f", 'ƀ': "b",
	'ɓ': "b", 'ǝ': "e", 'ɛ': "e", 'ə': "a", 'ƴ': "y", 'ƶ': "z", 'ǥ': "G", 'ʉ': "u", '‘': "'", '’': "'",
}

// foldToASCII takes the accents off lower-case Latin letters, and spells out ligatures and wide forms.
func foldToASCII(word string) string {
	if !strings.ContainsFunc(word, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return word
	}
	var folded strings.Builder
	for _, r := range word {
		folded.WriteString(foldRune(r))
	}
	return folded.String()
}

func foldRune(r rune) string {
	if plain, ok := asciiLookalikes[r]; ok {
		return plain
	}
	if !unicode.In(r, unicode.Ll, unicode.Nd, unicode.So, unicode.P) {
		return string(r)
	}
	plain := ""
	for _, part := range norm.NFKD.String(string(r)) {
		switch {
		case part < utf8.RuneSelf:
			plain += string(part)
		case asciiLookalikes[part] != "":
			plain += asciiLookalikes[part]
		case plain == "" || !unicode.IsMark(part):
			return string(r)
		}
	}
	return plain
}
