package vector

import (
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"graphd/internal/guard"
	"graphd/internal/search/rank"
	"graphd/internal/types"
)

// clustered returns a source of vectors that lie around 50 centres, which lie around offset.
func clustered(r *rand.Rand, dimensions int, offset, spread float64) func() []float64 {
	centres := make([]float64, 50*dimensions)
	for i := range centres {
		centres[i] = offset + r.NormFloat64()
	}
	return func() []float64 {
		v := slices.Clone(centres[r.IntN(50)*dimensions:][:dimensions])
		for i := range v {
			v[i] += spread * r.NormFloat64()
		}
		return v
	}
}

// model is an index and the vectors that it should hold.
type model struct {
	*Index
	values map[uint32][]types.Value
}

func newModel(euclidean bool, size int, next func() []float64) model {
	m := model{
		New(Config{Euclidean: euclidean, Links: DefaultLinks, EfConstruction: DefaultEfConstruction, Quantized: true}),
		map[uint32][]types.Value{},
	}
	for id := range uint32(size) {
		m.set(id, next())
	}
	return m
}

func (m model) fork() model { return model{m.Fork().(*Index), maps.Clone(m.values)} }

func (m model) set(id uint32, v []float64) {
	before := m.values[id]
	if delete(m.values, id); v != nil {
		m.values[id] = []types.Value{types.FloatList(v)}
	}
	m.Update(id, before, m.values[id])
}

func (m model) build() { m.Build(func() bool { return true }) }

func (m model) best(tb testing.TB, query []float32) []rank.Hit {
	hits, err := m.Search(&guard.Guard{}, query, 10, Filter{})
	if err != nil {
		tb.Error(err)
	}
	return slices.Collect(rank.Best(hits, 0, 10))
}

// recall is the share of results that score as well as the true tenth. Each result must be a
// distinct entity of the model, with its true score.
func (m model) recall(tb testing.TB, queries [][]float64) float64 {
	prepared := map[uint32][]float32{}
	for id, values := range m.values {
		prepared[id] = m.Prepare(values[0])
	}
	good := 0
	for _, q := range queries {
		query := m.Prepare(types.FloatList(q))
		var all []rank.Hit
		for id, v := range prepared {
			all = append(all, rank.New(id, score(m.config, query, v)))
		}
		tenth := slices.Collect(rank.Best(all, 9, 1))[0]
		for _, hit := range slices.Compact(m.best(tb, query)) {
			if v := prepared[hit.ID()]; v == nil || hit.Score() != score(m.config, query, v) {
				tb.Errorf("entity %d is not there, or does not score %v", hit.ID(), hit.Score())
			} else if hit.Score() >= tenth.Score() {
				good++
			}
		}
	}
	return float64(good) / float64(10*len(queries))
}

func draw(n int, next func() []float64) (vectors [][]float64) {
	for range n {
		vectors = append(vectors, next())
	}
	return vectors
}

func TestRecall(t *testing.T) {
	for name, c := range map[string]struct {
		euclidean bool
		seed      uint64
		source    func(*rand.Rand) func() []float64
	}{
		"cosine":          {false, 1, func(r *rand.Rand) func() []float64 { return clustered(r, 100, 0, 0.5) }},
		"far from 0":      {true, 2, func(r *rand.Rand) func() []float64 { return clustered(r, 64, 1000, 0.5) }},
		"plane":           {true, 3, func(r *rand.Rand) func() []float64 { return clustered(r, 2, 0, 0.1) }},
		"duplicates":      {false, 4, func(r *rand.Rand) func() []float64 { return clustered(r, 64, 0, 0) }},
		"near duplicates": {true, 5, func(r *rand.Rand) func() []float64 { return clustered(r, 64, 0, 0.002) }},
	} {
		next := c.source(rand.New(rand.NewPCG(c.seed, 1)))
		m, queries := newModel(c.euclidean, 6000, next), draw(40, next)
		if got := m.recall(t, queries[:5]); got != 1 {
			t.Errorf("%s: recall is %v without a graph", name, got)
		}
		m.build()
		if got := m.recall(t, queries); got < 0.97 {
			t.Errorf("%s: recall is %v", name, got)
		}
		if hits, _ := m.Search(&guard.Guard{}, m.Prepare(types.FloatList(queries[0])), 10, Filter{}); len(hits) == len(m.values) {
			t.Errorf("%s: the graph is not used", name)
		}
	}
}

// The graph is behind the newest fork, and ahead of the older ones, while they are searched.
func TestEveryForkKeepsItsAnswersUnderChurn(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	next := clustered(r, 64, 0, 0.5)
	queries := draw(15, next)
	forks := []model{newModel(false, 3000, next)}
	forks[0].build()
	follower := forks[0].spaces[0].follower
	first := follower.view.Load().graph
	for range 5 {
		m := forks[len(forks)-1].fork()
		for range 500 {
			m.set(r.Uint32N(3200), next())
			m.set(r.Uint32N(20_000), nil)
		}
		forks = append(forks, m)
		var building sync.WaitGroup
		building.Go(m.build)
		for i, fork := range slices.Backward(forks) {
			if got := fork.recall(t, queries); got < 0.95 {
				t.Errorf("fork %d of %d has recall %v", i, len(forks), got)
			}
		}
		building.Wait()
	}
	if follower.view.Load().graph == first {
		t.Error("the graph was never replaced")
	}
}

func TestABuildThatIsGivenUpLeavesAnswersRight(t *testing.T) {
	next := clustered(rand.New(rand.NewPCG(1, 1)), 8, 0, 0.5)
	m := newModel(true, 3*batchSize, next)
	published := &m.spaces[0].follower.view
	m.Build(func() bool { return published.Load() == nil })
	if size := published.Load().size; size != batchSize {
		t.Errorf("the graph has %d nodes, want one batch", size)
	}
	if got := m.recall(t, draw(20, next)); got < 0.97 {
		t.Errorf("recall is %v", got)
	}
}

// BenchmarkIndex works on 100,000 clustered vectors of 384 dimensions.
func BenchmarkIndex(b *testing.B) {
	next := clustered(rand.New(rand.NewPCG(1, 1)), 384, 0, 0.5)
	m, queries := newModel(false, 100_000, next), draw(1000, next)
	search := func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			m.best(b, m.Prepare(types.FloatList(queries[i%len(queries)])))
		}
		b.ReportMetric(m.recall(b, queries[:100]), "recall")
	}
	b.Run("scan", search)
	b.Run("build", func(b *testing.B) {
		for b.Loop() {
			m.spaces[0].follower = &follower{}
			m.build()
		}
	})
	m.build()
	b.Run("search", search)
}

func score(c *Config, query, prepared []float32) float32 {
	return (&scorer{euclidean: c.Euclidean, query: query}).score(&stored{types.Float32List(prepared), 1})
}
