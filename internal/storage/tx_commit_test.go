package storage

import (
	"errors"
	"slices"
	"sync"
	"testing"

	"graphd/internal/guard"
	"graphd/internal/types"
)

func TestCommitsShareASyncAndShowOnlyAfterIt(t *testing.T) {
	syncs, release := 0, make(chan struct{})
	log := &memoryLog{onSync: func() error { syncs++; <-release; return nil }}
	f := newFixture(t, Options{Log: log})
	var wg sync.WaitGroup
	for range clients {
		wg.Go(func() {
			if err := f.try(f.create(types.Int(1))); err != nil {
				t.Error(err)
			}
		})
	}
	eventually(t, func() bool { return f.pending.Load().seq == clients })
	equal(t, "nodes that a reader sees", f.graph().NodeCount(), 0)
	f.write(func(tx *Tx) error {
		equal(t, "nodes that a writer sees", tx.Graph().NodeCount(), 0)
		return nil
	})
	close(release)
	wg.Wait()
	equal(t, "nodes", f.graph().NodeCount(), clients)
	equal(t, "at most two syncs", syncs <= 2, true)
}

func TestLogFailures(t *testing.T) {
	log := &memoryLog{}
	f := newFixture(t, Options{Log: log})
	n, fail := f.node(0), func() error { return errors.New("disk full") }

	log.onAppend = fail
	wantError(t, f.try(f.add(n, 1)), commitFailed, "disk full")
	log.onAppend = nil
	f.write(f.add(n, 10))
	log.checkReplay(t, f.graph())

	log.onSync = fail
	wantError(t, f.try(f.add(n, 100)), commitFailed, "may or may not")
	log.onSync = nil
	wantError(t, f.try(f.create(types.Int(1))), commitFailed, "takes no writes")
	equal(t, "x", f.graph().NodeProp(n, f.x).Int(), 10)
	equal(t, "failure", f.Failure() != nil, true)
	f.checkIdle()
}

// everyChange commits a change of every kind.
func everyChange(f *fixture) {
	options := types.MapOf(map[string]types.Value{"indexConfig": types.MapOf(map[string]types.Value{
		"min": types.List([]types.Value{types.Float(-1), types.Null}), "name": types.String("n"),
	})})
	f.write(func(tx *Tx) error {
		return errors.Join(
			f.create(types.Int(1))(tx), f.create(types.String("two"))(tx), f.link(0, 1)(tx), f.link(1, 1)(tx),
			tx.AddLabel(0, f.b), tx.RemoveLabel(1, f.a),
			tx.SetNodeProps(0, []Prop{{f.y, types.List([]types.Value{types.True})}}, false), tx.SetNodeProps(1, nil, true),
			tx.SetRelProps(0, f.setX(1), true), tx.SetRelProps(0, []Prop{{f.x, types.Null}, {f.y, types.True}}, false),
			constrain(uniqueAX)(tx), tx.DropConstraint("unique"), constrain(uniqueAX)(tx), tx.DropIndex(relLookupName),
			constrain(ConstraintSpec{Kind: TypeConstraint, Token: "B", Keys: []string{"y"}, Type: types.ListOf(types.BoolType)})(tx),
			index(IndexSpec{Kind: Point, OnRels: true, Tokens: []string{"R"}, Keys: []string{"y"}, Options: options.Map()})(tx),
			f.create(types.Int(3))(tx), f.link(2, 0)(tx), tx.DeleteNode(2, true))
	})
}

func TestReplayOfDamagedRecordsFailsCleanlyOrLeavesASoundGraph(t *testing.T) {
	log := &memoryLog{}
	f := newFixture(t, Options{Log: log})
	everyChange(f)
	log.checkReplay(t, f.graph())

	record, refused := log.records[0], 0
	replay := func(damaged []byte) {
		db := New(Options{})
		before := db.durable.Load()
		if db.Replay(damaged) != nil {
			refused++
			equal(t, "head after a refusal", db.durable.Load(), before)
		}
		check(t, db.durable.Load().graph.Verify())
	}
	for i, original := range record {
		replay(record[:i])
		for _, b := range []byte{0, 1, 2, 3, 4, 0x7f, 0xff, original + 1, original - 1} {
			replay(slices.Concat(record[:i], []byte{b}, record[i+1:]))
		}
	}
	equal(t, "most are refused", refused > 5*len(record), true)
}

func TestReplayGoesOnFromWhereItWas(t *testing.T) {
	log := &memoryLog{}
	f := newFixture(t, Options{Log: log})
	gap, _ := f.node(1), f.node(2)
	f.write(func(tx *Tx) error { return tx.DeleteNode(gap, false) })

	replica := newFixture(t, Options{})
	check(t, replica.Replay(log.records[:2]...))
	equal(t, "a record is refused twice", replica.Replay(log.records[1]) != nil, true)
	pin, tx := replica.Pin(), replica.Begin(nil)
	equal(t, "refused beside a writer", replica.Replay(log.records[2]) != nil, true)
	tx.Rollback()
	check(t, replica.Replay(log.records[2]))
	equal(t, "id beside an older reader", replica.node(3), 2)
	pin.Release()
	equal(t, "id after it", replica.node(4), gap)
	equal(t, "next id", replica.node(5), 3)
}

func TestCompactChangesNothingAndWaitsItsTurn(t *testing.T) {
	log := &memoryLog{}
	f := newFixture(t, Options{Log: log})
	everyChange(f)
	equal(t, "after a small write", f.Compact(&guard.Guard{}), false)
	f.write(f.create(types.Bytes(make([]byte, minScattered))))
	before, tx := f.graph(), f.Begin(nil)
	equal(t, "beside a writer", f.Compact(&guard.Guard{}), false)
	tx.Rollback()
	equal(t, "when idle", f.Compact(&guard.Guard{}), true)
	equal(t, "again", f.Compact(&guard.Guard{}), false)
	equal(t, "graph", dump(f.graph()) == dump(before), true)
	f.write(f.link(0, 1))
	check(t, before.Verify())
	f.checkIdle()
	log.checkReplay(t, f.graph())
}
