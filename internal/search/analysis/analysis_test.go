package analysis

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestTokens(t *testing.T) {
	for _, c := range []struct{ analyzer, text, want string }{
		{Default, "The U.S.A. e-mail it's 3.14 foo_bar _ !", "the@0 u.s.a@1 e@2 mail@3 it's@4 3.14@5 foo_bar@6"},
		{Default, "日本 カタカナ ภาษาไทย, 👍🏽 🇫🇷 İ ½", "日@0 本@1 カタカナ@2 ภาษาไทย@3 👍🏽@4 🇫🇷@5 i@6"},
		{Default, strings.Repeat("x", 257), strings.Repeat("x", 255) + "@0 xx@1"},
		{"standard", "The cat and the Hat", "cat@1 hat@4"},
		{"standard-folding", "À Café Straße Œuvre ﬁne Łódź й", "cafe@1 strasse@2 oeuvre@3 fine@4 lodz@5 й@6"},
		{"english", "The DOG'S ponies’s running possibly eed ies", "dog@1 poni@2 run@3 possibl@4 eed@5 i@6"},
		{"simple", "It's neo4j", "it@0 s@1 neo@2 j@3"},
		{"stop", "It's neo4j", "s@1 neo@2 j@3"},
		{"whitespace", " A,b\tc\u00a0d", "A,b@0 c\u00a0d@1"},
		{"unicode_whitespace", " A,b\tc\u00a0d", "A,b@0 c@1 d@2"},
		{"keyword", "A b", "A b@0"},
	} {
		if got := terms(c.analyzer, c.text); got != c.want {
			t.Errorf("%s makes %q of %q, want %q", c.analyzer, got, c.text, c.want)
		}
	}
}

// Each line of the samples has an analyzer, a text, and the terms that Neo4j 5.26 makes of it.
func TestLanguages(t *testing.T) {
	samples, err := os.ReadFile("testdata/samples.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(samples)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		if got := terms(fields[0], fields[1]); got != fields[2] {
			t.Errorf("%s makes %q of %q, want %q", fields[0], got, fields[1], fields[2])
		}
	}
}

func terms(analyzer, text string) string {
	tokens, _ := Named(analyzer).Append(nil, text, 0)
	var all []string
	for _, token := range tokens {
		all = append(all, fmt.Sprint(token.Term, "@", token.Position))
	}
	return strings.Join(all, " ")
}

// A panic in the stemmer would come back at each recovery.
func TestEveryPileOfSuffixesHasAStem(t *testing.T) {
	parts := strings.Fields("a b e i l s y at bl iz ed eed ies ing ion sses ational ization icate ement logi é")
	for _, a := range append(parts, "") {
		for _, b := range append(parts, "") {
			for _, c := range parts {
				if word := a + b + c; porterStem(word) == "" {
					t.Errorf("%q has no stem", word)
				}
			}
		}
	}
}

func TestPositionsRiseInAnyText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.OneOf(rapid.String(), rapid.Map(rapid.SliceOf(rapid.Byte()), func(b []byte) string { return string(b) })).Draw(t, "text")
		for _, a := range All() {
			tokens, next := a.Append(nil, text, 5)
			for i, token := range tokens {
				if token.Position < 5 || token.Position >= next || i > 0 && token.Position <= tokens[i-1].Position {
					t.Fatalf("%s gives %v and then %d", a.Name, tokens, next)
				}
			}
		}
	})
}
