package vector

import (
	"math"
	"slices"
	"sort"
	"strings"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// Filter narrows a search to the entities whose other properties pass some tests, each of which
// means what it does in Cypher. A property is named by its place among the index's keys, from 1.
// The zero Filter passes all.
type Filter struct{ conditions []condition }

// condition is the values that one property may have, as sorted and disjoint ranges of keys.
type condition struct {
	place  int
	ranges []keyRange
}

// keyRange is the keys lo <= key < hi.
type keyRange struct{ lo, hi string }

// Filterable reports whether a test may compare with v.
func Filterable(v types.Value) bool {
	kind := v.Kind()
	return kind <= types.KindString || v.IsInstant() || kind == types.KindDuration
}

// keyOf returns the key of a property's value. Of one that no test compares with, the kind is enough.
func keyOf(v types.Value) string {
	if !Filterable(v) {
		lo, _ := types.KindKeyRange(v.Kind())
		return string(lo)
	}
	return string(types.AppendKey(nil, v))
}

// only returns the range of one key. No key is a prefix of another.
func only(key string) keyRange { return keyRange{key, key + "\x00"} }

// Null is IS NULL or, unless wanted, IS NOT NULL.
func (f *Filter) Null(place int, wanted bool) {
	if null := keyOf(types.Null); wanted {
		f.narrow(place, only(null))
	} else {
		f.narrow(place, keyRange{"", null}) // null sorts last
	}
}

// Among is IN, and = for one value. If g is cancelled it gives up, and the filter is of no use.
func (f *Filter) Among(g *guard.Guard, place int, values []types.Value) {
	ranges := make([]keyRange, 0, len(values))
	for _, v := range values {
		if g.Err() != nil {
			return
		}
		if !v.IsNull() && (v.Kind() != types.KindFloat || !math.IsNaN(v.Float())) {
			ranges = append(ranges, only(keyOf(v)))
		}
	}
	slices.SortFunc(ranges, func(a, b keyRange) int {
		if g.Err() != nil {
			return 0
		}
		return strings.Compare(a.lo, b.lo)
	})
	f.narrow(place, slices.Compact(ranges)...)
}

// Above is > or >=.
func (f *Filter) Above(place int, v types.Value, orEqual bool) {
	_, hi, _ := types.KeyRange(v) // nil if nothing compares with v
	if at := only(keyOf(v)); orEqual {
		f.narrow(place, keyRange{at.lo, string(hi)})
	} else {
		f.narrow(place, keyRange{at.hi, string(hi)})
	}
}

// Below is < or <=.
func (f *Filter) Below(place int, v types.Value, orEqual bool) {
	switch lo, _, compares := types.KeyRange(v); {
	case !compares:
		f.narrow(place)
	case orEqual:
		f.narrow(place, keyRange{string(lo), only(keyOf(v)).hi})
	default:
		f.narrow(place, keyRange{string(lo), keyOf(v)})
	}
}

// narrow intersects the condition on a property with some ranges.
func (f *Filter) narrow(place int, ranges ...keyRange) {
	i := slices.IndexFunc(f.conditions, func(c condition) bool { return c.place == place })
	if i < 0 {
		i, f.conditions = len(f.conditions), append(f.conditions, condition{place, []keyRange{{"", "\xff"}}})
	}
	var both []keyRange
	for old := f.conditions[i].ranges; len(old) > 0 && len(ranges) > 0; {
		if r := (keyRange{max(old[0].lo, ranges[0].lo), min(old[0].hi, ranges[0].hi)}); r.lo < r.hi {
			both = append(both, r)
		}
		if old[0].hi < ranges[0].hi {
			old = old[1:]
		} else {
			ranges = ranges[1:]
		}
	}
	f.conditions[i].ranges = both
}

func (c *condition) holds(key string) bool {
	i := sort.Search(len(c.ranges), func(i int) bool { return key < c.ranges[i].hi })
	return i < len(c.ranges) && key >= c.ranges[i].lo
}
