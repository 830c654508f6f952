package engine

import (
	"sync"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/procedures"
	"graphd/internal/cypher/ast"
	"graphd/internal/cypher/semantic"
	"graphd/internal/types"
)

// catalog is what queries may call, with the caches of all that was prepared
// against it. Replacing the catalog therefore empties the caches.
type catalog struct {
	functions  *functions.Table
	procedures *procedures.Table
	statements map[Language]*cache[statement] // by the default language, and then by text
	templates  cache[template]                // by the checked query with its literals lifted out
}

func newCatalog(f *functions.Table, p *procedures.Table) *catalog {
	return &catalog{functions: f, procedures: p, statements: map[Language]*cache[statement]{ast.AnyLanguage: {}, ast.Cypher5: {}, ast.Cypher25: {}}}
}

// clearPlans empties the caches, and returns how many statements they held.
func (e *Engine) clearPlans() (held int) {
	old := e.catalog.Load()
	e.catalog.CompareAndSwap(old, newCatalog(old.functions, old.procedures))
	for _, statements := range old.statements {
		held += statements.len()
	}
	return held
}

// signatures is the catalog as the semantic pass sees it.
type signatures struct {
	language   Language
	functions  *functions.Table
	procedures *procedures.Table
}

func (c *catalog) in(language Language) signatures {
	return signatures{language: language, functions: c.functions.In(language), procedures: c.procedures.In(language)}
}

func (s signatures) Other() semantic.Catalog {
	other := s.language.Other()
	return signatures{language: other, functions: s.functions.In(other), procedures: s.procedures.In(other)}
}

func (s signatures) Function(name string) *types.FunctionSignature {
	if f := s.functions.Lookup(name); f != nil {
		return &f.FunctionSignature
	}
	return nil
}

func (s signatures) Procedure(name string) *types.ProcedureSignature {
	if p := s.procedures.Lookup(name); p != nil && p.Brief == nil {
		return &p.ProcedureSignature
	}
	return nil
}

func (s signatures) FunctionNames() (names []string) {
	for _, f := range s.functions.All() {
		names = append(names, f.Name)
	}
	return names
}

func (s signatures) ProcedureNames() (names []string) {
	for _, p := range s.procedures.All() {
		names = append(names, p.Name)
	}
	return names
}

// A cache weighs an entry by the length of its query's text, to which the size
// of a tree and a program is roughly proportional.
const (
	longestCached    = 64 << 10
	entryOverhead    = 64
	generationWeight = 256 << 10 // about 1,500 queries of 100 bytes
)

// cache keeps two generations of entries. A hit in the young one needs only a
// read lock; a hit in the old one is copied to the young; and when the young one
// is full, the old one is dropped. The zero cache is empty.
type cache[V any] struct {
	mu         sync.RWMutex
	young, old map[string]cacheEntry[V]
	weight     int // of young
}

type cacheEntry[V any] struct {
	key    string // the cache's own copy
	value  *V
	weight int
}

func (c *cache[V]) get(key string) *V {
	c.mu.RLock()
	entry, young := c.young[key]
	if !young {
		entry = c.old[key]
	}
	c.mu.RUnlock()
	if !young && entry.value != nil {
		c.put(entry.key, entry.value, entry.weight)
	}
	return entry.value
}

func (c *cache[V]) put(key string, value *V, weight int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.old, key)
	if c.young == nil || c.weight+weight > generationWeight {
		c.young, c.old, c.weight = map[string]cacheEntry[V]{}, c.young, 0
	}
	c.young[key] = cacheEntry[V]{key, value, weight}
	c.weight += weight + entryOverhead
}

func (c *cache[V]) len() int {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return len(c.young) + len(c.old)
}
