// Package fulltext is the full-text index: it finds the entities that match a query in
// Lucene's syntax, and scores them by BM25 as Lucene does. It imports storage, types, guard
// and its siblings in search.
//
// An Index is a copy-on-write inverted index with a field for each property. Its postings
// and statistics are exactly those of its snapshot. One that is no longer updated may be
// searched and forked by many goroutines.
package fulltext

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
	"sync"

	"graphd/internal/search/analysis"
	"graphd/internal/search/postings"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Index is the content of a full-text index in one snapshot.
type Index struct {
	analyzer *analysis.Analyzer
	fields   []field
	// members holds the entities that have text, even if that has no terms.
	members storage.Table[bool]
}

// New returns an empty index over so many properties.
func New(analyzer *analysis.Analyzer, properties int) *Index {
	ix := &Index{analyzer: analyzer, fields: make([]field, properties)}
	for i := range ix.fields {
		ix.fields[i] = field{Tree: postings.New()}
	}
	return ix
}

// Fork implements storage.SearchIndex.
func (ix *Index) Fork() storage.SearchIndex {
	fork := &Index{analyzer: ix.analyzer, fields: slices.Clone(ix.fields), members: ix.members.Fork()}
	for i := range fork.fields {
		fork.fields[i].Tree = ix.fields[i].Fork()
	}
	return fork
}

// scratch is the memory that Update reuses.
type scratch struct {
	tokens  []analysis.Token
	payload []byte
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// Update implements storage.SearchIndex. Only strings and lists of strings are indexed.
func (ix *Index) Update(id uint32, before, after []types.Value) {
	if member := slices.ContainsFunc(after, isText); member != ix.members.Get(id) {
		ix.members.Set(id, member)
	}
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	for i := range ix.fields {
		was, is := valueAt(before, i), valueAt(after, i)
		if types.Equivalent(was, is) {
			continue
		}
		f := &ix.fields[i]
		f.count(-1, s.terms(ix.analyzer, was, func(term string, _ occurrences) { f.Remove(term, id) }))
		f.count(+1, s.terms(ix.analyzer, is, func(term string, o occurrences) { f.Add(term, id, o) }))
	}
}

func valueAt(values []types.Value, i int) types.Value {
	if values == nil {
		return types.Null
	}
	return values[i]
}

// isText relies on the items of a stored list having one type.
func isText(v types.Value) bool {
	return v.Kind() == types.KindString || v.Kind() == types.KindList && (v.Len() == 0 || v.At(0).Kind() == types.KindString)
}

// terms calls visit for each distinct term of a value, and returns how many tokens it has.
func (s *scratch) terms(a *analysis.Analyzer, v types.Value, visit func(term string, o occurrences)) int {
	tokens, next := s.tokens[:0], uint32(0)
	if v.Kind() == types.KindString {
		tokens, _ = a.Append(tokens, v.Str(), 0)
	} else if isText(v) {
		for _, item := range v.Items() {
			tokens, next = a.Append(tokens, item.Str(), next)
		}
	}
	slices.SortFunc(tokens, func(a, b analysis.Token) int {
		return cmp.Or(strings.Compare(a.Term, b.Term), cmp.Compare(a.Position, b.Position))
	})
	norm := encodeLength(len(tokens))
	for rest := tokens; len(rest) > 0; {
		term := rest[0].Term
		s.payload = append(s.payload[:0], norm)
		for last := uint32(0); len(rest) > 0 && rest[0].Term == term; last, rest = rest[0].Position, rest[1:] {
			s.payload = binary.AppendUvarint(s.payload, uint64(rest[0].Position-last))
		}
		visit(term, s.payload)
	}
	clear(tokens) // they point into records
	s.tokens = tokens
	return len(tokens)
}
