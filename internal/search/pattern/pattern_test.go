package pattern

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

// words returns every text of a, b and é up to a length, in order.
func words(length int) []string {
	all := []string{""}
	if length > 0 {
		for _, first := range []string{"a", "b", "é"} {
			for _, rest := range words(length - 1) {
				all = append(all, first+rest)
			}
		}
	}
	return all
}

// agree checks the verdicts on all short words, and that no match has a dead prefix.
func agree(t *testing.T, name string, test func(string) Verdict, want func(string) bool) {
	t.Helper()
	dead := map[string]bool{}
	for _, word := range words(5) {
		verdict := test(word)
		if verdict.Match != want(word) {
			t.Fatalf("%s on %q: %+v", name, word, verdict)
		}
		dead[word[:verdict.Dead]] = verdict.Dead > 0
		for i := range len(word) + 1 {
			if verdict.Match && dead[word[:i]] {
				t.Fatalf("%s matches %q, whose prefix %q is dead", name, word, word[:i])
			}
		}
	}
}

func compile(t *testing.T, text string) func(string) Verdict {
	p, err := Regexp(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return func(term string) Verdict {
		verdict, err := p.Test(term)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		return verdict
	}
}

func randomRegexp(r *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"a", "b", "é", ".", "[ab]", "[^a]", `\w`}[r.IntN(7)]
	}
	a, b := randomRegexp(r, depth-1), randomRegexp(r, r.IntN(depth))
	return []string{a + b, "(" + a + "|" + b + ")", "(" + a + ")*", "(" + a + ")+", "(" + a + ")?" + b, "(" + a + "){2,3}"}[r.IntN(6)]
}

func TestRegexpAgreesWithGo(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 150 {
		a, b := randomRegexp(r, 3), randomRegexp(r, 2)
		inA, inB := regexp.MustCompile("^("+a+")$").MatchString, regexp.MustCompile("^("+b+")$").MatchString
		agree(t, a, compile(t, a), inA)
		both := "(" + a + ")&~(" + b + ")"
		agree(t, both, compile(t, both), func(s string) bool { return inA(s) && !inB(s) })
	}
}

func TestIntervals(t *testing.T) {
	loose, fixed := compile(t, "<7-312>"), compile(t, "<047-312>")
	for n := range 1100 {
		plain, padded := fmt.Sprint(n), fmt.Sprintf("%03d", n)
		if want := n >= 7 && n <= 312; loose(plain).Match != want || loose("0"+padded).Match != want {
			t.Errorf("<7-312> is wrong on %d", n)
		}
		if fixed(padded).Match != (n >= 47 && n <= 312) || fixed(plain).Match != (n >= 100 && n <= 312) {
			t.Errorf("<047-312> is wrong on %d", n)
		}
	}
}

func TestWorkIsBounded(t *testing.T) {
	if _, err := Regexp(strings.Repeat("(", 5000)); !errors.Is(err, errTooComplex) {
		t.Errorf("a long pattern gives %v", err)
	}
	p, err := Wildcard("*a" + strings.Repeat("?", 40))
	r := rand.New(rand.NewPCG(1, 1))
	for i := 0; i < 10_000 && err == nil; i++ {
		_, err = p.Test(strings.NewReplacer("0", "a", "1", "b").Replace(fmt.Sprintf("%b", r.Uint64())))
	}
	if !errors.Is(err, errTooComplex) {
		t.Errorf("a pattern with 2^40 states gives %v", err)
	}
}

func within(a, b []rune, edits int) bool {
	switch {
	case edits < 0:
		return false
	case len(a) == 0 || len(b) == 0:
		return len(a)+len(b) <= edits
	}
	return a[0] == b[0] && within(a[1:], b[1:], edits) ||
		within(a[1:], b[1:], edits-1) || within(a[1:], b, edits-1) || within(a, b[1:], edits-1) ||
		len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] && within(a[2:], b[2:], edits-1)
}

func TestFuzzyAgreesWithTheDefinition(t *testing.T) {
	for _, word := range words(4) {
		for edits := range MaxEdits + 1 {
			f := NewFuzzy(word, edits)
			agree(t, fmt.Sprint(word, "~", edits), func(term string) Verdict {
				verdict, _ := f.Test(term)
				return verdict
			}, func(term string) bool { return within([]rune(word), []rune(term), edits) })
		}
	}
}
