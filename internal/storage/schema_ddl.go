package storage

import (
	"cmp"
	"errors"

	"graphd/internal/types"
)

// The classes of errors in changing the schema.
const (
	equivalentExists         types.Class = "Neo.ClientError.Schema.EquivalentSchemaRuleAlreadyExists"
	indexExists              types.Class = "Neo.ClientError.Schema.IndexAlreadyExists"
	indexNameExists          types.Class = "Neo.ClientError.Schema.IndexWithNameAlreadyExists"
	constraintExists         types.Class = "Neo.ClientError.Schema.ConstraintAlreadyExists"
	constraintNameExists     types.Class = "Neo.ClientError.Schema.ConstraintWithNameAlreadyExists"
	repeatedProperty         types.Class = "Neo.ClientError.Schema.RepeatedPropertyInCompositeSchema"
	repeatedLabel            types.Class = "Neo.ClientError.Schema.RepeatedLabelInSchema"
	repeatedType             types.Class = "Neo.ClientError.Schema.RepeatedRelationshipTypeInSchema"
	constraintCreationFailed types.Class = "Neo.DatabaseError.Schema.ConstraintCreationFailed"
	indexDropFailed          types.Class = "Neo.DatabaseError.Schema.IndexDropFailed"
	constraintDropFailed     types.Class = "Neo.DatabaseError.Schema.ConstraintDropFailed"
)

// ErrNoSuchRule is the cause of the error for dropping an index or a constraint that
// does not exist, which IF EXISTS ignores.
var ErrNoSuchRule = errors.New("no such index or constraint")

// IndexSpec asks for an index.
type IndexSpec struct {
	Name    string // empty for a generated one
	Kind    IndexKind
	OnRels  bool
	Tokens  []string // labels or types
	Keys    []string
	Options *types.Map // may be nil
	// IfNotExists accepts an index that has the name, or the same kind, tokens and keys.
	IfNotExists bool
}

// ConstraintSpec asks for a constraint.
type ConstraintSpec struct {
	Name   string // empty for a generated one
	Kind   ConstraintKind
	OnRels bool
	Token  string // a label or a type
	Keys   []string
	Type   types.Type // of a TypeConstraint
	// IfNotExists accepts a constraint that has the name, or that demands the same.
	IfNotExists bool
}

// CreateIndex builds an index and returns it. If IfNotExists found one, that is returned
// and Counters shows none added.
func (tx *Tx) CreateIndex(spec IndexSpec) (*Index, error) {
	if err := tx.enter(); err != nil {
		return nil, err
	}
	ix, err := tx.db.names.defineIndex(&spec)
	if err != nil {
		return nil, err
	}
	if spec.IfNotExists {
		if found := cmp.Or(tx.fork.schema.indexLike(ix), tx.fork.schema.Index(ix.Name)); found != nil {
			return found, nil
		}
	}
	if err := tx.lockSchema(); err != nil {
		return nil, err
	}
	if err := tx.fork.checkNewIndex(ix); err != nil {
		return nil, err
	}
	ix.ID = tx.fork.schema.nextID
	if err := tx.changeSchema(&change{op: opCreateIndex, id: ix.ID, index: ix}); err != nil {
		return nil, err
	}
	tx.counters.IndexesAdded++
	return ix, nil
}

// CreateConstraint adds a constraint that the data satisfies, and returns it. If
// IfNotExists found one, that is returned and Counters shows none added.
func (tx *Tx) CreateConstraint(spec ConstraintSpec) (*Constraint, error) {
	if err := tx.enter(); err != nil {
		return nil, err
	}
	c, err := tx.db.names.defineConstraint(&spec)
	if err != nil {
		return nil, err
	}
	if spec.IfNotExists {
		if found := cmp.Or(tx.fork.schema.constraintLike(c), tx.fork.schema.Constraint(c.Name)); found != nil {
			return found, nil
		}
	}
	if err := tx.lockSchema(); err != nil {
		return nil, err
	}
	if err := tx.fork.checkNewConstraint(c); err != nil {
		return nil, err
	}
	if err := tx.attempt(func() error { return tx.addConstraint(c) }); err != nil {
		return nil, err
	}
	tx.counters.ConstraintsAdded++
	return c, nil
}

func (tx *Tx) addConstraint(c *Constraint) error {
	if c.Kind.indexed() {
		ix := c.index()
		ix.ID = tx.fork.schema.nextID
		if err := tx.changeSchema(&change{op: opCreateIndex, id: ix.ID, index: ix}); err != nil {
			return err
		}
	}
	c.ID = tx.fork.schema.nextID
	if err := tx.changeSchema(&change{op: opCreateConstraint, id: c.ID, constraint: c}); err != nil {
		return err
	}
	if v := tx.fork.violated(); v != nil && v.constraint.ID == c.ID {
		return tx.fork.creationFailed(v)
	}
	return nil
}

func (g *Graph) creationFailed(v *violation) error {
	return types.Errorf(constraintCreationFailed, "", "Unable to create %s:\n%s. Note that only the first found violation is shown.",
		g.describeConstraint(v.constraint, false), v.onCreate)
}

// DropIndex removes an index that no constraint owns.
func (tx *Tx) DropIndex(name string) error {
	if err := tx.lockSchema(); err != nil {
		return err
	}
	ix := tx.fork.schema.Index(name)
	switch {
	case ix == nil:
		return &types.Error{
			Class: indexDropFailed, Cause: ErrNoSuchRule,
			Msg: "Unable to drop index called `" + name + "`. There is no such index.",
		}
	case ix.Unique:
		return types.Errorf(indexDropFailed, types.Status("50N10 22NBC"), "Unable to drop index: Index belongs to constraint: `%s`", ix.Constraint)
	}
	tx.counters.IndexesRemoved++
	return tx.changeSchema(&change{op: opDropIndex, id: ix.ID})
}

// DropConstraint removes a constraint and the index that it owns.
func (tx *Tx) DropConstraint(name string) error {
	if err := tx.lockSchema(); err != nil {
		return err
	}
	c := tx.fork.schema.Constraint(name)
	if c == nil {
		return &types.Error{
			Class: constraintDropFailed, Cause: ErrNoSuchRule,
			Msg: "Unable to drop constraint `" + name + "`: No such constraint " + name + ".",
		}
	}
	tx.counters.ConstraintsRemoved++
	err := tx.changeSchema(&change{op: opDropConstraint, id: c.ID})
	if err == nil && c.Kind.indexed() {
		err = tx.changeSchema(&change{op: opDropIndex, id: tx.fork.schema.Index(name).ID})
	}
	return err
}

// lockSchema orders changes of schema among themselves; writers of data do not take it.
// A stale pass stops here, rather than build an index only to throw it away.
func (tx *Tx) lockSchema() error {
	if err := tx.enter(); err != nil {
		return err
	}
	if err := tx.lock(schemaLock, true); err != nil || !tx.stale {
		return err
	}
	return errOutdated()
}

func (tx *Tx) changeSchema(c *change) error {
	if err := tx.fork.apply(c, tx.guard); err != nil {
		return err
	}
	tx.changedSchema = true
	if err := tx.record(c); err != nil || c.index == nil {
		return err
	}
	cost := int64(tx.fork.IndexSize(c.index)) * changeCost
	tx.charged += cost
	return tx.guard.Charge(cost)
}
