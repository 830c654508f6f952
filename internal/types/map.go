package types

import (
	"maps"
	"slices"
	"unsafe"
)

// Map is the content of a map value. Keys is sorted and has no duplicates, so
// that all maps made by one expression can share it.
type Map struct {
	Keys   []string
	Values []Value
}

// MapValue returns m, which must be filled in already, as a value.
func MapValue(m *Map) Value {
	return Value{kind: KindMap, aux: shapeOf(m.Values).pack(), ptr: unsafe.Pointer(m)}
}

// MapOf returns a map value with the given entries.
func MapOf(entries map[string]Value) Value {
	m := &Map{Keys: slices.Sorted(maps.Keys(entries)), Values: make([]Value, len(entries))}
	for i, key := range m.Keys {
		m.Values[i] = entries[key]
	}
	return MapValue(m)
}

// Map returns the map in v.
func (v Value) Map() *Map { return (*Map)(v.ptr) }

// Get returns the value for key, or null and false if there is none.
func (m *Map) Get(key string) (Value, bool) {
	if i, ok := slices.BinarySearch(m.Keys, key); ok {
		return m.Values[i], true
	}
	return Null, false
}

// valueList lets a walk over lists serve for maps. It is not measured, so it must not be kept.
func (m *Map) valueList() Value {
	return Value{kind: KindList, bits: uint64(len(m.Values)), ptr: unsafe.Pointer(unsafe.SliceData(m.Values))}
}
