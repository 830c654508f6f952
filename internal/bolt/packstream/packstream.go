// Package packstream converts between Cypher's values and PackStream, the
// binary format of Bolt. It imports only types and limits.
//
// Each value starts with a marker byte. Sizes and numbers are big-endian.
//
//	00..7F F0..FF  the integer itself    C8..CB  integer of 1, 2, 4 or 8 bytes
//	C0             null                  C1      float of 8 bytes
//	C2 C3          false, true           CC..CE  bytes,  size in 1, 2 or 4 bytes
//	80..8F         string of 0 to 15     D0..D2  string, size in 1, 2 or 4 bytes
//	90..9F         list of 0 to 15       D4..D6  list,   size in 1, 2 or 4 bytes
//	A0..AF         map of 0 to 15        D8..DA  map,    size in 1, 2 or 4 bytes
//	B0..BF         structure of 0 to 15 fields; a tag byte follows
//	E0             UUID of 16 bytes
//
// An Encoder or a Decoder belongs to one goroutine. A Decoder trusts nothing in
// its input, and the values that it returns share no memory with it.
package packstream

const (
	tinyString byte = 0x80
	tinyList   byte = 0x90
	tinyMap    byte = 0xA0
	tinyStruct byte = 0xB0

	markerNull  byte = 0xC0
	markerFloat byte = 0xC1
	markerFalse byte = 0xC2
	markerTrue  byte = 0xC3
	markerUUID  byte = 0xE0

	// Each of these is followed by the markers of its wider forms.
	markerInt    byte = 0xC8
	markerBytes  byte = 0xCC
	markerString byte = 0xD0
	markerList   byte = 0xD4
	markerMap    byte = 0xD8

	tinyLimit  = 16
	floatBytes = 9
)

// The tags of the structures that hold temporal and spatial values.
const (
	tagDate                 = 'D'
	tagTime                 = 'T'
	tagLocalTime            = 't'
	tagLocalDateTime        = 'd'
	tagDateTime             = 'I'
	tagDateTimeZoneID       = 'i'
	tagLegacyDateTime       = 'F'
	tagLegacyDateTimeZoneID = 'f'
	tagDuration             = 'E'
	tagPoint2D              = 'X'
	tagPoint3D              = 'Y'
)
