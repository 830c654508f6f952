package storage

import "slices"

// rules lists, by their places in a Schema, what a write to an entity with one token concerns.
// So a write pays nothing for the indexes and constraints of other labels and types.
type rules struct {
	indexes     []int
	constraints []int // without those of uniqueness alone, which their indexes keep
}

// listRules fills byToken, once a new Schema has its indexes and constraints.
func (s *Schema) listRules() {
	s.byToken = [2][]rules{}
	of := func(onRels bool, token uint32) *rules {
		list := &s.byToken[oneIf(onRels)]
		*list = append(*list, make([]rules, max(int(token)+1-len(*list), 0))...)
		return &(*list)[token]
	}
	for i, ix := range s.Indexes {
		for _, token := range ix.Tokens {
			r := of(ix.OnRels, token)
			r.indexes = append(r.indexes, i)
		}
	}
	for i, c := range s.Constraints {
		if c.Kind != UniqueConstraint {
			r := of(c.OnRels, c.Token)
			r.constraints = append(r.constraints, i)
		}
	}
}

// rulesFor returns what a change to an entity concerns, each once. It must not be written to.
func (s *Schema) rulesFor(before, after entity) (all rules) {
	add := func(onRels bool, token uint32) {
		if list := s.byToken[oneIf(onRels)]; int(token) < len(list) {
			all = rules{union(all.indexes, list[token].indexes), union(all.constraints, list[token].constraints)}
		}
	}
	for i, e := range [2]*entity{&before, &after} {
		switch {
		case i == 1 && before.labels == after.labels && before.isRel == after.isRel && before.typ == after.typ:
		case e.isRel:
			add(true, uint32(e.typ))
		case e.labels != nil:
			for _, l := range e.labels.ids {
				add(false, uint32(l))
			}
		}
	}
	return all
}

// union merges two sorted lists, and allocates only if neither is empty.
func union(a, b []int) []int {
	switch {
	case len(a) == 0:
		return b
	case len(b) == 0:
		return a
	}
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}
