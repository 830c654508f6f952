package apoc

import "graphd/internal/types"

// tally counts values that are the same, and keeps the order in which they first came.
type tally struct {
	c      *call
	same   func(a, b value) bool
	values []value
	counts []int
	latest map[uint64]int // by hash: one more than the place of the last value with it
	before []int          // for each value, the same for the one before it with its hash
}

// tallyOf counts values as DISTINCT sees them.
func (c *call) tallyOf(values []value) *tally { return c.tallyBy(types.Equivalent, values) }

// tallyBy counts by a sameness that implies types.Equivalent.
func (c *call) tallyBy(same func(a, b value) bool, values []value) *tally {
	t := &tally{c: c, same: same, latest: map[uint64]int{}}
	for _, v := range values {
		t.add(v)
	}
	return t
}

// find returns the place of v in values, or -1.
func (t *tally) find(v value) int {
	t.c.step()
	at := t.latest[types.Hash(v)]
	for at > 0 && !t.same(t.values[at-1], v) {
		at = t.before[at-1]
	}
	return at - 1
}

func (t *tally) has(v value) bool { return t.find(v) >= 0 }

// add counts v, and returns how often it has now come.
func (t *tally) add(v value) int {
	if i := t.find(v); i >= 0 {
		t.counts[i]++
		return t.counts[i]
	}
	if t.c.hold(entrySize); len(t.values) == cap(t.values) {
		t.c.reserve(len(t.values) * entrySize)
	}
	hash := types.Hash(v)
	t.values, t.counts, t.before = append(t.values, v), append(t.counts, 1), append(t.before, t.latest[hash])
	t.latest[hash] = len(t.values)
	return 1
}

func (c *call) distinct(values []value) []value { return c.tallyOf(values).values }
