package types

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"graphd/internal/types/temporal"
)

// The first byte of a stored value. docs/format/values.md describes the layout,
// which is also on disk: a tag never changes its meaning.
const (
	tagSmallInt      = 0x80 // below it, the tag is the length of a string
	tagInt           = 0xC0 // and the next seven, for one to eight bytes
	tagNull          = 0xC8
	tagFalse         = 0xC9
	tagTrue          = 0xCA
	tagFloat         = 0xCB
	tagDate          = 0xCC
	tagLocalTime     = 0xCD
	tagTime          = 0xCE
	tagLocalDateTime = 0xCF
	tagOffsetTime    = 0xD0
	tagPoint2D       = 0xD1
	tagPoint3D       = 0xD2
	tagUUID          = 0xD3

	// The tags from here on are followed by the length of their body.
	tagString     = 0xE0
	tagBytes      = 0xE1
	tagList       = 0xE2
	tagFloatList  = 0xE3
	tagZonedTime  = 0xE4
	tagDuration   = 0xE5
	tagNarrowList = 0xE6
	tagVector     = 0xE7
)

// The widths in bytes of the signed integers that make up temporal values and points.
const (
	daysWidth    = 5
	clockWidth   = 6
	offsetWidth  = 3
	secondsWidth = 7
	nanosWidth   = 4
	sridWidth    = 2
	instantWidth = secondsWidth + nanosWidth
)

// AppendStored appends the stored form of v, which is null or has passed
// CheckStorable. A list that mixes integers and floats is stored as floats.
func AppendStored(buf []byte, v Value) []byte {
	switch v.kind {
	case KindInt:
		return appendStoredInt(buf, v.Int())
	case KindString:
		if v.bits < tagSmallInt {
			return append(append(buf, byte(v.bits)), v.Str()...)
		}
		return append(binary.AppendUvarint(append(buf, tagString), v.bits), v.Str()...)
	case KindFloat:
		return binary.LittleEndian.AppendUint64(append(buf, tagFloat), v.bits)
	case KindBool:
		return append(buf, tagFalse+byte(v.bits))
	case KindNull:
		return append(buf, tagNull)
	case KindBytes:
		return append(binary.AppendUvarint(append(buf, tagBytes), v.bits), v.Bytes()...)
	case KindList:
		return appendStoredList(buf, v, holdsFloat(v))
	case KindPoint:
		return appendStoredPoint(buf, v)
	case KindVector:
		return append(append(binary.AppendUvarint(append(buf, tagVector), 1+v.bits), byte(v.aux)), v.Str()...)
	case KindUUID:
		return append(append(buf, tagUUID), v.Str()...)
	default:
		return appendStoredTemporal(buf, v)
	}
}

func appendStoredInt(buf []byte, i int64) []byte {
	if 0 <= i && i < tagInt-tagSmallInt {
		return append(buf, tagSmallInt+byte(i))
	}
	width := bits.Len64(uint64(i^i>>63))/8 + 1
	return appendSigned(append(buf, tagInt+byte(width-1)), i, width)
}

func appendSigned(buf []byte, i int64, width int) []byte {
	for range width {
		buf = append(buf, byte(i))
		i >>= 8
	}
	return buf
}

func holdsFloat(v Value) bool {
	if v.hasArray() {
		return slices.ContainsFunc(v.array(), holdsFloat)
	}
	return v.kind == KindFloat || v.kind == KindList && v.form() == formFloats
}

// minNarrow is the length from which a list of floats is stored in 32 bits each, if it can be.
const minNarrow = 8

// fitsNarrow reports whether all items are numbers that 32-bit floats hold exactly. NaN is not.
func fitsNarrow(list Value) bool {
	for i := range list.Len() {
		if item := list.At(i); !item.IsNumber() || float64(float32(item.Number())) != item.Number() {
			return false
		}
	}
	return true
}

func appendStoredList(buf []byte, list Value, asFloats bool) []byte {
	n := list.Len()
	if asFloats && n >= minNarrow && fitsNarrow(list) {
		buf = slices.Grow(binary.AppendUvarint(append(buf, tagNarrowList), 4*uint64(n)), 4*n)
		for i := range n {
			buf = binary.LittleEndian.AppendUint32(buf, math.Float32bits(float32(list.At(i).Number())))
		}
		return buf
	}
	if asFloats && n > 0 && list.At(0).IsNumber() {
		buf = slices.Grow(binary.AppendUvarint(append(buf, tagFloatList), 8*uint64(n)), 8*n)
		for i := range n {
			buf = binary.LittleEndian.AppendUint64(buf, math.Float64bits(list.At(i).Number()))
		}
		return buf
	}
	buf = append(buf, tagList)
	start := len(buf)
	buf = binary.AppendUvarint(buf, uint64(n))
	for i := range n {
		if item := list.At(i); item.kind == KindList {
			buf = appendStoredList(buf, item, asFloats)
		} else {
			buf = AppendStored(buf, item)
		}
	}
	return insertLength(buf, start)
}

// insertLength puts the length of buf[start:] in front of it.
func insertLength(buf []byte, start int) []byte {
	var length [binary.MaxVarintLen64]byte
	return slices.Insert(buf, start, binary.AppendUvarint(length[:0], uint64(len(buf)-start))...)
}

func appendStoredPoint(buf []byte, v Value) []byte {
	p := v.Point()
	coordinates := []float64{p.X, p.Y, p.Z}[:p.Dimensions()]
	buf = appendSigned(append(buf, tagPoint2D+byte(len(coordinates)-2)), int64(p.SRID), sridWidth)
	for _, c := range coordinates {
		buf = binary.LittleEndian.AppendUint64(buf, math.Float64bits(c))
	}
	return buf
}

func appendStoredTemporal(buf []byte, v Value) []byte {
	switch v.kind {
	case KindDate:
		return appendSigned(append(buf, tagDate), v.Int(), daysWidth)
	case KindLocalTime:
		return appendSigned(append(buf, tagLocalTime), v.Int(), clockWidth)
	case KindTime:
		buf = appendSigned(append(buf, tagTime), v.Int(), clockWidth)
		return appendSigned(buf, int64(v.Time().Offset), offsetWidth)
	case KindLocalDateTime:
		return appendInstant(append(buf, tagLocalDateTime), v)
	case KindDateTime:
		t := v.DateTime()
		if name := t.Zone.Name(); name != "" {
			buf = binary.AppendUvarint(append(buf, tagZonedTime), uint64(instantWidth+len(name)))
			return append(appendInstant(buf, v), name...)
		}
		return appendSigned(appendInstant(append(buf, tagOffsetTime), v), int64(t.Offset()), offsetWidth)
	case KindDuration:
		return appendStoredDuration(buf, v.Duration())
	default:
		panic("types: a value of type " + v.kind.String() + " has no stored form")
	}
}

func appendInstant(buf []byte, v Value) []byte {
	return appendSigned(appendSigned(buf, v.Int(), secondsWidth), int64(v.aux), nanosWidth)
}

func appendStoredDuration(buf []byte, d temporal.Duration) []byte {
	buf = append(buf, tagDuration)
	start := len(buf)
	for _, part := range [...]int64{d.Months, d.Days, d.Seconds, int64(d.Nanos)} {
		buf = appendStoredInt(buf, part)
	}
	return insertLength(buf, start)
}
