package analysis

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	bleve "github.com/blevesearch/bleve/v2/analysis"
	"github.com/blevesearch/bleve/v2/analysis/lang/ar"
	"github.com/blevesearch/bleve/v2/analysis/lang/ckb"
	"github.com/blevesearch/bleve/v2/analysis/lang/da"
	"github.com/blevesearch/bleve/v2/analysis/lang/de"
	"github.com/blevesearch/bleve/v2/analysis/lang/es"
	"github.com/blevesearch/bleve/v2/analysis/lang/fa"
	"github.com/blevesearch/bleve/v2/analysis/lang/fi"
	"github.com/blevesearch/bleve/v2/analysis/lang/fr"
	"github.com/blevesearch/bleve/v2/analysis/lang/ga"
	"github.com/blevesearch/bleve/v2/analysis/lang/hi"
	"github.com/blevesearch/bleve/v2/analysis/lang/hu"
	"github.com/blevesearch/bleve/v2/analysis/lang/in"
	"github.com/blevesearch/bleve/v2/analysis/lang/it"
	"github.com/blevesearch/bleve/v2/analysis/lang/nl"
	"github.com/blevesearch/bleve/v2/analysis/lang/no"
	"github.com/blevesearch/bleve/v2/analysis/lang/pt"
	"github.com/blevesearch/bleve/v2/analysis/lang/ro"
	"github.com/blevesearch/bleve/v2/analysis/lang/ru"
	"github.com/blevesearch/bleve/v2/analysis/lang/sv"
	"github.com/blevesearch/bleve/v2/analysis/lang/tr"
	"github.com/blevesearch/snowballstem"
	"github.com/blevesearch/snowballstem/irish"
)

// languages returns the analyzers whose stemmers and stop words are Bleve's, put together in
// the order of Lucene's.
func languages() []*Analyzer {
	arabic, german := filtered(ar.NewArabicNormalizeFilter()), filtered(de.NewGermanNormalizeFilter())
	hindi := chain(foldDigits, filtered(in.NewIndicNormalizeFilter(), hi.NewHindiNormalizeFilter()))
	persian := chain(strings.ToLower, foldDigits, arabic, filtered(fa.NewPersianNormalizeFilter()))
	sorani := chain(filtered(ckb.NewSoraniNormalizeFilter()), strings.ToLower, foldDigits)
	french := chain(strings.ToLower, elide("l m t qu n s j d c jusqu quoiqu lorsqu puisqu"))
	italian := chain(strings.ToLower, elide("c l all dall dell nell sull coll pell gl agl dagl degl negl sugl un m t s v d"))

	all := []*Analyzer{
		{
			Name: "arabic", StopWords: stopWords(ar.ArabicStopWords), normal: chain(strings.ToLower, foldDigits, arabic),
			tidy: chain(strings.ToLower, foldDigits), stem: chain(arabic, filtered(ar.NewArabicStemmerFilter())),
		},
		{Name: "danish", StopWords: stopWords(da.DanishStopWords), stem: sparingNumbers(filtered(da.NewDanishStemmerFilter()))},
		{Name: "dutch", StopWords: stopWords(nl.DutchStopWords), stem: except(dutchStems, filtered(nl.NewDutchStemmerFilter()))},
		{
			Name: "finnish", StopWords: amend(stopWords(fi.FinnishStopWords), "tallä tuotä", "tällä tuota"),
			stem: sparingNumbers(filtered(fi.NewFinnishStemmerFilter())),
		},
		{
			Name: "french", StopWords: amend(stopWords(fr.FrenchStopWords), "as aura auras avions est fût sommes son été étés", ""),
			normal: french, stem: filtered(fr.NewFrenchLightStemmerFilter()),
		},
		{
			Name: "german", StopWords: stopWords(de.GermanStopWords), normal: chain(strings.ToLower, german),
			tidy: strings.ToLower, stem: chain(german, filtered(de.NewGermanLightStemmerFilter())),
		},
		{Name: "hindi", StopWords: stopWords(hi.HindiStopWords), normal: chain(strings.ToLower, hindi), stem: filtered(hi.NewHindiStemmerFilter())},
		{Name: "hungarian", StopWords: stopWords(hu.HungarianStopWords), stem: filtered(hu.NewHungarianStemmerFilter())},
		{
			Name: "irish", StopWords: stopWords(ga.IrishStopWords), normal: chain(elide("d m b"), lowerIrish),
			tidy: except(irishPrefixes, chain(elide("d m b"), lowerIrish)), stem: irishStem,
		},
		{Name: "italian", StopWords: stopWords(it.ItalianStopWords), normal: italian, stem: filtered(it.NewItalianLightStemmerFilterFilter())},
		{Name: "norwegian", StopWords: stopWords(no.NorwegianStopWords), stem: filtered(no.NewNorwegianStemmerFilter())},
		{Name: "persian", StopWords: stopWords(fa.PersianStopWords), split: splitAtNonJoiners, normal: persian},
		{Name: "portuguese", StopWords: stopWords(pt.PortugueseStopWords), stem: filtered(pt.NewPortugueseLightStemmerFilter())},
		{Name: "romanian", StopWords: stopWords(ro.RomanianStopWords), stem: filtered(ro.NewRomanianStemmerFilter())},
		{Name: "russian", StopWords: stopWords(ru.RussianStopWords), stem: chain(strings.NewReplacer("ё", "е").Replace, filtered(ru.NewRussianStemmerFilter()))},
		{Name: "sorani", StopWords: stopWords(ckb.SoraniStopWords), normal: sorani, stem: filtered(ckb.NewSoraniStemmerFilter())},
		{Name: "spanish", StopWords: stopWords(es.SpanishStopWords), stem: spanishStem},
		{Name: "swedish", StopWords: stopWords(sv.SwedishStopWords), stem: filtered(sv.NewSwedishStemmerFilter())},
		{
			Name: "turkish", StopWords: stopWords(tr.TurkishStopWords), normal: lowerTurkish,
			tidy: chain(cutAtApostrophe, lowerTurkish), stem: filtered(tr.NewTurkishStemmerFilter()),
		},
	}
	for _, a := range all {
		a.Description = "Unicode words, reduced by the rules of " + strings.ToUpper(a.Name[:1]) + a.Name[1:] + " and without its stop words."
		if a.split == nil {
			a.split = splitWords
		}
		if a.normal == nil {
			a.normal = strings.ToLower
		}
	}
	return all
}

var (
	// dutchStems are the words that the stemmer would confuse with others.
	dutchStems = map[string]string{"fiets": "fiets", "bromfiets": "bromfiets", "ei": "eier", "kind": "kinder"}
	// irishPrefixes are what is left over from words such as n-athair.
	irishPrefixes = map[string]string{"h": dropped, "n": dropped, "t": dropped, "H": dropped, "N": dropped, "T": dropped}
)

func stopWords(list []byte) []string {
	words := bleve.NewTokenMap()
	_ = words.LoadBytes(list) // reading from memory cannot fail
	return slices.Sorted(maps.Keys(words))
}

// amend brings a list of stop words up to Lucene's edition of it.
func amend(words []string, without, with string) []string {
	words = slices.DeleteFunc(words, func(word string) bool { return slices.Contains(strings.Fields(without), word) })
	return slices.Sorted(slices.Values(append(words, strings.Fields(with)...)))
}

// sparingNumbers keeps an older Snowball stemmer from taking 1899 for a word with a doubled consonant.
func sparingNumbers(stem step) step {
	return func(word string) string {
		if last, _ := utf8.DecodeLastRuneInString(word); unicode.IsDigit(last) {
			return word
		}
		return stem(word)
	}
}

// spanishStem leaves a short word its accents.
func spanishStem(word string) string {
	const shortest = 5
	if utf8.RuneCountInString(word) < shortest {
		return word
	}
	return filtered(es.NewSpanishNormalizeFilter(), es.NewSpanishLightStemmerFilter())(word)
}

// filtered makes a step of Bleve's filters. A word on which one panics stays as it is: the panic
// would otherwise come back at each recovery.
func filtered(filters ...bleve.TokenFilter) step {
	return func(word string) (result string) {
		defer func() {
			if recover() != nil {
				result = word
			}
		}()
		stream := bleve.TokenStream{{Term: []byte(word)}}
		for _, filter := range filters {
			stream = filter.Filter(stream)
		}
		return string(stream[0].Term)
	}
}

func irishStem(word string) string {
	env := snowballstem.NewEnv(word)
	irish.Stem(env)
	return env.Current()
}
