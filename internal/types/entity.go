package types

import "unsafe"

// NodeID addresses a node. Ids are dense, and reused after a delete.
type NodeID uint32

// RelID addresses a relationship, as NodeID does a node.
type RelID uint32

// LabelID is the interned name of a label.
type LabelID uint32

// TypeID is the interned name of a relationship type.
type TypeID uint32

// KeyID is the interned name of a property key.
type KeyID uint32

// Node returns a reference to a stored node.
func Node(id NodeID) Value { return Value{kind: KindNode, bits: uint64(id)} }

// NodeID returns the id of the node in v.
func (v Value) NodeID() NodeID { return NodeID(v.bits) }

// Rel returns a reference to a stored relationship. It carries the type, which
// stays readable after the relationship is deleted.
func Rel(id RelID, t TypeID) Value { return Value{kind: KindRel, aux: uint32(t), bits: uint64(id)} }

// RelID returns the id of the relationship in v.
func (v Value) RelID() RelID { return RelID(v.bits) }

// RelType returns the type of the relationship in v.
func (v Value) RelType() TypeID { return TypeID(v.aux) }

// Path is the content of a path value. Rels[i] joins Nodes[i] and Nodes[i+1], in
// either direction.
type Path struct {
	Nodes []Value
	Rels  []Value
}

// PathValue returns p as a value.
func PathValue(p *Path) Value { return Value{kind: KindPath, ptr: unsafe.Pointer(p)} }

// Path returns the path in v.
func (v Value) Path() *Path { return (*Path)(v.ptr) }

// Virtual is a node or relationship that is in no store, as procedures that
// describe the schema return. Its ID is negative.
type Virtual struct {
	ID         int64
	Labels     []string // of a node
	Type       string   // of a relationship
	Start, End Value    // of a relationship
	Props      *Map
}

// VirtualNode returns e as a node value.
func VirtualNode(e *Virtual) Value {
	return Value{kind: KindNode, bits: uint64(e.ID), ptr: unsafe.Pointer(e)}
}

// VirtualRel returns e as a relationship value.
func VirtualRel(e *Virtual) Value {
	return Value{kind: KindRel, bits: uint64(e.ID), ptr: unsafe.Pointer(e)}
}

// Virtual returns the content of a virtual node or relationship, or nil for a
// stored one.
func (v Value) Virtual() *Virtual { return (*Virtual)(v.ptr) }

// EntityID returns what id() gives for a node or relationship, stored or virtual.
func (v Value) EntityID() int64 { return int64(v.bits) }
