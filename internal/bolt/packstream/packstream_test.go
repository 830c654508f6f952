package packstream

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphd/internal/types"
	"graphd/internal/types/typestest"
)

func decode(b []byte) (types.Value, error) {
	d := Decoder{MaxDepth: 100}
	d.Reset(b)
	v := d.Value()
	return v, d.Finish()
}

func encode(v types.Value) []byte {
	var e Encoder
	e.Value(v)
	return e.Buf
}

func unhex(text string) []byte {
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return b
}

func TestRoundTrip(t *testing.T) {
	typestest.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(typestest.Parameter(), 1, 8).Draw(t, "values")
		d := Decoder{MaxDepth: 100} // shared, as it remembers keys between messages
		for _, v := range values {
			wire := encode(v)
			d.Reset(wire)
			got := d.Value()
			err := d.Finish()
			if _, err := decode(wire[:rapid.IntRange(0, len(wire)-1).Draw(t, "cut")]); err == nil {
				t.Fatalf("a part of % X was accepted", wire)
			}
			clear(wire) // the value must not point into it
			if err != nil || !typestest.Identical(got, v) {
				t.Fatalf("sent %v, got %v and %v", v, got, err)
			}
		}
	})
}

// The legacy form has only the wall clock, so it cannot tell the two instants of
// a repeated hour apart.
func TestAMapIsSentInItsOrder(t *testing.T) {
	m := types.MapOf(map[string]types.Value{"alpha": types.Int(1), "zeta": types.Int(2)})
	if got := string(encode(m.InOrder(types.LiteralOrder([]string{"alpha", "zeta"})))); got != "\xa2\x84zeta\x02\x85alpha\x01" {
		t.Errorf("got %q", got)
	}
}

func TestLegacyDateTimeKeepsTheWallClock(t *testing.T) {
	typestest.Check(t, func(t *rapid.T) {
		v := typestest.Scalar(types.KindDateTime).Draw(t, "value")
		e := Encoder{LegacyDateTime: true}
		e.Value(v)
		got, err := decode(e.Buf)
		if err != nil || got.DateTime().Local() != v.DateTime().Local() || got.DateTime().Zone != v.DateTime().Zone {
			t.Fatalf("sent %v, got %v and %v", v, got, err)
		}
	})
}

func TestShortestForms(t *testing.T) {
	text := func(n int) types.Value { return types.String(strings.Repeat("a", n)) }
	dictionary := func(n int) types.Value {
		entries := map[string]types.Value{}
		for i := range n {
			entries[fmt.Sprint(i)] = types.Null
		}
		return types.MapOf(entries)
	}
	for start, v := range map[string]types.Value{
		"7F": types.Int(127), "C90080": types.Int(128), "C97FFF": types.Int(32767), "CA00008000": types.Int(32768),
		"CA7FFFFFFF": types.Int(1<<31 - 1), "CB0000000080000000": types.Int(1 << 31),
		"F0": types.Int(-16), "C8EF": types.Int(-17), "C880": types.Int(-128), "C9FF7F": types.Int(-129),
		"CAFFFF7FFF": types.Int(-32769), "CBFFFFFFFF7FFFFFFF": types.Int(-1<<31 - 1),
		"8F": text(15), "D010": text(16), "D0FF": text(255), "D10100": text(256), "D1FFFF": text(65535), "D200010000": text(65536),
		"9F": types.Range(0, 1, 15), "D410": types.Range(0, 1, 16), "D50100": types.Range(0, 1, 256), "D600010000": types.Range(0, 1, 65536),
		"AF": dictionary(15), "D810": dictionary(16), "D90100": dictionary(256), "DA00010000": dictionary(65536),
		"CC00": types.Bytes(nil), "CD0100": types.Bytes(make([]byte, 256)), "CE00010000": types.Bytes(make([]byte, 65536)),
		"D420C1": types.FloatList(make([]float64, 32)),
	} {
		wire := encode(v)
		if got, err := decode(wire); !bytes.HasPrefix(wire, unhex(start)) || err != nil || !typestest.Identical(got, v) {
			t.Errorf("%s: wrote %.10X, and read it with %v", start, wire, err)
		}
	}
}

func TestFormsThatOnlyClientsWrite(t *testing.T) {
	for wire, want := range map[string]string{
		"CB0000000000000001":         "1",
		"DA00000001 D20000000161 01": "{a: 1}",
		"A3 816201 816102 816203":    "{a: 2, b: 3}",
		"8261FF":                     "'a\uFFFD'",
	} {
		if got, err := decode(unhex(wire)); err != nil || got.String() != want {
			t.Errorf("%s: got %v and %v, want %s", wire, got, err, want)
		}
	}
	if got, err := decode(unhex("B264 01 FF")); err != nil || got.LocalDateTime().String() != "1970-01-01T00:00:00.999999999" {
		t.Errorf("negative nanoseconds gave %v and %v", got, err)
	}
	if got, err := decode(unhex("B369 00 00 862B30313A3030")); err != nil || got.DateTime().Offset() != 3600 {
		t.Errorf("the zone +01:00 gave %v and %v", got, err)
	}
}

var malformed = map[string]string{
	"C4":                                 "not a marker",
	"E1":                                 "not a marker",
	"0101":                               "follow",
	"A10101":                             "not a string",
	"D2FFFFFFFF":                         "ends in the middle",
	"D6FFFFFFFF":                         "more items",
	"DA7FFFFFFF":                         "more items",
	"B15A01":                             "not the tag",
	"B2440101":                           "has 1 fields",
	"B144C0":                             "wrong type",
	"B144 B144 01":                       "wrong type",
	"B144 CB7FFFFFFFFFFFFFFF":            "out of range",
	"B174FF":                             "out of range",
	"B254 00 CB0000000100000000":         "out of range",
	"B264 CB7FFFFFFFFFFFFFFF CA3B9ACA00": "out of range",
	"B349 00 00 CA00100000":              "out of range",
	"B366 CB7FFFFFFFFFFFFFFF 00815A":     "out of range",
	"B358 01 C10000000000000000 C10000000000000000": "Invalid Point2D",
	"B445 CB7FFFFFFFFFFFFFFF 000000":                "Invalid Duration",
}

func TestMalformed(t *testing.T) {
	for wire, want := range malformed {
		if _, err := decode(unhex(wire)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", wire, err, want)
		}
	}
}

func allocatedBy(do func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	do()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestNestedDeclarationsCannotClaimTheSameBytes(t *testing.T) {
	for _, level := range []string{"D5F000", "D9F000 80"} {
		wire := append(bytes.Repeat(unhex(level), 90), make([]byte, 0xF000)...)
		var err error
		if used := allocatedBy(func() { _, err = decode(wire) }); err == nil || used > 128*uint64(len(wire)) {
			t.Errorf("%s: %d bytes took %d, with error %v", level, len(wire), used, err)
		}
	}
}

func TestChargeComesBeforeAllocation(t *testing.T) {
	full := errors.New("full")
	for _, v := range []types.Value{types.Range(0, 0, 1<<20), types.Bytes(make([]byte, 1<<20)), types.FloatList(make([]float64, 1<<17))} {
		d := Decoder{MaxDepth: 1, Charge: func(int64) error { return full }}
		d.Reset(encode(v))
		if used := allocatedBy(func() { d.Value() }); !errors.Is(d.Finish(), full) || used > chargeStep {
			t.Errorf("a %v took %d bytes, with error %v", v.Kind(), used, d.Finish())
		}
	}
}

func TestSpillBoundsTheBuffer(t *testing.T) {
	long := types.String(strings.Repeat("abc", SpillSize))
	v := types.List([]types.Value{long, types.Range(0, 7, SpillSize), long})
	var sent []byte
	var e Encoder
	e.Spill = func() error {
		if len(e.Buf) > 3*SpillSize {
			t.Errorf("%d bytes were held", len(e.Buf))
		}
		sent, e.Buf = append(sent, e.Buf...), e.Buf[:0]
		return nil
	}
	if e.Value(v); len(sent) == 0 || !bytes.Equal(append(sent, e.Buf...), encode(v)) {
		t.Error("spilling changed the bytes")
	}
}

// FuzzDecoder checks that whatever is accepted survives a round trip.
func FuzzDecoder(f *testing.F) {
	for wire := range malformed {
		f.Add(unhex(wire))
	}
	for seed := range 30 {
		f.Add(encode(typestest.Parameter().Example(seed)))
	}
	f.Fuzz(func(t *testing.T, wire []byte) {
		v, err := decode(wire)
		if err != nil {
			if _, ok := errors.AsType[*types.Error](err); !ok {
				t.Fatalf("%v has no status code", err)
			}
			return
		}
		if again, err := decode(encode(v)); err != nil || !typestest.Identical(again, v) {
			t.Fatalf("%v came back as %v with %v", v, again, err)
		}
	})
}
