package regex

import (
	"cmp"
	"fmt"
	"slices"
	"unicode"
)

// span is the code points from lo to hi inclusive.
type span struct{ lo, hi rune }

// set is a character class: sorted spans that neither overlap nor touch.
type set []span

// spans returns the set for pairs of bounds, such as "azAZ".
func spans(bounds string) set {
	var s set
	for pair := range slices.Chunk([]rune(bounds), 2) {
		s = append(s, span{pair[0], pair[1]})
	}
	return union(s)
}

func characters(each string) set {
	var s set
	for _, c := range each {
		s = append(s, span{c, c})
	}
	return union(s)
}

func tables(each ...*unicode.RangeTable) set {
	var s set
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			s = append(s, span{lo, hi})
			return
		}
		for c := lo; c <= hi; c += stride {
			s = append(s, span{c, c})
		}
	}
	for _, table := range each {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return union(s)
}

// union also puts loose spans in order.
func union(sets ...set) set {
	all := slices.Concat(sets...)
	slices.SortFunc(all, func(a, b span) int { return cmp.Compare(a.lo, b.lo) })
	merged := all[:0]
	for _, s := range all {
		if last := len(merged) - 1; last >= 0 && s.lo <= merged[last].hi+1 {
			merged[last].hi = max(merged[last].hi, s.hi)
		} else {
			merged = append(merged, s)
		}
	}
	return merged
}

func (s set) negate() set {
	var gaps set
	next := rune(0)
	for _, r := range s {
		if r.lo > next {
			gaps = append(gaps, span{next, r.lo - 1})
		}
		next = r.hi + 1
	}
	if next <= unicode.MaxRune {
		gaps = append(gaps, span{next, unicode.MaxRune})
	}
	return gaps
}

func (s set) intersect(o set) set { return union(s.negate(), o.negate()).negate() }

// withOtherCases adds the other cases of the letters in r, up to a code point.
func (r span) withOtherCases(limit rune) set {
	s := set{r}
	for _, cased := range unicode.CaseRanges {
		if rune(cased.Lo) > min(r.hi, limit) {
			break
		}
		for c := max(r.lo, rune(cased.Lo)); c <= min(r.hi, rune(cased.Hi), limit); c++ {
			for other := unicode.SimpleFold(c); other != c; other = unicode.SimpleFold(other) {
				if other <= limit {
					s = append(s, span{other, other})
				}
			}
		}
	}
	return union(s)
}

// String returns the class in the dialect that both engines read.
func (s set) String() string {
	switch {
	case len(s) == 0:
		return `[^\x{0}-\x{10FFFF}]`
	case len(s) == 1 && s[0].lo == s[0].hi:
		return string(appendCharacter(nil, s[0].lo))
	}
	text := []byte{'['}
	for _, r := range s {
		if text = appendCharacter(text, r.lo); r.hi > r.lo {
			text = appendCharacter(append(text, '-'), r.hi)
		}
	}
	return string(append(text, ']'))
}

func appendCharacter(text []byte, c rune) []byte {
	if isASCIILetter(c) || isDigit(c) {
		return append(text, byte(c))
	}
	return fmt.Appendf(text, `\x{%X}`, c)
}

func isASCIILetter(c rune) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

func isDigit(c rune) bool { return '0' <= c && c <= '9' }
