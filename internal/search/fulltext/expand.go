package fulltext

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"

	"graphd/internal/search/pattern"
	"graphd/internal/search/postings"
	"graphd/internal/search/syntax"
)

// maxFuzzyTerms is how many terms, the most alike, a fuzzy term stands for.
const maxFuzzyTerms = 50

// selection picks terms from a field: from first, for as long as within holds, those that
// test matches. A nil function takes all.
type selection struct {
	first  string
	within func(term string) bool
	test   func(term string) (pattern.Verdict, error)
}

func (s *searcher) selection(query syntax.Query) (terms selection, err error) {
	var compiled *pattern.Pattern
	switch q := query.(type) {
	case syntax.Prefix:
		prefix := s.Analyzer.Normalize(string(q))
		return selection{first: prefix, within: func(term string) bool { return strings.HasPrefix(term, prefix) }}, nil
	case syntax.Range:
		return s.between(q), nil
	case syntax.Wildcard:
		compiled, err = pattern.Wildcard(s.Analyzer.Normalize(string(q)))
	case syntax.Regexp:
		compiled, err = pattern.Regexp(s.Analyzer.Normalize(string(q)))
	}
	return selection{test: compiled.Test}, err
}

func (s *searcher) between(q syntax.Range) (terms selection) {
	if !q.Low.Unbounded {
		if terms.first = s.Analyzer.Normalize(q.Low.Text); !q.Low.Inclusive {
			terms.first += "\x00"
		}
	}
	if !q.High.Unbounded {
		high := s.Analyzer.Normalize(q.High.Text)
		terms.within = func(term string) bool { return term < high || q.High.Inclusive && term == high }
	}
	return terms
}

// walk visits the chunks of the selected terms, in order.
func (s *searcher) walk(f *field, terms selection, visit func(term string, c *postings.Chunk)) {
	// patience is how many entries under a dead prefix are passed before seeking beyond it.
	const patience = 8
	for from, more := terms.first, true; more; {
		more = false
		dead, passed := "", 0
		f.Walk(from, func(term string, c *postings.Chunk) bool {
			if dead != "" && strings.HasPrefix(term, dead) {
				if passed++; passed == patience {
					from, more = max(dead+"\xff", term+"\x00"), true // no byte of UTF-8 is 0xff
				}
				return !more
			}
			if !s.proceed() || terms.within != nil && !terms.within(term) {
				return false
			}
			verdict := pattern.Verdict{Match: true}
			if terms.test != nil {
				verdict, s.err = terms.test(term)
			}
			if dead, passed = term[:verdict.Dead], 0; verdict.Match {
				visit(term, c)
			}
			return true
		})
	}
}

// constant gives one score to the entities that have any of the terms.
func (s *searcher) constant(f *scorer, terms selection, score float32) matches {
	var list postings.List
	var largest uint32
	s.walk(f.field, terms, func(_ string, c *postings.Chunk) { list, largest = append(list, c), max(largest, c.Last()) })
	n := min(list.Entities(), f.entities)
	if n == 0 || !s.reserve(n) {
		return nil
	}
	set := make([]uint64, largest/64+1)
	for c := list.Cursor(); c.Next(); {
		set[c.ID/64] |= 1 << (c.ID % 64)
	}
	found := make(matches, 0, n)
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			found = append(found, match{uint32(i*64 + bits.TrailingZeros64(word)), float64(score)})
		}
	}
	return found
}

// fuzzy weighs each term by its own rarity, as Neo4j does, though Lucene alone would weigh
// them all as the commonest.
func (s *searcher) fuzzy(f *scorer, q syntax.Fuzzy, in scope) matches {
	type variant struct {
		term       string
		similarity float32
		list       postings.List
	}
	var variants []variant
	var similarity float32
	matcher := pattern.NewFuzzy(s.Analyzer.Normalize(q.Text), q.Edits)
	s.walk(f.field, selection{test: func(term string) (verdict pattern.Verdict, _ error) {
		verdict, similarity = matcher.Test(term)
		return verdict, nil
	}}, func(term string, c *postings.Chunk) {
		if len(variants) == 0 || variants[len(variants)-1].term != term {
			variants = append(variants, variant{term: term, similarity: similarity})
		}
		last := &variants[len(variants)-1]
		last.list = append(last.list, c)
	})
	slices.SortStableFunc(variants, func(a, b variant) int { return cmp.Compare(b.similarity, a.similarity) })
	variants = variants[:min(len(variants), maxFuzzyTerms)]
	var all union
	for _, v := range variants {
		all.add(s.scored(f, v.list, in.boost*max(v.similarity, 0)*f.idf(v.list.Entities()), in.among))
	}
	return all.result()
}
