package apoc

import (
	"iter"
	"maps"
	"math"
	"slices"
	"strings"

	"graphd/internal/types"
)

// fields is a map under construction.
type fields = map[string]value

func integer(n int) value { return types.Int(int64(n)) }

func tuple(items ...value) value { return types.List(items) }

// clamp returns n within 0 and limit.
func clamp(n int64, limit int) int { return int(max(0, min(n, int64(limit)))) }

// wholeAsInteger turns a float that has no fraction into an integer, as APOC does with some sums.
func wholeAsInteger(number value) value {
	if f := number.Number(); f == math.Trunc(f) && math.Abs(f) < 1<<63 {
		return types.Int(number.Truncated())
	}
	return number
}

// identical is Java's equality, to which an integer is no float.
func identical(a, b value) bool { return a.Kind() == b.Kind() && types.Equivalent(a, b) }

// entries returns the content of a map, and none for null.
func entries(m value) *types.Map {
	if m.IsNull() {
		return emptyMap.Map()
	}
	return m.Map()
}

// entry returns the value for a key, or null, also if m is no map.
func entry(m value, key string) value {
	if m.Kind() != types.KindMap {
		return types.Null
	}
	v, _ := m.Map().Get(key)
	return v
}

func allEntries(m *types.Map) iter.Seq2[string, value] {
	return func(yield func(string, value) bool) {
		for i, key := range m.Keys {
			if !yield(key, m.Values[i]) {
				return
			}
		}
	}
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

// mapOf is types.MapOf for a map that may be large.
func (c *call) mapOf(m fields) value {
	c.reserve(len(m) * entrySize)
	keys := slices.Collect(maps.Keys(m))
	slices.SortFunc(keys, func(a, b string) int {
		c.step()
		return strings.Compare(a, b)
	})
	values := make([]value, len(keys))
	for i, key := range keys {
		values[i] = m[key]
	}
	return types.MapValue(&types.Map{Keys: keys, Values: values})
}

// put adds an entry to a map that may grow large.
func (c *call) put(m fields, key string, v value) {
	c.hold(entrySize + len(key))
	m[key] = v
}

// overlay returns a map with the entries of all the maps; a later one wins.
func (c *call) overlay(layers ...value) value { return types.MapValue(c.mergeSorted(layers)) }

func (c *call) mergeSorted(layers []value) *types.Map {
	switch len(layers) {
	case 0:
		return emptyMap.Map()
	case 1:
		return entries(layers[0])
	}
	under, over := c.mergeSorted(layers[:len(layers)/2]), c.mergeSorted(layers[len(layers)/2:])
	size := len(under.Keys) + len(over.Keys)
	c.reserve(size * entrySize)
	m, taken := &types.Map{Keys: make([]string, 0, size), Values: make([]value, 0, size)}, 0
	for key, v := range allEntries(over) {
		c.step()
		n, hidden := slices.BinarySearch(under.Keys[taken:], key)
		m.Keys, m.Values = append(append(m.Keys, under.Keys[taken:][:n]...), key), append(append(m.Values, under.Values[taken:][:n]...), v)
		if taken += n; hidden {
			taken++
		}
	}
	m.Keys, m.Values = append(m.Keys, under.Keys[taken:]...), append(m.Values, under.Values[taken:]...)
	return m
}

func (c *call) filterMap(m value, keep func(key string, v value) bool) value {
	kept := &types.Map{}
	for key, v := range allEntries(entries(m)) {
		if c.hold(2 * types.ValueSize); keep(key, v) {
			kept.Keys, kept.Values = append(kept.Keys, key), append(kept.Values, v)
		}
	}
	return types.MapValue(kept)
}

// mapValues returns a map with the same keys, and f of each value.
func (c *call) mapValues(m value, f func(value) value) value {
	return types.MapValue(&types.Map{Keys: entries(m).Keys, Values: listOf(c, entries(m).Values, f).Items()})
}

func countsMap[N int | int64](counts map[string]N) value {
	m := make(fields, len(counts))
	for key, n := range counts {
		m[key] = types.Int(int64(n))
	}
	return types.MapOf(m)
}

// textOf returns the text of a string, and "" for anything else.
func textOf(s value) string {
	if s.Kind() != types.KindString {
		return ""
	}
	return s.Str()
}

// textOrNull returns null for "".
func textOrNull(text string) value {
	if text == "" {
		return types.Null
	}
	return types.String(text)
}

func (c *call) withoutNulls(list value) []value {
	return filter(c, c.items(list), func(v value) bool { return !v.IsNull() })
}

// texts returns the strings in a list, which may hold nothing else but nulls.
func (c *call) texts(list value) (all []string) {
	for _, item := range c.withoutNulls(list) {
		if item.Kind() != types.KindString {
			refuse("expected a list of strings, but it holds %s", item.Brief())
		}
		all = append(all, item.Str())
	}
	return all
}

// textSet is texts for look-ups.
func (c *call) textSet(list value) map[string]bool {
	set := map[string]bool{}
	for _, text := range c.texts(list) {
		c.hold(entrySize)
		set[text] = true
	}
	return set
}

func coalesce(v, fallback value) value {
	if v.IsNull() {
		return fallback
	}
	return v
}
