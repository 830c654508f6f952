package vector

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphd/internal/guard"
	"graphd/internal/search/rank"
	"graphd/internal/types"
	"graphd/internal/types/typestest"
)

// test is a condition of a filter, and what it means in Cypher.
type test struct {
	add   func(f *Filter, place int, v types.Value)
	holds func(property, v types.Value) types.Value
}

var tests = []test{
	{func(f *Filter, at int, v types.Value) { f.Among(&guard.Guard{}, at, []types.Value{v, types.Null, v}) }, types.Equal},
	{func(f *Filter, place int, v types.Value) { f.Below(place, v, false) }, types.Less},
	{func(f *Filter, place int, v types.Value) { f.Below(place, v, true) }, types.LessEq},
	{func(f *Filter, place int, v types.Value) { f.Above(place, v, false) }, func(p, v types.Value) types.Value { return types.Less(v, p) }},
	{func(f *Filter, place int, v types.Value) { f.Above(place, v, true) }, func(p, v types.Value) types.Value { return types.LessEq(v, p) }},
	{func(f *Filter, place int, _ types.Value) { f.Null(place, true) }, func(p, _ types.Value) types.Value { return types.Bool(p.IsNull()) }},
	{func(f *Filter, place int, _ types.Value) { f.Null(place, false) }, func(p, _ types.Value) types.Value { return types.Bool(!p.IsNull()) }},
}

func TestAFilterMeansWhatItDoesInCypher(t *testing.T) {
	typestest.Check(t, func(t *rapid.T) {
		kind := rapid.SampledFrom(typestest.ScalarKinds).Draw(t, "kind")
		values := rapid.OneOf(typestest.Storable(), typestest.Scalar(kind), typestest.Scalar(types.KindInt, types.KindFloat))
		pool := rapid.SampledFrom(append(rapid.SliceOfN(values, 12, 12).Draw(t, "pool"), types.Null))
		ix, entities := New(Config{Attributes: 2}), make([][]types.Value, 30)
		for range 80 {
			id := rapid.IntRange(0, len(entities)-1).Draw(t, "id")
			vector := types.FloatList([]float64{rapid.SampledFrom([]float64{1, 1, 2, 0}).Draw(t, "coordinate")}) // 0 is invalid
			after := []types.Value{vector, pool.Draw(t, "a"), pool.Draw(t, "b")}
			ix = ix.Fork().(*Index)
			ix.Update(uint32(id), entities[id], after)
			entities[id] = after
		}
		for range 30 {
			var filter Filter
			var want, got []uint32
			for id, e := range entities {
				if e != nil && e[0].At(0).Float() != 0 {
					want = append(want, uint32(id))
				}
			}
			for range rapid.IntRange(1, 3).Draw(t, "tests") {
				test, place := rapid.SampledFrom(tests).Draw(t, "test"), rapid.IntRange(1, 2).Draw(t, "place")
				if v := pool.Draw(t, "operand"); Filterable(v) {
					test.add(&filter, place, v)
					want = slices.DeleteFunc(want, func(id uint32) bool { return !test.holds(entities[id][place], v).IsTrue() })
				}
			}
			hits, err := ix.Search(&guard.Guard{}, []float32{1}, len(entities), filter)
			for hit := range rank.Best(hits, 0, 99) {
				got = append(got, hit.ID())
			}
			if slices.Sort(got); err != nil || !slices.Equal(got, want) {
				t.Fatalf("%#v passes %v, %v; want %v of %v", filter, got, err, want, entities)
			}
		}
	})
}

func TestRecallHoldsUnderAnyFilter(t *testing.T) {
	const size = 12_000
	r := rand.New(rand.NewPCG(1, 1))
	next := clustered(r, 48, 0, 0.5)
	ix := New(Config{Links: DefaultLinks, EfConstruction: 50, Quantized: true, Attributes: 3})
	entities := make([][]types.Value, size)
	set := func(id int, v []float64) { // the last attribute goes with the cluster, so a filter on it keeps whole regions
		after := []types.Value{types.FloatList(v), types.Float(r.Float64()), types.Float(r.Float64()), types.Float(v[0])}
		ix.Update(uint32(id), entities[id], after)
		entities[id] = after
	}
	for id := range entities {
		set(id, next())
	}
	ix.Build(func() bool { return true })
	ix = ix.Fork().(*Index)
	for id := range 200 { // the graph has not seen these
		old, _ := entities[200+id][0].Floats()
		set(id, next())
		set(200+id, old)
	}
	for _, c := range []struct {
		below [3]float64
		walks bool
	}{
		{[3]float64{0.9, 1, 9}, true}, {[3]float64{0.5, 1, 9}, true}, {[3]float64{0.01, 1, 9}, false}, {[3]float64{0.002, 1, 9}, false},
		{[3]float64{0.3, 0.3, 9}, false}, {[3]float64{1, 1, 0}, true}, {[3]float64{1, 1, -1}, false},
	} {
		var filter Filter
		for i, bound := range c.below {
			filter.Below(i+1, types.Float(bound), false)
		}
		good, walks := 0, false
		for _, q := range draw(20, next) {
			query := ix.Prepare(types.FloatList(q))
			var all []rank.Hit
			for id, e := range entities {
				if e[1].Float() < c.below[0] && e[2].Float() < c.below[1] && e[3].Float() < c.below[2] {
					all = append(all, rank.New(uint32(id), score(ix.config, query, ix.Prepare(e[0]))))
				}
			}
			hits, err := ix.Search(&guard.Guard{}, query, 10, filter)
			walks = walks || len(hits) < len(all)
			want := slices.Collect(rank.Best(slices.Clone(all), 0, 10))
			for hit := range rank.Best(hits, 0, 10) {
				if err != nil || !slices.Contains(all, hit) {
					t.Fatalf("below %v: found %d, %v", c.below, hit.ID(), err)
				}
				if slices.Contains(want, hit) {
					good++
				}
			}
		}
		if good < 194 || walks != c.walks {
			t.Errorf("below %v: %d of 200 are right, and the graph is used: %t", c.below, good, walks)
		}
	}
}
