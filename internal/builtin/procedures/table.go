package procedures

import (
	"slices"
	"sync"

	"graphd/internal/builtin/bilingual"
	"graphd/internal/cypher/ast"
)

// Table is a set of procedures, as one language sees it or, at first, as either does.
type Table struct {
	entries bilingual.Table[Procedure]
}

var builtins = sync.OnceValue(func() *Table {
	return new(Table).With(slices.Concat(
		databaseProcedures(),
		structureProcedures(),
		serverProcedures(),
		clusterProcedures(),
		settingProcedures(),
		transactionProcedures(),
		fulltextProcedures(),
		vectorProcedures(),
		schemaListings(),
		catalogListings(ast.Cypher5),
		catalogListings(ast.Cypher25),
		databaseListings(),
		userListings(),
	)...)
})

// Builtins returns the table of all built-in procedures.
func Builtins() *Table { return builtins() }

// With returns a table with more procedures, which replace those of the same name and language.
func (t *Table) With(more ...*Procedure) *Table {
	entries := t.entries.Clone()
	for _, p := range more {
		entries.Put(p.Name, p.Only, p)
		if p.inCypher25 != nil {
			entries.Put(p.Name, ast.Cypher25, p.inCypher25)
		}
	}
	return &Table{entries}
}

// In returns the procedures of a language.
func (t *Table) In(language ast.Language) *Table { return &Table{t.entries.In(language)} }

// Lookup returns the procedure with exactly that name, or nil. A listing has the
// name of its command, such as "SHOW INDEXES".
func (t *Table) Lookup(name string) *Procedure { return t.entries.Lookup(name) }

// All returns the procedures that CALL may name, sorted; listings are left out.
func (t *Table) All() []*Procedure {
	return slices.DeleteFunc(t.entries.All(), func(p *Procedure) bool { return p.Brief != nil })
}
