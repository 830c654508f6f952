package storage

import (
	"iter"
	"slices"
)

// entity is what indexes and constraints see of a node or a relationship. The zero
// entity stands for one that does not exist.
type entity struct {
	labels *labelSet // of a node
	isRel  bool
	typ    TypeID // of a relationship
	props  Props
	// untouched, after a patch, has the marks that none of the patch's keys has.
	untouched uint64
}

func (e entity) exists() bool { return e.isRel || e.labels != nil }

// hasToken reports whether e is a relationship of the type, or a node with the label.
func (e entity) hasToken(onRels bool, token uint32) bool {
	if onRels {
		return e.isRel && e.typ == TypeID(token)
	}
	return e.labels != nil && e.labels.has(LabelID(token))
}

func (e entity) hasAll(keys []KeyID) bool {
	for _, key := range keys {
		if !e.props.Has(key) {
			return false
		}
	}
	return true
}

// sameValues reports whether e and other hold the same bytes under all the keys.
func (e entity) sameValues(other entity, keys []KeyID) bool {
	for _, key := range keys {
		if e.props.stored(key) != other.props.stored(key) {
			return false
		}
	}
	return true
}

func (g *Graph) entity(isRel bool, id uint32) entity {
	if !isRel {
		n := g.node(NodeID(id))
		return entity{labels: n.labels, props: n.props.props()}
	}
	if r := g.rel(RelID(id)); r.exists() {
		return entity{isRel: true, typ: r.typ(), props: g.RelProps(RelID(id))}
	}
	return entity{}
}

// scanBatch is how many ids a scan asks for at a time.
const scanBatch = 1024

// scanAll yields every id that scan finds below limit.
func scanAll[ID ~uint32](limit uint32, scan func(from, to ID, buf []ID) []ID) iter.Seq[ID] {
	return func(yield func(ID) bool) {
		var buf []ID
		for from := uint32(0); from < limit; {
			to := from + min(scanBatch, limit-from)
			buf = scan(ID(from), ID(to), buf[:0])
			for _, id := range buf {
				if !yield(id) {
					return
				}
			}
			from = to
		}
	}
}

// Nodes yields all nodes in order of id.
func (g *Graph) Nodes() iter.Seq[NodeID] { return scanAll(g.nodeLimit, g.ScanNodes) }

// Rels yields all relationships in order of id.
func (g *Graph) Rels() iter.Seq[RelID] { return scanAll(g.relLimit, g.ScanRels) }

// entitiesWith yields, once each, the nodes or relationships that have any of the
// tokens.
func (g *Graph) entitiesWith(onRels bool, tokens ...uint32) iter.Seq2[uint32, entity] {
	return func(yield func(uint32, entity) bool) {
		for i, token := range tokens {
			visit := func(id uint32) bool {
				e := g.entity(onRels, id)
				seen := slices.ContainsFunc(tokens[:i], func(t uint32) bool { return e.hasToken(onRels, t) })
				return seen || yield(id, e)
			}
			if !g.visitToken(onRels, token, visit) {
				return
			}
		}
	}
}

// visitToken visits the entities with one token, and reports whether it saw them all.
func (g *Graph) visitToken(onRels bool, token uint32, visit func(id uint32) bool) bool {
	if onRels {
		scan := func(from, to RelID, buf []RelID) []RelID { return g.ScanType(TypeID(token), from, to, buf) }
		for id := range scanAll(g.relLimit, scan) {
			if !visit(uint32(id)) {
				return false
			}
		}
		return true
	}
	scan := func(from, to NodeID, buf []NodeID) []NodeID { return g.ScanLabel(LabelID(token), from, to, buf) }
	for id := range scanAll(g.nodeLimit, scan) {
		if !visit(uint32(id)) {
			return false
		}
	}
	return true
}
