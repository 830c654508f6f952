package exec

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"graphd/internal/exec/expr"
	"graphd/internal/guard"
	"graphd/internal/types"
)

func bareMachine() *machine {
	m := &machine{Frame: &expr.Frame{}}
	m.Guard = &guard.Guard{}
	return m
}

func alike(a, b types.Value) bool { return a.Kind() == b.Kind() && types.Equivalent(a, b) }

func TestTupleSetAgreesWithATable(t *testing.T) {
	kinds := []func(n int) types.Value{
		func(n int) types.Value { return types.Node(types.NodeID(n)) },
		func(n int) types.Value { return types.Int(int64(n)) },
		func(n int) types.Value { return types.Int(int64(n + smallInts - 5)) },
		func(n int) types.Value { return types.Int(int64(-n)) },
		func(n int) types.Value { return types.String(strings.Repeat("ab", n)) },
		func(int) types.Value { return types.Null },
		func(n int) types.Value { return types.Float(float64(n)) },
	}
	m := bareMachine()
	sets := []*tupleSet{newTupleSet(m, 1), newTupleSet(m, 2), newTupleSet(m, 3)}
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		set, usual, spread := sets[seed%3], 1+r.IntN(len(kinds)), 2+r.IntN(200)
		tuple := make([]types.Value, len(set.tuple))
		model := newTupleTable(m, len(tuple))
		for step := range 1500 {
			for i := range tuple {
				if i == 0 || step == 0 || r.IntN(12) == 0 { // the others come in runs
					tuple[i] = kinds[r.IntN(min(usual, 2+step/200))](r.IntN(spread))
				}
			}
			_, want, _ := model.insert(tuple)
			if got, err := set.add(tuple); got != want || err != nil {
				t.Fatalf("seed %d, step %d: adding %v gave %v, %v", seed, step, tuple, got, err)
			}
		}
		var members []int
		_ = set.each(func(tuple []types.Value) error {
			if n := model.find(tuple); n >= 0 && slices.EqualFunc(tuple, model.tuple(n), alike) {
				members = append(members, n)
			}
			return nil
		})
		slices.Sort(members)
		if len(members) != model.size || len(slices.Compact(members)) != model.size {
			t.Fatalf("seed %d: each gave %d of the %d members", seed, len(members), model.size)
		}
		set.clear()
	}
}

func TestTupleSetChargesForItsBitmapsAndLetsThemGo(t *testing.T) {
	m := bareMachine()
	set := newTupleSet(m, 2)
	add := func(count int) {
		for i := range int64(count) {
			if _, err := set.add([]types.Value{types.Int(smallInts - 1 - i), types.Int(smallInts - 1 - i%2)}); err != nil {
				t.Fatal(err)
			}
		}
	}
	if add(smallInts / idsPerMember / 2); set.dense[3].seen.size() > 0 {
		t.Error("a small set made a bitmap")
	}
	const bitmap = smallInts / 8
	if add(2 * smallInts / idsPerMember); m.Guard.Used() < 2*bitmap {
		t.Errorf("%d bytes were charged", m.Guard.Used())
	}
	m.end()
	if held := set.dense[3].seen.size() + set.dense[3].current.size(); held >= bitmap {
		t.Errorf("%d bytes outlived the run", held)
	}
}
