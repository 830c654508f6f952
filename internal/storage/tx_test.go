package storage

import (
	"errors"
	"testing"

	"graphd/internal/guard"
	"graphd/internal/types"
)

func TestCountersOfProperties(t *testing.T) {
	f := newFixture(t, Options{})
	one, z := types.Int(1), f.Names().InternKey("z")
	for name, c := range map[string]struct {
		props   []Prop
		replace bool
		want    int64
	}{
		"SET n.x = 1":                {[]Prop{{f.x, one}}, false, 1},
		"REMOVE n.x":                 {[]Prop{{f.x, types.Null}}, false, 1},
		"REMOVE n.unknown":           {[]Prop{{NoKey, types.Null}}, false, 0},
		"SET n += {x: 1, z: null}":   {[]Prop{{f.x, one}, {z, types.Null}}, false, 2},
		"SET n = {x: null}":          {[]Prop{{f.x, types.Null}}, true, 2},
		"SET n = {x: 1, z: 1}":       {[]Prop{{z, one}, {f.x, one}}, true, 3},
		"SET n = {} on two old keys": {nil, true, 2},
	} {
		f.write(func(tx *Tx) error {
			n, err := tx.CreateNode([]LabelID{f.b, f.a, f.b}, []Prop{{f.x, one}, {f.y, one}, {z, types.Null}})
			err = errors.Join(err, tx.SetNodeProps(n, c.props, c.replace), tx.AddLabel(n, f.a), tx.RemoveLabel(n, NoLabel))
			equal(t, name, tx.Counters(), Counters{NodesCreated: 1, LabelsAdded: 2, PropertiesSet: 2 + c.want})
			return err
		})
	}
}

func TestDeletedEntities(t *testing.T) {
	f := newFixture(t, Options{})
	n, m := f.node(1), f.node(2)
	f.write(f.link(n, m))
	wantError(t, f.try(func(tx *Tx) error { return tx.DeleteNode(n, false) }), types.ConstraintViolation, "still has relationships")
	f.write(func(tx *Tx) error {
		check(t, errors.Join(tx.DeleteNode(n, false), tx.DeleteNode(n, false), tx.DeleteRel(0), tx.DeleteRel(0)))
		equal(t, "counters", tx.Counters(), Counters{NodesDeleted: 1, RelsDeleted: 1})
		start, end, typ := tx.Graph().RelEnds(0)
		equal(t, "ends", start == n && end == m && typ == f.r, true)
		wantError(t, tx.AddLabel(n, f.b), types.EntityNotFound, "deleted")
		wantError(t, f.link(m, n)(tx), types.EntityNotFound, "deleted")
		return errors.Join(tx.SetNodeProps(n, f.setX(1), false), tx.SetRelProps(0, f.setX(1), true))
	})
	equal(t, "properties left", f.graph().NodeProps(n).Size()+f.graph().RelProps(0).Size(), 0)
	f.checkIdle()
}

func TestFailedStatementsLeaveNothing(t *testing.T) {
	f, g := newFixture(t, Options{}), &guard.Guard{}
	tx := f.Begin(g)
	create, failure := func() error { return f.create(types.Int(1))(tx) }, errors.New("failure")
	check(t, tx.Statement(func() error {
		equal(t, "inner error", tx.Statement(func() error { check(t, create()); return failure }), failure)
		return create()
	}))
	equal(t, "nodes created", tx.Counters().NodesCreated, 1)
	charged := g.Used()
	equal(t, "something is charged", charged > 0, true)

	wantError(t, tx.Statement(func() error {
		return errors.Join(create(), f.create(types.MapOf(nil))(tx))
	}), types.TypeError, "")
	func() {
		defer func() { equal[any](t, "panic", recover(), failure) }()
		_ = tx.Statement(func() error { check(t, create()); panic(failure) })
	}()
	equal(t, "charged", g.Used(), charged)
	check(t, commit(tx))
	equal(t, "charged after the commit", g.Used(), 0)
	equal(t, "next id", f.node(2), 1)
	equal(t, "write after the commit", create(), ErrTxEnded)
	equal(t, "second commit", commit(tx), ErrTxEnded)
	f.checkIdle()
}

func TestCatchingUpWhenHistoryIsGone(t *testing.T) {
	f := newFixture(t, Options{})
	schema := f.open(index(rangeAX))
	for range 3 {
		f.write(f.create(types.Bytes(make([]byte, historyLimit/2))))
	}
	equal(t, "history is bounded", f.history.size <= historyLimit, true)
	check(t, commit(schema))
	equal(t, "entries", f.graph().IndexSize(f.graph().Schema().Index("range")), 3)
}

func TestManyLocksAreForgotten(t *testing.T) {
	f := newFixture(t, Options{})
	f.write(constrain(uniqueAX))
	f.write(func(*Tx) error { // a statement that began earlier keeps them for a while
		f.write(func(tx *Tx) error {
			for i := range int64(8 * releaseBatch) {
				check(t, f.create(types.Int(i))(tx))
			}
			return nil
		})
		equal(t, "locks kept", len(f.locks.locks), claimFrom)
		equal(t, "claims kept", len(f.locks.committed), 1)
		return nil
	})
	f.checkIdle()
}
