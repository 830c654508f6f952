package apoc

import (
	"slices"

	"graphd/internal/builtin/procedures"
	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func assertProcedure() procedure {
	return procedure{
		name: "schema.assert", changesSchema: true, call: assertSchema,
		args:    params{mapArg("indexes"), mapArg("constraints"), optional(boolArg("dropExisting"), types.True)},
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
func assertSchema(ctx *procedures.Context, args []value, yield procedures.Yield) (err error) {
	var indexes, constraints assertion
	if indexes.missing, err = readTargets(args[0]); err != nil {
		return err
	}
	if constraints.missing, err = readTargets(args[1]); err != nil {
		return err
	}
	if err := indexes.siftIndexes(ctx.Tx, args[2].IsTrue()); err != nil {
		return err
	}
	if err := constraints.siftConstraints(ctx.Tx, args[2].IsTrue()); err != nil {
		return err
	}
	for _, t := range indexes.missing {
		command := &ast.CreateIndex{SchemaTarget: ast.SchemaTarget(t), Kind: ast.RangeIndex}
		if _, err := schema.CreateIndex(ctx.Tx, command, types.Null, types.Null); err != nil {
			return err
		}
		indexes.report(t, false, "CREATED")
	}
	for _, t := range constraints.missing {
		command := &ast.CreateConstraint{SchemaTarget: ast.SchemaTarget(t), Kind: ast.UniqueConstraint}
		if _, err := schema.CreateConstraint(ctx.Tx, command, types.Null, types.Null); err != nil {
			return err
		}
		constraints.report(t, true, "CREATED")
	}
	for _, row := range slices.Concat(indexes.rows, constraints.rows) {
		if err := yield(row); err != nil {
			return err
		}
	}
	return nil
}

// readTargets returns the different targets in a map from labels to lists of keys.
func readTargets(byLabel value) ([]schema.Target, error) {
	var all []schema.Target
	for label, list := range allEntries(entries(byLabel)) {
		if !list.IsList() {
			return nil, refuse("the keys of %s must be a list, but they were %s", types.QuoteName(label), list.Brief())
		}
		first := len(all)
		for i := range list.Len() {
			item := list.At(i)
			if !item.IsList() {
				item = types.List([]value{item})
			}
			if item.Len() == 0 || !types.ListOf(types.StringType.NotNull()).Contains(item) {
				return nil, refuse("expected a key or a list of keys, but got %s", list.At(i).Brief())
			}
			keys, err := texts(item)
			if err != nil {
				return nil, err
			}
			if t := (schema.Target{Tokens: []string{label}, Keys: keys}); findTarget(all[first:], t) < 0 {
				all = append(all, t)
			}
		}
	}
	return all, nil
}

func findTarget(all []schema.Target, want schema.Target) int {
	return slices.IndexFunc(all, func(t schema.Target) bool {
		return t.OnRels == want.OnRels && slices.Equal(t.Tokens, want.Tokens) && slices.Equal(t.Keys, want.Keys)
	})
}

func (a *assertion) siftIndexes(tx *storage.Tx, drop bool) error {
	for _, ix := range schema.Indexes(tx.Graph()) {
		switch {
		case ix.Owner != nil || len(ix.Tokens) != 1 || ix.Kind == ast.VectorIndex:
		case ix.Kind == ast.RangeIndex && a.take(ix.Target):
			a.report(ix.Target, false, "KEPT")
		case drop:
			if err := tx.DropIndex(ix.Name); err != nil {
				return err
			}
			a.report(ix.Target, false, "DROPPED")
		}
	}
	return nil
}

func (a *assertion) siftConstraints(tx *storage.Tx, drop bool) error {
	for _, c := range schema.Constraints(tx.Graph()) {
		switch unique := c.IndexName() != ""; {
		case unique && a.take(c.Target):
			a.report(c.Target, true, "KEPT")
		case drop:
			if err := tx.DropConstraint(c.Name); err != nil {
				return err
			}
			a.report(c.Target, unique, "DROPPED")
		}
	}
	return nil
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
