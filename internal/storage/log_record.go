package storage

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

// A record is a change list that can be applied to another copy of the database. It
// begins with the labels, then the types, then the keys that its changes use, each as
//
//	uvarint count | count × (uvarint id | uvarint size | name)
//
// in order of id. The ids hold within the record only. docs/format/changes.md has the rest.

// appendNames appends the part of a record's head that names the ids in s.
func (s *idSet) appendNames(buf []byte, names *dictionary) []byte {
	count := 0
	for _, word := range *s {
		count += bits.OnesCount64(word)
	}
	buf = appendNumber(buf, uint32(count))
	for i, word := range *s {
		for ; word != 0; word &= word - 1 {
			id := uint32(i*64 + bits.TrailingZeros64(word))
			buf = appendString(appendNumber(buf, id), names.name(id))
		}
	}
	return buf
}

// usedNames collects the names in a change list.
type usedNames struct{ labels, types, keys idSet }

func (u *usedNames) add(c *change) {
	for key := range c.props.keys {
		u.keys.add(uint32(key))
	}
	switch {
	case c.op == opCreateNode:
		for _, l := range c.labels.ids {
			u.labels.add(uint32(l))
		}
	case c.op == opCreateRel:
		u.types.add(uint32(c.rel.typ()))
	case c.op == opAddLabel || c.op == opRemoveLabel:
		u.labels.add(uint32(c.label))
	case c.index != nil:
		u.addSchema(c.index.OnRels, c.index.Keys, c.index.Tokens...)
	case c.constraint != nil:
		u.addSchema(c.constraint.OnRels, c.constraint.Keys, c.constraint.Token)
	}
}

func (u *usedNames) addSchema(onRels bool, keys []KeyID, tokens ...uint32) {
	for _, key := range keys {
		u.keys.add(uint32(key))
	}
	for _, token := range tokens {
		if onRels {
			u.types.add(token)
		} else {
			u.labels.add(token)
		}
	}
}

// newRecord returns the record of a change list.
func newRecord(names *Names, list []byte) []byte {
	var used usedNames
	var c change
	for d := (decoder{reader: reader{rest: viewOf(list)}, names: names}); d.next(&c); {
		used.add(&c)
	}
	const usualHead = 128
	record := used.labels.appendNames(make([]byte, 0, usualHead+len(list)), &names.labels)
	record = used.types.appendNames(record, &names.types)
	record = used.keys.appendNames(record, &names.keys)
	return append(record, list...)
}

// SchemaRecord returns the indexes, constraints and language of g in the form that
// Builder.SetSchema takes.
func (g *Graph) SchemaRecord() []byte {
	var list []byte
	for _, ix := range g.schema.Indexes {
		list = (&change{op: opCreateIndex, id: ix.ID, index: ix}).appendTo(list)
	}
	for _, c := range g.schema.Constraints {
		list = (&change{op: opCreateConstraint, id: c.ID, constraint: c}).appendTo(list)
	}
	if g.schema.Language != 0 {
		list = (&change{op: opSetLanguage, id: uint32(g.schema.Language)}).appendTo(list)
	}
	return newRecord(g.names, list)
}

// renaming maps a record's ids for one kind of name to this database's, sorted.
type renaming []struct{ from, to uint32 }

// translation holds the head of a record.
type translation struct {
	labels, types, keys renaming
	propsBuf            []byte
	// reused gathers the ids of new nodes that lie below reusedBelow.
	reused      []NodeID
	reusedBelow uint32
}

func (d *decoder) readHead() {
	d.foreign.labels = d.renaming(d.foreign.labels[:0], &d.names.labels)
	d.foreign.types = d.renaming(d.foreign.types[:0], &d.names.types)
	d.foreign.keys = d.renaming(d.foreign.keys[:0], &d.names.keys)
}

func (d *decoder) renaming(ids renaming, names *dictionary) renaming {
	for range d.count() {
		from, name := d.number(), d.text()
		if len(ids) > 0 && from <= ids[len(ids)-1].from {
			d.fail(errors.New("names are out of order"))
		}
		if d.err != nil {
			break
		}
		ids = append(ids, struct{ from, to uint32 }{from, names.intern(name)})
	}
	return ids
}

func (d *decoder) rename(ids renaming, id uint32) uint32 {
	i, found := slices.BinarySearchFunc(ids, id, func(pair struct{ from, to uint32 }, id uint32) int {
		return cmp.Compare(pair.from, id)
	})
	if !found {
		d.fail(fmt.Errorf("name %d is not declared", id))
		return 0
	}
	return ids[i].to
}

// token reads a relationship type or a label.
func (d *decoder) token(isType bool) uint32 {
	switch id := d.number(); {
	case d.foreign == nil:
		return id
	case isType:
		return d.rename(d.foreign.types, id)
	default:
		return d.rename(d.foreign.labels, id)
	}
}

func (d *decoder) key(id KeyID) KeyID {
	if d.foreign == nil {
		return id
	}
	return KeyID(d.rename(d.foreign.keys, uint32(id)))
}

func (d *decoder) props(patch bool) packed {
	p := packed(d.text())
	if d.foreign == nil {
		return p
	}
	if _, err := p.validate(patch); err != nil {
		d.fail(err)
		return ""
	}
	for key := range p.keys {
		if d.key(key) != key {
			return d.rekey(p)
		}
	}
	return p
}

// rekey returns p with this database's ids for its keys.
func (d *decoder) rekey(p packed) packed {
	type item struct {
		key    KeyID
		stored string
	}
	items := make([]item, 0, 16)
	for p != "" {
		key, stored, rest := p.cut()
		items, p = append(items, item{d.key(key), stored}), rest
	}
	slices.SortFunc(items, func(a, b item) int { return cmp.Compare(a.key, b.key) })
	buf := d.foreign.propsBuf[:0]
	for i, it := range items {
		if i > 0 && items[i-1].key == it.key {
			d.fail(errors.New("a property key is repeated"))
		}
		buf = appendProp(buf, it.key, it.stored)
	}
	d.foreign.propsBuf = buf
	return packed(viewOf(buf))
}
