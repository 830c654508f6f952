package schema

import (
	"errors"
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

var indexKinds = []ast.IndexKind{
	storage.Range: ast.RangeIndex, storage.Text: ast.TextIndex, storage.Point: ast.PointIndex,
	storage.Lookup: ast.LookupIndex, storage.Fulltext: ast.FulltextIndex, storage.Vector: ast.VectorIndex,
}

// CreateIndex runs c, inside a statement of tx, with the values of its name and
// options; each is null if c has none. Like the other commands, it returns a
// notification if it had no effect.
func CreateIndex(tx *storage.Tx, c *ast.CreateIndex, name, options types.Value) (_ *types.Notification, err error) {
	spec := storage.IndexSpec{
		Kind:   storage.IndexKind(slices.Index(indexKinds, c.Kind)),
		OnRels: c.OnRels, Tokens: c.Tokens, Keys: c.Keys, IfNotExists: c.IfNotExists,
	}
	if spec.Name, err = readNames(name, c.SchemaTarget); err != nil {
		return nil, err
	}
	if spec.Options, err = readOptions(c.Kind, options); err != nil {
		if e, ok := errors.AsType[*types.Error](err); ok && e.Class == types.ExecutionFailed && c.Language == ast.Cypher25 {
			e.Class = InvalidArguments
		}
		return nil, err
	}
	existing, err := tx.CreateIndex(spec)
	if err != nil {
		return nil, err
	}
	if tx.Counters().IndexesAdded > 0 {
		return adviseOnDimensions(c, spec.Options), nil
	}
	wanted := &Index{Target: Target(c.SchemaTarget), Name: spec.Name, Kind: c.Kind}
	return alreadyExists(messageStyle.index(wanted, true), describeIndex(tx.Graph(), existing).String()), nil
}

// CreateConstraint is CreateIndex for a constraint.
func CreateConstraint(tx *storage.Tx, c *ast.CreateConstraint, name, options types.Value) (_ *types.Notification, err error) {
	spec := storage.ConstraintSpec{
		Kind:   storage.ConstraintKind(slices.Index(constraintKinds, c.Kind)),
		OnRels: c.OnRels, Token: c.Tokens[0], Keys: c.Keys, Type: c.Type, IfNotExists: c.IfNotExists,
	}
	if spec.Name, err = readNames(name, c.SchemaTarget); err != nil {
		return nil, err
	}
	if _, err = readOptions(ast.RangeIndex, options); err != nil {
		return nil, err
	}
	existing, err := tx.CreateConstraint(spec)
	if err != nil || tx.Counters().ConstraintsAdded > 0 {
		return nil, err
	}
	wanted := &Constraint{Target: Target(c.SchemaTarget), Name: spec.Name, Kind: c.Kind, Type: c.Type}
	return alreadyExists(messageStyle.constraint(wanted, true), describeConstraint(tx.Graph().Names(), existing).String()), nil
}

// CheckName fails for what cannot be a label, a relationship type or a property key.
func CheckName(name string) error {
	if name == "" || strings.ContainsRune(name, 0) {
		return types.Errorf("Neo.ClientError.Schema.TokenNameError", "",
			"%s is not a valid token name. Token names cannot be empty or contain any null-bytes.", types.String(name).Brief())
	}
	return nil
}

// readNames checks the names in a command, and returns that of its index or constraint.
func readNames(name types.Value, target ast.SchemaTarget) (string, error) {
	for _, token := range slices.Concat(target.Tokens, target.Keys) {
		if err := CheckName(token); err != nil {
			return "", err
		}
	}
	switch {
	case name.IsNull():
		return "", nil
	case strings.TrimSpace(name.Str()) == "":
		return "", types.Errorf(types.ExecutionFailed, "", "Schema rule name cannot be the empty string or only contain whitespace.")
	}
	return name.Str(), nil
}

// DropIndex removes an index.
func DropIndex(tx *storage.Tx, name string, ifExists bool) (*types.Notification, error) {
	if ifExists && tx.Graph().Schema().Index(name) == nil {
		return doesNotExist("INDEX", name), nil
	}
	return nil, tx.DropIndex(name)
}

// DropConstraint removes a constraint.
func DropConstraint(tx *storage.Tx, name string, ifExists bool) (*types.Notification, error) {
	if ifExists && tx.Graph().Schema().Constraint(name) == nil {
		return doesNotExist("CONSTRAINT", name), nil
	}
	return nil, tx.DropConstraint(name)
}
