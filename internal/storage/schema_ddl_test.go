package storage

import (
	"errors"
	"fmt"
	"maps"
	"testing"

	"graphd/internal/guard"
	"graphd/internal/types"
)

func TestSchemaErrors(t *testing.T) {
	f := newFixture(t, Options{})
	x, onB := []string{"x"}, []string{"B"}
	f.write(constrain(uniqueAX))
	f.write(index(IndexSpec{Name: "b", Tokens: onB, Keys: x}))
	f.write(constrain(ConstraintSpec{Name: "typed", Kind: TypeConstraint, Token: "A", Keys: x, Type: types.IntType}))
	f.node(1)
	unloggable := types.MapOf(map[string]types.Value{"n": types.Node(0)}).Map()
	for _, c := range []struct {
		body  func(*Tx) error
		class types.Class
		text  string
	}{
		{index(IndexSpec{Name: "b", Tokens: onB, Keys: x}), equivalentExists, "name='b', type='RANGE', schema=(:B {x})"},
		{index(IndexSpec{Kind: Lookup}), equivalentExists, "schema=(:<any-labels>)"},
		{index(IndexSpec{Tokens: onB, Keys: x}), indexExists, "an index (:B {x})"},
		{index(IndexSpec{Name: "b", Kind: Text, Tokens: onB, Keys: x}), indexNameExists, "called 'b'"},
		{index(IndexSpec{Name: "typed", Kind: Text, Tokens: onB, Keys: x}), constraintNameExists, "called 'typed'"},
		{index(rangeAX), constraintExists, "uniqueness constraint on (:A {x})"},
		{index(IndexSpec{Tokens: onB, Keys: []string{"x", "x"}}), repeatedProperty, "(:B {x, x})"},
		{index(IndexSpec{Kind: Fulltext, Tokens: []string{"B", "B"}, Keys: x}), repeatedLabel, "(:B:B {x})"},
		{index(IndexSpec{Kind: Vector, Tokens: onB, Keys: x}), types.ExecutionFailed, "VECTOR"},
		{index(IndexSpec{Kind: Text, Tokens: onB, Keys: x, Options: unloggable}), types.TypeError, ""},
		{index(IndexSpec{Name: " ", Kind: Text, Tokens: onB, Keys: x}), types.ExecutionFailed, "whitespace"},
		{constrain(uniqueAX), equivalentExists, "id=4, name='unique', type='UNIQUENESS', schema=(:A {x}), ownedIndex=3"},
		{constrain(ConstraintSpec{Token: "A", Keys: x}), constraintExists, "Constraint already exists"},
		{constrain(ConstraintSpec{Kind: KeyConstraint, Token: "A", Keys: x}), constraintExists, "Conflicting"},
		{constrain(ConstraintSpec{Kind: TypeConstraint, Token: "A", Keys: x, Type: types.StringType}), constraintExists, "Conflicting"},
		{constrain(ConstraintSpec{Token: "B", Keys: x}), indexExists, "until the index has been dropped"},
		{constrain(ConstraintSpec{Kind: ExistenceConstraint, Token: "A", Keys: []string{"y"}}), constraintCreationFailed, "must have the property `y`"},
		{func(tx *Tx) error { return tx.DropIndex("unique") }, indexDropFailed, "belongs to constraint"},
		{func(tx *Tx) error { return tx.DropConstraint("b") }, constraintDropFailed, "No such constraint"},
	} {
		wantError(t, f.try(c.body), c.class, c.text)
	}
	equal(t, "missing index", errors.Is(f.try(func(tx *Tx) error { return tx.DropIndex("none") }), ErrNoSuchRule), true)

	schema := f.graph().Schema()
	f.write(index(IndexSpec{Tokens: []string{"A"}, Keys: x, IfNotExists: true}))
	f.write(constrain(ConstraintSpec{Name: "unique", Token: "B", Keys: x, IfNotExists: true}))
	equal(t, "schema after IF NOT EXISTS", f.graph().Schema(), schema)
}

func TestConstraintsOnNodesAndRelationships(t *testing.T) {
	for _, onRels := range []bool{false, true} {
		f := newFixture(t, Options{})
		end, one := f.node(0), types.Int(1)
		token, subject := "B", "label `B`"
		create := func(tx *Tx, props ...Prop) (set func(...Prop) error, err error) {
			if onRels {
				id, err := tx.CreateRel(end, end, f.r, props)
				return func(props ...Prop) error { return tx.SetRelProps(id, props, false) }, err
			}
			id, err := tx.CreateNode([]LabelID{f.b}, props)
			return func(props ...Prop) error { return tx.SetNodeProps(id, props, false) }, err
		}
		if onRels {
			token, subject = "R", "type `R`"
		}
		f.write(constrain(ConstraintSpec{Name: "key", Kind: KeyConstraint, OnRels: onRels, Token: token, Keys: []string{"x", "y"}}))
		f.write(constrain(ConstraintSpec{Kind: TypeConstraint, OnRels: onRels, Token: token, Keys: []string{"y"}, Type: types.IntType}))

		f.write(func(tx *Tx) error { // the key may be completed before the commit
			set, err := create(tx, Prop{f.x, one})
			return errors.Join(err, set(Prop{f.y, one}), set(Prop{f.x, types.Float(1)}))
		})
		tx := f.open(func(tx *Tx) error {
			set, err := create(tx, Prop{f.x, one})
			wantError(t, set(Prop{f.y, one}), types.ConstraintViolation, "already exists with "+subject+" and properties `x` = 1, `y` = 1")
			wantError(t, set(Prop{f.y, types.True}), types.ConstraintViolation, "has property `y` of wrong type")
			return err
		})
		wantError(t, commit(tx), types.ConstraintViolation, subject+" must have the properties (`x`, `y`)")

		f.write(func(tx *Tx) error { return tx.DropConstraint("key") })
		f.write(func(tx *Tx) error { return errOf(create(tx, Prop{f.x, one}, Prop{f.y, one})) })
		f.checkIdle()
	}
}

func TestAddingALabelChecksItsConstraints(t *testing.T) {
	f := newFixture(t, Options{})
	f.write(constrain(ConstraintSpec{Token: "B", Keys: []string{"x"}}))
	n, m := f.node(1), f.node(1)
	f.write(func(tx *Tx) error { return tx.AddLabel(n, f.b) })
	wantError(t, f.try(func(tx *Tx) error { return tx.AddLabel(m, f.b) }),
		types.ConstraintViolation, "Node(0) already exists with label `B` and property `x` = 1")
}

// mapIndex is a SearchIndex that holds the printed values of each entity.
type mapIndex struct {
	t      *testing.T
	values map[uint32]string
}

func (m mapIndex) Fork() SearchIndex { return mapIndex{m.t, maps.Clone(m.values)} }

func (m mapIndex) Update(id uint32, before, after []types.Value) {
	if old, listed := m.values[id]; listed != (before != nil) || listed && old != fmt.Sprint(before) {
		m.t.Errorf("entity %d had %q, not %v", id, old, before)
	}
	if delete(m.values, id); after != nil {
		m.values[id] = fmt.Sprint(after)
	}
}

func TestSearchIndexFollowsItsGraph(t *testing.T) {
	f := newFixture(t, Options{IndexFactory: func(*Index) (SearchIndex, error) { return mapIndex{t, map[uint32]string{}}, nil }})
	content := func(g *Graph) string {
		ix, err := g.SearchIndex(g.Schema().Index("text"), &guard.Guard{})
		check(t, err)
		return fmt.Sprint(ix.(mapIndex).values)
	}
	n := f.node(1)
	f.write(func(tx *Tx) error { return tx.AddLabel(n, f.b) })
	f.write(index(IndexSpec{Name: "text", Kind: Fulltext, Tokens: []string{"A", "B"}, Keys: []string{"y", "x"}}))
	first := f.graph()
	f.open(f.add(n, 5)).Rollback()
	m := f.node(2)
	f.write(func(tx *Tx) error {
		return errors.Join(tx.SetNodeProps(n, []Prop{{f.y, types.String("s")}}, true), tx.RemoveLabel(n, f.a), tx.RemoveLabel(m, f.a))
	})
	equal(t, "first snapshot", content(first), "map[0:[null 1]]")
	equal(t, "last snapshot", content(f.graph()), fmt.Sprintf("map[0:[%v null]]", types.String("s")))
	equal(t, "rebuilt", content(rebuild(t, f.graph()).graph()), content(f.graph()))
}
