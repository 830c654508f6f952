package vector

import (
	"math"
	"unsafe"
)

const (
	// minQuantized is the number of dimensions from which a byte for each tells neighbours
	// apart. Points lie much closer in few dimensions.
	minQuantized = 48
	// rowHeader is the words of a quantised row before its codes.
	rowHeader = 2
	// codeGroup is how many codes the kernel takes at a time; a row is padded with zeros.
	codeGroup = 32
	maxCode   = 127
)

// codec turns a vector into the row that a graph holds. A plain row is the vector. A
// quantised row is
//
//	scale | sum of the squared codes, as bits | a signed byte for each coordinate
//
// and stands for centre + scale × codes. Rows are compared by Euclidean distance alone,
// which ranks vectors of length 1 as their cosine does.
type codec struct {
	centre []float64 // nil for plain rows
	width  int       // of a row, in words
}

// newCodec centres quantised rows on the mean of s, so that the bytes are not spent on
// what all vectors have in common.
func newCodec(config *Config, s *space) codec {
	if !config.Quantized || s.dimensions < minQuantized {
		return codec{width: s.dimensions}
	}
	centre, share := make([]float64, s.dimensions), 1/float64(s.count)
	var room []float32
	for _, vector := range s.vectors.Changes(&table{}) {
		for i, x := range vector.prepared(&room) {
			centre[i] += float64(x) * share
		}
	}
	groups := (s.dimensions + codeGroup - 1) / codeGroup
	return codec{centre: centre, width: rowHeader + groups*codeGroup/4}
}

func codesOf(row []float32) []int8 {
	return unsafe.Slice((*int8)(unsafe.Pointer(&row[rowHeader])), 4*(len(row)-rowHeader))
}

func squareOf(row []float32) *int32 { return (*int32)(unsafe.Pointer(&row[1])) }

// encode fills a row, and returns about how far, squared, it is from the vector.
func (c *codec) encode(row, vector []float32) (noise float32) {
	if c.centre == nil {
		copy(row, vector)
		return 0
	}
	largest := 0.0
	for i, x := range vector {
		if d := math.Abs(float64(x) - c.centre[i]); d > largest {
			largest = d
		}
	}
	clear(row)
	if largest == 0 {
		return 0
	}
	codes, inverse := codesOf(row), maxCode/largest
	for i, x := range vector {
		codes[i] = int8(math.RoundToEven((float64(x) - c.centre[i]) * inverse))
	}
	row[0], *squareOf(row) = float32(largest/maxCode), dotCodes(codes, codes)
	return row[0] * row[0] * float32(len(vector)) / 12 // the variance of rounding
}

// distance is squared, and exactly 0 between equal rows.
func (c *codec) distance(a, b []float32) float32 {
	if c.centre == nil {
		return squaredDistance(a, b)
	}
	sa, sb := float64(a[0]), float64(b[0])
	aa, bb := float64(sa*sa*float64(*squareOf(a))), float64(sb*sb*float64(*squareOf(b)))
	ab := float64(sa * sb * float64(dotCodes(codesOf(a), codesOf(b))))
	return float32(math.Abs(aa + bb - 2*ab))
}
