package regex

import (
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphd/internal/guard"
	"graphd/internal/types/typestest"
)

var tokens = strings.Fields(`a a A é . .* .* * + ? {2} ( ) | ^ $ (?i) (?iu) (?s) (?x) [ ] [^a] - && \w \R \p{Lu} \Q \E \`)

func joined(parts []string, most int) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(parts), 0, most), func(s []string) string { return strings.Join(s, "") })
}

// What patterns mean is stated in tck/features. Here the three matchers must agree on it.
func TestAllMatchersAgree(t *testing.T) {
	typestest.Check(t, func(t *rapid.T) {
		texts := rapid.SliceOfN(joined([]string{"a", "A", "é", "É", "\n", "\u2028"}, 3), 20, 20).Draw(t, "texts")
		for _, source := range rapid.SliceOfN(joined(tokens, 4), 20, 20).Draw(t, "patterns") {
			translated, err := translate(source, true)
			if err != nil {
				continue
			}
			chosen, err := Compile(source)
			reference, referenceErr := compileBacktracking(translated.text, lastAttempt, firstStack)
			if err := errors.Join(err, referenceErr); err != nil {
				t.Fatalf("%q: %v", source, err)
			}
			for _, text := range texts {
				got, err := chosen.Match(new(guard.Guard), text)
				if want, _ := reference.MatchString(text); got != want || err != nil {
					t.Fatalf("%q on %q gave %t, %v", source, text, got, err)
				}
			}
		}
	})
}

func TestCancellationEndsAMatch(t *testing.T) {
	for source, text := range map[string]string{
		`((a*)*)*\2(?=b)`:  strings.Repeat("a", 100) + "c",
		`(a?){1000}(a|b)*`: strings.Repeat("a", 1<<24),
	} {
		p, err := Compile(source)
		if err != nil {
			t.Fatal(err)
		}
		g, cause := new(guard.Guard), errors.New("stop")
		go g.Cancel(cause)
		if _, err := p.Match(g, text); !errors.Is(err, cause) {
			t.Errorf("%s gave %v", source, err)
		}
	}
}

func TestOversizedPatternsAreRefused(t *testing.T) {
	for _, unit := range []string{"(", "[", `\p{L}`, `[\p{L}&&\p{N}]`} {
		if _, err := Compile(strings.Repeat(unit, 50_000)); err == nil || !strings.Contains(err.Error(), "Pattern") {
			t.Errorf("many %s gave %v", unit, err)
		}
	}
}
