package storage

import (
	"encoding/binary"
	"errors"
	"fmt"

	"graphd/internal/guard"
)

// op is the first byte of an encoded change. The values are part of the log's format.
type op byte

const (
	opCreateNode       op = 1  // id, labels, props
	opDeleteNode       op = 2  // id
	opCreateRel        op = 3  // id, start, end, type, props
	opDeleteRel        op = 4  // id
	opAddLabel         op = 5  // id, label
	opRemoveLabel      op = 6  // id, label
	opPatchNode        op = 7  // id, patch
	opPatchRel         op = 8  // id, patch
	opReplaceNode      op = 9  // id, props
	opReplaceRel       op = 10 // id, props
	opCreateIndex      op = 11 // id, definition
	opDropIndex        op = 12 // id
	opCreateConstraint op = 13 // id, definition
	opDropConstraint   op = 14 // id
	opDeleteNodes      op = 15 // id, count; it is read as that many opDeleteNode
	opSetLanguage      op = 16 // the version in place of an id
)

func (o op) onRel() bool {
	return o == opCreateRel || o == opDeleteRel || o == opPatchRel || o == opReplaceRel
}

func (o op) patches() bool { return o == opPatchNode || o == opPatchRel }

func (o op) setsProps() bool { return opPatchNode <= o && o <= opReplaceRel }

// change is one logical write. It names entities by id and holds no computed state,
// so the changes of two transactions that hold their locks can be applied in either
// order. A change list is the encodings of changes, one after another: the op, then
// its fields as uvarints, with a count before each list and string.
type change struct {
	op         op
	id         uint32
	count      uint32
	label      LabelID
	rel        relRecord
	labels     *labelSet
	props      packed
	index      *Index
	constraint *Constraint
}

func (c *change) appendTo(buf []byte) []byte {
	buf = appendNumber(append(buf, byte(c.op)), c.id)
	switch c.op {
	case opCreateNode:
		buf = appendString(appendNumbers(buf, c.labels.ids), string(c.props))
	case opCreateRel:
		buf = appendNumber(appendNumber(appendNumber(buf, c.rel.start), c.rel.end), c.rel.typ())
		buf = appendString(buf, string(c.props))
	case opAddLabel, opRemoveLabel:
		buf = appendNumber(buf, c.label)
	case opPatchNode, opPatchRel, opReplaceNode, opReplaceRel:
		buf = appendString(buf, string(c.props))
	case opDeleteNodes:
		buf = appendNumber(buf, c.count)
	case opCreateIndex:
		buf = appendIndex(buf, c.index)
	case opCreateConstraint:
		buf = appendConstraint(buf, c.constraint)
	case opDeleteNode, opDeleteRel, opDropIndex, opDropConstraint, opSetLanguage:
	}
	return buf
}

func appendNumber[N ~uint32](buf []byte, n N) []byte { return binary.AppendUvarint(buf, uint64(n)) }

func appendNumbers[N ~uint32](buf []byte, numbers []N) []byte {
	buf = appendNumber(buf, uint32(len(numbers)))
	for _, n := range numbers {
		buf = appendNumber(buf, n)
	}
	return buf
}

func appendString(buf []byte, s string) []byte {
	return append(appendNumber(buf, uint32(len(s))), s...)
}

// decoder reads a change list.
type decoder struct {
	reader
	names *Names
	// foreign is set for a record from a log, whose bytes are not trusted and whose
	// names have other ids.
	foreign *translation
	labels  []LabelID
	run     idRun // the deletions that are left of an opDeleteNodes
	// keepsRuns has an opDeleteNodes read as itself.
	keepsRuns bool
}

// next reads one change into c and reports whether there was one. c.props is valid
// until the next call.
func (d *decoder) next(c *change) bool {
	if d.run.count > 0 {
		*c = change{op: opDeleteNode, id: d.run.first}
		d.run = idRun{d.run.first + 1, d.run.count - 1}
		return true
	}
	if d.rest == "" || d.err != nil {
		return false
	}
	*c = change{op: op(d.octet())}
	c.id = d.number()
	switch c.op {
	case opCreateNode:
		d.labels = d.labels[:0]
		for range d.count() {
			d.labels = append(d.labels, LabelID(d.token(false)))
		}
		if c.props = d.props(false); d.err == nil {
			c.labels = d.names.labelSet(d.labels)
		}
	case opCreateRel:
		start, end := NodeID(d.number()), NodeID(d.number())
		c.rel = newRelRecord(start, end, TypeID(d.token(true)))
		c.props = d.props(false)
	case opAddLabel, opRemoveLabel:
		c.label = LabelID(d.token(false))
	case opPatchNode, opPatchRel, opReplaceNode, opReplaceRel:
		c.props = d.props(c.op.patches())
	case opDeleteNodes:
		if d.keepsRuns {
			c.count = d.number()
			break
		}
		if d.run = (idRun{c.id, d.number()}); d.run.count == 0 {
			d.fail(errors.New("a run of deletions is empty"))
		}
		return d.next(c)
	case opCreateIndex:
		c.index = d.index(c.id)
	case opCreateConstraint:
		c.constraint = d.constraint(c.id)
	case opDeleteNode, opDeleteRel, opDropIndex, opDropConstraint, opSetLanguage:
	default:
		d.fail(fmt.Errorf("unknown kind of change %d", c.op))
	}
	return d.err == nil
}

// apply makes one change, which must be possible. stop bounds one that scans the graph;
// if it fails, g must be dropped.
func (g *Graph) apply(c *change, stop *guard.Guard) error {
	switch c.op {
	case opCreateNode:
		g.putNode(NodeID(c.id), entity{}, entity{labels: c.labels, props: Props{flat: c.props}})
	case opDeleteNode:
		g.putNode(NodeID(c.id), g.entity(false, c.id), entity{})
	case opCreateRel:
		g.createRel(RelID(c.id), c.rel, Props{flat: c.props})
	case opDeleteRel:
		g.deleteRel(RelID(c.id))
	case opAddLabel, opRemoveLabel:
		before := g.entity(false, c.id)
		g.putNode(NodeID(c.id), before, g.withLabel(before, c.label, c.op == opAddLabel))
	case opPatchNode, opPatchRel, opReplaceNode, opReplaceRel:
		before := g.entity(c.op.onRel(), c.id)
		g.putProps(c.id, before, g.withProps(before, c))
	case opCreateIndex:
		return g.addIndex(c.index, stop)
	case opDropIndex:
		g.removeIndex(c.id)
	case opCreateConstraint:
		g.addConstraint(c.constraint, stop)
		return stop.Err()
	case opDropConstraint:
		g.removeConstraint(c.id)
	case opSetLanguage:
		g.editSchema(0, func(s *Schema) { s.Language = uint8(c.id) })
	}
	return nil
}

// withProps returns e after a patch or a replacement of its properties, which may be
// in a buffer that the next call reuses.
func (g *Graph) withProps(e entity, c *change) entity {
	if !c.op.patches() {
		e.props = Props{flat: c.props}
		return e
	}
	e.untouched = ^uint64(0)
	for key := range c.props.keys {
		e.untouched &^= markOf(key)
	}
	if e.props.split != nil {
		e.props = e.props.split.patched(c.props)
	} else {
		g.propsBuf = e.props.flat.appendPatched(g.propsBuf[:0], c.props)
		e.props = PropsOf(g.propsBuf)
	}
	return e
}

// applyList makes the changes of a transaction of this database.
func (g *Graph) applyList(list []byte, stop *guard.Guard) error {
	d := decoder{reader: reader{rest: viewOf(list)}, names: g.names}
	var c change
	for d.next(&c) {
		if err := g.apply(&c, stop); err != nil {
			return err
		}
	}
	return d.err
}
