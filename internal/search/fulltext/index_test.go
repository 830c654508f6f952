package fulltext

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"graphd/internal/guard"
	"graphd/internal/search/analysis"
	"graphd/internal/search/rank"
	"graphd/internal/search/syntax"
	"graphd/internal/types"
)

// randomText draws words w0, w1, … of which the first are by far the commonest.
func randomText(r *rand.Rand, vocabulary uint64, length int) string {
	zipf := rand.NewZipf(r, 1.1, 2, vocabulary)
	words := make([]string, length)
	for i := range words {
		words[i] = fmt.Sprint("w", zipf.Uint64())
	}
	return strings.Join(words, " ")
}

// corpus is an index of one property and the texts that it should hold.
type corpus struct {
	*Index
	texts map[uint32]string
}

func newCorpus() corpus { return corpus{New(analysis.Named(analysis.Default), 1), map[uint32]string{}} }

func (c corpus) fork() corpus { return corpus{c.Fork().(*Index), maps.Clone(c.texts)} }

func valuesOf(text string) []types.Value {
	if text == "" {
		return nil
	}
	return []types.Value{types.String(text)}
}

func (c corpus) set(id uint32, text string) {
	c.Update(id, valuesOf(c.texts[id]), valuesOf(text))
	c.texts[id] = text
}

func (c corpus) find(tb testing.TB, query string) []rank.Hit {
	hits, err := c.Search(&guard.Guard{}, Request{Query: query, Fields: []string{"text"}})
	if err != nil {
		tb.Fatalf("%s: %v", query, err)
	}
	return hits
}

func TestEveryForkAnswersAsAFreshIndex(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	forks := []corpus{newCorpus()}
	for i := range 24 {
		c := forks[max(0, i-r.IntN(2))].fork()
		for range 200 {
			c.set(r.Uint32N(700), randomText(r, 300, []int{0, 0, 3, 10, 40, 40, 400}[r.IntN(7)]))
		}
		forks = append(forks, c)
	}
	meanings := map[string]string{
		"w0": `\bw0\b`, "w7 w90": `\b(w7|w90)\b`, `"w1 w0"`: `\bw1 w0\b`, `"w0 w0 w2"`: `\bw0 w0 w2\b`, "w12*": `\bw12`,
		"w2?5": `\bw2.5\b`, "*99": `99\b`, "/w(5|28)[0-3]/": `\bw(5|28)[0-3]\b`, "{w97 TO w99]": `\bw9[89]\b`,
		"x111~1": `\bw111\b`, "+w30 +w4": `\bw30\b.*\bw4\b|\bw4\b.*\bw30\b`, "*:*": ".",
	}
	for i, c := range forks {
		fresh := newCorpus()
		ids := slices.Sorted(maps.Keys(c.texts))
		for _, id := range ids {
			fresh.set(id, c.texts[id])
		}
		for query, meaning := range meanings {
			hits := c.find(t, query)
			if !slices.Equal(hits, fresh.find(t, query)) {
				t.Fatalf("fork %d differs from a fresh index on %s", i, query)
			}
			if i%8 != 0 {
				continue
			}
			matches := regexp.MustCompile(meaning).MatchString
			want := slices.DeleteFunc(slices.Clone(ids), func(id uint32) bool { return !matches(c.texts[id]) })
			if !slices.EqualFunc(hits, want, func(h rank.Hit, id uint32) bool { return h.ID() == id }) {
				t.Fatalf("fork %d has %d matches for %s, want %d", i, len(hits), query, len(want))
			}
		}
	}
}

func TestClausesCombineAsSets(t *testing.T) {
	r, c := rand.New(rand.NewPCG(1, 1)), newCorpus()
	for id := range uint32(1500) {
		c.set(id, randomText(r, 60, 12))
	}
	for range 100 {
		w := strings.Fields(randomText(r, 60, 5))
		query := fmt.Sprintf("+(%s (%s -%s)) +%s -%s", w[0], w[1], w[2], w[3], w[4])
		var want []uint32
		for id := range uint32(len(c.texts)) {
			has := func(i int) bool { return strings.Contains(" "+c.texts[id]+" ", " "+w[i]+" ") }
			if (has(0) || has(1) && !has(2)) && has(3) && !has(4) {
				want = append(want, id)
			}
		}
		if hits := c.find(t, query); !slices.EqualFunc(hits, want, func(h rank.Hit, id uint32) bool { return h.ID() == id }) {
			t.Fatalf("%s has %d matches, want %d", query, len(hits), len(want))
		}
	}
}

func TestQueriesAreBoundedAndCancellable(t *testing.T) {
	c := newCorpus()
	c.set(1, "a b")
	for _, query := range []string{strings.Repeat("(", 100_000), strings.Repeat("a OR ", maxTerms) + "b", strings.Repeat("a", 2<<20)} {
		var malformed *syntax.Error
		if _, err := c.Search(&guard.Guard{}, Request{Query: query}); !errors.As(err, &malformed) {
			t.Errorf("%.10s… gives %v", query, err)
		}
	}
	var g guard.Guard
	stopped := errors.New("stopped")
	g.Cancel(stopped)
	if _, err := c.Search(&g, Request{Query: "a"}); !errors.Is(err, stopped) {
		t.Errorf("a cancelled search gives %v", err)
	}
}

func TestAnyTextIsAnsweredOrRefused(t *testing.T) {
	c, r := newCorpus(), rand.New(rand.NewPCG(1, 1))
	c.set(1, "a b a")
	parts := append(strings.Split(`a b1 +-!():^[]"{}~*?\//.<>&|@#,é`, ""), "AND", " TO ", "\xff", `\u`, "text:")
	answered := 0
	for range 30_000 {
		query := ""
		for range 1 + r.IntN(8) {
			query += parts[r.IntN(len(parts))]
		}
		hits, err := c.Search(&guard.Guard{}, Request{Query: query, Fields: []string{"text"}})
		if answered += len(hits); len(hits) > 1 || err != nil && hits != nil {
			t.Fatalf("%q gives %v and %v", query, hits, err)
		}
	}
	if answered == 0 {
		t.Error("no query matched")
	}
}

// BenchmarkIndex works on 100,000 texts of 40 words.
func BenchmarkIndex(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 1))
	texts := make([]string, 100_000)
	for i := range texts {
		texts[i] = randomText(r, 50_000, 40)
	}
	build := func() corpus {
		c := newCorpus()
		for id, text := range texts {
			c.set(uint32(id), text)
		}
		return c
	}
	b.Run("build", func(b *testing.B) {
		for b.Loop() {
			build()
		}
	})
	c := build()
	b.Run("commit", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			c.Fork().Update(uint32(len(texts)), nil, valuesOf(texts[r.IntN(len(texts))]))
		}
	})
	for _, query := range []string{"w5000", "w20 w100 w5000", "w20 AND w100", "w5000 -w0", `"w0 w1 w300"`, `"w3 w9"~3`, "w123*", "*777", "w12345~"} {
		b.Run(query, func(b *testing.B) {
			for b.Loop() {
				_ = slices.Collect(rank.Best(c.find(b, query), 0, 10))
			}
		})
	}
}
