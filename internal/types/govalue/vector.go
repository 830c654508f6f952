package govalue

import (
	"encoding/binary"

	"graphd/internal/types"
)

// Coordinate is a type that the coordinates of a vector may have.
type Coordinate interface {
	int8 | int16 | int32 | int64 | float32 | float64
}

// Vector is a VECTOR. Any other slice is a list.
type Vector[T Coordinate] []T

// UUID is a UUID, with its most significant byte first.
type UUID [16]byte

// String returns the UUID as Cypher's toString does.
func (u UUID) String() string {
	text, _ := types.UUID(u).Text()
	return text
}

// MarshalText makes a UUID a string in JSON.
func (u UUID) MarshalText() ([]byte, error) { return []byte(u.String()), nil }

// anyVector is a Vector of any type.
type anyVector interface {
	value() (types.Value, error)
	items() []any
}

func (x Vector[T]) value() (types.Value, error) {
	var c types.Coordinate
	switch any(x).(type) {
	case Vector[int8]:
		c = types.Int8
	case Vector[int16]:
		c = types.Int16
	case Vector[int32]:
		c = types.Int32
	case Vector[int64]:
		c = types.Int64
	case Vector[float32]:
		c = types.Float32
	default:
		c = types.Float64
	}
	data, _ := binary.Append(nil, binary.LittleEndian, []T(x)) // the items have a fixed size
	return types.VectorValue(types.Vector{Type: c, Data: string(data)})
}

// items returns the coordinates as To gives the items of a list.
func (x Vector[T]) items() []any {
	v, _ := x.value() // x came from To, so it is valid
	return To(v.AsList(), nil).([]any)
}

var vectorMakers = [...]func(types.Vector) any{
	types.Int8: toVector[int8], types.Int16: toVector[int16], types.Int32: toVector[int32], types.Int64: toVector[int64],
	types.Float32: toVector[float32], types.Float64: toVector[float64],
}

func toVector[T Coordinate](x types.Vector) any {
	coordinates := make([]T, x.Len())
	_, _ = binary.Decode([]byte(x.Data), binary.LittleEndian, coordinates) // the sizes agree
	return Vector[T](coordinates)
}
