package storage

import (
	"errors"
	"runtime"
	"sync"
	"testing"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// crowd is enough nodes for the locks of the last ones to be claims.
const crowd = 2 * claimFrom

func crowded(t *testing.T) *fixture {
	f := newFixture(t, Options{})
	f.write(forCrowd(func(NodeID) func(*Tx) error { return f.create(types.Int(0)) }))
	return f
}

func forCrowd(each func(NodeID) func(*Tx) error) func(*Tx) error {
	return func(tx *Tx) (err error) {
		for n := NodeID(0); n < crowd && err == nil; n++ {
			err = each(n)(tx)
		}
		return err
	}
}

func deleting(n NodeID) func(*Tx) error { return func(tx *Tx) error { return tx.DeleteNode(n, true) } }

func TestClaimsLoseNoUpdate(t *testing.T) {
	f := crowded(t)
	addToAll, addToLast := forCrowd(func(n NodeID) func(*Tx) error { return f.add(n, 1) }), f.add(crowd-1, 1)
	want := int64(0)
	for _, first := range []func(*Tx) error{addToAll, addToLast} {
		for _, second := range []func(*Tx) error{addToAll, addToLast} {
			holder := f.open(first)
			waiter := f.blocked(func() error { return f.try(second) })
			check(t, commit(holder))
			check(t, <-waiter)

			comeAndGo := sync.OnceFunc(func() { f.write(first) })
			f.write(func(tx *Tx) error {
				comeAndGo()
				return second(tx)
			})
			want += 4
			equal(t, "the last node", f.graph().NodeProp(crowd-1, f.x).Int(), want)
			f.checkIdle()
		}
	}
}

func TestClaimedNodeCannotBeLinked(t *testing.T) {
	f := crowded(t)
	deleter := f.open(forCrowd(deleting))
	linked := f.blocked(func() error { return f.try(f.link(crowd-1, crowd-1)) })
	deleter.Rollback()
	check(t, <-linked)

	deleter = f.open(forCrowd(deleting))
	linked = f.blocked(func() error { return f.try(f.link(crowd-2, crowd-2)) })
	check(t, commit(deleter))
	wantError(t, <-linked, types.EntityNotFound, "deleted")
	f.checkIdle()
}

func TestDeadlockThroughAClaim(t *testing.T) {
	f := crowded(t)
	other := f.node(0)
	large, small := f.open(forCrowd(deleting)), f.open(f.add(other, 1))
	waiter := f.blocked(func() error { return large.Statement(func() error { return f.add(other, 1)(large) }) })
	wantError(t, small.Statement(func() error { return f.add(crowd-1, 1)(small) }), types.DeadlockDetected, "lock")
	small.Rollback()
	check(t, <-waiter)
}

func TestRunsOfDeletionsAreUndoneAndReplayed(t *testing.T) {
	f := crowded(t)
	failure := errors.New("undone")
	tx := f.open(func(tx *Tx) error {
		check(t, errors.Join(deleting(0)(tx), deleting(1)(tx)))
		equal(t, "inner statement", tx.Statement(func() error { return errors.Join(deleting(2)(tx), deleting(3)(tx), failure) }) != nil, true)
		for n := NodeID(4); n < crowd; n++ {
			check(t, deleting(n)(tx))
		}
		return nil
	})
	equal(t, "the list is short", len(tx.changes) < crowd/8, true)
	replica := crowded(t)
	check(t, replica.Replay(newRecord(f.names, tx.changes)))
	check(t, commit(tx))
	for _, f := range []*fixture{f, replica} {
		g := f.graph()
		equal(t, "nodes 2 and 3 alone are left", g.NodeCount() == 2 && g.NodeExists(2) && g.NodeExists(3), true)
		equal(t, "an empty page is dropped", g.nodes.page(crowd-1) == nil, true)
		equal(t, "the first free id", f.node(0), 0)
		f.checkIdle()
	}
}

func TestSchemaChangesStopWhenCancelled(t *testing.T) {
	f := crowded(t)
	var stop guard.Guard
	cause := errors.New("cancelled")
	stop.Cancel(cause)
	ix, err := f.names.defineIndex(&rangeAX)
	check(t, err)
	fork := f.graph().fork()
	equal(t, "the error", errors.Is(fork.addIndex(ix, &stop), cause), true)
	equal(t, "entries gathered", len(fork.sortedRuns(ix, &stop)), 0)
}

func TestUnusedLabelSetsAreForgotten(t *testing.T) {
	f := newFixture(t, Options{})
	n := f.node(0)
	f.write(func(tx *Tx) error { return errors.Join(tx.AddLabel(n, f.b), tx.RemoveLabel(n, f.a)) })
	eventually(t, func() bool {
		runtime.GC()
		f.names.sets.Lock()
		defer f.names.sets.Unlock()
		return len(f.names.sets.byKey) <= 2 // the node's, and that of the first graph
	})
	equal(t, "the set in use", f.names.labelSet([]LabelID{f.b}), f.graph().node(n).labels)
}
