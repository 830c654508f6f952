package projection

import (
	"math"
	"unsafe"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/types"
)

// Kind is the type of a node property.
type Kind uint8

// The kinds.
const (
	Integer Kind = iota
	Float
	IntegerList
	FloatList
)

// MissingInteger stands for a missing value in a property of integers, as NaN does for floats.
const MissingInteger = math.MinInt64

func (k Kind) String() string {
	return [...]string{"Integer", "Float", "List of Integer", "List of Float"}[k]
}

// IsList reports whether the values are lists.
func (k Kind) IsList() bool { return k >= IntegerList }

// Missing returns what a node without the property has, unless a default was given.
func (k Kind) Missing() types.Value {
	return [...]types.Value{types.Int(MissingInteger), types.Float(math.NaN()), types.Null, types.Null}[k]
}

// Number returns a number as a float, with NaN for a missing one.
func Number(v types.Value) float64 {
	if v.IsNull() || v.Kind() == types.KindInt && v.Int() == MissingInteger {
		return math.NaN()
	}
	return v.Number()
}

// Column holds a value for each node.
type Column struct {
	Kind  Kind
	At    func(u uint32) types.Value
	Bytes int64
}

// Property is a column that the nodes of some labels have.
type Property struct {
	Name string
	Column
	Labels  []string
	Default types.Value // or null
	Stored  bool        // it was read from the database
}

// Integers returns a column of integers.
func Integers[T uint32 | int64](values []T) Column {
	return Column{Integer, func(u uint32) types.Value { return types.Int(int64(values[u])) }, 8 * int64(len(values))}
}

// Floats returns a column of floats.
func Floats(values []float64) Column {
	return Column{Float, func(u uint32) types.Value { return types.Float(values[u]) }, 8 * int64(len(values))}
}

// Vectors returns a column of lists of one length, which values holds one after another.
func Vectors[T float32 | float64](values []T, length int) Column {
	at := func(u uint32) types.Value {
		vector := make([]float64, length)
		for i, x := range values[int(u)*length:][:length] {
			vector[i] = float64(x)
		}
		return types.FloatList(vector)
	}
	var item T
	return Column{FloatList, at, int64(len(values)) * int64(unsafe.Sizeof(item))}
}

// kindOf fails unless a projection can hold v, which is not null.
func kindOf(w *kernel.Work, name string, v types.Value) Kind {
	numberKind := func(item types.Value) Kind {
		if w.Step(0); !item.IsNumber() {
			w.Fail("The node property `%s` has the value %s, but a projection holds only numbers and lists of numbers.", name, v.Brief())
		}
		if item.Kind() == types.KindInt {
			return Integer
		}
		return Float
	}
	if !v.IsList() {
		return numberKind(v)
	}
	if _, packed := v.Floats(); packed {
		return FloatList
	}
	w.Must(types.CheckSize(v.Size()))
	kind := Integer
	for i := range v.Len() {
		kind = max(kind, numberKind(v.At(i)))
	}
	return IntegerList + kind
}

// pack makes a column of values, which it takes over, with null for a missing one. Integers
// become floats if there are floats among them or as the default.
func pack(w *kernel.Work, name string, values []types.Value, fallback types.Value) Column {
	kind, known := Float, false
	consider := func(v types.Value) {
		if v.IsNull() {
			return
		}
		own := kindOf(w, name, v)
		if !known {
			kind, known = own, true
		} else if own.IsList() != kind.IsList() {
			w.Fail("The node property `%s` mixes numbers and lists.", name)
		}
		kind = max(kind, own)
	}
	consider(fallback)
	for u := range values {
		values[u] = values[u].AsList()
		consider(values[u])
	}
	switch kind {
	case Integer:
		return Integers(convert(w, values, func(v types.Value) int64 {
			if v.IsNull() {
				return MissingInteger
			}
			return v.Int()
		}))
	case Float:
		return Floats(convert(w, values, Number))
	}
	bytes := int64(len(values)) * types.ValueSize
	for u, v := range values {
		if kind == FloatList && !v.IsNull() {
			values[u] = types.FloatList(Vector(w, v))
		}
		bytes += values[u].Footprint()
	}
	return Column{kind, func(u uint32) types.Value { return values[u] }, bytes}
}

func convert[T any](w *kernel.Work, values []types.Value, one func(types.Value) T) []T {
	converted := kernel.Make[T](w, len(values))
	for u, v := range values {
		converted[u] = one(v)
	}
	return converted
}

// Vector returns a list of numbers, or one number, as floats that the caller must not change.
func Vector(w *kernel.Work, v types.Value) []float64 {
	if !v.IsList() {
		return []float64{Number(v)}
	}
	if floats, packed := v.Floats(); packed {
		return floats
	}
	vector := kernel.Make[float64](w, v.Len())
	for i := range vector {
		vector[i] = v.At(i).Number()
	}
	return vector
}
