package functions

import (
	"unicode/utf8"
	"unsafe"
)

// longText is the size from which a string's characters are worth remembering.
const longText = 128

// characters remembers what is known of the last long string that was measured or cut, so that
// a loop over its characters, or many rows that share it, do not count them again and again.
type characters struct {
	text  string
	count int // of all its code points, or 0 if nobody has asked
	// Code point index starts at offset.
	index, offset int
}

func (c *Context) charactersOf(s string) *characters {
	if unsafe.StringData(s) != unsafe.StringData(c.characters.text) || len(s) != len(c.characters.text) {
		c.characters = characters{text: s}
	}
	return &c.characters
}

// Forget lets go of what the context has remembered.
func (c *Context) Forget() { c.characters = characters{} }

func (c *Context) runeCount(s string) int {
	if len(s) < longText {
		return utf8.RuneCountInString(s)
	}
	known := c.charactersOf(s)
	if known.count == 0 {
		known.count = utf8.RuneCountInString(s)
	}
	return known.count
}

// runeOffset is the function of that name, from wherever the last call on the same string ended.
func (c *Context) runeOffset(s string, n int64) int {
	if n < longText || n >= int64(len(s)) {
		return runeOffset(s, n)
	}
	known := c.charactersOf(s)
	if known.count == len(s) {
		return int(n)
	}
	for ; known.index > int(n); known.index-- {
		_, width := utf8.DecodeLastRuneInString(s[:known.offset])
		known.offset -= width
	}
	for ; known.index < int(n) && known.offset < len(s); known.index++ {
		_, width := utf8.DecodeRuneInString(s[known.offset:])
		known.offset += width
	}
	return known.offset
}
