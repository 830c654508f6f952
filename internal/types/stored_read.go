package types

import (
	"math"
	"runtime"
	"unsafe"

	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
)

// fixedSizes holds, for each tag that implies one, the size of the whole value.
var fixedSizes = func() (sizes [256]uint8) {
	for tag := range tagSmallInt {
		sizes[tag] = uint8(1 + tag)
	}
	for tag := tagSmallInt; tag <= tagTrue; tag++ {
		sizes[tag] = 1
	}
	for width := 1; width <= 8; width++ {
		sizes[tagInt+width-1] = uint8(1 + width)
	}
	sizes[tagFloat] = 1 + 8
	sizes[tagDate] = 1 + daysWidth
	sizes[tagLocalTime] = 1 + clockWidth
	sizes[tagTime] = 1 + clockWidth + offsetWidth
	sizes[tagLocalDateTime] = 1 + instantWidth
	sizes[tagOffsetTime] = 1 + instantWidth + offsetWidth
	sizes[tagPoint2D] = 1 + sridWidth + 2*8
	sizes[tagPoint3D] = 1 + sridWidth + 3*8
	sizes[tagUUID] = 1 + uuidSize
	return sizes
}()

// floatsInPlace tells whether this machine can read stored floats where they lie:
// it is little-endian and loads from unaligned addresses.
const floatsInPlace = runtime.GOARCH == "amd64" || runtime.GOARCH == "arm64"

// SkipStored returns the size of the stored value at the start of b.
func SkipStored(b string) int {
	if size := fixedSizes[b[0]]; size != 0 {
		return int(size)
	}
	return skipSized(b)
}

//go:noinline
func skipSized(b string) int { // out of line, so that SkipStored is small enough to inline
	length, width := readUvarint(b[1:])
	return 1 + width + int(length)
}

// ReadStored returns the stored value at the start of b, and its size. Strings,
// byte arrays, vectors, UUIDs and lists of floats point into b. It trusts b: bytes from outside
// the process go through DecodeStored or ValidateStored first.
func ReadStored(b string) (v Value, size int) {
	switch tag := b[0]; {
	case tag < tagSmallInt:
		return String(b[1 : 1+int(tag)]), 1 + int(tag)
	case tag < tagInt:
		return Int(int64(tag - tagSmallInt)), 1
	case tag < tagNull:
		width := int(tag-tagInt) + 1
		return Int(readSigned(b[1:], width)), 1 + width
	case tag == tagFloat:
		return Value{kind: KindFloat, bits: readUint64(b[1:])}, 9
	case tag < tagString:
		return readFixed(tag, b[1:]), int(fixedSizes[tag])
	default:
		length, width := readUvarint(b[1:])
		size = 1 + width + int(length)
		return readSized(tag, b[1+width:size]), size
	}
}

func readFixed(tag byte, b string) Value {
	switch tag {
	case tagFalse, tagTrue:
		return Bool(tag == tagTrue)
	case tagDate:
		return Date(temporal.Date(readSigned(b, daysWidth)))
	case tagLocalTime:
		return LocalTime(temporal.LocalTime(readSigned(b, clockWidth)))
	case tagTime:
		return Time(temporal.Time{Nanos: readSigned(b, clockWidth), Offset: int32(readSigned(b[clockWidth:], offsetWidth))})
	case tagLocalDateTime:
		return LocalDateTime(readInstant(b))
	case tagOffsetTime:
		return readDateTime(b, temporal.FixedZone(int32(readSigned(b[instantWidth:], offsetWidth))))
	case tagPoint2D, tagPoint3D:
		p := spatial.Point{SRID: uint32(readSigned(b, sridWidth)), X: readFloat(b[sridWidth:]), Y: readFloat(b[sridWidth+8:])}
		if tag == tagPoint3D {
			p.Z = readFloat(b[sridWidth+16:])
		}
		return Point(p)
	case tagUUID:
		return Value{kind: KindUUID, bits: uuidSize, ptr: unsafe.Pointer(unsafe.StringData(b))}
	default:
		return Null
	}
}

func readSized(tag byte, body string) Value {
	switch tag {
	case tagString:
		return String(body)
	case tagBytes:
		return Bytes(unsafe.Slice(unsafe.StringData(body), len(body)))
	case tagFloatList:
		return readFloatList(body)
	case tagNarrowList:
		return readNarrowList(body)
	case tagVector:
		return Vector{Coordinate(body[0]), body[1:]}.value()
	case tagZonedTime:
		zone, _ := temporal.LoadZone(body[instantWidth:]) // it loaded when the value was made or validated
		return readDateTime(body, zone)
	case tagDuration:
		var p [4]Value
		readItems(body, p[:])
		return Duration(temporal.Duration{Months: p[0].Int(), Days: p[1].Int(), Seconds: p[2].Int(), Nanos: int32(p[3].Int())})
	default:
		count, width := readUvarint(body)
		items := make([]Value, count)
		readItems(body[width:], items)
		return List(items)
	}
}

func readItems(b string, items []Value) {
	for i := range items {
		item, size := ReadStored(b)
		items[i], b = item, b[size:]
	}
}

func readFloatList(body string) Value {
	if floatsInPlace {
		return FloatList(unsafe.Slice((*float64)(unsafe.Pointer(unsafe.StringData(body))), len(body)/8))
	}
	floats := make([]float64, len(body)/8)
	for i := range floats {
		floats[i] = readFloat(body[8*i:])
	}
	return FloatList(floats)
}

func readNarrowList(body string) Value {
	if floatsInPlace {
		return Float32List(unsafe.Slice((*float32)(unsafe.Pointer(unsafe.StringData(body))), len(body)/4))
	}
	floats := make([]float32, len(body)/4)
	for i := range floats {
		floats[i] = math.Float32frombits(uint32(readSigned(body[4*i:], 4)))
	}
	return Float32List(floats)
}

// IsCostlyToRead reports whether ReadStored takes time in proportion to the value's size.
func IsCostlyToRead(b string) bool { return b[0] == tagList }

func readInstant(b string) temporal.LocalDateTime {
	return temporal.LocalDateTime{Seconds: readSigned(b, secondsWidth), Nanos: int32(readSigned(b[secondsWidth:], nanosWidth))}
}

func readDateTime(b string, zone *temporal.Zone) Value {
	t := readInstant(b)
	return DateTime(temporal.DateTime{Seconds: t.Seconds, Nanos: t.Nanos, Zone: zone})
}

func readFloat(b string) float64 { return math.Float64frombits(readUint64(b)) }

// readUint64 compiles to one load.
func readUint64(b string) uint64 {
	_ = b[7]
	return uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
		uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
}

func readSigned(b string, width int) int64 {
	i := int64(int8(b[width-1]))
	for j := width - 2; j >= 0; j-- {
		i = i<<8 | int64(b[j])
	}
	return i
}

// readUvarint returns a width of 0 if b ends early or the number exceeds 63 bits.
func readUvarint(b string) (n uint64, width int) {
	for i := range min(len(b), 9) {
		n |= uint64(b[i]&0x7F) << (7 * i)
		if b[i] < 0x80 {
			return n, i + 1
		}
	}
	return 0, 0
}
