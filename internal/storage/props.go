package storage

import (
	"encoding/binary"
	"iter"
	"strings"
	"unsafe"

	"graphd/internal/types"
)

// Prop is one property to write. A null Value means absent.
type Prop struct {
	Key   KeyID
	Value types.Value
}

// Props is the properties of one entity. The zero Props has none. Two are == if they are
// small and equal, or if one is an unchanged copy of the other.
type Props struct {
	flat  packed
	split *segmented // in place of flat, if they are large
}

// PropsOf returns a view of bytes from PackProps.
func PropsOf(encoded []byte) Props { return Props{flat: packed(viewOf(encoded))} }

// pieces yields the encoding in parts, each of whole properties.
func (p Props) pieces(yield func(packed) bool) {
	if p.split == nil {
		yield(p.flat)
		return
	}
	for _, s := range p.split.segments {
		if !yield(s.props) {
			return
		}
	}
}

// Len returns the number of properties.
func (p Props) Len() (n int) {
	for piece := range p.pieces {
		n += piece.count()
	}
	return n
}

// Size returns the bytes of the encoding.
func (p Props) Size() (n int) {
	for piece := range p.pieces {
		n += len(piece)
	}
	return n
}

// All yields the properties in order of key id.
func (p Props) All() iter.Seq2[KeyID, types.Value] {
	return func(yield func(KeyID, types.Value) bool) {
		for key, stored := range p.encoded {
			if !yield(key, decode(stored)) {
				return
			}
		}
	}
}

// encoded is All without decoding the values.
func (p Props) encoded(yield func(KeyID, string) bool) {
	for piece := range p.pieces {
		for piece != "" {
			key, stored, rest := piece.cut()
			if piece = rest; !yield(key, stored) {
				return
			}
		}
	}
}

// Get returns the value of a property, or null.
func (p Props) Get(key KeyID) types.Value { return decode(p.stored(key)) }

// Has reports whether the property exists, without decoding it.
func (p Props) Has(key KeyID) bool { return p.stored(key) != "" }

// stored returns the encoded value of a property, or "".
func (p Props) stored(key KeyID) string {
	if p.split != nil {
		return p.split.stored(key)
	}
	return p.flat.stored(key)
}

func decode(stored string) types.Value {
	if stored == "" {
		return types.Null
	}
	v, _ := types.ReadStored(stored)
	return v
}

// blob is Props as a record holds them: one word. It points to a uvarint length and that
// many bytes or, if that length is zero, to a segmented. The zero blob is empty.
type blob struct{ first *byte }

// newBlob copies p, unless it is segmented already.
func newBlob(p Props) blob {
	switch {
	case p.split != nil:
		return blob{&p.split.zero}
	case p.flat == "":
		return blob{}
	case len(p.flat) > maxFlat:
		return blob{&(&segmented{segments: appendSegments(nil, p.flat)}).zero}
	}
	var prefix [binary.MaxVarintLen64]byte
	size := binary.PutUvarint(prefix[:], uint64(len(p.flat))) + len(p.flat)
	return blob{&appendBlob(make([]byte, 0, size), p.flat)[0]}
}

func appendBlob(buf []byte, p packed) []byte {
	return append(binary.AppendUvarint(buf, uint64(len(p))), p...)
}

func (b blob) props() Props {
	at := unsafe.Pointer(b.first)
	if at == nil {
		return Props{}
	}
	size := int(*b.first)
	switch {
	case size == 0:
		return Props{split: (*segmented)(at)}
	case size >= 0x80: // maxFlat needs no third byte
		at = unsafe.Add(at, 1)
		size = size&0x7f | int(*(*byte)(at))<<7
	}
	return Props{flat: packed(unsafe.String((*byte)(unsafe.Add(at, 1)), size))}
}

// equal is ==, but also for a copy of large properties that is not yet in segments.
func (p Props) equal(other Props) bool {
	if p.split != nil || other.split == nil {
		return p == other
	}
	rest := string(p.flat)
	for piece := range other.pieces {
		var ok bool
		if rest, ok = strings.CutPrefix(rest, string(piece)); !ok {
			return false
		}
	}
	return rest == ""
}

// Keys yields the keys, in order of id.
func (p Props) Keys() iter.Seq[KeyID] {
	return func(yield func(KeyID) bool) { p.encoded(func(key KeyID, _ string) bool { return yield(key) }) }
}
