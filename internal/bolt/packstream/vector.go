package packstream

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"graphd/internal/types"
)

// Dialect is what a client knows of the kinds of value that Bolt 6 added.
type Dialect uint8

// The dialects.
const (
	// Bolt61 has vectors and UUIDs.
	Bolt61 Dialect = iota
	// Bolt60 has vectors, and a structure that stands in for a UUID.
	Bolt60
	// Bolt5 has neither. A map, the placeholder, stands in for each.
	Bolt5
	// Spelt is Bolt5 with the value's text in each placeholder, in both directions. It is graphd's own.
	Spelt
)

const (
	tagVector      = 'V'
	tagUnsupported = '?'
)

// coordinateMarkers has, by types.Coordinate, the byte by which a vector names its type.
var coordinateMarkers = []byte{
	types.Int8: markerInt, types.Int16: markerInt + 1, types.Int32: markerInt + 2, types.Int64: markerInt + 3,
	types.Float32: 0xC6, types.Float64: markerFloat,
}

// swapOrder turns little-endian coordinates into big-endian ones, or back.
func swapOrder(data []byte, c types.Coordinate) {
	for coordinate := range slices.Chunk(data, c.Width()) {
		slices.Reverse(coordinate)
	}
}

func (e *Encoder) vectorOrUUID(v types.Value) {
	switch {
	case e.Dialect >= Bolt5:
		e.placeholder(v)
	case v.Kind() == types.KindVector:
		x := v.Vector()
		e.Struct(tagVector, 2)
		e.Bytes(coordinateMarkers[x.Type:][:1])
		data := []byte(x.Data)
		swapOrder(data, x.Type)
		e.Bytes(data)
	case e.Dialect == Bolt60:
		e.Struct(tagUnsupported, 4)
		e.String("UUID")
		e.Int(6) // the version that has it
		e.Int(1)
		e.Map(0)
	default:
		u := v.UUID()
		e.Buf = append(append(e.Buf, markerUUID), u[:]...)
	}
}

const unknownType = "UNKNOWN_TYPE"

// speltKeys are the keys of a placeholder that holds its value's text.
var speltKeys = []string{"originalType", "reason", "text"}

func (e *Encoder) placeholder(v types.Value) {
	name := v.Kind().String()
	if v.Kind() == types.KindVector {
		name = fmt.Sprintf("VECTOR(%d, %s)", v.Vector().Len(), v.Vector().Type)
	}
	entries := []string{name, unknownType}
	if e.Dialect == Spelt {
		text, _ := v.Text()
		entries = append(entries, text)
	} else {
		e.Replaced = cmp.Or(e.Replaced, v.Kind())
	}
	e.Map(len(entries))
	for i, entry := range entries {
		e.String(speltKeys[i])
		e.String(entry)
	}
}

// unspell returns the value that m is the placeholder of, or else m.
func unspell(m *types.Map) types.Value {
	if slices.Equal(m.Keys, speltKeys) && types.Equivalent(m.Values[1], types.String(unknownType)) && m.Values[2].Kind() == types.KindString {
		if v, ok := types.ParseVectorOrUUID(m.Values[2].Str()); ok {
			return v
		}
	}
	return types.MapValue(m)
}

func (d *Decoder) needs(dialect Dialect, what string) bool {
	if d.Dialect > dialect {
		d.fail(types.Errorf(types.InvalidRequest, "", "This version of Bolt has no %s", what))
	}
	return d.err == nil
}

func (d *Decoder) vector(marker, data []byte) types.Value {
	if !d.needs(Bolt60, "vectors") {
		return types.Null
	}
	c := types.Coordinate(bytes.Index(coordinateMarkers, marker))
	if len(marker) != 1 || !c.Valid() || len(data)%c.Width() != 0 {
		d.fail(types.Errorf(types.InvalidRequest, "", "Invalid Vector: its coordinates are not all of one known type"))
		return types.Null
	}
	swapOrder(data, c)
	v, err := types.VectorValue(types.Vector{Type: c, Data: string(data)})
	if err != nil {
		d.fail(err)
	}
	return v
}

func (d *Decoder) uuid() types.Value {
	var u [16]byte
	if d.needs(Bolt61, "UUIDs") {
		copy(u[:], d.body(len(u)))
	}
	return types.UUID(u)
}
