package storage

import (
	"encoding/binary"
	"iter"
	"unsafe"

	"graphd/internal/types"
)

// Prop is one property to write. A null Value means absent.
type Prop struct {
	Key   KeyID
	Value types.Value
}

// Props is the packed properties of one entity, in ascending order of key. Each is
//
//	uvarint key | uvarint size | size bytes of types.AppendStored
//
// so a look-up steps over a value without decoding it. In a patch, which is the
// argument of an update, size 0 removes the key.
type Props string

// Len returns the number of properties.
func (p Props) Len() int {
	n := 0
	for ; p != ""; n++ {
		_, _, p = p.cut()
	}
	return n
}

// All yields the properties in order of key id.
func (p Props) All() iter.Seq2[KeyID, types.Value] {
	return func(yield func(KeyID, types.Value) bool) {
		for rest := p; rest != ""; {
			key, stored, next := rest.cut()
			if v, _ := types.ReadStored(stored); !yield(key, v) {
				return
			}
			rest = next
		}
	}
}

// Get returns the value of a property, or null.
func (p Props) Get(key KeyID) types.Value {
	stored := p.stored(key)
	if stored == "" {
		return types.Null
	}
	v, _ := types.ReadStored(stored)
	return v
}

// Has reports whether the property exists, without decoding it.
func (p Props) Has(key KeyID) bool { return p.stored(key) != "" }

// stored returns the encoded value of a property, or "".
func (p Props) stored(key KeyID) string {
	for i := 0; i+1 < len(p); {
		k, size, start := uint32(p[i]), uint32(p[i+1]), i+2
		if k|size >= 0x80 {
			k, start = uvarintAt(string(p), i)
			size, start = uvarintAt(string(p), start)
		}
		i = start + int(size)
		if k >= uint32(key) {
			if k == uint32(key) {
				return string(p[start:i])
			}
			break
		}
	}
	return ""
}

// cut splits off the first property.
func (p Props) cut() (key KeyID, stored string, rest Props) {
	k, i := uvarintAt(string(p), 0)
	size, i := uvarintAt(string(p), i)
	end := i + int(size)
	return KeyID(k), string(p[i:end]), p[end:]
}

// uvarintAt reads a well-formed uvarint at s[i:] and returns where it ends.
func uvarintAt(s string, i int) (v uint32, end int) {
	for shift := 0; ; shift += 7 {
		b := s[i]
		i++
		v |= uint32(b&0x7f) << (shift & 31)
		if b < 0x80 {
			return v, i
		}
	}
}

// viewOf returns b as a string that is valid until b is next written.
func viewOf(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// blob is Props as a record holds them: one word, which points to a uvarint length
// and that many bytes. The bytes never change. The zero blob is empty.
type blob struct{ first *byte }

func newBlob(p Props) blob {
	if p == "" {
		return blob{}
	}
	var prefix [binary.MaxVarintLen64]byte
	size := binary.PutUvarint(prefix[:], uint64(len(p))) + len(p)
	return blob{&appendBlob(make([]byte, 0, size), p)[0]}
}

func appendBlob(buf []byte, p Props) []byte {
	return append(binary.AppendUvarint(buf, uint64(len(p))), p...)
}

func (b blob) props() Props {
	if b.first == nil {
		return ""
	}
	at, size := unsafe.Pointer(b.first), 0
	for shift := 0; ; shift += 7 {
		c := *(*byte)(at)
		at = unsafe.Add(at, 1)
		size |= int(c&0x7f) << (shift & 63)
		if c < 0x80 {
			return Props(unsafe.String((*byte)(at), size))
		}
	}
}
