package fulltext

import "graphd/internal/search/postings"

// field is the inverted index of one property.
type field struct {
	postings.Tree
	// entities counts those with at least one token.
	entities, tokens int
}

func (f *field) count(sign, tokens int) {
	if tokens > 0 {
		f.entities += sign
		f.tokens += sign * tokens
	}
}

// occurrences is the payload of a posting: the norm of the entity's text in a byte, then
// each position of the term as a uvarint of its distance from the one before.
type occurrences []byte

func (o occurrences) norm() uint8 { return o[0] }

func (o occurrences) frequency() (n float32) {
	for _, b := range o[1:] {
		n += float32(^b >> 7)
	}
	return n
}

func (o occurrences) appendPositions(positions []uint32) []uint32 {
	position := uint32(0)
	for rest := []byte(o[1:]); len(rest) > 0; {
		var distance uint64
		distance, rest = postings.Uvarint(rest)
		position += uint32(distance)
		positions = append(positions, position)
	}
	return positions
}
