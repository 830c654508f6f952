// Package analysis turns text into the terms of a full-text index, as the Lucene analyzers
// that Neo4j offers do. It imports no sibling. An Analyzer never changes, so any number of
// goroutines may share it.
package analysis

import (
	"slices"
	"strings"
	"sync"
	"unicode"
)

// Default names the analyzer of an index that asks for none.
const Default = "standard-no-stop-words"

// Analyzer is one way to turn text into terms. Its steps are in the order of its fields.
type Analyzer struct {
	Name, Description string

	split     tokenizer
	normal    step     // see Normalize
	tidy      step     // if set, takes the place of normal for the words of a text
	StopWords []string // sorted
	stem      step
}

// step rewrites a word. A nil step leaves it as it is.
type step func(word string) string

// dropped is what tidy makes of a word that is to be left out. No tokenizer that has a tidy emits it.
const dropped = " "

func (s step) apply(word string) string {
	if s == nil {
		return word
	}
	return s(word)
}

func chain(steps ...step) step {
	return func(word string) string {
		for _, s := range steps {
			word = s(word)
		}
		return word
	}
}

// except is s, but for the words that results has.
func except(results map[string]string, s step) step {
	return func(word string) string {
		if result, ok := results[word]; ok {
			return result
		}
		return s(word)
	}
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
		split: splitWords, normal: strings.ToLower,
	},
	{
		Name: "standard", Description: "Unicode words in lower case, without English stop words.",
		split: splitWords, normal: strings.ToLower, StopWords: englishStopWords,
	},
	{
		Name: "standard-folding", Description: "As standard, with Latin letters folded to ASCII.",
		split: splitWords, normal: strings.ToLower, tidy: chain(strings.ToLower, foldToASCII), StopWords: englishStopWords,
	},
	{
		Name: "english", Description: "As standard, without possessives, and cut to Porter stems.",
		split: splitWords, normal: strings.ToLower, tidy: chain(strings.ToLower, trimPossessive), StopWords: englishStopWords, stem: porterStem,
	},
	{
		Name: "simple", Description: "Runs of letters in lower case.",
		split: runsOf(unicode.IsLetter), normal: strings.ToLower,
	},
	{
		Name: "stop", Description: "As simple, without English stop words.",
		split: runsOf(unicode.IsLetter), normal: strings.ToLower, StopWords: englishStopWords,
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
	{
		Name: "cjk", Description: "Pairs of Chinese, Japanese or Korean characters, and other words as in standard.",
		split: splitBigrams, normal: chain(foldWidth, strings.ToLower), StopWords: cjkStopWords,
	},
}

// All returns the analyzers, the default first.
func All() []*Analyzer { return all() }

// all keeps the reading of the stop words off the path of start-up.
var all = sync.OnceValue(func() []*Analyzer { return slices.Concat(analyzers, languages()) })

// Named returns an analyzer, or nil.
func Named(name string) *Analyzer {
	if i := slices.IndexFunc(all(), func(a *Analyzer) bool { return a.Name == name }); i >= 0 {
		return all()[i]
	}
	return nil
}

// Append adds the tokens of a text, numbered from first, and returns the next position. The
// terms may point into the text.
func (a *Analyzer) Append(tokens []Token, text string, first uint32) (_ []Token, next uint32) {
	next = first
	a.split(text, func(term string) {
		next++
		if a.tidy == nil {
			term = a.Normalize(term)
		} else if term = a.tidy(term); term == dropped {
			return
		}
		if _, stop := slices.BinarySearch(a.StopWords, term); stop {
			return
		}
		tokens = append(tokens, Token{a.stem.apply(term), next - 1})
	})
	return tokens, next
}

// Normalize prepares text that is matched against terms without being analyzed: a wildcard,
// a fuzzy term, a regular expression or the end of a range.
func (a *Analyzer) Normalize(text string) string { return a.normal.apply(text) }
