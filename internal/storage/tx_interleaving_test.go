package storage

import (
	"errors"
	"sync"
	"testing"

	"graphd/internal/guard"
	"graphd/internal/types"
)

func TestMergeRunsAgainAfterAnotherHasComeAndGone(t *testing.T) {
	f := newFixture(t, Options{})
	other := sync.OnceFunc(func() { f.write(f.merge(types.Float(1), func() {})) })
	tx := f.open(f.merge(types.Int(1), other))
	equal(t, "counters", tx.Counters(), Counters{})
	check(t, commit(tx))
	equal(t, "nodes", f.graph().NodeCount(), 1)
	f.checkIdle()
}

func TestDeleteMindsNewRelationshipsButSetDoesNot(t *testing.T) {
	f := newFixture(t, Options{})
	n, m := f.node(1), f.node(2)
	passesBesideLink := func(body func(*Tx) error) (passes int) {
		f.write(func(tx *Tx) error {
			if passes++; passes == 1 {
				f.write(f.link(m, n))
			}
			return body(tx)
		})
		return passes
	}
	equal(t, "passes of SET", passesBesideLink(f.add(n, 1)), 1)
	equal(t, "passes of DELETE", passesBesideLink(func(tx *Tx) error { return tx.DeleteNode(n, true) }), 2)
	equal(t, "relationships", f.graph().RelCount(), 0)
	f.checkIdle()
}

func TestLinkWaitsForDeleteAndThenFindsNoNode(t *testing.T) {
	f := newFixture(t, Options{})
	n := f.node(1)
	deleter := f.open(func(tx *Tx) error { return tx.DeleteNode(n, false) })
	linked := f.blocked(func() error { return f.try(f.link(n, n)) })
	check(t, commit(deleter))
	wantError(t, <-linked, types.EntityNotFound, "deleted")
	f.checkIdle()
}

func TestWriteWithNoNetEffectLocksAndCounts(t *testing.T) {
	f := newFixture(t, Options{})
	e := f.node(0)
	takeLastSeat := func(tx *Tx) error {
		err := errors.Join(
			tx.SetNodeProps(e, []Prop{{f.y, types.Int(1)}}, false),
			tx.SetNodeProps(e, []Prop{{f.y, types.Null}}, false))
		if err != nil || tx.Graph().Degree(e, In, f.r) > 0 {
			return err
		}
		return f.link(e, e)(tx)
	}
	first := f.open(takeLastSeat)
	second := f.blocked(func() error { return f.try(takeLastSeat) })
	check(t, commit(first))
	check(t, <-second)
	equal(t, "seats taken", f.graph().RelCount(), 1)
}

func TestSchemaCreatedBesideOpenWriter(t *testing.T) {
	t.Run("its changes enter the index", func(t *testing.T) {
		f := newFixture(t, Options{})
		writer := f.open(f.create(types.Int(1)))
		f.write(index(rangeAX))
		check(t, commit(writer))
		equal(t, "entries", f.graph().IndexSize(f.graph().Schema().Index("range")), 1)
	})
	t.Run("the writer commits last", func(t *testing.T) {
		f := newFixture(t, Options{})
		f.node(1)
		writer := f.open(f.create(types.Float(1)))
		f.write(constrain(uniqueAX))
		wantError(t, commit(writer), types.ConstraintViolation, "already exists with label `A`")
		f.checkIdle()
	})
	t.Run("the constraint commits last", func(t *testing.T) {
		f := newFixture(t, Options{})
		f.node(1)
		schema := f.open(constrain(uniqueAX))
		f.node(1)
		wantError(t, commit(schema), constraintCreationFailed, "Both Node(0) and Node(1) have the label `A` and property `x` = 1")
		f.checkIdle()
	})
	t.Run("two make the same index", func(t *testing.T) {
		f := newFixture(t, Options{})
		spec := rangeAX
		spec.IfNotExists = true
		first := f.open(index(spec))
		second := f.blocked(func() error { return f.try(index(spec)) })
		check(t, commit(first))
		check(t, <-second)
		equal(t, "indexes", len(f.graph().Schema().Indexes), 3)
	})
}

func TestIDIsReusedOnlyAfterAllWhoCouldHoldItHaveEnded(t *testing.T) {
	f := newFixture(t, Options{})
	old := f.node(0)
	pin, writer := f.Pin(), f.Begin(nil)
	f.write(func(tx *Tx) error { return tx.DeleteNode(old, false) })
	later := f.Pin()
	defer later.Release()
	equal(t, "id beside a reader and a writer", f.node(1), old+1)
	pin.Release()
	check(t, writer.Statement(func() error { return nil }))
	equal(t, "id beside a writer that has caught up", f.node(2), old+2)
	writer.Rollback()
	equal(t, "id after both", f.node(3), old)
	equal(t, "old snapshot", pin.Graph().NodeProp(old, f.x).Int(), 0)
}

func TestWritersOnDifferentDataDoNotWait(t *testing.T) {
	f := newFixture(t, Options{})
	hub, n := f.node(0), f.node(0)
	open := f.open(func(tx *Tx) error {
		return errors.Join(f.add(hub, 1)(tx), tx.AddLabel(hub, f.b), f.link(n, hub)(tx))
	})
	f.write(f.link(n, hub))
	f.write(f.add(n, 1))
	equal(t, "uncommitted write", f.graph().NodeProp(hub, f.x).Int(), 0)
	check(t, open.Statement(func() error {
		equal(t, "degree seen by the next statement", open.Graph().Degree(hub, In, f.r), 2)
		return nil
	}))
	check(t, commit(open))
	equal(t, "EndCount", f.graph().EndCount(f.b, f.r, In), 2)
	f.checkIdle()
}

func TestUniqueKeyWaitsForItsWriter(t *testing.T) {
	f := newFixture(t, Options{})
	f.write(constrain(uniqueAX))
	createOne := func() error { return f.try(f.create(types.Int(1))) }

	first := f.open(f.create(types.Int(1)))
	second := f.blocked(createOne)
	first.Rollback()
	check(t, <-second)

	mover := f.open(f.add(NodeID(f.graph().NodeIDLimit()-1), 1))
	third := f.blocked(createOne)
	check(t, commit(mover))
	check(t, <-third)

	holder := f.open(f.create(types.Int(3)))
	loser := f.blocked(func() error { return f.try(f.create(types.Float(3))) })
	check(t, commit(holder))
	wantError(t, <-loser, types.ConstraintViolation, "already exists")
	f.checkIdle()
}

func TestDeadlock(t *testing.T) {
	next := func(tx *Tx, body func(*Tx) error) error { return tx.Statement(func() error { return body(tx) }) }
	t.Run("a later statement fails", func(t *testing.T) {
		f := newFixture(t, Options{})
		n, m := f.node(0), f.node(0)
		one, two := f.open(f.add(n, 1)), f.open(f.add(m, 1))
		waiter := f.blocked(func() error { return next(one, f.add(m, 1)) })
		wantError(t, next(two, f.add(n, 1)), types.DeadlockDetected, "lock")
		two.Rollback()
		check(t, errors.Join(<-waiter, commit(one)))
		f.checkIdle()
	})
	t.Run("a first statement gives way and runs again", func(t *testing.T) {
		f := newFixture(t, Options{})
		n, m := f.node(0), f.node(0)
		explicit := f.open(f.add(n, 1))
		auto := f.blocked(func() error {
			return f.try(func(tx *Tx) error { return errors.Join(f.add(m, 10)(tx), f.add(n, 10)(tx)) })
		})
		check(t, errors.Join(next(explicit, f.add(m, 1)), commit(explicit), <-auto))
		equal(t, "sum", f.graph().NodeProp(n, f.x).Int()+f.graph().NodeProp(m, f.x).Int(), 22)
		stats := f.Stats()
		equal(t, "stats", stats.Deadlocks == 1 && stats.Reruns >= 1 && stats.LockWaits >= 2, true)
		f.checkIdle()
	})
	t.Run("two who linked a node both delete it", func(t *testing.T) {
		f := newFixture(t, Options{})
		n := f.node(0)
		remove := func(tx *Tx) error { return tx.DeleteNode(n, true) }
		one, two := f.open(f.link(n, n)), f.open(f.link(n, n))
		waiter := f.blocked(func() error { return next(one, remove) })
		wantError(t, next(two, remove), types.DeadlockDetected, "lock")
		check(t, errors.Join(commit(two), <-waiter))
		equal(t, "relationships deleted", one.Counters().RelsDeleted, 2)
		check(t, commit(one))
		f.checkIdle()
	})
	t.Run("through a queue", func(t *testing.T) {
		f := newFixture(t, Options{})
		n, m, other := f.node(0), f.node(0), f.node(0)
		linker, setter, deleter := f.open(f.link(n, n)), f.open(f.add(m, 1)), f.open(f.add(other, 1))
		deleted := f.blocked(func() error { return next(deleter, func(tx *Tx) error { return tx.DeleteNode(n, true) }) })
		queued := f.blocked(func() error { return next(setter, f.link(n, m)) })
		wantError(t, next(linker, f.add(m, 1)), types.DeadlockDetected, "lock")
		linker.Rollback()
		check(t, <-deleted)
		deleter.Rollback()
		check(t, errors.Join(<-queued, commit(setter)))
		f.checkIdle()
	})
}

func TestCancellationEndsAWait(t *testing.T) {
	f := newFixture(t, Options{})
	n := f.node(0)
	holder := f.open(f.add(n, 1))
	g, cause := &guard.Guard{}, errors.New("reset")
	tx := f.Begin(g)
	waiter := f.blocked(func() error { return tx.Statement(func() error { return f.add(n, 1)(tx) }) })
	g.Cancel(cause)
	equal(t, "error", <-waiter, cause)
	tx.Rollback()
	check(t, commit(holder))
	f.checkIdle()
}

func TestConflictOutsideAStatementFailsTheCommit(t *testing.T) {
	f := newFixture(t, Options{})
	n, m := f.node(0), f.node(0)
	tx := f.Begin(nil)
	check(t, f.add(m, 1)(tx))
	f.write(f.add(n, 1))
	check(t, f.add(n, 1)(tx))
	wantError(t, commit(tx), "Neo.TransientError.Transaction.Outdated", "Retry")
	equal(t, "x", f.graph().NodeProp(m, f.x).Int(), 0)
	f.checkIdle()
}
