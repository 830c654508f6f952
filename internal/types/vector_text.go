package types

import (
	"strconv"
	"strings"
)

// Text returns a coordinate in the fewest digits that identify it in its type.
func (x Vector) Text(i int) string {
	if x.Type < Float32 {
		return strconv.FormatInt(x.word(i), 10)
	}
	return formatFloat(x.At(i).Float(), 8*x.Type.Width())
}

// literal is Text for Cypher, which reads a number in 64 bits and only then narrows it. Where rounding
// twice would give the coordinate's neighbour, as it does for 7.038531E-26, all digits are written.
func (x Vector) literal(i int) string {
	text := x.Text(i)
	if x.Type == Float32 {
		exact := x.At(i).Float()
		if read, _ := strconv.ParseFloat(text, 64); float32(read) != float32(exact) {
			return FormatFloat(exact)
		}
	}
	return text
}

// String returns the call of vector() that makes x.
func (x Vector) String() string {
	texts := make([]string, x.Len())
	for i := range texts {
		texts[i] = x.literal(i)
	}
	return "vector([" + strings.Join(texts, ", ") + "], " + strconv.Itoa(x.Len()) + ", " + x.Type.String() + ")"
}

// ParseVector returns the vector whose coordinates are written as Vector.Text writes them.
func ParseVector(c Coordinate, texts []string) (Value, error) {
	if err := checkDimensions(len(texts)); err != nil {
		return Null, err
	}
	items := make([]Value, len(texts))
	for i, text := range texts {
		var err error
		if text = strings.TrimSpace(text); c < Float32 {
			var n int64
			n, err = strconv.ParseInt(text, 10, 64)
			items[i] = Int(n)
		} else {
			var f float64
			f, err = strconv.ParseFloat(text, 8*c.Width())
			items[i] = Float(f)
		}
		if err != nil {
			return Null, Errorf(ArgumentError, Status("22NBG"), "Invalid vector coordinates. %s is no %s.", String(text).Brief(), c)
		}
	}
	return VectorOf(c, List(items))
}

// ParseVectorOrUUID is the inverse of Value.Text for those two kinds.
func ParseVectorOrUUID(text string) (_ Value, ok bool) {
	call, isVector := strings.CutPrefix(text, "vector([")
	if !isVector {
		return ParseUUID(text)
	}
	coordinates, rest, _ := strings.Cut(call, "], ")
	dimensions, name, _ := strings.Cut(strings.TrimSuffix(rest, ")"), ", ")
	c := CoordinateNamed(name)
	if c == 0 {
		return Null, false
	}
	v, err := ParseVector(c, strings.SplitN(coordinates, ",", MaxDimensions+1))
	return v, err == nil && strconv.Itoa(v.Vector().Len()) == dimensions
}
