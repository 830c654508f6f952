package fulltext

import (
	"fmt"
	"slices"

	"graphd/internal/guard"
	"graphd/internal/search/analysis"
	"graphd/internal/search/rank"
	"graphd/internal/search/syntax"
	"graphd/internal/storage"
)

// maxTerms bounds the terms and patterns of a query, counted once for each field searched.
const maxTerms = 1 << 16

// Request is one search.
type Request struct {
	Query string
	// Fields names the properties of the index, in its order.
	Fields []string
	// Analyzer, if set, replaces the index's for the query.
	Analyzer *analysis.Analyzer
}

// searcher runs one request. It keeps its first error, after which it finds nothing.
type searcher struct {
	Request
	index   *Index
	guard   *guard.Guard
	scorers []scorer
	terms   int
	err     error
}

// scope is what a query inherits from those around it.
type scope struct {
	fields []scorer
	// everything is set under the field *, where the wildcard * matches every entity.
	everything bool
	boost      float32
}

// Search returns all matches, in no order. It fails with the guard's error, a *syntax.Error,
// or a plain error for a pattern that is malformed or too complex.
func (ix *Index) Search(g *guard.Guard, r Request) ([]rank.Hit, error) {
	query, err := syntax.Parse(r.Query)
	if err != nil {
		return nil, err
	}
	if r.Analyzer == nil {
		r.Analyzer = ix.analyzer
	}
	s := &searcher{Request: r, index: ix, guard: g, scorers: make([]scorer, len(ix.fields))}
	for i := range s.scorers {
		s.scorers[i].field = &ix.fields[i]
	}
	found, _ := s.evaluate(query, scope{fields: s.scorers, boost: 1})
	if !s.reserve(len(found)) {
		return nil, s.err
	}
	hits := make([]rank.Hit, len(found))
	for i, m := range found {
		hits[i] = rank.New(m.id, float32(m.score))
	}
	return hits, nil
}

// proceed reports whether the search goes on.
func (s *searcher) proceed() bool { return s.check(s.guard.Err()) }

// reserve is proceed before making so many matches.
func (s *searcher) reserve(n int) bool { return s.check(s.guard.Allow(int64(n) * matchSize)) }

func (s *searcher) check(err error) bool {
	if s.err == nil {
		s.err = err
	}
	return s.err == nil
}

// evaluate also reports whether the query counts: one of stop words alone does not, so
// requiring it excludes nothing.
func (s *searcher) evaluate(query syntax.Query, in scope) (_ matches, counts bool) {
	switch q := query.(type) {
	case syntax.Group:
		return s.group(q, in)
	case syntax.Boost:
		in.boost *= q.Factor
		return s.evaluate(q.Query, in)
	case syntax.Field:
		in.fields, in.everything = nil, q.Name == "*"
		if i := slices.Index(s.Fields, q.Name); i >= 0 {
			in.fields = s.scorers[i : i+1]
		}
		return s.evaluate(q.Query, in)
	case syntax.Words:
		tokens, _ := s.Analyzer.Append(nil, string(q), 0)
		return s.anyTerm(tokens, in), len(tokens) > 0
	case syntax.Phrase:
		tokens, _ := s.Analyzer.Append(nil, q.Text, 0)
		if len(tokens) < 2 {
			return s.anyTerm(tokens, in), len(tokens) > 0
		}
		if q.Slop < 0 {
			s.check(fmt.Errorf("the slop must be >= 0, got %d", q.Slop))
		}
		return s.inFields(in, len(tokens), func(f *scorer) matches { return s.phrase(f, tokens, q.Slop, in.boost) }), true
	case syntax.Fuzzy:
		return s.inFields(in, 1, func(f *scorer) matches { return s.fuzzy(f, q, in.boost) }), true
	default:
		if in.everything && q == syntax.Wildcard("*") {
			return s.everything(in.boost), true
		}
		terms, err := s.selection(q)
		s.check(err)
		return s.inFields(in, 1, func(f *scorer) matches { return s.constant(f, terms, in.boost) }), true
	}
}

// inFields unites the matches, in each field, of a query with so many terms.
func (s *searcher) inFields(in scope, terms int, find func(*scorer) matches) matches {
	if s.terms += terms * max(len(in.fields), 1); s.terms > maxTerms {
		s.check(&syntax.Error{Msg: fmt.Sprintf("too many boolean clauses: the query has over %d terms", maxTerms)})
	}
	var all union
	for i := 0; i < len(in.fields) && s.proceed(); i++ {
		all.add(find(&in.fields[i]))
	}
	return all.result()
}

func (s *searcher) anyTerm(tokens []analysis.Token, in scope) matches {
	var all union
	for _, t := range tokens {
		all.add(s.inFields(in, 1, func(f *scorer) matches {
			list := f.lookup(t.Term)
			return s.scored(f, list, in.boost*f.idf(list.entities()))
		}))
	}
	return all.result()
}

func (s *searcher) scored(f *scorer, list postingList, weight float32) matches {
	n := list.entities()
	if !s.reserve(n) {
		return nil
	}
	found := make(matches, 0, n)
	for _, c := range list {
		for p := c.words; len(p) > 0; p = p.next() {
			found = append(found, match{p.id(), f.score(weight, float32(p.frequency()), p.norm())})
		}
	}
	return found
}

func (s *searcher) everything(boost float32) (found matches) {
	if s.inFields(scope{}, 1, nil); !s.proceed() {
		return nil
	}
	for id := range s.index.members.Changes(&storage.Table[bool]{}) {
		found = append(found, match{id, float64(boost)})
	}
	return found
}

// clauses gathers the matches of a group's clauses by what they mean.
type clauses struct {
	required           matches
	anyRequired        bool
	optional, excluded union
}

func (c *clauses) add(occur syntax.Occur, found matches) {
	switch {
	case occur == syntax.Should:
		c.optional.add(found)
	case occur == syntax.MustNot:
		c.excluded.add(found)
	case c.anyRequired:
		c.required = intersect(c.required, found.rounded())
	default:
		c.required, c.anyRequired = found.rounded(), true
	}
}

func (s *searcher) group(group syntax.Group, in scope) (_ matches, counts bool) {
	var all clauses
	// The last clause that counts is held back, as an AND may yet make it required.
	var held matches
	occur := syntax.Should
	for _, c := range group {
		if c.And && counts && occur == syntax.Should {
			occur = syntax.Must
		}
		if found, ok := s.evaluate(c.Query, in); ok {
			all.add(occur, held)
			held, occur, counts = found, c.Occur, true
		}
	}
	all.add(occur, held)
	found := all.optional.result()
	if all.anyRequired {
		found = reward(all.required.rounded(), found.rounded())
	}
	if len(all.excluded) > 0 {
		found = subtract(found, all.excluded.result()).rounded()
	}
	return found, counts
}
