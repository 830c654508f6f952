package analysis

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const apostrophes = "'’"

// elide takes off an article that an apostrophe joins to the word, as in l'avion.
func elide(articles string) step {
	known := strings.Fields(articles)
	return func(word string) string {
		at := strings.IndexAny(word, apostrophes)
		if at < 0 || !slices.Contains(known, strings.ToLower(word[:at])) {
			return word
		}
		_, size := utf8.DecodeRuneInString(word[at:])
		return word[at+size:]
	}
}

// cutAtApostrophe drops the ending of a Turkish name, as in Türkiye'de.
func cutAtApostrophe(word string) string {
	if at := strings.IndexAny(word, apostrophes); at >= 0 {
		return word[:at]
	}
	return word
}

func lowerTurkish(word string) string {
	return strings.ToLowerSpecial(unicode.TurkishCase, strings.ReplaceAll(word, "I\u0307", "i"))
}

// lowerIrish keeps the prefix of a word such as nAthair apart, by a hyphen.
func lowerIrish(word string) string {
	if len(word) > 1 && (word[0] == 'n' || word[0] == 't') && strings.IndexAny(word[1:], "AEIOUÁÉÍÓÚ") == 0 {
		word = word[:1] + "-" + word[1:]
	}
	return strings.ToLower(word)
}

// foldDigits writes the decimal digits of any script as 0 to 9.
func foldDigits(word string) string {
	return strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf || !unicode.IsDigit(r) {
			return r
		}
		first := r // Unicode lists digits in whole runs from 0 to 9
		for unicode.IsDigit(first - 1) {
			first--
		}
		return '0' + (r-first)%10
	}, word)
}

// splitAtNonJoiners also ends a word at the half space of Persian.
func splitAtNonJoiners(text string, emit func(string)) {
	splitWords(strings.ReplaceAll(text, "\u200c", " "), emit)
}
