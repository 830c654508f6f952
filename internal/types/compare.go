package types

import (
	"cmp"
	"slices"
)

// Equal is Cypher's =. It is null if the answer depends on a null, and false for
// values of different types and for NaN.
func Equal(a, b Value) Value {
	if a.kind == b.kind {
		switch a.kind {
		case KindInt, KindBool, KindNode, KindRel, KindDate:
			return Bool(a.bits == b.bits)
		case KindString:
			return Bool(a.Str() == b.Str())
		case KindFloat:
			return Bool(a.Float() == b.Float())
		case KindMap:
			return equalMaps(a.Map(), b.Map())
		default:
		}
	}
	switch {
	case a.kind == KindNull || b.kind == KindNull:
		return Null
	case a.IsList() && b.IsList():
		return equalLists(a, b)
	default:
		return Bool(Order(a, b) == 0)
	}
}

func equalLists(a, b Value) Value {
	if a.Len() != b.Len() {
		return False
	}
	result := True
	for i := range decisiveItems(a, b) {
		switch equal := Equal(a.At(i), b.At(i)); {
		case equal.IsNull():
			result = Null
		case !equal.Bool():
			return False
		}
	}
	return result
}

func equalMaps(a, b *Map) Value {
	if !slices.Equal(a.Keys, b.Keys) {
		return False
	}
	return equalLists(a.valueList(), b.valueList())
}

// Less is Cypher's <; a > b is Less(b, a). It is null for values that do not
// compare, and false between NaN and a number.
func Less(a, b Value) Value {
	if a.kind == KindInt && b.kind == KindInt {
		return Bool(a.Int() < b.Int())
	}
	if a.kind == KindFloat && b.kind == KindFloat {
		return Bool(a.Float() < b.Float())
	}
	if a.kind == KindString && b.kind == KindString {
		return Bool(a.Str() < b.Str())
	}
	switch compare(a, b) {
	case less:
		return True
	case incomparable, equalUnordered:
		return Null
	default:
		return False
	}
}

// LessEq is Cypher's <=; a >= b is LessEq(b, a).
func LessEq(a, b Value) Value {
	if a.kind == KindInt && b.kind == KindInt {
		return Bool(a.Int() <= b.Int())
	}
	if a.kind == KindFloat && b.kind == KindFloat {
		return Bool(a.Float() <= b.Float())
	}
	if a.kind == KindString && b.kind == KindString {
		return Bool(a.Str() <= b.Str())
	}
	switch compare(a, b) {
	case less, equal, equalUnordered:
		return True
	case incomparable:
		return Null
	default:
		return False
	}
}

// comparison is the outcome of compare. The first three are those of Order.
type comparison int

const (
	less comparison = iota - 1
	equal
	greater
	incomparable
	withNaN        // two numbers, one of them NaN
	equalUnordered // equal values of a kind that has no <
)

func compare(a, b Value) comparison {
	if ranks[a.kind] != ranks[b.kind] {
		return incomparable
	}
	switch a.kind {
	case KindNull:
		return incomparable
	case KindInt, KindFloat:
		if a.isNaN() || b.isNaN() {
			return withNaN
		}
	case KindList, KindBytes:
		return compareLists(a, b)
	case KindMap:
		if c := orderMapKeys(a.Map(), b.Map()); c != 0 {
			return comparison(c)
		}
		return compareLists(a.Map().valueList(), b.Map().valueList())
	default:
	}
	switch order := comparison(Order(a, b)); {
	case !UnorderedKinds.Has(a.kind):
		return order
	case order == equal:
		return equalUnordered
	default:
		return incomparable
	}
}

// UnorderedKinds are the kinds that ORDER BY sorts, but between whose values < is null.
const UnorderedKinds KindSet = 1<<KindDuration | 1<<KindPoint | 1<<KindVector | 1<<KindUUID

func compareLists(a, b Value) comparison {
	for i := range decisiveItems(a, b) {
		switch c := compare(a.At(i), b.At(i)); c {
		case equal, equalUnordered:
		case withNaN:
			return incomparable
		default:
			return c
		}
	}
	return comparison(cmp.Compare(a.Len(), b.Len()))
}
