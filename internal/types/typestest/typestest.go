// Package typestest generates values for property tests. The generators favour the
// edges, and draw from small pools often, so that two values are often equal or
// nearly so. Only tests import it.
package typestest

import (
	"flag"
	"math"
	"testing"

	"pgregory.net/rapid"

	"graphd/internal/types"
	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
)

// Check is rapid.Check with a fixed seed, unless -rapid.seed gives another.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// ScalarKinds are the kinds that a property may have, other than lists.
var ScalarKinds = []types.Kind{
	types.KindInt, types.KindFloat, types.KindString, types.KindBool, types.KindDate, types.KindLocalTime,
	types.KindTime, types.KindLocalDateTime, types.KindDateTime, types.KindDuration, types.KindPoint,
	types.KindVector, types.KindUUID,
}

const maxDepth = 2

// Any generates values of every kind, null included. Its nodes and relationships are in no graph.
func Any() *rapid.Generator[types.Value] {
	return rapid.Custom(func(t *rapid.T) types.Value { return value(t, maxDepth, true) })
}

// Parameter generates what a client can send: Any without nodes, relationships and paths.
func Parameter() *rapid.Generator[types.Value] {
	return rapid.Custom(func(t *rapid.T) types.Value { return value(t, maxDepth, false) })
}

// Scalar generates values of the given kinds, or of all ScalarKinds.
func Scalar(kinds ...types.Kind) *rapid.Generator[types.Value] {
	if len(kinds) == 0 {
		kinds = ScalarKinds
	}
	return rapid.Custom(func(t *rapid.T) types.Value { return scalar(t, pick(t, kinds...)) })
}

// Storable generates values, other than null, that a property holds unchanged.
func Storable() *rapid.Generator[types.Value] {
	return rapid.Custom(func(t *rapid.T) types.Value {
		depth := pick(t, 0, 0, 0, 1, 1, 2, -1)
		if depth < 0 {
			return byteArray(t)
		}
		kind, srid := pick(t, ScalarKinds...), drawSRID(t)
		if kind == types.KindVector {
			depth = 0
		}
		return nested(t, depth, func() types.Value {
			if kind == types.KindPoint {
				return point(t, srid)
			}
			return scalar(t, kind)
		})
	})
}

// Identical reports whether two values are equivalent and also look the same, so
// that it tells 1 from 1.0 and 0.0 from -0.0.
func Identical(a, b types.Value) bool {
	return a.Kind() == b.Kind() && types.Equivalent(a, b) && a.String() == b.String()
}

func pick[T any](t *rapid.T, choices ...T) T { return rapid.SampledFrom(choices).Draw(t, "choice") }

func between(t *rapid.T, lo, hi int64) int64 {
	if rapid.Bool().Draw(t, "small") {
		lo, hi = max(lo, -1), min(hi, 2)
	}
	return rapid.Int64Range(lo, hi).Draw(t, "n")
}

func items(t *rapid.T, item func() types.Value) []types.Value {
	all := make([]types.Value, rapid.IntRange(0, 3).Draw(t, "length"))
	for i := range all {
		all[i] = item()
	}
	return all
}

func nested(t *rapid.T, depth int, leaf func() types.Value) types.Value {
	if depth == 0 {
		return leaf()
	}
	return types.List(items(t, func() types.Value { return nested(t, depth-1, leaf) }))
}

func value(t *rapid.T, depth int, entities bool) types.Value {
	inner := func() types.Value { return value(t, depth-1, entities) }
	switch shape := pick(t, "number", "scalar", "scalar", "list", "map", "null", "packed", "entity"); {
	case shape == "number":
		return scalar(t, pick(t, types.KindInt, types.KindFloat))
	case shape == "list" && depth > 0:
		return types.List(items(t, inner))
	case shape == "map" && depth > 0:
		entries := map[string]types.Value{}
		for _, v := range items(t, inner) {
			entries[pick(t, "a", "b", "", "é `")] = v
		}
		return types.MapOf(entries)
	case shape == "null":
		return types.Null
	case shape == "packed":
		return packed(t)
	case shape == "entity" && entities:
		return entity(t)
	default:
		return scalar(t, pick(t, ScalarKinds...))
	}
}

func packed(t *rapid.T) types.Value {
	switch pick(t, "range", "floats", "bytes") {
	case "range":
		return types.Range(between(t, -9, 9), pick[int64](t, 1, -1, 3), int(between(t, 0, 4)))
	case "floats":
		return types.FloatList(rapid.SliceOfN(rapid.Custom(float), 0, 3).Draw(t, "floats"))
	default:
		return byteArray(t)
	}
}

func byteArray(t *rapid.T) types.Value {
	return types.Bytes(rapid.SliceOfN(rapid.Byte(), 0, pick(t, 2, 200)).Draw(t, "bytes"))
}

// entity draws from a chain in which relationship i joins nodes i and i+1.
func entity(t *rapid.T) types.Value {
	id := between(t, 0, 1000)
	node := types.Node(types.NodeID(id))
	path := &types.Path{Nodes: []types.Value{node}}
	for i := range between(t, 0, 2) {
		path.Rels = append(path.Rels, types.Rel(types.RelID(id+i), 0))
		path.Nodes = append(path.Nodes, types.Node(types.NodeID(id+i+1)))
	}
	return pick(t, node, types.Rel(types.RelID(id), 0), types.PathValue(path))
}

func scalar(t *rapid.T, kind types.Kind) types.Value {
	switch kind {
	case types.KindInt:
		return types.Int(integer(t))
	case types.KindFloat:
		return types.Float(float(t))
	case types.KindString:
		letters := rapid.SampledFrom([]rune("ab\x00\x01'\\é\uFFFD😀"))
		return types.String(rapid.OneOf(rapid.StringOfN(letters, 0, 3, -1), rapid.String(), rapid.StringN(120, 140, -1)).Draw(t, "text"))
	case types.KindBool:
		return types.Bool(rapid.Bool().Draw(t, "bool"))
	case types.KindPoint:
		return point(t, drawSRID(t))
	case types.KindVector:
		return vector(t)
	case types.KindUUID:
		return types.UUID([16]byte{0: pick[byte](t, 0, 0x7F, 0xFF), 8: pick[byte](t, 0, 0x80), 15: rapid.Byte().Draw(t, "byte")})
	default:
		return temporalValue(t, kind)
	}
}

func vector(t *rapid.T) types.Value {
	c := types.Coordinate(rapid.IntRange(int(types.Int8), int(types.Float64)).Draw(t, "coordinate"))
	coordinates := make([]types.Value, pick(t, 1, 1, 2, 40))
	for i := range coordinates {
		if most := int64(1)<<(8*c.Width()-1) - 1; c < types.Float32 {
			coordinates[i] = types.Int(between(t, -most-1, most))
		} else {
			coordinates[i] = types.Float(pick(t, 0, math.Copysign(0, -1), -1, rapid.Float64Range(-1e38, 1e38).Draw(t, "float")))
		}
	}
	v, err := types.VectorOf(c, types.List(coordinates))
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func integer(t *rapid.T) int64 {
	if edge := pick[int64](t, 0, 0, 1<<53, -1<<53, 1<<62, math.MaxInt64); edge != 0 {
		return edge + between(t, -1100, 1100) // wrapping reaches the least integers
	}
	return between(t, math.MinInt64, math.MaxInt64)
}

func float(t *rapid.T) float64 {
	switch pick(t, "whole", "any", "special") {
	case "whole":
		return float64(integer(t))
	case "any":
		return rapid.Float64().Draw(t, "float")
	default:
		return pick(t, math.NaN(), -math.NaN(), math.Copysign(0, -1), 0.5, math.Inf(1), math.Inf(-1), math.SmallestNonzeroFloat64)
	}
}

func drawSRID(t *rapid.T) uint32 {
	return pick(t, spatial.Cartesian, spatial.Cartesian3D, spatial.WGS84, spatial.WGS843D)
}

func point(t *rapid.T, srid uint32) types.Value {
	coordinate := rapid.OneOf(rapid.SampledFrom([]float64{0, 1, math.Copysign(0, -1)}), rapid.Float64Range(-90, 90))
	p := spatial.Point{SRID: srid, X: coordinate.Draw(t, "x"), Y: coordinate.Draw(t, "y")}
	if p.Dimensions() == 3 {
		p.Z = coordinate.Draw(t, "z")
	}
	return types.Point(p)
}

func temporalValue(t *rapid.T, kind types.Kind) types.Value {
	const days, secondsPerDay, second = 365 * temporal.MaxYear, 86_400, 1_000_000_000
	clock := func() int64 { return between(t, 0, secondsPerDay*second-1) }
	seconds := func() int64 { return between(t, -days*secondsPerDay, days*secondsPerDay) }
	nanos := func() int32 { return int32(between(t, 0, second-1)) }
	offset := func() int32 { return 900 * int32(between(t, -72, 72)) }
	switch kind {
	case types.KindDate:
		return types.Date(temporal.Date(between(t, -days, days)))
	case types.KindLocalTime:
		return types.LocalTime(temporal.LocalTime(clock()))
	case types.KindTime:
		return types.Time(temporal.Time{Nanos: clock(), Offset: offset()})
	case types.KindLocalDateTime:
		return types.LocalDateTime(temporal.LocalDateTime{Seconds: seconds(), Nanos: nanos()})
	case types.KindDateTime:
		zone := temporal.FixedZone(offset())
		if name := pick(t, "", "", "UTC", "Europe/Rome", "Europe/Madrid", "America/St_Johns"); name != "" {
			var err error
			if zone, err = temporal.LoadZone(name); err != nil {
				t.Fatal(err)
			}
		}
		return types.DateTime(temporal.DateTime{Seconds: seconds(), Nanos: nanos(), Zone: zone})
	default:
		return types.Duration(temporal.Duration{
			Months: between(t, -1e9, 1e9), Days: between(t, -days, days), Seconds: seconds(), Nanos: nanos(),
		})
	}
}
