package types

import (
	"sync/atomic"
	"unsafe"
)

// listForm tells what a list's pointer leads to. No caller can see a difference
// between the forms, other than in cost.
type listForm uint32

const (
	formPlain   listForm = iota // an array of Value
	formGrowing                 // a growingList
	formRange                   // an intRange
	formFloats                  // an array of float64, perhaps unaligned
)

func (v Value) form() listForm { return listForm(v.aux & formMask) }

type intRange struct{ start, step int64 }

// growingList is an array whose prefixes are lists. The longest of them may
// claim the free slots after it, which makes repeated appending linear.
type growingList struct {
	items []Value
	used  atomic.Int64
	shape shape // of items[:used]; only the goroutine that moved used may touch it
}

// minGrowing is the length from which appending in place saves more than it costs.
const minGrowing = 16

// List returns a list of items, which must be filled in already.
func List(items []Value) Value {
	return Value{kind: KindList, aux: shapeOf(items).pack(), bits: uint64(len(items)), ptr: unsafe.Pointer(unsafe.SliceData(items))}
}

// Range returns the list of count integers start, start+step, … without storing them.
func Range(start, step int64, count int) Value {
	return Value{kind: KindList, aux: flat | uint32(formRange), bits: uint64(count), ptr: unsafe.Pointer(&intRange{start, step})}
}

// FloatList returns a list of floats that takes eight bytes an item.
func FloatList(floats []float64) Value {
	return Value{kind: KindList, aux: flat | uint32(formFloats), bits: uint64(len(floats)), ptr: unsafe.Pointer(unsafe.SliceData(floats))}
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
// and as lists of floats are read from storage.
func (v Value) Floats() (floats []float64, packed bool) {
	if v.kind != KindList || v.form() != formFloats {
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
		return (*growingList)(v.ptr).items[:v.bits:v.bits]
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

// joinLists returns the items of a and then those of b.
func joinLists(a, b Value) (Value, error) {
	m, n := a.operandLen(), b.operandLen()
	if m > maxItems || n > maxItems-m {
		return Null, errTooLarge()
	}
	capacity := m + n
	if a.kind == KindList && a.form() == formGrowing {
		g := (*growingList)(a.ptr)
		if m+n <= len(g.items) && n > 0 && g.used.CompareAndSwap(int64(m), int64(m+n)) {
			b.copyItems(g.items[m:])
			return Checked(g.extend(m, m+n))
		}
		if g.used.Load() == int64(m) {
			capacity += m / 2
		}
	}
	items := make([]Value, capacity)
	a.copyItems(items)
	b.copyItems(items[m:])
	if m < minGrowing {
		return Checked(List(items[:m+n]))
	}
	g := &growingList{items: items}
	g.used.Store(int64(m + n))
	return Checked(g.extend(0, m+n))
}

// extend measures the new items[from:to] and returns the list that ends with them.
func (g *growingList) extend(from, to int) Value {
	added := shapeOf(g.items[from:to])
	g.shape = shape{depth: max(g.shape.depth, added.depth), inner: g.shape.inner + added.inner}
	return Value{kind: KindList, aux: g.shape.pack() | uint32(formGrowing), bits: uint64(to), ptr: unsafe.Pointer(g)}
}

// typedItems returns how many leading items of a list show the types of all.
func (v Value) typedItems() int {
	if v.hasArray() {
		return v.Len()
	}
	return min(v.Len(), 1)
}
