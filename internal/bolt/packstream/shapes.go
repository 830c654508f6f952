package packstream

import (
	"bytes"
	"slices"

	"graphd/internal/types"
)

// Key lists beyond these sizes are not remembered, as a connection would hold
// them while it is idle.
const (
	maxShapeKeys  = 64
	maxShapeBytes = 1024
)

// entry is a key, still in the message, and its value.
type entry struct {
	key   []byte
	value types.Value
}

// shapes remembers the keys of recent maps. The rows of a batch, and the
// parameters of a repeated query, then share one list of keys.
type shapes [16][]string

// emptyMap is shared, as most messages end in one.
var emptyMap = &types.Map{}

// build returns the map of entries, which it reorders. Of equal keys the last
// one counts.
func (s *shapes) build(entries []entry) *types.Map {
	if len(entries) == 0 {
		return emptyMap
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return bytes.Compare(a.key, b.key) })
	distinct := entries[:0]
	for i, e := range entries {
		if i+1 == len(entries) || !bytes.Equal(e.key, entries[i+1].key) {
			distinct = append(distinct, e)
		}
	}
	m := &types.Map{Keys: s.keys(distinct), Values: make([]types.Value, len(distinct))}
	for i, e := range distinct {
		m.Values[i] = e.value
	}
	return m
}

func (s *shapes) keys(entries []entry) []string {
	size, hash := 0, uint(0)
	for _, e := range entries {
		size += len(e.key)
		hash = hash*7 + uint(len(e.key))
		if len(e.key) > 0 {
			hash += uint(e.key[0])
		}
	}
	slot := &s[hash%uint(len(s))]
	if slices.EqualFunc(*slot, entries, func(key string, e entry) bool { return key == string(e.key) }) {
		return *slot
	}
	keys := make([]string, len(entries))
	for i, e := range entries {
		keys[i] = string(e.key)
	}
	if len(keys) <= maxShapeKeys && size <= maxShapeBytes {
		*slot = keys
	}
	return keys
}
