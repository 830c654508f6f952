package types_test

import (
	"encoding/hex"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphd/internal/types"
	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
	"graphd/internal/types/typestest"
)

func TestStoredValuesRoundTrip(t *testing.T) {
	typestest.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(typestest.Storable(), 30, 30).Draw(t, "values")
		var buf []byte
		for _, v := range values {
			if err := types.CheckStorable(v); err != nil {
				t.Fatalf("%v: %v", v, err)
			}
			buf = types.AppendStored(buf, v)
		}
		rest := string(buf)
		for _, want := range values {
			got, size, err := types.DecodeStored(rest)
			if err != nil || !typestest.Identical(got, want) || size != types.SkipStored(rest) {
				t.Fatalf("read %v in %d bytes, %v; want %v in %d", got, size, err, want, types.SkipStored(rest))
			}
			rest = rest[size:]
		}
		if rest != "" {
			t.Fatalf("%d bytes are left over", len(rest))
		}
	})
}

func TestDamagedBytesAreRefusedOrUsable(t *testing.T) {
	typestest.Check(t, func(t *rapid.T) {
		for _, v := range rapid.SliceOfN(typestest.Storable(), 10, 10).Draw(t, "values") {
			stored, flip := types.AppendStored(nil, v), rapid.ByteMin(1).Draw(t, "flip")
			for i := range min(len(stored), 60) {
				if _, _, err := types.DecodeStored(string(stored[:i])); err == nil {
					t.Fatalf("the first %d bytes of %v passed", i, v)
				}
				stored[i] ^= flip
				if damaged, _, err := types.DecodeStored(string(stored)); err == nil && damaged.String() == "" {
					t.Fatalf("%x passed but cannot be printed", stored)
				}
				stored[i] ^= flip
			}
		}
	})
}

// These bytes are on users' disks. They are the examples in docs/format/values.md.
func TestStoredLayoutIsStable(t *testing.T) {
	utc, err := temporal.LoadZone("UTC")
	if err != nil {
		t.Fatal(err)
	}
	vector, err := types.VectorOf(types.Int16, list(types.Int(1), types.Int(-2)))
	if err != nil {
		t.Fatal(err)
	}
	for want, v := range map[string]types.Value{
		"e705020100feff":                         vector,
		"d301000000000000000000000000000002":     types.UUID([16]byte{0: 1, 15: 2}),
		"026f6b":                                 types.String("ok"),
		"87":                                     types.Int(7),
		"c0ff":                                   types.Int(-1),
		"c1e803":                                 types.Int(1000),
		"c8":                                     types.Null,
		"ca":                                     types.True,
		"cb000000000000f03f":                     types.Float(1),
		"cc0200000000":                           types.Date(2),
		"cd020000000000":                         types.LocalTime(2),
		"ce020000000000100e00":                   types.Time(temporal.Time{Nanos: 2, Offset: 3600}),
		"cf0200000000000003000000":               types.LocalDateTime(temporal.LocalDateTime{Seconds: 2, Nanos: 3}),
		"d00200000000000003000000000000":         types.DateTime(temporal.DateTime{Seconds: 2, Nanos: 3, Zone: temporal.UTC}),
		"d1231c000000000000f03f0000000000000000": types.Point(spatial.Point{SRID: spatial.Cartesian, X: 1}),
		"e08001" + strings.Repeat("61", 128):     types.String(strings.Repeat("a", 128)),
		"e10109":                                 types.Bytes([]byte{9}),
		"e203028182":                             list(types.Int(1), types.Int(2)),
		"e310000000000000f03f000000000000e03f":   list(types.Int(1), types.Float(0.5)),
		"e40e0200000000000003000000555443":       types.DateTime(temporal.DateTime{Seconds: 2, Nanos: 3, Zone: utc}),
		"e50481828384":                           types.Duration(temporal.Duration{Months: 1, Days: 2, Seconds: 3, Nanos: 4}),
	} {
		if got := hex.EncodeToString(types.AppendStored(nil, v)); got != want {
			t.Errorf("%v is stored as %s, want %s", v, got, want)
		}
	}
}

func TestListsOfMixedDepthAreNotStorable(t *testing.T) {
	one := types.Int(1)
	for _, v := range []types.Value{list(one, list()), list(list(), one), list(list(list()), list(one)), list(list(one), one)} {
		if types.CheckStorable(v) == nil {
			t.Errorf("%v passed", v)
		}
	}
}

var sink types.Value

func BenchmarkReadStored(b *testing.B) {
	for name, v := range map[string]types.Value{
		"integer": types.Int(100_000), "string": types.String("starboard"), "embedding": types.FloatList(make([]float64, 1536)),
	} {
		stored := string(types.AppendStored(nil, v))
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				sink, _ = types.ReadStored(stored)
			}
		})
	}
}

func TestVectorsAndUUIDsReadBackFromText(t *testing.T) {
	typestest.Check(t, func(t *rapid.T) {
		want := typestest.Scalar(types.KindVector, types.KindUUID).Draw(t, "value")
		text, _ := want.Text()
		if got, ok := types.ParseVectorOrUUID(text); !ok || !typestest.Identical(got, want) {
			t.Fatalf("%s was read as %v", text, got)
		}
	})
}
