// Package bilingual is the table behind the functions and the procedures, in which a name may
// mean one thing in Cypher 5 and another, or nothing, in Cypher 25.
package bilingual

import (
	"cmp"
	"maps"
	"slices"

	"graphd/internal/cypher/ast"
)

// Table is a view of named entries. The zero Table is empty, and sees those of both languages.
// Once it is filled, any number of goroutines may share it.
type Table[T any] struct {
	byName   map[string]meanings[T]
	language ast.Language
}

type meanings[T any] struct{ both, old, current *T }

// In returns the view of one language.
func (t Table[T]) In(language ast.Language) Table[T] { return Table[T]{t.byName, language} }

// Lookup returns the entry of a name, or nil. The view of both languages prefers Cypher 25.
func (t Table[T]) Lookup(name string) *T {
	switch m := t.byName[name]; t.language {
	case ast.Cypher5:
		return cmp.Or(m.old, m.both)
	case ast.Cypher25:
		return cmp.Or(m.current, m.both)
	default:
		return cmp.Or(m.current, m.both, m.old)
	}
}

// All returns the entries in the order of their names.
func (t Table[T]) All() (all []*T) {
	for _, name := range slices.Sorted(maps.Keys(t.byName)) {
		if entry := t.Lookup(name); entry != nil {
			all = append(all, entry)
		}
	}
	return all
}

// Clone returns a copy that Put may fill.
func (t Table[T]) Clone() Table[T] {
	byName := make(map[string]meanings[T], len(t.byName))
	maps.Copy(byName, t.byName)
	return Table[T]{byName, t.language}
}

// Put enters a name for one language, or for both.
func (t Table[T]) Put(name string, only ast.Language, entry *T) {
	m := t.byName[name]
	switch only {
	case ast.Cypher5:
		m.old = entry
	case ast.Cypher25:
		m.current = entry
	default:
		m.both = entry
	}
	t.byName[name] = m
}
