package storage

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"graphd/internal/types"
)

// This file encodes the definitions of indexes and constraints for change lists.

// maxNesting bounds the depth of an index's options and of a constraint's type.
const maxNesting = 16

// The first byte of an encoded option.
const (
	optionNull byte = iota
	optionStored
	optionList
	optionMap
)

func appendFlag(buf []byte, set bool) []byte {
	if set {
		return append(buf, 1)
	}
	return append(buf, 0)
}

func appendIndex(buf []byte, ix *Index) []byte {
	buf = appendFlag(append(appendString(buf, ix.Name), byte(ix.Kind)), ix.OnRels)
	buf = appendNumbers(appendNumbers(buf, ix.Tokens), ix.Keys)
	return appendOptions(appendFlag(buf, ix.Unique), ix.Options)
}

func (d *decoder) index(id uint32) *Index {
	ix := &Index{ID: id, Name: strings.Clone(d.text()), Kind: IndexKind(d.octet()), OnRels: d.octet() != 0}
	for range d.count() {
		ix.Tokens = append(ix.Tokens, d.token(ix.OnRels))
	}
	ix.Keys = d.keys()
	if ix.Unique = d.octet() != 0; ix.Unique {
		ix.Constraint = ix.Name
	}
	ix.Options = d.options(0)
	if !ix.wellFormed() {
		d.fail(fmt.Errorf("index %q is malformed", ix.Name))
	}
	return ix
}

func (ix *Index) wellFormed() bool {
	tokens, keys := len(ix.Tokens), len(ix.Keys)
	switch ix.Kind {
	case Range:
		return tokens == 1 && keys > 0
	case Text, Point:
		return tokens == 1 && keys == 1 && !ix.Unique
	case Lookup:
		return tokens == 0 && keys == 0 && !ix.Unique
	case Fulltext, Vector:
		return tokens > 0 && keys > 0 && !ix.Unique
	}
	return false
}

func appendConstraint(buf []byte, c *Constraint) []byte {
	buf = appendFlag(append(appendString(buf, c.Name), byte(c.Kind)), c.OnRels)
	return appendType(appendNumbers(appendNumber(buf, c.Token), c.Keys), c.Type)
}

func (d *decoder) constraint(id uint32) *Constraint {
	c := &Constraint{ID: id, Name: strings.Clone(d.text()), Kind: ConstraintKind(d.octet()), OnRels: d.octet() != 0}
	c.Token = d.token(c.OnRels)
	c.Keys = d.keys()
	c.Type = d.valueType(0)
	if !c.wellFormed() {
		d.fail(fmt.Errorf("constraint %q is malformed", c.Name))
	}
	return c
}

func (c *Constraint) wellFormed() bool {
	return c.Kind <= TypeConstraint && (len(c.Keys) == 1 || len(c.Keys) > 1 && c.Kind.indexed())
}

func (d *decoder) keys() []KeyID {
	keys := make([]KeyID, d.count())
	for i := range keys {
		keys[i] = d.key(KeyID(d.number()))
	}
	return keys
}

func appendType(buf []byte, t types.Type) []byte {
	buf = appendNumber(appendNumber(buf, t.Kinds), uint32(len(t.Elems)))
	for _, elem := range t.Elems {
		buf = appendType(buf, elem)
	}
	if t.Kinds.Has(types.KindVector) {
		buf = appendNumber(buf, uint32(len(t.Shapes)))
		for _, shape := range t.Shapes {
			buf = appendNumber(append(buf, byte(shape.Coordinate)), uint32(shape.Dimensions))
		}
	}
	return buf
}

func (d *decoder) valueType(depth int) types.Type {
	t := types.Type{Kinds: types.KindSet(d.number())}
	if depth > maxNesting || t.Kinds&^types.AllKinds != 0 {
		d.fail(errors.New("a property type is malformed"))
	}
	for n := d.count(); n > 0 && d.err == nil; n-- {
		t.Elems = append(t.Elems, d.valueType(depth+1))
	}
	if !t.Kinds.Has(types.KindVector) {
		return t
	}
	for n := d.count(); n > 0 && d.err == nil; n-- {
		shape := types.VectorShape{Coordinate: types.Coordinate(d.octet()), Dimensions: int(d.number())}
		if t.Shapes = append(t.Shapes, shape); shape.Coordinate > types.Float64 {
			d.fail(errors.New("a vector type is malformed"))
		}
	}
	return t
}

// checkOption fails unless v can be written to the log and read back.
func checkOption(v types.Value, depth int) error {
	var children []types.Value
	switch kind := v.Kind(); {
	case depth > maxNesting:
		return types.Errorf(types.ArgumentError, "", "The options of the index are nested too deeply.")
	case kind == types.KindList:
		children = v.Items()
	case kind == types.KindMap:
		children = v.Map().Values
	case kind != types.KindNull:
		return types.CheckStorable(v)
	}
	for _, child := range children {
		if err := checkOption(child, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func appendOptions(buf []byte, m *types.Map) []byte {
	buf = appendNumber(buf, uint32(len(m.Keys)))
	for i, key := range m.Keys {
		buf = appendOption(appendString(buf, key), m.Values[i])
	}
	return buf
}

func appendOption(buf []byte, v types.Value) []byte {
	switch v.Kind() {
	case types.KindNull:
		return append(buf, optionNull)
	case types.KindMap:
		return appendOptions(append(buf, optionMap), v.Map())
	case types.KindList:
		buf = appendNumber(append(buf, optionList), uint32(v.Len()))
		for _, item := range v.Items() {
			buf = appendOption(buf, item)
		}
		return buf
	default:
		return appendValue(append(buf, optionStored), v)
	}
}

func (d *decoder) options(depth int) *types.Map {
	m := &types.Map{}
	for n := d.count(); n > 0 && d.err == nil; n-- {
		m.Keys = append(m.Keys, strings.Clone(d.text()))
		m.Values = append(m.Values, d.option(depth+1))
	}
	if !slices.IsSorted(m.Keys) {
		d.fail(errors.New("index options are out of order"))
	}
	return m
}

func (d *decoder) option(depth int) types.Value {
	switch tag := d.octet(); {
	case depth > maxNesting || tag > optionMap:
		d.fail(errors.New("an index option is malformed"))
	case tag == optionMap:
		return types.MapValue(d.options(depth))
	case tag == optionList:
		var items []types.Value
		for n := d.count(); n > 0 && d.err == nil; n-- {
			items = append(items, d.option(depth+1))
		}
		return types.List(items)
	case tag == optionStored:
		v, _, err := types.DecodeStored(strings.Clone(d.text()))
		if err == nil {
			return v
		}
		d.fail(err)
	}
	return types.Null
}
