package apoc

import "graphd/internal/types"

// tally counts values that are equivalent, as DISTINCT sees them, and keeps the
// order in which they first came. The zero tally is empty.
type tally struct {
	values []value
	counts []int
	byHash map[uint64][]int
}

func tallyOf(values []value) *tally {
	t := &tally{}
	for _, v := range values {
		t.add(v)
	}
	return t
}

// find returns the place of v in values, or -1.
func (t *tally) find(v value) int {
	for _, i := range t.byHash[types.Hash(v)] {
		if types.Equivalent(t.values[i], v) {
			return i
		}
	}
	return -1
}

// add counts v, and reports whether it is new.
func (t *tally) add(v value) bool {
	if i := t.find(v); i >= 0 {
		t.counts[i]++
		return false
	}
	if t.byHash == nil {
		t.byHash = map[uint64][]int{}
	}
	hash := types.Hash(v)
	t.byHash[hash] = append(t.byHash[hash], len(t.values))
	t.values, t.counts = append(t.values, v), append(t.counts, 1)
	return true
}

func distinct(values []value) []value { return tallyOf(values).values }
