package storage

import (
	"errors"
	"math"
)

var errTruncated = errors.New("the bytes end too soon")

// reader takes fields off the front of encoded bytes. After its first error it
// returns zeros.
type reader struct {
	rest string
	err  error
}

func (r *reader) fail(err error) {
	if r.err == nil {
		r.rest, r.err = "", err
	}
}

func (r *reader) octet() byte {
	if r.rest == "" {
		r.fail(errTruncated)
		return 0
	}
	b := r.rest[0]
	r.rest = r.rest[1:]
	return b
}

// number reads a uvarint of at most 32 bits.
func (r *reader) number() uint32 {
	var n uint64
	for shift := 0; shift < 35; shift += 7 {
		b := r.octet()
		n |= uint64(b&0x7f) << shift
		if b < 0x80 && n <= math.MaxUint32 {
			return uint32(n)
		}
	}
	r.fail(errors.New("a number is too large"))
	return 0
}

// count reads the length of a list whose items take at least a byte each.
func (r *reader) count() int {
	n := r.number()
	if uint64(n) > uint64(len(r.rest)) {
		r.fail(errTruncated)
		return 0
	}
	return int(n)
}

// text reads a string, which aliases the input.
func (r *reader) text() string {
	n := r.count()
	s := r.rest[:n]
	r.rest = r.rest[n:]
	return s
}
