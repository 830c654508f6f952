package storage

import (
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// lengths is a search index of the length of each string. It fails a test that tells it lies.
type lengths struct {
	t  *testing.T
	of map[uint32]int
}

func (l *lengths) Fork() SearchIndex { return &lengths{l.t, maps.Clone(l.of)} }

func (l *lengths) Update(id uint32, before, after []types.Value) {
	if had, known := l.of[id]; known != (before != nil) || known && had != len(before[0].Str()) {
		l.t.Errorf("entity %d was %v, but the index has %d, %v", id, before, had, known)
	}
	if delete(l.of, id); after != nil {
		l.of[id] = len(after[0].Str())
	}
}

func checkLengths(t *testing.T, f *fixture, g *Graph) {
	t.Helper()
	want := map[uint32]int{}
	for n := range g.Nodes() {
		want[uint32(n)] = len(g.NodeProp(n, f.x).Str())
	}
	content, err := g.SearchIndex(g.Schema().Index("words"), &guard.Guard{})
	if check(t, err); !maps.Equal(content.(*lengths).of, want) {
		t.Fatal("the index differs from the graph")
	}
}

func TestSearchIndexFillsAfterAStartBesideWriters(t *testing.T) {
	const nodes = 400
	for seed := range uint64(8) {
		r, log := rand.New(rand.NewPCG(seed, 0)), &memoryLog{}
		options := Options{Log: log, IndexFactory: func(*Index) (SearchIndex, error) { return &lengths{t, map[uint32]int{}}, nil }}
		text := func() types.Value { return types.String(strings.Repeat("x", 1+r.IntN(8000))) }
		f := newFixture(t, options)
		f.write(index(IndexSpec{Name: "words", Kind: Fulltext, Tokens: []string{"A"}, Keys: []string{"x"}}))
		for range nodes {
			f.write(f.create(text()))
		}

		f = rebuild(t, f.graph())
		if g := f.graph(); !g.Building(g.Schema().Index("words")) {
			t.Fatal("the start waited for the index")
		}
		versions := []*Graph{f.graph()}
		for step := range 30 {
			f.write(func(tx *Tx) error {
				switch n := NodeID(r.IntN(nodes)); {
				case !tx.Graph().NodeExists(n):
					return f.create(text())(tx)
				case r.IntN(3) == 0:
					return tx.DeleteNode(n, true)
				default:
					check(t, tx.SetNodeProps(n, []Prop{{f.x, text()}}, false))
				}
				if step == int(seed)*3 { // a reader with changes of its own finishes the job
					checkLengths(t, f, tx.Graph())
				}
				return nil
			})
			f.Backfill()
			versions = append(versions, f.graph())
		}
		for _, g := range versions {
			checkLengths(t, f, g)
		}
		f.checkIdle()
	}
}
