// Package analysis turns text into the terms of a full-text index, as the Lucene analyzers
// that Neo4j offers do. It imports no sibling. An Analyzer never changes, so any number of
// goroutines may share it.
package analysis

import (
	"slices"
	"strings"
	"unicode"
)

// Default names the analyzer of an index that asks for none.
const Default = "standard-no-stop-words"

// Analyzer is one way to turn text into terms. Its steps are in the order of its fields.
type Analyzer struct {
	Name, Description string

	split     tokenizer
	lower     bool
	tidy      func(string) string // may be nil
	StopWords []string            // sorted
	stem      func(string) string // may be nil
}

// Token is a term and its place among the words of a text, stop words included.
type Token struct {
	Term     string
	Position uint32
}

var englishStopWords = strings.Fields(
	"a an and are as at be but by for if in into is it no not of on or such that the their then there these they this to was will with")

var analyzers = []*Analyzer{
	{
		Name: Default, Description: "Unicode words in lower case. The default.",
		split: splitWords, lower: true,
	},
	{
		Name: "standard", Description: "Unicode words in lower case, without English stop words.",
		split: splitWords, lower: true, StopWords: englishStopWords,
	},
	{
		Name: "standard-folding", Description: "As standard, with Latin letters folded to ASCII.",
		split: splitWords, lower: true, tidy: foldToASCII, StopWords: englishStopWords,
	},
	{
		Name: "english", Description: "As standard, without possessives, and cut to Porter stems.",
		split: splitWords, lower: true, tidy: trimPossessive, StopWords: englishStopWords, stem: porterStem,
	},
	{
		Name: "simple", Description: "Runs of letters in lower case.",
		split: runsOf(unicode.IsLetter), lower: true,
	},
	{
		Name: "stop", Description: "As simple, without English stop words.",
		split: runsOf(unicode.IsLetter), lower: true, StopWords: englishStopWords,
	},
	{
		Name: "whitespace", Description: "What lies between breaking white space, unchanged.",
		split: runsOf(func(r rune) bool { return !isBreakingSpace(r) }),
	},
	{
		Name: "unicode_whitespace", Description: "What lies between any Unicode white space, unchanged.",
		split: runsOf(func(r rune) bool { return !unicode.IsSpace(r) }),
	},
	{
		Name: "keyword", Description: "The whole text as one term, unchanged.",
		split: func(text string, emit func(string)) { emit(text) },
	},
}

// All returns the analyzers, the default first.
func All() []*Analyzer { return analyzers }

// Named returns an analyzer, or nil.
func Named(name string) *Analyzer {
	if i := slices.IndexFunc(analyzers, func(a *Analyzer) bool { return a.Name == name }); i >= 0 {
		return analyzers[i]
	}
	return nil
}

// Append adds the tokens of a text, numbered from first, and returns the next position. The
// terms may point into the text.
func (a *Analyzer) Append(tokens []Token, text string, first uint32) (_ []Token, next uint32) {
	next = first
	a.split(text, func(term string) {
		next++
		term = a.Normalize(term)
		if a.tidy != nil {
			term = a.tidy(term)
		}
		if _, stop := slices.BinarySearch(a.StopWords, term); stop {
			return
		}
		if a.stem != nil {
			term = a.stem(term)
		}
		tokens = append(tokens, Token{term, next - 1})
	})
	return tokens, next
}

// Normalize prepares text that is matched against terms without being analyzed: a wildcard,
// a fuzzy term, a regular expression or the end of a range.
func (a *Analyzer) Normalize(text string) string {
	if a.lower {
		return strings.ToLower(text)
	}
	return text
}
