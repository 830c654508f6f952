package types_test

import (
	"math"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"graphd/internal/types"
	"graphd/internal/types/typestest"
)

func list(items ...types.Value) types.Value { return types.List(items) }

func TestAppendingNeverChangesAnotherList(t *testing.T) {
	typestest.Check(t, func(t *rapid.T) {
		lists := []types.Value{types.Range(0, 1, 20)}
		models := [][]types.Value{lists[0].Items()}
		for step := range 60 {
			i := len(lists) - 1 - rapid.IntRange(0, min(len(lists)-1, 3)).Draw(t, "age")
			from := min(rapid.SampledFrom([]int{0, 0, 0, 0, 0, 1}).Draw(t, "from"), lists[i].Len())
			base, item := lists[i], types.Int(int64(-step))
			if from > 0 {
				base = base.Sublist(from, base.Len())
			}
			longer, err := types.Add(base, item)
			if err != nil {
				t.Fatal(err)
			}
			lists, models = append(lists, longer), append(models, append(slices.Clone(models[i][from:]), item))
		}
		for i, got := range lists {
			if want := types.List(models[i]); !typestest.Identical(got, want) {
				t.Fatalf("list %d is %v, want %v", i, got, want)
			}
		}
	})
}

func TestGoroutinesMayAppendToOneList(t *testing.T) {
	shared := types.Range(0, 1, 100)
	for range 2 { // the second append leaves room to spare
		shared, _ = types.Add(shared, types.True)
	}
	var group sync.WaitGroup
	for i := range int64(8) {
		group.Go(func() {
			if own, err := types.Add(shared, types.Int(i)); err != nil || own.At(shared.Len()).Int() != i {
				t.Errorf("appending %d gave %v, %v", i, own, err)
			}
		})
	}
	group.Wait()
}

func TestRunawayValuesAreRefused(t *testing.T) {
	for name, c := range map[string]struct {
		grow  func(types.Value) types.Value
		limit int
	}{
		"deep list":   {func(v types.Value) types.Value { return list(v) }, types.MaxDepth},
		"deep map":    {func(v types.Value) types.Value { return types.MapOf(map[string]types.Value{"a": v}) }, types.MaxDepth},
		"shared list": {func(v types.Value) types.Value { return list(v, v) }, 26},
	} {
		passed := 0
		for v, err := types.Checked(c.grow(types.True)); err == nil && passed <= c.limit; v, err = types.Checked(c.grow(v)) {
			passed++
		}
		if passed != c.limit {
			t.Errorf("%s: %d levels passed, want %d", name, passed, c.limit)
		}
	}
}

func TestHugeRangesAreNeverWalked(t *testing.T) {
	huge := types.Range(math.MaxInt64, -2, math.MaxInt64)
	contains := func(i int64) bool {
		found, err := types.In(types.Int(i), huge)
		return err == nil && found.IsTrue()
	}
	if !contains(math.MinInt64+3) || contains(math.MinInt64+1) || contains(0) {
		t.Error("IN is wrong at the far end")
	}
	shorter := huge.Sublist(0, huge.Len()-1)
	if !types.Equal(huge, huge).IsTrue() || !types.Less(shorter, huge).IsTrue() || types.Hash(huge) == types.Hash(shorter) {
		t.Error("the range is not told from its prefix")
	}
	_, joined := types.Add(huge, huge)
	_, nested := types.Checked(list(huge))
	if joined == nil || nested == nil || types.CheckStorable(huge) == nil {
		t.Error("a use that needs all items was allowed")
	}
}

func BenchmarkAppendItem(b *testing.B) {
	for b.Loop() {
		sink = list()
		for i := range int64(100_000) {
			sink, _ = types.Add(sink, types.Int(i))
		}
	}
}
