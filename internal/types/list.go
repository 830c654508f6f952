package types

import "unsafe"

// List returns a list of items.
func List(items []Value) Value {
	return Value{kind: KindList, bits: uint64(len(items)), ptr: unsafe.Pointer(unsafe.SliceData(items))}
}

// Len returns the length of a list.
func (v Value) Len() int { return int(v.bits) }

// At returns item i of a list, for 0 <= i < Len.
func (v Value) At(i int) Value { return v.Items()[i] }

// Items returns all items of a list. A loop that may stop early, or that may
// meet a very long list, uses Len and At instead.
func (v Value) Items() []Value { return unsafe.Slice((*Value)(v.ptr), int(v.bits)) }
