package packstream

import (
	"encoding/binary"
	"math"

	"graphd/internal/types"
)

// SpillSize is the length of Buf beyond which an Encoder calls Spill.
const SpillSize = 256 << 10

// maxEncodeDepth protects the stack, whatever built the value.
const maxEncodeDepth = 100_000

// Encoder appends PackStream to Buf. It allocates only to grow Buf.
type Encoder struct {
	Buf []byte
	// Err is the first failure. Once it is set, Buf ends in a broken value.
	Err error
	// LegacyDateTime counts a date-time's seconds on its wall clock, as Bolt 4
	// does without the utc patch.
	LegacyDateTime bool
	// Dialect says which kinds of value the client knows.
	Dialect Dialect
	// Replaced is set to the kind of the first value for which a placeholder is written.
	Replaced types.Kind
	// Entity writes a node, relationship or path, whose content is in a store.
	Entity func(types.Value)
	// Spill, if set, may empty Buf in the middle of a large value, so that a lazy
	// range or a list that repeats one long string is never held whole.
	Spill func() error

	depth int
}

// Null writes null.
func (e *Encoder) Null() { e.Buf = append(e.Buf, markerNull) }

// Bool writes a boolean.
func (e *Encoder) Bool(b bool) {
	if b {
		e.Buf = append(e.Buf, markerTrue)
	} else {
		e.Buf = append(e.Buf, markerFalse)
	}
}

// Int writes an integer in its shortest form.
func (e *Encoder) Int(i int64) {
	switch {
	case -tinyLimit <= i && i <= math.MaxInt8:
		e.Buf = append(e.Buf, byte(i))
	case i == int64(int8(i)):
		e.Buf = append(e.Buf, markerInt, byte(i))
	case i == int64(int16(i)):
		e.Buf = append(e.Buf, markerInt+1, byte(i>>8), byte(i))
	case i == int64(int32(i)):
		e.Buf = append(e.Buf, markerInt+2, byte(i>>24), byte(i>>16), byte(i>>8), byte(i))
	default:
		e.Buf = append(e.Buf, markerInt+3)
		e.Buf = binary.BigEndian.AppendUint64(e.Buf, uint64(i))
	}
}

// Float writes a float.
func (e *Encoder) Float(f float64) {
	e.Buf = append(e.Buf, markerFloat)
	e.Buf = binary.BigEndian.AppendUint64(e.Buf, math.Float64bits(f))
}

// String writes a string.
func (e *Encoder) String(s string) {
	e.header(tinyString, markerString, len(s))
	appendBody(e, s)
}

// StringBytes writes a string that is held in a byte slice.
func (e *Encoder) StringBytes(s []byte) {
	e.header(tinyString, markerString, len(s))
	appendBody(e, s)
}

// Bytes writes a byte array.
func (e *Encoder) Bytes(b []byte) {
	e.sized(markerBytes, len(b))
	appendBody(e, b)
}

// Strings writes a list of strings.
func (e *Encoder) Strings(items []string) {
	e.List(len(items))
	for _, s := range items {
		e.String(s)
	}
}

// List starts a list; n values must follow.
func (e *Encoder) List(n int) { e.header(tinyList, markerList, n) }

// Map starts a map; n pairs of a string and a value must follow.
func (e *Encoder) Map(n int) { e.header(tinyMap, markerMap, n) }

// Struct starts a structure; its fields, at most 15, must follow.
func (e *Encoder) Struct(tag byte, fields int) {
	e.Buf = append(e.Buf, tinyStruct|byte(fields), tag)
}

func (e *Encoder) header(tiny, marker byte, n int) {
	if n < tinyLimit {
		e.Buf = append(e.Buf, tiny|byte(n))
		return
	}
	e.sized(marker, n)
}

func (e *Encoder) sized(marker byte, n int) {
	switch {
	case n <= math.MaxUint8:
		e.Buf = append(e.Buf, marker, byte(n))
	case n <= math.MaxUint16:
		e.Buf = append(e.Buf, marker+1, byte(n>>8), byte(n))
	case n <= math.MaxInt32:
		e.Buf = append(e.Buf, marker+2, byte(n>>24), byte(n>>16), byte(n>>8), byte(n))
	default:
		e.fail("A value of size %d is too large to be sent: Bolt's limit is %d", n, math.MaxInt32)
	}
}

func appendBody[T string | []byte](e *Encoder, body T) {
	for len(body) > SpillSize {
		e.Buf = append(e.Buf, body[:SpillSize]...)
		body = body[SpillSize:]
		if !e.Continue() {
			return
		}
	}
	e.Buf = append(e.Buf, body...)
}

// Continue reports whether encoding may go on, after spilling Buf if it is
// full. A loop that writes many values calls it before each.
func (e *Encoder) Continue() bool {
	if len(e.Buf) > SpillSize && e.Err == nil && e.Spill != nil {
		e.Err = e.Spill()
	}
	return e.Err == nil
}

func (e *Encoder) fail(format string, args ...any) {
	if e.Err == nil {
		e.Err = types.Errorf(types.ArgumentError, "", format, args...)
	}
}

// Value writes any value.
func (e *Encoder) Value(v types.Value) {
	switch v.Kind() {
	case types.KindNull:
		e.Null()
	case types.KindBool:
		e.Bool(v.Bool())
	case types.KindInt:
		e.Int(v.Int())
	case types.KindFloat:
		e.Float(v.Float())
	case types.KindString:
		e.String(v.Str())
	case types.KindBytes:
		e.Bytes(v.Bytes())
	case types.KindList, types.KindMap:
		e.container(v)
	case types.KindNode, types.KindRel, types.KindPath:
		e.Entity(v)
	case types.KindVector, types.KindUUID:
		e.vectorOrUUID(v)
	default:
		e.structure(v)
	}
}

func (e *Encoder) container(v types.Value) {
	if e.depth++; e.depth > maxEncodeDepth {
		e.fail("A value nested more than %d deep cannot be sent", maxEncodeDepth)
	}
	if v.Kind() == types.KindList {
		n := v.Len()
		e.List(n)
		for i := 0; i < n && e.Continue(); i++ {
			e.Value(v.At(i))
		}
	} else {
		m := v.Map()
		e.Map(len(m.Keys))
		for i := 0; i < len(m.Keys) && e.Continue(); i++ {
			at := v.KeyOrder().Place(i)
			e.String(m.Keys[at])
			e.Value(m.Values[at])
		}
	}
	e.depth--
}
