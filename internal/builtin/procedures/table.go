package procedures

import (
	"maps"
	"slices"
	"sync"
)

// Table is a set of procedures.
type Table struct {
	byName map[string]*Procedure
}

var builtins = sync.OnceValue(func() *Table {
	return new(Table).With(slices.Concat(
		databaseProcedures(),
		structureProcedures(),
		serverProcedures(),
		settingProcedures(),
		transactionProcedures(),
		fulltextProcedures(),
		vectorProcedures(),
		schemaListings(),
		catalogListings(),
		databaseListings(),
		userListings(),
	)...)
})

// Builtins returns the table of all built-in procedures.
func Builtins() *Table { return builtins() }

// With returns a table with more procedures, which replace those of the same name.
func (t *Table) With(more ...*Procedure) *Table {
	byName := make(map[string]*Procedure, len(t.byName)+len(more))
	maps.Copy(byName, t.byName)
	for _, p := range more {
		byName[p.Name] = p
	}
	return &Table{byName: byName}
}

// Lookup returns the procedure with exactly that name, or nil. A listing has the
// name of its command, such as "SHOW INDEXES".
func (t *Table) Lookup(name string) *Procedure { return t.byName[name] }

// All returns the procedures that CALL may name, sorted; listings are left out.
func (t *Table) All() []*Procedure {
	var all []*Procedure
	for _, name := range slices.Sorted(maps.Keys(t.byName)) {
		if p := t.byName[name]; p.Brief == nil {
			all = append(all, p)
		}
	}
	return all
}
