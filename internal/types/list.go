package types

import (
	"unsafe"
)

// listForm tells what a list's pointer leads to. No caller can see a difference
// between the forms, other than in cost.
type listForm uint32

const (
	formPlain   listForm = iota // an array of Value
	formGrowing                 // a window
	formRange                   // an intRange
	formFloats                  // an array of float64 or, if narrow, of float32; perhaps unaligned
)

func (v Value) form() listForm { return listForm(v.aux & formMask) }

type intRange struct{ start, step int64 }

// List returns a list of items, which must be filled in already.
func List(items []Value) Value {
	return Value{kind: KindList, aux: shapeOf(items).pack(), bits: uint64(len(items)), ptr: unsafe.Pointer(unsafe.SliceData(items))}
}

// EntityList is List, in constant time, for nodes and relationships. Like a path, it does not measure virtual ones.
func EntityList(entities []Value) Value {
	return Value{kind: KindList, aux: flat, bits: uint64(len(entities)), ptr: unsafe.Pointer(unsafe.SliceData(entities))}
}

// Range returns the list of count integers start, start+step, … without storing them.
func Range(start, step int64, count int) Value {
	return Value{kind: KindList, aux: flat | uint32(formRange), bits: uint64(count), ptr: unsafe.Pointer(&intRange{start, step})}
}

// FloatList returns a list of floats that takes eight bytes an item.
func FloatList(floats []float64) Value {
	return Value{kind: KindList, aux: flat | uint32(formFloats), bits: uint64(len(floats)), ptr: unsafe.Pointer(unsafe.SliceData(floats))}
}

// narrow is a bit of the aux field, which a list of floats has no other use for.
const narrow = 1 << mantissaShift

// Float32List returns a list of floats that takes four bytes an item.
func Float32List(floats []float32) Value {
	return Value{kind: KindList, aux: flat | narrow | uint32(formFloats), bits: uint64(len(floats)), ptr: unsafe.Pointer(unsafe.SliceData(floats))}
}

func (v Value) isNarrow() bool {
	return v.kind == KindList && v.form() == formFloats && v.aux&narrow != 0
}

// Float32s is Floats for the lists that Float32List makes.
func (v Value) Float32s() (floats []float32, packed bool) {
	if !v.isNarrow() {
		return nil, false
	}
	return unsafe.Slice((*float32)(v.ptr), int(v.bits)), true
}

// StringList returns a list of strings.
func StringList(texts []string) Value {
	items := make([]Value, len(texts))
	for i, s := range texts {
		items[i] = String(s)
	}
	return List(items)
}

// IsList reports whether v is a list or a byte array, which Cypher treats as a
// list of integers from -128 to 127. The list accessors work on both.
func (v Value) IsList() bool { return v.kind == KindList || v.kind == KindBytes }

// Len returns the length of a list.
func (v Value) Len() int { return int(v.bits) }

// At returns item i of a list, for 0 <= i < Len.
func (v Value) At(i int) Value {
	if v.kind == KindBytes {
		return Int(int64(int8(v.Bytes()[i])))
	}
	switch v.form() {
	case formRange:
		r := (*intRange)(v.ptr)
		return Int(r.start + int64(i)*r.step)
	case formFloats:
		if floats, ok := v.Float32s(); ok {
			return Float(float64(floats[i]))
		}
		return Float(v.floats()[i])
	default:
		return v.array()[i]
	}
}

// Items returns all items of a list. It allocates them for a range, packed floats
// and a byte array, and panics with an *Error if they exceed MaxSize. A loop that
// may stop early, or that may meet a very long list, uses Len and At instead.
func (v Value) Items() []Value {
	if v.hasArray() {
		return v.array()
	}
	v.mustFit()
	items := make([]Value, v.Len())
	v.copyItems(items)
	return items
}

// Floats returns the items of a list that is packed, as FloatList makes them
// and as storage holds the floats that need 64 bits.
func (v Value) Floats() (floats []float64, packed bool) {
	if v.kind != KindList || v.form() != formFloats || v.isNarrow() {
		return nil, false
	}
	return v.floats(), true
}

// Sublist returns the items from one index up to another, for
// 0 <= from <= to <= Len. It shares them with v.
func (v Value) Sublist(from, to int) Value {
	switch {
	case from == to:
		return List(nil)
	case v.kind == KindBytes:
		return List(Bytes(v.Bytes()[from:to]).Items())
	case v.form() == formRange:
		return Range(v.At(from).Int(), (*intRange)(v.ptr).step, to-from)
	case v.isNarrow():
		floats, _ := v.Float32s()
		return Float32List(floats[from:to])
	case v.form() == formFloats:
		return FloatList(v.floats()[from:to])
	}
	items := v.array()[from:to]
	if v.aux&^formMask != flat && len(items) <= max(v.Len()/2, minGrowing) {
		return List(items)
	}
	// The shape of the whole bounds that of a part, and saves measuring it again.
	return Value{kind: KindList, aux: v.aux &^ formMask, bits: uint64(len(items)), ptr: unsafe.Pointer(&items[0])}
}

func (v Value) isRange() bool { return v.kind == KindList && v.form() == formRange }

func (v Value) hasArray() bool { return v.kind == KindList && v.form() <= formGrowing }

func (v Value) array() []Value {
	if v.form() == formGrowing {
		w := (*window)(v.ptr)
		return w.buffer.items[w.start:][:v.bits:v.bits]
	}
	return unsafe.Slice((*Value)(v.ptr), int(v.bits))
}

func (v Value) floats() []float64 { return unsafe.Slice((*float64)(v.ptr), int(v.bits)) }

// operandLen and copyItems see a value that is no list as a list of itself.
func (v Value) operandLen() int {
	if v.IsList() {
		return v.Len()
	}
	return 1
}

func (v Value) copyItems(to []Value) {
	switch {
	case v.hasArray():
		copy(to, v.array())
	case v.IsList():
		for i := range v.Len() {
			to[i] = v.At(i)
		}
	default:
		to[0] = v
	}
}

// typedItems returns how many leading items of a list show the types of all.
func (v Value) typedItems() int {
	if v.hasArray() {
		return v.Len()
	}
	return min(v.Len(), 1)
}
