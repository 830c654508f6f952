// Package types holds Cypher's values, the relations and operators on them, the
// type system and the errors that users see. It imports only its own temporal
// and spatial packages.
//
// A Value never changes, so any number of goroutines may read it. Constructors
// take ownership of the slices they are given, and callers must not write to the
// slices that accessors return.
package types

import (
	"math"
	"unsafe"
)

// Kind tells which type a Value has at run time.
type Kind uint8

// The kinds of value. Type constraints store their numbers, so a new one comes last.
const (
	KindNull Kind = iota
	KindBool
	KindInt
	KindFloat
	KindString
	KindBytes
	KindList
	KindMap
	KindNode
	KindRel
	KindPath
	KindDate
	KindLocalTime
	KindTime
	KindLocalDateTime
	KindDateTime
	KindDuration
	KindPoint
	KindVector
	KindUUID
)

// Value is any Cypher value; the zero Value is null. Numbers, booleans and
// entities live in the struct itself and never allocate. It has four fields so
// that the compiler keeps it in registers.
//
// An accessor such as Int or Str may be called only on a value of its kind.
type Value struct {
	kind Kind
	aux  uint32
	bits uint64
	ptr  unsafe.Pointer
}

// Null, True and False are the values of Cypher's three-valued logic.
var (
	Null  = Value{}
	True  = Bool(true)
	False = Bool(false)
)

// Kind returns the value's kind.
func (v Value) Kind() Kind { return v.kind }

// IsNull reports whether v is null.
func (v Value) IsNull() bool { return v.kind == KindNull }

// IsTrue reports whether v is the boolean true.
func (v Value) IsTrue() bool { return v.kind == KindBool && v.bits != 0 }

// IsNumber reports whether v is an integer or a float.
func (v Value) IsNumber() bool { return v.kind == KindInt || v.kind == KindFloat }

// Bool returns a boolean value.
func Bool(b bool) Value {
	if b {
		return Value{kind: KindBool, bits: 1}
	}
	return Value{kind: KindBool}
}

// Bool returns the boolean in v.
func (v Value) Bool() bool { return v.bits != 0 }

// Int returns an integer value.
func Int(i int64) Value { return Value{kind: KindInt, bits: uint64(i)} }

// Int returns the integer in v.
func (v Value) Int() int64 { return int64(v.bits) }

// Float returns a float value.
func Float(f float64) Value { return Value{kind: KindFloat, bits: math.Float64bits(f)} }

// Float returns the float in v.
func (v Value) Float() float64 { return math.Float64frombits(v.bits) }

// Number returns an integer or a float as a float.
func (v Value) Number() float64 {
	if v.kind == KindInt {
		return float64(v.Int())
	}
	return v.Float()
}

// String returns a string value.
func String(s string) Value {
	return Value{kind: KindString, bits: uint64(len(s)), ptr: unsafe.Pointer(unsafe.StringData(s))}
}

// Str returns the string in v.
func (v Value) Str() string { return unsafe.String((*byte)(v.ptr), int(v.bits)) }

// Bytes returns a byte array value.
func Bytes(b []byte) Value {
	return Value{kind: KindBytes, bits: uint64(len(b)), ptr: unsafe.Pointer(unsafe.SliceData(b))}
}

// Bytes returns the byte array in v.
func (v Value) Bytes() []byte { return unsafe.Slice((*byte)(v.ptr), int(v.bits)) }
