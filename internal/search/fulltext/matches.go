package fulltext

// match is an entity and its score so far. Sums are kept in 64 bits, as Lucene keeps them.
type match struct {
	id    uint32
	score float64
}

const matchSize = 16

// matches is in order of id. The functions on it add the scores of an entity that both sides
// have, and may overwrite their first argument.
type matches []match

func unite(a, b matches) matches {
	if len(a) == 0 {
		return b
	}
	if len(b) == 0 {
		return a
	}
	both := make(matches, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch x, y := a[0], b[0]; {
		case x.id < y.id:
			both, a = append(both, x), a[1:]
		case x.id > y.id:
			both, b = append(both, y), b[1:]
		default:
			both, a, b = append(both, match{x.id, x.score + y.score}), a[1:], b[1:]
		}
	}
	return append(append(both, a...), b...)
}

// join keeps the entities of a that b has too if shared is set, and those that it lacks if
// alone is.
func join(a, b matches, shared, alone bool) matches {
	kept := a[:0]
	for _, m := range a {
		for len(b) > 0 && b[0].id < m.id {
			b = b[1:]
		}
		if len(b) == 0 || b[0].id != m.id {
			if alone {
				kept = append(kept, m)
			}
		} else if shared {
			kept = append(kept, match{m.id, m.score + b[0].score})
		}
	}
	return kept
}

func intersect(a, b matches) matches { return join(a, b, true, false) }
func subtract(a, b matches) matches  { return join(a, b, false, true) }
func reward(a, b matches) matches    { return join(a, b, true, true) }

// rounded cuts the scores to 32 bits, as Lucene does between unlike clauses.
func (m matches) rounded() matches {
	for i := range m {
		m[i].score = float64(float32(m[i].score))
	}
	return m
}

// union unites many lists. Each in it is over twice as long as the next, which bounds both
// its memory and how often a match is copied.
type union []matches

func (u *union) add(m matches) {
	for n := len(*u); n > 0 && len((*u)[n-1]) <= 2*len(m); n-- {
		m, *u = unite((*u)[n-1], m), (*u)[:n-1]
	}
	*u = append(*u, m)
}

func (u union) result() (all matches) {
	for i := len(u) - 1; i >= 0; i-- {
		all = unite(u[i], all)
	}
	return all
}
