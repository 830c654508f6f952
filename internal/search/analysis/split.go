package analysis

import (
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/clipperhouse/uax29/v2/words"
)

// maxWord is the length, in UTF-16 units, at which a word is cut in two.
const maxWord = 255

// tokenizer passes the words of a text to emit.
type tokenizer func(text string, emit func(word string))

// splitWords breaks text by Unicode's UAX #29 and keeps what has a letter, a digit or an
// emoji. That standard leaves scripts without spaces to a dictionary; having none, Lucene
// keeps each run of them whole.
func splitWords(text string, emit func(string)) {
	runStart := -1
	for segments := words.FromString(text); segments.Next(); {
		word := segments.Value()
		if first, _ := utf8.DecodeRuneInString(word); isUnspaced(first) {
			if runStart < 0 {
				runStart = segments.Start()
			}
			continue
		}
		if runStart >= 0 {
			emitCut(text[runStart:segments.Start()], emit)
			runStart = -1
		}
		if isWord(word) {
			emitCut(word, emit)
		}
	}
	if runStart >= 0 {
		emitCut(text[runStart:], emit)
	}
}

var unspacedScripts = []*unicode.RangeTable{
	unicode.Thai, unicode.Lao, unicode.Myanmar, unicode.Khmer,
	unicode.Tai_Le, unicode.New_Tai_Lue, unicode.Tai_Tham, unicode.Tai_Viet,
}

func isUnspaced(r rune) bool {
	return r >= 'ก' && unicode.In(r, unspacedScripts...) && unicode.In(r, unicode.L, unicode.M)
}

func isWord(segment string) bool {
	const keycap = '\u20e3'
	for _, r := range segment {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return true
		}
		if r >= utf8.RuneSelf && (r == keycap && segment != string(keycap) || unicode.In(r, unicode.Nl, unicode.Han, unicode.Katakana, letterSymbols, pictographs)) {
			return true
		}
	}
	const flagSize = 8 // two regional indicators
	first, _ := utf8.DecodeRuneInString(segment)
	return len(segment) >= flagSize && unicode.Is(unicode.Regional_Indicator, first)
}

// emitCut emits a word in pieces of at most maxWord.
func emitCut(word string, emit func(string)) {
	start := 0
	if len(word) > maxWord {
		units := 0
		for i, r := range word {
			if units >= maxWord {
				emit(word[start:i])
				start, units = i, 0
			}
			units += utf16.RuneLen(r)
		}
	}
	emit(word[start:])
}

// runsOf makes a word of each run of the characters that inWord takes.
func runsOf(inWord func(rune) bool) tokenizer {
	return func(text string, emit func(string)) {
		start := -1
		for i, r := range text {
			switch in := inWord(r); {
			case in && start < 0:
				start = i
			case !in && start >= 0:
				emitCut(text[start:i], emit)
				start = -1
			}
		}
		if start >= 0 {
			emitCut(text[start:], emit)
		}
	}
}

// isBreakingSpace is Java's Character.isWhitespace.
func isBreakingSpace(r rune) bool {
	switch r {
	case '\u0085', '\u00a0', '\u2007', '\u202f':
		return false
	case '\x1c', '\x1d', '\x1e', '\x1f':
		return true
	}
	return unicode.IsSpace(r)
}
