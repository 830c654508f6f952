package types

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"
)

// exactFloats is where floats start to skip integers.
const exactFloats = 1 << 53

// AppendKey appends bytes that sort as Order sorts v. Equivalent values give the
// same bytes, and no key is a prefix of another, so keys can be concatenated. No key
// starts with 0x00 or 0xFF. Like Items, it panics on a range that exceeds MaxSize.
func AppendKey(buf []byte, v Value) []byte {
	buf = append(buf, ranks[v.kind])
	switch v.kind {
	case KindInt:
		return appendIntKey(buf, v.Int())
	case KindFloat:
		return appendNumberKey(buf, v.Float(), 0)
	case KindString:
		return appendStringKey(buf, v.Str())
	case KindBool:
		return append(buf, byte(v.bits))
	case KindList, KindBytes:
		v.mustFit()
		for i := range v.Len() {
			buf = AppendKey(buf, v.At(i))
		}
		return append(buf, 0)
	case KindMap:
		return appendMapKey(buf, v.Map())
	case KindPath:
		buf = AppendKey(buf, v.Path().Nodes[0])
		return append(appendKeys(buf, v.Path().Rels), 0)
	case KindPoint:
		p := v.Point()
		buf = appendOrdered32(buf, int32(p.SRID))
		for _, c := range [...]float64{p.X, p.Y, p.Z} {
			buf = appendFloatBits(buf, math.Float64bits(c)) // points tell -0.0 from 0.0
		}
		return buf
	case KindVector:
		return v.Vector().appendKey(buf)
	case KindUUID:
		return append(buf, v.Str()...)
	case KindNull:
		return buf
	default:
		return appendScalarKey(buf, v)
	}
}

func appendScalarKey(buf []byte, v Value) []byte {
	switch v.kind {
	case KindTime:
		return appendOrdered32(appendOrdered(buf, v.Time().UTCNanos()), v.Time().Offset)
	case KindLocalDateTime:
		return appendOrdered32(appendOrdered(buf, v.Int()), v.LocalDateTime().Nanos)
	case KindDateTime:
		t := v.DateTime()
		buf = appendOrdered32(appendOrdered32(appendOrdered(buf, t.Seconds), t.Nanos), t.Offset())
		return appendStringKey(buf, t.Zone.Name())
	case KindDuration:
		d := v.Duration()
		buf = appendOrdered32(appendOrdered(buf, d.AverageSeconds()), d.Nanos)
		return appendOrdered(appendOrdered(buf, d.Months), d.Days)
	default: // a date, local time, node or relationship
		return appendOrdered(buf, v.Int())
	}
}

func appendMapKey(buf []byte, m *Map) []byte {
	buf = appendOrdered(buf, int64(len(m.Keys)))
	for _, key := range m.Keys {
		buf = appendStringKey(buf, key)
	}
	return appendKeys(buf, m.Values)
}

func appendKeys(buf []byte, values []Value) []byte {
	for _, v := range values {
		buf = AppendKey(buf, v)
	}
	return buf
}

// appendIntKey writes the largest float that does not exceed i, and what is left.
func appendIntKey(buf []byte, i int64) []byte {
	f := float64(i)
	if compareIntFloat(i, f) < 0 {
		f = math.Nextafter(f, math.Inf(-1))
	}
	return appendNumberKey(buf, f, uint16(i-int64(f)))
}

func appendNumberKey(buf []byte, f float64, rest uint16) []byte {
	buf = appendFloatBits(buf, canonicalBits(f))
	if math.Abs(f) >= exactFloats {
		return binary.BigEndian.AppendUint16(buf, rest)
	}
	return buf
}

func appendFloatBits(buf []byte, b uint64) []byte {
	return binary.BigEndian.AppendUint64(buf, b^(uint64(int64(b)>>63)|1<<63))
}

// canonicalBits has one pattern for both zeros and one, above infinity's, for all NaNs.
func canonicalBits(f float64) uint64 {
	switch {
	case f == 0:
		return 0
	case math.IsNaN(f):
		return 0x7FF8 << 48
	default:
		return math.Float64bits(f)
	}
}

func appendOrdered(buf []byte, i int64) []byte {
	return binary.BigEndian.AppendUint64(buf, uint64(i)^1<<63)
}

func appendOrdered32(buf []byte, i int32) []byte {
	return binary.BigEndian.AppendUint32(buf, uint32(i)^1<<31)
}

func appendStringKey(buf []byte, s string) []byte { return append(appendEscaped(buf, s), 0, 0) }

// appendEscaped writes each zero byte as 00 FF, which sorts after the terminator 00 00.
func appendEscaped(buf []byte, s string) []byte {
	for {
		i := strings.IndexByte(s, 0)
		if i < 0 {
			return append(buf, s...)
		}
		buf, s = append(append(buf, s[:i]...), 0, 0xFF), s[i+1:]
	}
}

// KeyRange returns the keys lo <= key < hi of all values that an inequality with v
// can be true of; ok is false if there are none. One of the UnorderedKinds compares only
// with itself. The range of a list also holds lists that do not compare with it,
// so the caller must still evaluate the inequality for those.
func KeyRange(v Value) (lo, hi []byte, ok bool) {
	switch {
	case v.kind == KindNull || v.isNaN():
		return nil, nil, false
	case v.IsNumber():
		return []byte{ranks[v.kind]}, AppendKey(nil, Float(math.NaN())), true
	case UnorderedKinds.Has(v.kind):
		lo = AppendKey(nil, v)
		return lo, PrefixEnd(lo), true
	default:
		lo, hi = KindKeyRange(v.kind)
		return lo, hi, true
	}
}

// KindKeyRange returns the keys lo <= key < hi of all values of a kind. Integers
// share theirs with floats, and lists with byte arrays.
func KindKeyRange(k Kind) (lo, hi []byte) { return []byte{ranks[k]}, []byte{ranks[k] + 1} }

// AppendPrefixKey appends the bytes that begin the key of a string exactly when
// the string starts with prefix.
func AppendPrefixKey(buf []byte, prefix string) []byte {
	return appendEscaped(append(buf, ranks[KindString]), prefix)
}

// PrefixEnd returns the least bytes that sort after all that start with prefix,
// or nil if there are none.
func PrefixEnd(prefix []byte) []byte {
	for i := len(prefix) - 1; i >= 0; i-- {
		if prefix[i] != 0xFF {
			end := bytes.Clone(prefix[:i+1])
			end[i]++
			return end
		}
	}
	return nil
}
