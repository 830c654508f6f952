package analysis

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/blevesearch/bleve/v2/analysis/lang/cjk"
)

var cjkStopWords = strings.Fields(
	"a and are as at be but by for if in into is it no not of on or s such t that the their then there these they this to was will with www")

// foldWidth makes wide Latin letters narrow, and narrow katakana wide.
func foldWidth(word string) string {
	if !strings.ContainsFunc(word, func(r rune) bool { return '！' <= r && r <= 'ﾟ' }) {
		return word
	}
	return filtered(cjk.NewCJKWidthFilter())(word)
}

// splitBigrams emits each two neighbouring characters of Chinese, Japanese or Korean, and one
// that has no neighbour alone. Other words stay whole.
func splitBigrams(text string, emit func(string)) {
	last, paired := "", false // the run's last character, and whether it has been emitted
	endRun := func() {
		if last != "" && !paired {
			emit(last)
		}
		last, paired = "", false
	}
	splitWords(text, func(word string) {
		gap := strings.Index(text, word)
		text = text[gap+len(word):]
		joins := isCJK(word)
		if gap > 0 || !joins {
			endRun()
		}
		if !joins {
			emit(word)
			return
		}
		for character := range strings.SplitSeq(foldWidth(word), "") {
			if paired = last != ""; paired {
				emit(last + character)
			}
			last = character
		}
	})
	endRun()
}

// isCJK reports whether a word is all in one of the four scripts, but for marks.
func isCJK(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	switch {
	case first < 'ᄀ' || first == '々' || first == '〻': // word breaking takes these two marks of repetition for letters
		return false
	case unicode.In(first, unicode.Han, unicode.Hiragana):
		return true
	}
	all := func(script func(rune) bool) bool {
		return !strings.ContainsFunc(word, func(r rune) bool {
			return !script(r) && !unicode.In(r, unicode.M, unicode.Cf, unicode.Other_Grapheme_Extend)
		})
	}
	return all(func(r rune) bool { return unicode.Is(unicode.Hangul, r) }) ||
		all(func(r rune) bool {
			return unicode.Is(unicode.Katakana, r) || strings.ContainsRune("ーｰ゛゜゠〱〲〳〴〵", r)
		})
}
