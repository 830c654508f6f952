package packstream

import (
	"bytes"

	"graphd/internal/types"
)

// longestRecent bounds the encoding that a Recent holds.
const longestRecent = 1 << 10

// Recent is the last value of a field that often repeats from message to message. The zero
// Recent has none.
type Recent struct {
	encoded []byte
	value   types.Value
}

// Repeated is Value, without the work if the field is as it was last time. No encoding is
// the start of another, so a match of the first bytes is a match of the value.
func (d *Decoder) Repeated(last *Recent) types.Value {
	before := d.in
	if len(last.encoded) > 0 && bytes.HasPrefix(before, last.encoded) {
		d.in = before[len(last.encoded):]
		return last.value
	}
	v := d.Value()
	if size := len(before) - len(d.in); d.err == nil && size <= longestRecent {
		last.encoded, last.value = append(last.encoded[:0], before[:size]...), v
	}
	return v
}
