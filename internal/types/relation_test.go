package types_test

import (
	"bytes"
	"cmp"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphd/internal/types"
	"graphd/internal/types/temporal"
	"graphd/internal/types/typestest"
)

// forPairs checks every pair, a value with itself included, of many batches of values.
func forPairs(t *testing.T, check func(t *rapid.T, a, b types.Value)) {
	t.Helper()
	forBatches(t, func(t *rapid.T, values []types.Value) {
		for _, a := range values {
			for _, b := range values {
				check(t, a, b)
			}
		}
	})
}

// forBatches draws values of any kind, numbers, and values of one kind.
func forBatches(t *testing.T, check func(*rapid.T, []types.Value)) {
	t.Helper()
	typestest.Check(t, func(t *rapid.T) {
		kind := rapid.SampledFrom(typestest.ScalarKinds).Draw(t, "kind")
		for _, values := range []*rapid.Generator[types.Value]{
			typestest.Any(), typestest.Scalar(types.KindInt, types.KindFloat), typestest.Scalar(kind),
		} {
			check(t, rapid.SliceOfN(values, 25, 25).Draw(t, "values"))
		}
	})
}

func TestOrderIsTotal(t *testing.T) {
	forBatches(t, func(t *rapid.T, values []types.Value) {
		for _, a := range values {
			for _, b := range values {
				if cmp.Compare(types.Order(a, b), 0) != cmp.Compare(0, types.Order(b, a)) {
					t.Fatalf("the order of %v and %v depends on which is first", a, b)
				}
				for _, c := range values {
					if types.Order(a, b) <= 0 && types.Order(b, c) <= 0 && types.Order(a, c) > 0 {
						t.Fatalf("the order of %v, %v and %v is a cycle", a, b, c)
					}
				}
			}
		}
	})
}

func TestOrderAgreesWithComparison(t *testing.T) {
	forPairs(t, func(t *rapid.T, a, b types.Value) {
		order, less, lessEq, equal := types.Order(a, b), types.Less(a, b), types.LessEq(a, b), types.Equal(a, b)
		isNaN := a.IsNumber() && math.IsNaN(a.Number()) || b.IsNumber() && math.IsNaN(b.Number())
		if !less.IsNull() && !isNaN && less.IsTrue() != (order < 0) || equal.IsTrue() && order != 0 ||
			lessEq.IsTrue() != (less.IsTrue() || equal.IsTrue()) {
			t.Fatalf("%v and %v: order %d, < %v, <= %v, = %v", a, b, order, less, lessEq, equal)
		}
	})
}

func TestNumbersCompareExactly(t *testing.T) {
	exact := func(v types.Value) *big.Float {
		if v.Kind() == types.KindInt {
			return new(big.Float).SetInt64(v.Int())
		}
		return big.NewFloat(v.Float())
	}
	forPairs(t, func(t *rapid.T, a, b types.Value) {
		if a.IsNumber() && b.IsNumber() && !math.IsNaN(a.Number()) && !math.IsNaN(b.Number()) {
			if got, want := types.Order(a, b), exact(a).Cmp(exact(b)); got != want {
				t.Fatalf("Order(%v, %v) = %d, want %d", a, b, got, want)
			}
		}
	})
}

func TestExactlyEquivalentValuesHashAlike(t *testing.T) {
	forPairs(t, func(t *rapid.T, a, b types.Value) {
		equivalent, alike := types.Equivalent(a, b), types.Hash(a) == types.Hash(b)
		mayCollide := strings.Contains(a.String(), "datetime") // the hash leaves out the zone
		if equivalent != (types.Order(a, b) == 0) || equivalent && !alike || alike && !equivalent && !mayCollide {
			t.Fatalf("%v and %v: equivalent %t, same hash %t", a, b, equivalent, alike)
		}
	})
}

func TestKeysSortAsValues(t *testing.T) {
	forPairs(t, func(t *rapid.T, a, b types.Value) {
		x, y := types.AppendKey(nil, a), types.AppendKey(nil, b)
		if got, want := bytes.Compare(x, y), cmp.Compare(types.Order(a, b), 0); got != want {
			t.Fatalf("the keys of %v and %v compare as %d, want %d", a, b, got, want)
		}
		if len(x) < len(y) && bytes.HasPrefix(y, x) {
			t.Fatalf("the key of %v begins that of %v", a, b)
		}
	})
}

func TestKeyRangesHoldWhatCompares(t *testing.T) {
	forPairs(t, func(t *rapid.T, a, b types.Value) {
		key := types.AppendKey(nil, b)
		lo, hi, ok := types.KeyRange(a)
		inside := ok && bytes.Compare(lo, key) <= 0 && bytes.Compare(key, hi) < 0
		compares := types.LessEq(a, b).IsTrue() || types.LessEq(b, a).IsTrue()
		if compares && !inside || inside && !compares && a.Depth() == 0 && !a.IsList() {
			t.Fatalf("%v and %v: compare %t, in the key range %t", a, b, compares, inside)
		}
		if a.Kind() == types.KindString && bytes.HasPrefix(key, types.AppendPrefixKey(nil, a.Str())) != types.StartsWith(b, a).IsTrue() {
			t.Fatalf("the prefix key of %v is wrong about %v", a, b)
		}
	})
}

func TestIntegerArithmeticIsExactOrFails(t *testing.T) {
	operators := map[string]struct {
		cypher func(a, b types.Value) (types.Value, error)
		exact  func(z, a, b *big.Int) *big.Int
	}{
		"+": {types.Add, (*big.Int).Add}, "-": {types.Sub, (*big.Int).Sub}, "*": {types.Mul, (*big.Int).Mul},
		"/": {types.Div, (*big.Int).Quo}, "%": {types.Mod, (*big.Int).Rem},
	}
	forPairs(t, func(t *rapid.T, a, b types.Value) {
		if a.Kind() != types.KindInt || b.Kind() != types.KindInt || b.Int() == 0 {
			return
		}
		for symbol, op := range operators {
			got, err := op.cypher(a, b)
			want := op.exact(new(big.Int), big.NewInt(a.Int()), big.NewInt(b.Int()))
			if want.IsInt64() != (err == nil) || err == nil && got.Int() != want.Int64() {
				t.Fatalf("%v %s %v = %v, %v; want %v", a, symbol, b, got, err, want)
			}
		}
	})
}

func TestTypesHoldTheirValues(t *testing.T) {
	forPairs(t, func(t *rapid.T, a, b types.Value) {
		x, y := types.ValueType(a), types.ValueType(b)
		if union := x.Union(y); !union.Contains(a) || !union.Contains(b) || !x.SubsetOf(union) {
			t.Fatalf("%v lacks %v or %v", union, a, b)
		}
		if x.SubsetOf(y) != y.Contains(a) {
			t.Fatalf("%v within %v is %t, which is wrong about %v", x, y, x.SubsetOf(y), a)
		}
	})
}

func TestInAgreesWithEquality(t *testing.T) {
	forPairs(t, func(t *rapid.T, a, b types.Value) {
		if got, err := types.In(a, list(b)); err != nil || !typestest.Identical(got, types.Equal(a, b)) {
			t.Fatalf("%v IN [%v] is %v, %v", a, b, got, err)
		}
	})
}

func BenchmarkOperators(b *testing.B) {
	day, ids := types.Duration(temporal.Duration{Days: 1}), types.List(types.Range(0, 1, 100).Items())
	for name, operator := range map[string]func(){
		"date + duration": func() { sink, _ = types.Add(types.Date(9), day) },
		"date.year":       func() { sink, _ = types.Field(types.Date(9), "year") },
		"float ^ float":   func() { sink, _ = types.Pow(types.Float(1.5), types.Float(0.3)) },
		"IN 100 integers": func() { sink, _ = types.In(types.Int(99), ids) },
		"hash integer":    func() { sink = types.Int(int64(types.Hash(ids.At(7)))) },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				operator()
			}
		})
	}
}
