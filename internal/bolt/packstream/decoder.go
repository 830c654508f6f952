package packstream

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"unicode/utf8"
	"unsafe"

	"graphd/internal/admission"
	"graphd/internal/types"
)

// InvalidFormat is the class of the errors for bytes that are not PackStream.
const InvalidFormat types.Class = "Neo.ClientError.Request.InvalidFormat"

const (
	valueSize  = int(unsafe.Sizeof(types.Value{}))
	chargeStep = 256 << 10
)

// Decoder reads the values of one message after another. After a failure every
// read gives a zero result, so a caller checks Finish once, at the end.
type Decoder struct {
	// MaxDepth bounds the nesting of lists and maps below a message's field.
	MaxDepth int
	// Dialect says which kinds of value the client may send.
	Dialect Dialect
	// Charge, if set, is asked before large amounts of memory are taken.
	Charge func(bytes int64) error
	// Structure, if set, gives a value to the structures that only servers send.
	Structure func(tag byte, fields []types.Value) types.Value

	in        []byte
	err       error
	depth     int
	owed      int // values that the open lists and maps have yet to deliver
	uncharged int
	entries   []entry // of the open maps, innermost last
	shapes    shapes
}

// Reset starts on a new message.
func (d *Decoder) Reset(message []byte) {
	d.in, d.err, d.depth, d.owed, d.uncharged = message, nil, 0, 0, 0
}

// Finish lets go of the message. It returns the first failure, or an error if
// bytes are left over.
func (d *Decoder) Finish() error {
	if len(d.in) > 0 {
		d.malformed("%d bytes follow its last field", len(d.in))
	}
	d.in = nil
	if cap(d.entries) > maxShapeKeys {
		d.entries = nil
	}
	return d.err
}

// Struct reads the start of a structure; its fields follow.
func (d *Decoder) Struct() (tag byte, fields int) {
	marker := byte(d.uint(1))
	if marker&0xF0 != tinyStruct {
		d.malformed("expected a structure but found marker 0x%02X", marker)
		return 0, 0
	}
	return byte(d.uint(1)), int(marker & 0x0F)
}

// Value reads any value.
func (d *Decoder) Value() types.Value {
	marker := byte(d.uint(1))
	if d.err != nil {
		return types.Null
	}
	switch tiny := int(marker & 0x0F); marker & 0xF0 {
	case tinyString:
		return d.string(tiny)
	case tinyList:
		return d.list(tiny)
	case tinyMap:
		return d.dictionary(tiny)
	case tinyStruct:
		return d.structure(byte(d.uint(1)), tiny)
	case 0xC0, 0xD0, 0xE0:
		return d.marked(marker)
	}
	return types.Int(int64(int8(marker)))
}

func (d *Decoder) marked(marker byte) types.Value {
	switch marker {
	case markerNull:
		return types.Null
	case markerFalse, markerTrue:
		return types.Bool(marker == markerTrue)
	case markerFloat:
		return types.Float(math.Float64frombits(d.uint(8)))
	case markerInt, markerInt + 1, markerInt + 2, markerInt + 3:
		width := 1 << (marker - markerInt)
		shift := 64 - 8*width
		return types.Int(int64(d.uint(width)) << shift >> shift)
	case markerBytes, markerBytes + 1, markerBytes + 2:
		return types.Bytes(bytes.Clone(d.body(d.size(marker))))
	case markerString, markerString + 1, markerString + 2:
		return d.string(d.size(marker))
	case markerList, markerList + 1, markerList + 2:
		return d.list(d.size(marker))
	case markerMap, markerMap + 1, markerMap + 2:
		return d.dictionary(d.size(marker))
	case markerUUID:
		return d.uuid()
	}
	d.malformed("0x%02X is not a marker", marker)
	return types.Null
}

func (d *Decoder) fail(err error) {
	if d.err == nil {
		d.err = err
	}
	d.in = nil
}

func (d *Decoder) malformed(format string, args ...any) {
	if d.err == nil {
		d.fail(types.Errorf(InvalidFormat, "", "Malformed message: "+format, args...))
	}
}

func (d *Decoder) take(n int) []byte {
	if n > len(d.in) {
		d.malformed("it ends in the middle of a value")
		return nil
	}
	b := d.in[:n]
	d.in = d.in[n:]
	return b
}

func (d *Decoder) uint(width int) (u uint64) {
	for _, b := range d.take(width) {
		u = u<<8 | uint64(b)
	}
	return u
}

// size reads the size that follows a marker, whose low bits give its width.
func (d *Decoder) size(marker byte) int {
	return int(min(d.uint(1<<(marker&3)), math.MaxInt32))
}

// body takes n bytes that the caller is going to copy.
func (d *Decoder) body(n int) []byte {
	if b := d.take(n); d.charge(len(b)) {
		return b
	}
	return nil
}

// text takes a string. As in Neo4j, what is not UTF-8 becomes U+FFFD.
func (d *Decoder) text(n int) []byte {
	b := d.body(n)
	if utf8.Valid(b) {
		return b
	}
	if !d.charge(4 * n) {
		return nil
	}
	return bytes.ToValidUTF8(b, []byte(string(utf8.RuneError)))
}

func (d *Decoder) string(n int) types.Value { return types.String(string(d.text(n))) }

func (d *Decoder) charge(n int) bool {
	if d.uncharged += n; d.uncharged >= chargeStep && d.Charge != nil && d.err == nil {
		if err := d.Charge(int64(d.uncharged)); err != nil {
			d.fail(err)
		}
		d.uncharged = 0
	}
	return d.err == nil
}

// open enters a container of n values. Each value takes a byte at least, and
// counting those still owed to the outer containers keeps nested declarations
// from claiming the same bytes twice. So memory stays linear in the input.
func (d *Decoder) open(n int) bool {
	if n > len(d.in)-d.owed {
		d.malformed("a list or map declares more items than the message holds")
	}
	if d.depth > d.MaxDepth {
		d.fail(admission.TooDeep(d.MaxDepth))
	}
	if d.err != nil {
		return false
	}
	d.owed += n
	d.depth++
	return true
}

func (d *Decoder) item() types.Value {
	d.owed--
	return d.Value()
}

func (d *Decoder) list(n int) types.Value {
	if !d.open(n) {
		return types.Null
	}
	var list types.Value
	switch {
	case d.floatsAhead(n):
		list = d.floats(n)
	case d.charge(n * valueSize):
		items := make([]types.Value, n)
		for i := 0; i < n && d.err == nil; i++ {
			items[i] = d.item()
		}
		list = types.List(items)
	}
	d.depth--
	return list
}

// floatsAhead reports whether the next n values are a vector, worth packing.
func (d *Decoder) floatsAhead(n int) bool {
	if n < tinyLimit || n > len(d.in)/floatBytes {
		return false
	}
	for i := range n {
		if d.in[i*floatBytes] != markerFloat {
			return false
		}
	}
	return true
}

func (d *Decoder) floats(n int) types.Value {
	d.owed -= n
	b := d.body(n * floatBytes)
	floats := make([]float64, len(b)/floatBytes)
	for i := range floats {
		floats[i] = math.Float64frombits(binary.BigEndian.Uint64(b[i*floatBytes+1:]))
	}
	return types.FloatList(floats)
}

func (d *Decoder) dictionary(n int) types.Value {
	if !d.open(n) || !d.charge((n+1)*int(unsafe.Sizeof(entry{}))) {
		return types.Null
	}
	base := len(d.entries)
	d.entries = slices.Grow(d.entries, n)
	for i := 0; i < n && d.err == nil; i++ {
		key := d.key()
		value := d.item() // may move d.entries
		d.entries = append(d.entries, entry{key, value})
	}
	m := d.shapes.build(d.entries[base:])
	clear(d.entries[base:])
	d.entries = d.entries[:base]
	d.depth--
	if d.Dialect == Spelt {
		return unspell(m)
	}
	return types.MapValue(m)
}

func (d *Decoder) key() []byte {
	switch marker := byte(d.uint(1)); {
	case marker&0xF0 == tinyString:
		return d.text(int(marker & 0x0F))
	case markerString <= marker && marker <= markerString+2:
		return d.text(d.size(marker))
	}
	d.malformed("a key of a map is not a string")
	return nil
}
