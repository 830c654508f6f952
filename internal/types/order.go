package types

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// ranks orders the kinds for ORDER BY. Values can be equal or compared only if
// their kinds have the same rank.
var ranks = [256]byte{
	KindMap: 1, KindNode: 2, KindRel: 3, KindList: 4, KindBytes: 4, KindPath: 5, KindVector: 6, KindPoint: 7,
	KindDateTime: 8, KindLocalDateTime: 9, KindDate: 10, KindTime: 11, KindLocalTime: 12, KindDuration: 13,
	KindString: 14, KindBool: 15, KindUUID: 16, KindInt: 17, KindFloat: 17, KindNull: 18,
}

// Order is the total order of ORDER BY: negative if a comes first, positive if b
// does, and zero exactly if they are Equivalent. Null comes last, after NaN.
func Order(a, b Value) int {
	if a.kind == KindInt && b.kind == KindInt {
		return cmp.Compare(a.Int(), b.Int())
	}
	if a == b { // however large it is
		return 0
	}
	if ranks[a.kind] != ranks[b.kind] {
		return cmp.Compare(ranks[a.kind], ranks[b.kind])
	}
	switch a.kind {
	case KindString, KindUUID:
		return strings.Compare(a.Str(), b.Str()) // UTF-8 sorts by code point
	case KindInt, KindFloat:
		return orderNumbers(a, b)
	case KindList, KindBytes:
		return orderLists(a, b)
	case KindMap:
		if c := orderMapKeys(a.Map(), b.Map()); c != 0 {
			return c
		}
		return slices.CompareFunc(a.Map().Values, b.Map().Values, Order)
	case KindPath: // the first node and the relationships determine the other nodes
		p, q := a.Path(), b.Path()
		return cmp.Or(Order(p.Nodes[0], q.Nodes[0]), slices.CompareFunc(p.Rels, q.Rels, Order))
	case KindTime:
		return a.Time().Compare(b.Time())
	case KindLocalDateTime:
		return a.LocalDateTime().Compare(b.LocalDateTime())
	case KindDateTime:
		return a.DateTime().Compare(b.DateTime())
	case KindDuration:
		return a.Duration().Compare(b.Duration())
	case KindPoint:
		return a.Point().Compare(b.Point())
	case KindVector:
		return a.Vector().compare(b.Vector())
	default: // a null, boolean, node, relationship, date or local time
		return cmp.Compare(a.Int(), b.Int())
	}
}

func (v Value) isNaN() bool { return v.kind == KindFloat && math.IsNaN(v.Float()) }

// orderNumbers needs at least one float.
func orderNumbers(a, b Value) int {
	switch {
	case a.kind == KindInt:
		return compareIntFloat(a.Int(), b.Float())
	case b.kind == KindInt:
		return -compareIntFloat(b.Int(), a.Float())
	default:
		return cmp.Compare(-b.Float(), -a.Float()) // negated, as cmp puts NaN first
	}
}

// compareIntFloat is exact, though not every integer is a float. NaN is the larger.
func compareIntFloat(i int64, f float64) int {
	switch rounded := float64(i); {
	case rounded > f:
		return 1
	case rounded != f || f >= 1<<63:
		return -1
	default:
		return cmp.Compare(i, int64(f))
	}
}

// decisiveItems returns how many leading items of two lists can tell them apart.
func decisiveItems(a, b Value) int {
	n := min(a.Len(), b.Len())
	if a.isRange() && b.isRange() {
		return min(n, 2)
	}
	return n
}

func orderLists(a, b Value) int {
	for i := range decisiveItems(a, b) {
		if c := Order(a.At(i), b.At(i)); c != 0 {
			return c
		}
	}
	return cmp.Compare(a.Len(), b.Len())
}

func orderMapKeys(a, b *Map) int {
	if len(a.Keys) != len(b.Keys) {
		return cmp.Compare(len(a.Keys), len(b.Keys))
	}
	return slices.Compare(a.Keys, b.Keys)
}
