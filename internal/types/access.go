package types

import (
	"math"
	"strings"

	"graphd/internal/types/temporal"
)

// In is Cypher's IN. A right operand that is no list counts as a list of itself.
func In(item, list Value) (Value, error) {
	switch {
	case !list.IsList():
		return Equal(item, list), nil
	case list.Len() == 0:
		return False, nil
	case item.IsNull():
		return Null, nil
	case list.isRange():
		return Bool(inRange(item, list)), nil
	case list.hasArray() && item.Depth() == 0 && !item.IsList():
		return scalarIn(item, list.array()), nil
	}
	result := False
	for i := range list.Len() {
		switch equal := Equal(item, list.At(i)); {
		case equal.IsNull():
			result = Null
		case equal.Bool():
			return True, nil
		}
	}
	return result, nil
}

// scalarIn rules out most items by their bits: an id, a number or a string's length.
func scalarIn(item Value, items []Value) Value {
	result := False
	bitsDecide := item.kind != KindFloat
	for _, other := range items {
		switch {
		case other.kind == item.kind && other.bits != item.bits && bitsDecide:
		case other.IsNull():
			result = Null
		case Equal(item, other).IsTrue():
			return True
		}
	}
	return result
}

func inRange(item, list Value) bool {
	if !item.IsNumber() {
		return false
	}
	n := item.Truncated()
	r := (*intRange)(list.ptr)
	distance, stride := uint64(n-r.start), uint64(r.step)
	if r.step < 0 {
		distance, stride = -distance, -stride
	}
	i := distance / max(stride, 1)
	return i < list.bits && Equal(item, list.At(int(i))).IsTrue()
}

// Truncated returns a number without its fraction. A float beyond the integers
// gives the nearest of them, and NaN gives 0.
func (v Value) Truncated() int64 {
	switch f := v.Float(); {
	case v.kind == KindInt:
		return v.Int()
	case math.IsNaN(f):
		return 0
	case f >= 1<<63:
		return math.MaxInt64
	case f <= -1<<63:
		return math.MinInt64
	default:
		return int64(f)
	}
}

// Index is v[i] for a list or a map. A negative index counts from the end, and one
// out of range gives null. Nodes and relationships need the graph, so they are the
// caller's to handle when i is a string.
func Index(v, i Value) (Value, error) {
	switch {
	case v.IsList() && i.kind == KindInt:
		at := i.Int()
		if at < 0 {
			at += int64(v.Len())
		}
		if at < 0 || at >= int64(v.Len()) {
			return Null, nil
		}
		return v.At(int(at)), nil
	case v.IsNull() || i.IsNull():
		return Null, nil
	case v.kind == KindMap && i.kind == KindString:
		return Field(v, i.Str())
	case v.IsList():
		return Null, Errorf(TypeError, "InvalidArgumentType", "Cannot access a list using a non-integer index, got %s", i.Brief())
	case v.kind == KindMap || v.kind == KindNode || v.kind == KindRel:
		return Null, Errorf(TypeError, "MapElementAccessByNonString", "Cannot access a map using a non-string key, got %s", i.Brief())
	}
	return Null, Errorf(TypeError, "InvalidArgumentType",
		"`%s` is not a collection or a map. Element access needs a list and an integer, or a map and a string", v.Brief())
}

// Slice is list[from..to]. For a bound that is left out, pass 0 or math.MaxInt64.
// An operand that is no list counts as a list of itself.
func Slice(list, from, to Value) (Value, error) {
	if list.IsNull() || from.IsNull() || to.IsNull() {
		return Null, nil
	}
	for _, bound := range [...]Value{from, to} {
		if !bound.IsNumber() {
			return Null, Errorf(TypeError, "InvalidArgumentType", "Expected a numeric value but got: %s", bound.Brief())
		}
	}
	if !list.IsList() {
		list = List([]Value{list})
	}
	start, end := sliceBound(from, list.Len()), sliceBound(to, list.Len())
	return list.Sublist(start, max(start, end)), nil
}

func sliceBound(bound Value, length int) int {
	i := bound.Truncated()
	if i < 0 {
		i += int64(length)
	}
	return int(min(max(i, 0), int64(length)))
}

// Field is v.key for a map, a temporal value or a point, and null for null.
func Field(v Value, key string) (Value, error) {
	switch v.kind {
	case KindMap:
		value, _ := v.Map().Get(key)
		return value, nil
	case KindNull:
		return Null, nil
	case KindDate:
		return component(v.Date().Get(key))
	case KindLocalTime:
		return component(v.LocalTime().Get(key))
	case KindTime:
		return component(v.Time().Get(key))
	case KindLocalDateTime:
		return component(v.LocalDateTime().Get(key))
	case KindDateTime:
		return component(v.DateTime().Get(key))
	case KindDuration:
		return component(v.Duration().Get(key))
	case KindPoint:
		return pointField(v.Point().Get(key))
	default:
		return Null, Errorf(TypeError, "InvalidArgumentType", "Type mismatch: expected a map but was %s", v.Brief())
	}
}

func component(c temporal.Component, err error) (Value, error) {
	switch {
	case err != nil:
		return Null, Classify(err)
	case c.Text != "":
		return String(c.Text), nil
	default:
		return Int(c.Int), nil
	}
}

func pointField(field any, err error) (Value, error) {
	if err != nil {
		return Null, Classify(err)
	}
	switch field := field.(type) {
	case float64:
		return Float(field), nil
	case int64:
		return Int(field), nil
	case string:
		return String(field), nil
	default:
		return Null, nil
	}
}

// StartsWith is Cypher's STARTS WITH: null unless both operands are strings.
func StartsWith(a, b Value) Value { return testStrings(a, b, strings.HasPrefix) }

// EndsWith is Cypher's ENDS WITH: null unless both operands are strings.
func EndsWith(a, b Value) Value { return testStrings(a, b, strings.HasSuffix) }

// Contains is Cypher's CONTAINS: null unless both operands are strings.
func Contains(a, b Value) Value { return testStrings(a, b, strings.Contains) }

func testStrings(a, b Value, test func(a, b string) bool) Value {
	if a.kind != KindString || b.kind != KindString {
		return Null
	}
	return Bool(test(a.Str(), b.Str()))
}
