package fulltext

import (
	"fmt"
	"slices"

	"graphd/internal/guard"
	"graphd/internal/search/analysis"
	"graphd/internal/search/postings"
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
	// among, unless nil, has the only entities that matter: others may be left out.
	among matches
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
	found := s.evaluate(query, scope{fields: s.scorers, boost: 1})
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

func (s *searcher) evaluate(query syntax.Query, in scope) matches {
	switch q := query.(type) {
	case syntax.Group:
		return s.group(q, in)
	case syntax.Boost:
		in.boost *= q.Factor
		return s.evaluate(q.Query, in)
	case syntax.Field:
		return s.evaluate(q.Query, s.inField(q.Name, in))
	case syntax.Words:
		return s.anyTerm(s.tokens(string(q)), in)
	case syntax.Phrase:
		tokens := s.tokens(q.Text)
		if len(tokens) < 2 {
			return s.anyTerm(tokens, in)
		}
		if q.Slop < 0 {
			s.check(fmt.Errorf("the slop must be >= 0, got %d", q.Slop))
		}
		return s.inFields(in, len(tokens), func(f *scorer) matches { return s.phrase(f, tokens, q.Slop, in.boost) })
	case syntax.Fuzzy:
		return s.inFields(in, 1, func(f *scorer) matches { return s.fuzzy(f, q, in) })
	default:
		if in.everything && q == syntax.Wildcard("*") {
			return s.everything(in.boost)
		}
		terms, err := s.selection(q)
		s.check(err)
		return s.inFields(in, 1, func(f *scorer) matches { return s.constant(f, terms, in.boost) })
	}
}

func (s *searcher) tokens(text string) []analysis.Token {
	tokens, _ := s.Analyzer.Append(nil, text, 0)
	return tokens
}

func (s *searcher) inField(name string, in scope) scope {
	in.fields, in.everything = nil, name == "*"
	if i := slices.Index(s.Fields, name); i >= 0 {
		in.fields = s.scorers[i : i+1]
	}
	return in
}

// spend counts terms against the query's limit, and reports whether the search goes on.
func (s *searcher) spend(terms int) bool {
	if s.terms += terms; s.terms > maxTerms {
		s.check(&syntax.Error{Msg: fmt.Sprintf("too many boolean clauses: the query has over %d terms", maxTerms)})
	}
	return s.proceed()
}

// inFields unites the matches, in each field, of a query with so many terms.
func (s *searcher) inFields(in scope, terms int, find func(*scorer) matches) matches {
	s.spend(terms * max(len(in.fields), 1))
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
			list := f.Lookup(t.Term)
			return s.scored(f, list, in.boost*f.idf(list.Entities()), in.among)
		}))
	}
	return all.result()
}

func (s *searcher) scored(f *scorer, list postings.List, weight float32, among matches) (found matches) {
	n, c := list.Entities(), list.Cursor()
	current := func() match {
		o := occurrences(c.Payload)
		return match{c.ID, f.score(weight, o.frequency(), o.norm())}
	}
	if among != nil && len(among) < n {
		for i := 0; i < len(among) && c.Seek(among[i].id); i++ {
			if c.ID == among[i].id {
				found = append(found, current())
			}
		}
		return found
	}
	if !s.reserve(n) {
		return nil
	}
	found = make(matches, 0, n)
	for c.Next() {
		found = append(found, current())
	}
	return found
}

func (s *searcher) everything(boost float32) (found matches) {
	if !s.spend(1) {
		return nil
	}
	for id := range s.index.members.Changes(&storage.Table[bool]{}) {
		found = append(found, match{id, float64(boost)})
	}
	return found
}
