package apoc

import (
	"slices"

	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func assertProcedure() procedure {
	return procedure{
		name: "schema.assert", changesSchema: true, call: assertSchema,
		args:    params{mapArg("indexes"), mapArg("constraints"), optionalBool("dropExisting", true)},
		columns: params{anyArg("label"), textArg("key"), textsArg("keys"), boolArg("unique"), textArg("action")},
		doc: "Makes the range indexes and uniqueness constraints in two maps like `{Label: ['key', ['composite', 'key']]}`. " +
			"With `dropExisting` it drops all others, but for lookup and vector indexes and those over several labels or types. " +
			"`action` is `KEPT`, `CREATED` or `DROPPED`.",
	}
}

// assertion is the indexes, or the constraints, of one call of apoc.schema.assert.
type assertion struct {
	missing []schema.Target
	rows    [][]value
}

// assertSchema drops before it creates, so that an index and a constraint can change places.
func assertSchema(p *proc, args []value) {
	indexes, constraints, tx := assertion{missing: p.readTargets(args[0])}, assertion{missing: p.readTargets(args[1])}, p.outer.Tx
	indexes.siftIndexes(tx, args[2].IsTrue())
	constraints.siftConstraints(tx, args[2].IsTrue())
	for _, t := range indexes.missing {
		p.hold(indexSize)
		got(schema.CreateIndex(tx, &ast.CreateIndex{SchemaTarget: ast.SchemaTarget(t), Kind: ast.RangeIndex}, types.Null, types.Null))
		indexes.report(t, false, "CREATED")
	}
	for _, t := range constraints.missing {
		p.hold(indexSize)
		got(schema.CreateConstraint(tx, &ast.CreateConstraint{SchemaTarget: ast.SchemaTarget(t), Kind: ast.UniqueConstraint}, types.Null, types.Null))
		constraints.report(t, true, "CREATED")
	}
	for _, row := range slices.Concat(indexes.rows, constraints.rows) {
		p.yield(row...)
	}
}

// indexSize is about the bytes of an empty index.
const indexSize = 1024

// readTargets returns the different targets in a map from labels to lists of keys.
func (c *call) readTargets(byLabel value) (all []schema.Target) {
	for label, list := range allEntries(entries(byLabel)) {
		if !list.IsList() {
			refuse("the keys of %s must be a list, but they were %s", types.QuoteName(label), list.Brief())
		}
		for _, keys := range c.distinct(listOf(c, c.items(list), c.asList).Items()) {
			if keys.IsNull() || keys.Len() == 0 || !types.ListOf(types.StringType.NotNull()).Contains(keys) {
				refuse("expected a key or a list of keys, but got %s", keys.Brief())
			}
			c.hold(2 * entrySize)
			all = append(all, schema.Target{Tokens: []string{label}, Keys: c.texts(keys)})
		}
	}
	return all
}

func findTarget(all []schema.Target, want schema.Target) int {
	return slices.IndexFunc(all, func(t schema.Target) bool {
		return t.OnRels == want.OnRels && slices.Equal(t.Tokens, want.Tokens) && slices.Equal(t.Keys, want.Keys)
	})
}

func (a *assertion) siftIndexes(tx *storage.Tx, drop bool) {
	for _, ix := range schema.Indexes(tx.Graph()) {
		switch {
		case ix.Owner != nil || len(ix.Tokens) != 1 || ix.Kind == ast.VectorIndex:
		case ix.Kind == ast.RangeIndex && a.take(ix.Target), !drop:
			a.report(ix.Target, false, "KEPT")
		default:
			must(tx.DropIndex(ix.Name))
			a.report(ix.Target, false, "DROPPED")
		}
	}
}

func (a *assertion) siftConstraints(tx *storage.Tx, drop bool) {
	for _, c := range schema.Constraints(tx.Graph()) {
		switch unique := c.IndexName() != ""; {
		case unique && a.take(c.Target), !drop:
			a.report(c.Target, unique, "KEPT")
		default:
			must(tx.DropConstraint(c.Name))
			a.report(c.Target, unique, "DROPPED")
		}
	}
}

// take reports whether t was missing, which it then no longer is.
func (a *assertion) take(t schema.Target) bool {
	i := findTarget(a.missing, t)
	if i >= 0 {
		a.missing = slices.Delete(a.missing, i, i+1)
	}
	return i >= 0
}

func (a *assertion) report(t schema.Target, unique bool, action string) {
	key := types.Null
	if len(t.Keys) == 1 {
		key = types.String(t.Keys[0])
	}
	a.rows = append(a.rows, []value{types.String(t.Tokens[0]), key, types.StringList(t.Keys), types.Bool(unique), types.String(action)})
}
