package functions_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/tabletest"
	"graphd/internal/guard"
	"graphd/internal/types"
	"graphd/internal/types/typestest"
)

func newContext() *functions.Context {
	return &functions.Context{Guard: new(guard.Guard), Clocks: new(functions.Clocks)}
}

func TestAnyArgumentsGiveTheDeclaredTypeOrAnError(t *testing.T) {
	tabletest.CheckAnyArguments(t, functions.Builtins())
}

func TestMergedAggregatesEqualWholeOnes(t *testing.T) {
	typestest.Check(t, func(t *rapid.T) {
		number := rapid.Map(rapid.Int64Range(-99, 99), func(i int64) types.Value {
			return []types.Value{types.Int(i), types.Float(float64(i) / 4), types.Null}[(i+99)%3]
		})
		rows := rapid.SliceOf(number).Draw(t, "rows")
		cut := rapid.IntRange(0, len(rows)).Draw(t, "cut")
		for _, f := range functions.Builtins().All() {
			if !f.Aggregate {
				continue
			}
			merged := fold(t, f, rows[:cut])
			mergeErr := merged.Merge(fold(t, f, rows[cut:]))
			got, gotErr := merged.Result(newContext())
			want, wantErr := fold(t, f, rows).Result(newContext())
			near := got.Kind() == types.KindFloat && want.Kind() == types.KindFloat && math.Abs(got.Float()-want.Float()) < 1e-9
			if err := errors.Join(mergeErr, gotErr, wantErr); err != nil || !near && !types.Equivalent(got, want) {
				t.Fatalf("%s merged is %v, want %v: %v", f.Name, got, want, err)
			}
		}
	})
}

func fold(t *rapid.T, f *functions.Function, rows []types.Value) functions.Aggregator {
	aggregator := f.NewAggregator()
	for _, v := range rows {
		if err := aggregator.Add(newContext(), []types.Value{v, types.Float(0.3)}[:len(f.Args)]); err != nil {
			t.Fatal(err)
		}
	}
	return aggregator
}

func TestHugeResultsAreRefusedBeforeTheyAreBuilt(t *testing.T) {
	text, huge := types.String(strings.Repeat("a", 1<<17)), types.Range(0, 1, math.MaxInt)
	for name, args := range map[string][]types.Value{
		"replace":                  {text, types.String("a"), text},
		"reverse":                  {huge},
		"toStringList":             {huge},
		"vector.similarity.cosine": {huge, huge},
	} {
		_, err := functions.Builtins().Lookup(name).Call(newContext(), args)
		if e, ok := errors.AsType[*types.Error](err); !ok || e.Class != types.OutOfMemory {
			t.Errorf("%s gave %v", name, err)
		}
	}
}

func TestOnlyExactElementIDsParse(t *testing.T) {
	id := functions.ElementID("db", types.Rel(70, 0))
	if kind, n, ok := functions.ParseElementID("db", id); kind != types.KindRel || n != 70 || !ok {
		t.Errorf("%s parsed as %v %d, %t", id, kind, n, ok)
	}
	for _, text := range []string{"", "70", "db:70", "5:other:70", "5:db:070", "5:db:+70", "5:db:", "5:db:4294967296", "6:db:70"} {
		if _, _, ok := functions.ParseElementID("db", text); ok {
			t.Errorf("%q parsed", text)
		}
	}
}
