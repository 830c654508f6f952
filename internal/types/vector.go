package types

import (
	"cmp"
	"encoding/binary"
	"math"
	"strings"
	"unsafe"
)

// MaxDimensions is the most coordinates that a vector has.
const MaxDimensions = 4096

// Coordinate is the type of a vector's coordinates. The numbers are stored, and vectors sort by them.
type Coordinate uint8

// The types of coordinate.
const (
	Int8 Coordinate = iota + 1
	Int16
	Int32
	Int64
	Float32
	Float64
)

var coordinateNames = [...]string{
	Int8: "INTEGER8", Int16: "INTEGER16", Int32: "INTEGER32", Int64: "INTEGER64", Float32: "FLOAT32", Float64: "FLOAT64",
}

// CoordinateNamed returns the type that a name, in any case, stands for in Cypher, or 0.
func CoordinateNamed(name string) Coordinate {
	switch name = strings.ToUpper(name); name {
	case "INT", "INTEGER", "SIGNED INTEGER":
		return Int64
	case "FLOAT":
		return Float64
	}
	for c := Int8; c <= Float64; c++ {
		if name == c.String() || name == c.ShortName() {
			return c
		}
	}
	return 0
}

func (c Coordinate) String() string { return coordinateNames[c] }

// ShortName is String with INT for INTEGER.
func (c Coordinate) ShortName() string { return strings.Replace(c.String(), "INTEGER", "INT", 1) }

// Valid reports whether c is one of the six types.
func (c Coordinate) Valid() bool { return Int8 <= c && c <= Float64 }

// Width returns the bytes that a coordinate takes.
func (c Coordinate) Width() int {
	return int([...]uint8{Int8: 1, Int16: 2, Int32: 4, Int64: 8, Float32: 4, Float64: 8}[c])
}

// Vector is the content of a VECTOR value: from 1 to MaxDimensions finite numbers of one type.
// Unlike in a list, -0.0 is not equal to 0.0.
type Vector struct {
	Type Coordinate
	Data string // the coordinates, little-endian
}

// Vector returns the vector in v.
func (v Value) Vector() Vector { return Vector{Coordinate(v.aux), v.Str()} }

func (x Vector) value() Value {
	v := String(x.Data)
	v.kind, v.aux = KindVector, uint32(x.Type)
	return v
}

// VectorValue returns x as a value, or an error if it is no valid vector.
func VectorValue(x Vector) (Value, error) {
	if !x.Type.Valid() || len(x.Data)%x.Type.Width() != 0 {
		return Null, Errorf(ArgumentError, Status("22NBG"), "Invalid vector coordinates. They are not all of one known type.")
	}
	if err := checkDimensions(x.Len()); err != nil {
		return Null, err
	}
	for i := 0; x.Type >= Float32 && i < x.Len(); i++ {
		if f := x.At(i).Float(); math.IsNaN(f) || math.IsInf(f, 0) {
			return Null, Errorf(ArgumentError, Status("22NBG"), "Invalid vector coordinates. The vector coordinates must be finite.")
		}
	}
	return x.value(), nil
}

func checkDimensions(n int) error {
	if n < 1 || n > MaxDimensions {
		return Errorf(ArgumentError, Status("22NBE"),
			"Invalid vector dimensions. The number of vector dimensions must be between 1 and %d, but is %d.", MaxDimensions, n)
	}
	return nil
}

// VectorOf returns the vector of the numbers in a list. Floats lose their fraction in a vector of integers.
func VectorOf(c Coordinate, list Value) (Value, error) {
	if err := checkDimensions(list.Len()); err != nil {
		return Null, err
	}
	data := make([]byte, 0, list.Len()*c.Width())
	for i := range list.Len() {
		word, err := c.encode(list.At(i))
		if err != nil {
			return Null, err
		}
		data = appendSigned(data, word, c.Width())
	}
	return VectorValue(Vector{c, unsafe.String(unsafe.SliceData(data), len(data))})
}

func (c Coordinate) encode(item Value) (word int64, err error) {
	switch {
	case !item.IsNumber():
		return 0, Errorf(TypeError, "InvalidArgumentValue", "Invalid input for function 'vector()': Expected a NUMBER, got: %s", item.Brief())
	case c == Float32 && item.kind == KindInt: // rounded once
		return int64(math.Float32bits(float32(item.Int()))), nil
	case c == Float32:
		return int64(math.Float32bits(float32(item.Float()))), nil
	case c == Float64:
		return int64(math.Float64bits(item.Number())), nil
	}
	word, spare := item.Truncated(), 64-8*c.Width()
	if word<<spare>>spare != word || math.Abs(item.Number()) > 1<<63 {
		return 0, Errorf(ArithmeticError, "IntegerOverflow", "numeric value out of range: %s does not fit in %s", item.Brief(), c)
	}
	return word, nil
}

// Len returns the number of coordinates.
func (x Vector) Len() int { return len(x.Data) / x.Type.Width() }

// word returns the bits of a coordinate, with its sign extended.
func (x Vector) word(i int) int64 { return readSigned(x.Data[i*x.Type.Width():], x.Type.Width()) }

// At returns a coordinate, as an integer or a float.
func (x Vector) At(i int) Value {
	switch word := x.word(i); x.Type {
	case Float32:
		return Float(float64(math.Float32frombits(uint32(word))))
	case Float64:
		return Float(math.Float64frombits(uint64(word)))
	default:
		return Int(word)
	}
}

// List returns the coordinates as a list. Floats are not copied.
func (x Vector) List() Value {
	switch x.Type {
	case Float32:
		return readNarrowList(x.Data)
	case Float64:
		return readFloatList(x.Data)
	default:
		items := make([]Value, x.Len())
		for i := range items {
			items[i] = x.At(i)
		}
		return List(items)
	}
}

// AsList returns the coordinates of a vector as a list, and any other value as it is.
func (v Value) AsList() Value {
	if v.kind == KindVector {
		return v.Vector().List()
	}
	return v
}

// rank returns a number of the coordinate's width that sorts as the coordinate does.
func (x Vector) rank(i int) int64 {
	word := x.word(i)
	if x.Type >= Float32 && word < 0 {
		word ^= 1<<(8*x.Type.Width()-1) - 1
	}
	return word
}

func (x Vector) compare(y Vector) int {
	c := cmp.Or(cmp.Compare(x.Type, y.Type), cmp.Compare(len(x.Data), len(y.Data)))
	for i, n := 0, x.Len(); c == 0 && i < n; i++ {
		c = cmp.Compare(x.rank(i), y.rank(i))
	}
	return c
}

func (x Vector) appendKey(buf []byte) []byte {
	buf = binary.BigEndian.AppendUint16(append(buf, byte(x.Type)), uint16(x.Len()))
	spare := 8 - x.Type.Width()
	for i := range x.Len() {
		buf = appendOrdered(buf, x.rank(i)<<(8*spare))
		buf = buf[:len(buf)-spare]
	}
	return buf
}
