package storage

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"graphd/internal/types"
)

// packed is encoded properties, in ascending order of key. Each is
//
//	uvarint key | uvarint size | size bytes of types.AppendStored
//
// so a look-up steps over a value without decoding it. In a patch, which is the
// argument of an update, size 0 removes the key.
type packed string

// stored returns the encoded value of a property, or "".
func (p packed) stored(key KeyID) string {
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
func (p packed) cut() (key KeyID, stored string, rest packed) {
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

// PackProps appends props to buf in the form that PropsOf takes. They may come in any order;
// nulls are left out, and of two with the same key the later counts.
func PackProps(buf []byte, props []Prop) ([]byte, error) { return packProps(buf, props, false) }

// packProps is PackProps. With patch, a null is kept as a removal.
func packProps(buf []byte, props []Prop, patch bool) ([]byte, error) {
	byKey := func(a, b Prop) int { return cmp.Compare(a.Key, b.Key) }
	if !slices.IsSortedFunc(props, byKey) {
		props = append(make([]Prop, 0, 16), props...)
		slices.SortStableFunc(props, byKey)
	}
	for i, p := range props {
		switch {
		case i+1 < len(props) && props[i+1].Key == p.Key:
		case p.Value.IsNull():
			if patch && p.Key != NoKey {
				buf = appendProp(buf, p.Key, "")
			}
		default:
			if err := types.CheckStorable(p.Value); err != nil {
				return buf, err
			}
			buf = appendValue(binary.AppendUvarint(buf, uint64(p.Key)), p.Value)
		}
	}
	return buf, nil
}

// appendValue appends the size and the stored form of v.
func appendValue(buf []byte, v types.Value) []byte {
	at := len(buf)
	buf = types.AppendStored(append(buf, 0), v)
	size := len(buf) - at - 1
	if size < 0x80 {
		buf[at] = byte(size)
		return buf
	}
	var prefix [binary.MaxVarintLen64]byte
	return slices.Replace(buf, at, at+1, prefix[:binary.PutUvarint(prefix[:], uint64(size))]...)
}

func appendProp(buf []byte, key KeyID, stored string) []byte {
	return appendString(binary.AppendUvarint(buf, uint64(key)), stored)
}

// appendPatched appends p as it is after the patch.
func (p packed) appendPatched(buf []byte, patch packed) []byte {
	for patch != "" {
		key, stored, rest := patch.cut()
		patch = rest
		for p != "" {
			k, _, next := p.cut()
			if k > key {
				break
			}
			if k < key {
				buf = append(buf, p[:len(p)-len(next)]...)
			}
			p = next
		}
		if stored != "" {
			buf = appendProp(buf, key, stored)
		}
	}
	return append(buf, p...)
}

// keys yields the keys of p, which may be a patch.
func (p packed) keys(yield func(KeyID) bool) {
	for p != "" {
		var key KeyID
		if key, _, p = p.cut(); !yield(key) {
			return
		}
	}
}

// validate checks bytes from outside, so that reading them as packed (or as a patch)
// is safe. It returns a number above every key.
func (p packed) validate(patch bool) (keyLimit uint64, err error) {
	for r := (reader{rest: string(p)}); r.rest != ""; {
		key, stored := r.number(), r.text()
		switch {
		case r.err != nil:
			return 0, r.err
		case uint64(key) < keyLimit:
			return 0, errors.New("property keys are out of order")
		case stored != "" || !patch:
			size, err := types.ValidateStored(stored)
			if err != nil {
				return 0, fmt.Errorf("property value: %w", err)
			}
			if size != len(stored) {
				return 0, errors.New("a property value has trailing bytes")
			}
		}
		keyLimit = uint64(key) + 1
	}
	return keyLimit, nil
}

func (p packed) count() (n int) {
	for ; p != ""; n++ {
		_, _, p = p.cut()
	}
	return n
}

// validate is packed.validate for all pieces.
func (p Props) validate() (keyLimit uint64, err error) {
	for piece := range p.pieces {
		if keyLimit, err = piece.validate(false); err != nil {
			break
		}
	}
	return keyLimit, err
}
