package types

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// Values that share a buffer must never see each other's additions.
func TestJoinsLeaveEarlierValuesAlone(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	type version struct {
		list, text Value
		items      []string
	}
	versions := []version{{List(nil), String(""), nil}}
	add := func(a, b Value) Value {
		sum, err := Add(a, b)
		if err != nil {
			t.Fatal(err)
		}
		return sum
	}
	for i := range 3000 {
		v, item := versions[max(0, len(versions)-1-r.IntN(2)*r.IntN(2)*r.IntN(4))], fmt.Sprint("item ", i)
		if r.IntN(3) == 0 {
			v = version{add(List([]Value{String(item)}), v.list), add(String(item), v.text), slices.Concat([]string{item}, v.items)}
		} else {
			v = version{add(v.list, String(item)), add(v.text, String(item)), slices.Concat(v.items, []string{item})}
		}
		if i%700 == 699 {
			v = version{v.list.Sublist(1, 40), String(strings.Join(v.items[1:40], "")), v.items[1:40]}
		}
		versions = append(versions, v)
	}
	for i, v := range versions {
		same := slices.EqualFunc(v.list.Items(), v.items, func(item Value, want string) bool { return item.Str() == want })
		if !same || v.text.Str() != strings.Join(v.items, "") {
			t.Fatalf("version %d has changed", i)
		}
	}
}

func TestAccumulatingCopiesRarely(t *testing.T) {
	const steps = 10_000
	for _, start := range []Value{List([]Value{True}), String("x")} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		v := start
		for range steps {
			v, _ = Add(v, start)
		}
		runtime.ReadMemStats(&after)
		if bytes := after.TotalAlloc - before.TotalAlloc; bytes > 500*steps {
			t.Errorf("%d additions to %v allocated %d bytes", steps, start, bytes)
		}
	}
}

func TestFloatsAreStoredIn32BitsOnlyIfNothingIsLost(t *testing.T) {
	for odd, narrow := range map[float64]bool{0.5: true, math.Inf(1): true, math.Copysign(0, -1): true, 0.1: false, 1e300: false, 1e-300: false} {
		floats := append(slices.Repeat([]float64{1.25}, 99), odd)
		stored := AppendStored(nil, FloatList(floats))
		back, _ := ReadStored(string(stored))
		if len(stored) < 500 != narrow || back.Len() != 100 || math.Float64bits(back.At(99).Float()) != math.Float64bits(odd) {
			t.Errorf("with %v: %d bytes give back %v", odd, len(stored), back.At(99))
		}
	}
}
