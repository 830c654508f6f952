package storage

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"graphd/internal/types"
)

// PackProps appends props to buf in the form of Props. They may come in any order;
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
func (p Props) appendPatched(buf []byte, patch Props) []byte {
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
func (p Props) keys(yield func(KeyID) bool) {
	for p != "" {
		var key KeyID
		if key, _, p = p.cut(); !yield(key) {
			return
		}
	}
}

// validate checks bytes from outside, so that reading them as Props (or as a patch)
// is safe. It returns a number above every key.
func (p Props) validate(patch bool) (keyLimit uint64, err error) {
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
