package storage

import (
	"slices"
	"unsafe"
)

// maxRun is the most edges that a run holds before it becomes a hub. It bounds what
// one write copies to 8 KB.
const maxRun = 1024

// run is the relationships of one node in one direction; nil has none. The struct is
// the head of a single pointer-free allocation, so a small node's edges share a cache
// line with it and the collector never looks inside:
//
//	run | one span per type, sorted | the edges of each span in turn | spare slots
//
// Spans and edges both take one 8-byte slot. If isHub is set, the struct is instead
// the first field of a hub.
type run struct {
	owner    generation
	types    uint16 // spans
	used     uint16 // slots
	capacity uint16 // slots
	isHub    bool
}

const runHeaderSlots = int(unsafe.Sizeof(run{})+7) / 8

// span counts the edges of one type. No span is empty.
type span struct {
	typ   TypeID
	count uint32
}

// newRun returns an empty run with at least the given number of slots, which must
// be positive.
func newRun(owner generation, slots int) *run {
	words := slices.Grow([]uint64(nil), runHeaderSlots+slots)
	return runIn(words[:cap(words)], owner)
}

// runIn lays out an empty run in zeroed words.
func runIn(words []uint64, owner generation) *run {
	r := (*run)(unsafe.Pointer(&words[0]))
	r.owner, r.capacity = owner, uint16(len(words)-runHeaderSlots)
	return r
}

func (r *run) body() unsafe.Pointer { return unsafe.Add(unsafe.Pointer(r), runHeaderSlots*8) }

// slots returns the used slots, spans included.
func (r *run) slots() []Edge { return unsafe.Slice((*Edge)(r.body()), r.used) }

func (r *run) hub() *hub { return (*hub)(unsafe.Pointer(r)) }

func (r *run) spans() []span {
	switch {
	case r == nil:
		return nil
	case r.isHub:
		return r.hub().spans
	}
	return unsafe.Slice((*span)(r.body()), r.types)
}

func (r *run) degree() int {
	switch {
	case r == nil:
		return 0
	case r.isHub:
		return r.hub().degree
	}
	return int(r.used - r.types)
}

// edges returns the edges of one type in a run that is not a hub.
func (r *run) edges(t TypeID) []Edge {
	start := uint32(r.types)
	for _, s := range unsafe.Slice((*span)(r.body()), r.types) {
		if s.typ == t {
			return unsafe.Slice((*Edge)(unsafe.Add(r.body(), start*8)), s.count)
		}
		start += s.count
	}
	return nil
}

func (r *run) edgesFrom(t TypeID, rank uint64) (edges []Edge, more bool) {
	switch {
	case r == nil:
		return nil, false
	case r.isHub:
		return r.hub().edgesFrom(t, rank)
	}
	edges = r.edges(t)
	return edges[searchEdges(edges, rank):], false
}

// locate returns where the span of t is or belongs, and the slot of its first edge.
func (r *run) locate(t TypeID) (index, start int, found bool) {
	start = int(r.types)
	for i, s := range r.spans() {
		if s.typ >= t {
			return i, start, s.typ == t
		}
		start += int(s.count)
	}
	return int(r.types), start, false
}

// writable returns r, or a copy of it, that owner may write and that has extra spare
// slots. Only a run that is written twice in one generation gets room to grow.
func (r *run) writable(owner generation, extra int) *run {
	need := int(r.used) + extra
	if r.owner == owner {
		if need <= int(r.capacity) {
			return r
		}
		need += need/4 + 1
	}
	fresh := newRun(owner, need)
	fresh.types, fresh.used = r.types, r.used
	copy(fresh.slots(), r.slots())
	return fresh
}

func (r *run) insertSlot(i int, e Edge) {
	r.used++
	slots := r.slots()
	copy(slots[i+1:], slots[i:])
	slots[i] = e
}

func (r *run) removeSlot(i int) {
	slots := r.slots()
	copy(slots[i:], slots[i+1:])
	r.used--
}

// with returns the run with one more edge. It writes in place where owner may.
func (r *run) with(owner generation, t TypeID, e Edge) *run {
	switch {
	case r == nil:
		r = newRun(owner, 2)
	case r.isHub:
		return r.hub().with(owner, t, e)
	case r.degree() >= maxRun:
		return newHub(owner, r.spans(), r.slots()[r.types:]).with(owner, t, e)
	}
	index, start, found := r.locate(t)
	if found {
		r = r.writable(owner, 1)
	} else {
		r = r.writable(owner, 2)
		r.insertSlot(index, Edge{})
		r.types++
		r.spans()[index] = span{typ: t}
		start++
	}
	s := &r.spans()[index]
	r.insertSlot(start+searchEdges(r.slots()[start:start+int(s.count)], e.rank()), e)
	s.count++
	return r
}

// without returns the run less an edge that it has.
func (r *run) without(owner generation, t TypeID, e Edge) *run {
	switch {
	case r.isHub:
		return r.hub().without(owner, t, e)
	case r.degree() == 1:
		return nil
	}
	r = r.writable(owner, 0)
	index, start, _ := r.locate(t)
	s := &r.spans()[index]
	r.removeSlot(start + searchEdges(r.slots()[start:start+int(s.count)], e.rank()))
	if s.count--; s.count == 0 {
		r.removeSlot(index)
		r.types--
	}
	return r
}

// fill sets the content of an empty run that has room for it.
func (r *run) fill(spans []span, edges []Edge) *run {
	r.types, r.used = uint16(len(spans)), uint16(len(spans)+len(edges))
	copy(r.spans(), spans)
	copy(r.slots()[len(spans):], edges)
	return r
}

// last returns the last edge of the last type.
func (r *run) last() Edge {
	if r.isHub {
		c, _ := r.hub().chunks.Max()
		return c.edges[len(c.edges)-1]
	}
	return r.slots()[r.used-1]
}
