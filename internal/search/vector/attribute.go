package vector

import (
	"iter"
	"sort"

	"github.com/tidwall/btree"

	"graphd/internal/guard"
	"graphd/internal/storage"
)

// attribute is one property for filters, of the entities that have a vector. A walk of the graph
// looks it up by entity, and a scan lists the entities by it.
type attribute struct {
	keys   storage.Table[string] // "" for an entity without a vector
	sorted *btree.BTreeG[tagged]
}

type tagged struct {
	key string
	id  uint32
}

func newAttribute() attribute {
	return attribute{sorted: storage.NewTree(func(a, b tagged) bool { return a.key < b.key || a.key == b.key && a.id < b.id })}
}

func (a *attribute) fork() attribute { return attribute{a.keys.Fork(), storage.ForkTree(a.sorted)} }

func (a *attribute) set(id uint32, key string) {
	old := a.keys.Get(id)
	if old == key {
		return
	}
	if old != "" {
		a.sorted.Delete(tagged{old, id})
	}
	if key != "" {
		if next, _ := a.first(key); next == key {
			key = next // one copy serves all, and stays in the processor's cache
		}
		a.sorted.Set(tagged{key, id})
	}
	a.keys.Set(id, key)
}

// rank returns how many entities have a key below the given one.
func (a *attribute) rank(key string) int {
	return sort.Search(a.sorted.Len(), func(i int) bool {
		item, _ := a.sorted.GetAt(i)
		return item.key >= key
	})
}

// selection is a Filter applied to an Index.
type selection struct {
	attributes []attribute
	// leader is the condition that the fewest entities pass, which are listed; the others are tested.
	leader condition
	others []condition
	listed int
	// passing estimates how many entities pass all conditions.
	passing int
}

// sampleSize is how many entities are tested to estimate the effect of several conditions.
const sampleSize = 64

// selectBy returns nil for the filter that passes all. Its result is of no use once g is cancelled.
func (ix *Index) selectBy(g *guard.Guard, f Filter) *selection {
	var s *selection
	var spans [][2]int // the leader's ranges, as ranks
	for _, c := range f.conditions {
		own, n := ix.attributes[c.place-1].spans(g, c.ranges)
		switch {
		case s == nil:
			s, spans = &selection{attributes: ix.attributes, leader: c, listed: n}, own
		case n < s.listed:
			s.others, s.leader, s.listed, spans = append(s.others, s.leader), c, n, own
		default:
			s.others = append(s.others, c)
		}
	}
	if s != nil {
		s.passing = s.estimate(spans)
	}
	return s
}

func (a *attribute) spans(g *guard.Guard, ranges []keyRange) (spans [][2]int, total int) {
	for _, r := range ranges {
		if g.Err() != nil {
			break
		}
		if next, ok := a.first(r.lo); ok && next < r.hi { // which is much quicker than two ranks
			span := [2]int{a.rank(r.lo), a.rank(r.hi)}
			spans, total = append(spans, span), total+span[1]-span[0]
		}
	}
	return spans, total
}

// first returns the least key from the given one on.
func (a *attribute) first(from string) (key string, ok bool) {
	a.sorted.Ascend(tagged{key: from}, func(item tagged) bool {
		key, ok = item.key, true
		return false
	})
	return key, ok
}

func (s *selection) estimate(spans [][2]int) int {
	if len(s.others) == 0 || s.listed < sampleSize {
		return s.listed
	}
	passed, step, skip := 0, s.listed/sampleSize, 0
	for _, span := range spans {
		at := span[0] + skip
		for ; at < span[1]; at += step {
			if item, _ := s.attributes[s.leader.place-1].sorted.GetAt(at); s.passesOthers(item.id) {
				passed++
			}
		}
		skip = at - span[1]
	}
	return min(passed*step, s.listed)
}

func (s *selection) holds(c *condition, id uint32) bool {
	return c.holds(s.attributes[c.place-1].keys.Get(id))
}

func (s *selection) passesOthers(id uint32) bool {
	for i := range s.others {
		if !s.holds(&s.others[i], id) {
			return false
		}
	}
	return true
}

// passes reports whether an entity with a vector is selected. A nil selection has all.
func (s *selection) passes(id uint32) bool {
	return s == nil || s.holds(&s.leader, id) && s.passesOthers(id)
}

// candidates yields the entities that pass the leader.
func (s *selection) candidates() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		more := true
		for i := 0; more && i < len(s.leader.ranges); i++ {
			r := s.leader.ranges[i]
			s.attributes[s.leader.place-1].sorted.Ascend(tagged{key: r.lo}, func(item tagged) bool {
				if item.key >= r.hi {
					return false
				}
				more = yield(item.id)
				return more
			})
		}
	}
}
