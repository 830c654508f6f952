package fulltext

import (
	"cmp"
	"slices"

	"graphd/internal/search/syntax"
)

// group evaluates first the clauses that choose the entities, the rarest leading, and the
// others only among those.
func (s *searcher) group(group syntax.Group, in scope) (found matches) {
	by := s.sortClauses(group)
	if required := by[syntax.Must]; len(required) == 0 {
		found = s.anyOf(by[syntax.Should], in)
	} else {
		for i, q := range s.rarestFirst(required, in) {
			if i == 0 {
				found = s.evaluate(q, in).rounded()
			} else {
				found = intersect(found, s.evaluate(q, in.restrictedTo(found)).rounded())
			}
		}
		found = reward(found.rounded(), s.anyOf(by[syntax.Should], in.restrictedTo(found)).rounded())
	}
	if excluded := by[syntax.MustNot]; len(excluded) > 0 {
		found = subtract(found, s.anyOf(excluded, in.restrictedTo(found))).rounded()
	}
	return found
}

func (in scope) restrictedTo(found matches) scope {
	if in.among = found; found == nil {
		in.among = matches{}
	}
	return in
}

func (s *searcher) anyOf(queries []syntax.Query, in scope) matches {
	var all union
	for _, q := range queries {
		all.add(s.evaluate(q, in))
	}
	return all.result()
}

// sortClauses lists the clauses that count, by what they mean.
func (s *searcher) sortClauses(group syntax.Group) (by [syntax.MustNot + 1][]syntax.Query) {
	var kept syntax.Group
	for _, c := range group {
		if last := len(kept) - 1; c.And && last >= 0 && kept[last].Occur == syntax.Should {
			kept[last].Occur = syntax.Must
		}
		if s.counts(c.Query) {
			kept = append(kept, c)
		}
	}
	for _, c := range kept {
		by[c.Occur] = append(by[c.Occur], c.Query)
	}
	return by
}

// counts is false for a query that analysis leaves nothing of, such as a stop word. To
// require one excludes nothing.
func (s *searcher) counts(query syntax.Query) bool {
	switch q := query.(type) {
	case syntax.Group:
		return s.proceed() && slices.ContainsFunc(q, func(c syntax.Clause) bool { return s.counts(c.Query) })
	case syntax.Boost:
		return s.counts(q.Query)
	case syntax.Field:
		return s.counts(q.Query)
	case syntax.Words:
		return len(s.tokens(string(q))) > 0
	case syntax.Phrase:
		return len(s.tokens(q.Text)) > 0
	default:
		return true
	}
}

func (s *searcher) rarestFirst(queries []syntax.Query, in scope) []syntax.Query {
	if len(queries) == 1 {
		return queries
	}
	type costed struct {
		query syntax.Query
		cost  int
	}
	all := make([]costed, len(queries))
	for i, q := range queries {
		all[i] = costed{q, s.cost(q, in)}
	}
	slices.SortStableFunc(all, func(a, b costed) int { return cmp.Compare(a.cost, b.cost) })
	for i, c := range all {
		queries[i] = c.query
	}
	return queries
}

// cost counts the postings that a query would save by coming late. Phrases and patterns do
// the same work wherever they come, so they cost nothing here and go first.
func (s *searcher) cost(query syntax.Query, in scope) (postings int) {
	text := ""
	switch q := query.(type) {
	case syntax.Group:
		for _, c := range q {
			postings += s.cost(c.Query, in)
		}
		return postings
	case syntax.Boost:
		return s.cost(q.Query, in)
	case syntax.Field:
		return s.cost(q.Query, s.inField(q.Name, in))
	case syntax.Words:
		text = string(q)
	case syntax.Phrase:
		if len(s.tokens(q.Text)) == 1 {
			text = q.Text
		}
	}
	for _, t := range s.tokens(text) {
		for i := 0; i < len(in.fields) && s.proceed(); i++ {
			postings += in.fields[i].Lookup(t.Term).Entities()
		}
	}
	return postings
}
