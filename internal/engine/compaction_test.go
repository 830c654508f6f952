package engine

import (
	"runtime"
	"testing"

	"graphd/internal/auth"
	"graphd/internal/guard"
)

// scattered returns a compactor whose engine has just had a bulk write of some 20 MB.
// The engine's own loop is stopped, so that the test decides when rounds happen.
func scattered(t *testing.T) *compactor {
	e, err := New(Options{})
	if err != nil {
		t.Fatal(err)
	}
	e.watchdog.stop()
	e.watchdog = startWatchdog(e)
	t.Cleanup(func() { _ = e.Close() })
	s := e.NewSession(auth.Unrestricted(), ClientInfo{})
	defer s.Close()
	r, err := s.Run("WITH reduce(s = 'x', i IN range(1, 9) | s + s) AS s UNWIND range(1, 40000) AS i CREATE ({s: s})", nil, TxOptions{})
	if err == nil {
		_, err = r.Discard(-1)
	}
	if err != nil {
		t.Fatal(err)
	}
	return &compactor{engine: e}
}

func wantRounds(t *testing.T, c *compactor, rounds ...[2]bool) {
	t.Helper()
	for i, want := range rounds {
		if compacted, trimmed := c.round(); [2]bool{compacted, trimmed} != want {
			t.Errorf("round %d: compacted %v and trimmed %v, want %v", i, compacted, trimmed, want)
		}
	}
}

func TestCompactionWaitsForAPauseAndHappensOnce(t *testing.T) {
	wantRounds(t, scattered(t), [2]bool{}, [2]bool{true, true}, [2]bool{})
}

func TestCompactionNeedsRoomForACopy(t *testing.T) {
	c := scattered(t)
	for range 3 { // pools and clean-ups hold earlier tests' engines for a while
		runtime.GC()
	}
	c.engine.watchdog.stop() // it reads the budget
	c.engine.budget = guard.NewBudget(guard.LiveHeap()+20<<20, nil)
	c.engine.watchdog = startWatchdog(c.engine)
	wantRounds(t, c, [2]bool{}, [2]bool{false, true}, [2]bool{})

	// The heap may have grown since it was measured. Then the copy is given up.
	var room guard.Guard
	room.Bind(c.engine.budget)
	db, err := c.engine.databases.find(DefaultDatabase)
	if err != nil || db.store.Compact(&room) || room.Err() == nil {
		t.Errorf("the copy was not stopped: %v, %v", err, room.Err())
	}
}
