package trigram

import (
	"math/rand/v2"
	"strings"
	"testing"

	"graphd/internal/guard"
	"graphd/internal/types"
)

func TestCandidatesMissNothingAndRuleOutMost(t *testing.T) {
	r, ix, letters := rand.New(rand.NewPCG(1, 0)), New(), []rune("abcdeé\x00語")
	word := func(most int) string {
		text := make([]rune, r.IntN(most+1))
		for i := range text {
			text[i] = letters[r.IntN(len(letters))]
		}
		return string(text)
	}
	values := make([][]types.Value, 500)
	for range 3000 {
		id, after := r.IntN(len(values)), [][]types.Value{nil, {types.Int(1)}, {types.String(word(3))}, {types.String(word(12))}}[r.IntN(4)]
		ix.Update(uint32(id), values[id], after)
		values[id] = after
	}
	searches, offered := 0, 0
	for range 2000 {
		part, atEnd, found := word(5), r.IntN(2) == 0, map[int]bool{}
		if !ix.Candidates(&guard.Guard{}, part, atEnd, func(id uint32) bool { found[int(id)] = true; return true }) {
			continue
		}
		searches, offered = searches+1, offered+len(found)
		for id, v := range values {
			if v == nil || v[0].Kind() != types.KindString || found[id] {
				continue
			}
			if text := v[0].Str(); strings.HasSuffix(text, part) || !atEnd && strings.Contains(text, part) {
				t.Fatalf("a search for %q, at the end %v, missed %q", part, atEnd, text)
			}
		}
	}
	if searches < 1000 || offered > searches*len(values)/20 {
		t.Errorf("%d searches offered %d candidates", searches, offered)
	}
}
