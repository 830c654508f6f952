package fulltext

import (
	"math"
	"math/bits"
)

// BM25's parameters: how soon repeats of a term stop counting, and how much length does.
const (
	saturation   float32 = 1.2
	lengthWeight float32 = 0.75
)

// A norm is a field's length in a byte, as Lucene rounds it: exact below exactLengths, and
// beyond that the excess as a float with four significant bits.
const exactLengths = 24

func encodeLength(tokens int) uint8 {
	excess := min(tokens, math.MaxInt32) - exactLengths
	if excess < 16 {
		return uint8(tokens)
	}
	shift := bits.Len(uint(excess)) - 4
	return uint8(exactLengths + (shift+1)<<3 + excess>>shift&7)
}

func decodeLength(norm uint8) int {
	code := int(norm) - exactLengths
	if code < 16 {
		return int(norm)
	}
	return exactLengths + (code&7|8)<<(code>>3-1)
}

// scorer scores matches in one field. It rounds to 32 bits where Lucene does, and the
// conversions that look idle keep the compiler from fusing operations.
type scorer struct {
	*field
	inverse [256]float32 // by norm, filled on demand
}

// idf weighs a term that so many entities have.
func (s *scorer) idf(entities int) float32 {
	return float32(math.Log(1 + (float64(s.entities-entities)+0.5)/(float64(entities)+0.5)))
}

func (s *scorer) score(weight, frequency float32, norm uint8) float64 {
	if s.inverse[norm] == 0 {
		s.fill(norm)
	}
	return float64(weight - weight/(1+float32(frequency*s.inverse[norm])))
}

func (s *scorer) fill(norm uint8) {
	average := float32(float64(s.tokens) / float64(s.entities))
	s.inverse[norm] = 1 / (saturation * (1 - lengthWeight + lengthWeight*float32(decodeLength(norm))/average))
}
