package cluster

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// The tests here play one story each on the simulated cluster.

const forever = math.MaxInt

// threeServers returns a cluster that has settled and taken a write. It is healed and audited at the end.
func threeServers(t *testing.T) (w *world, leader, a, b *server) {
	w = newWorld(t, 1, 3)
	w.heal()
	leader = w.leader()
	w.commit(leader, 0)
	w.heal()
	t.Cleanup(func() {
		if !t.Failed() {
			w.heal()
			w.audit()
		}
	})
	return w, leader, w.others(leader)[0], w.others(leader)[1]
}

func (w *world) await(c *client) error {
	w.t.Helper()
	w.until("an outcome", 20*second, func() bool { return !slices.Contains(c.server.clients, c) })
	return c.err
}

func (w *world) commit(s *server, lane int) {
	w.t.Helper()
	w.must(w.await(s.begin("main", lane, 0).submit()))
}

func (w *world) transfer(to *server) {
	w.t.Helper()
	w.until("a transfer", 10*second, func() bool {
		if leader := w.leader(); leader != nil {
			_ = leader.node.Transfer(0, to.node.id) // the condition below tells
		}
		return to.node.leading.Load() != 0
	})
}

func (w *world) newLeader(old *server) (leader *server) {
	w.t.Helper()
	w.until("an election", 5*second, func() bool { leader = w.leader(); return leader != nil && leader != old })
	return leader
}

func (s *server) main() *storage.DB { return s.shown.Databases["main"] }

func expectRetryable(t *testing.T, err error) {
	t.Helper()
	if e, ok := errors.AsType[*types.Error](err); !ok || e.Class != storage.NotALeader {
		t.Fatalf("got %v, want NotALeader", err)
	}
}

func TestALeaderWritesOnlyOnceItHasAppliedAll(t *testing.T) {
	w, leader, a, _ := threeServers(t)
	a.applyStuckTo = forever
	for range 10 {
		w.commit(leader, 0)
	}
	w.transfer(a)
	w.pass(second)
	if a.node.Reign() != 0 {
		t.Fatal("it reigns over entries that it has not applied")
	}
	expectRetryable(t, w.await(a.begin("main", 0, 0).submit()))
	a.applyStuckTo = 0
	w.newLeader(leader)
	for i := range 20 { // an id that is given out twice fails the graph's checks, or the followers'
		w.commit(a, i%lanes)
	}
}

func TestATransactionOfAnEarlierTermNeverCommits(t *testing.T) {
	w, leader, a, _ := threeServers(t)
	old := leader.begin("main", 0, 0)
	w.transfer(a)
	w.transfer(leader)
	w.newLeader(a)
	expectRetryable(t, w.await(old.submit()))
	w.commit(leader, 0)
}

func TestAnEntryOnAnotherBaseIsSkippedByAll(t *testing.T) {
	w, leader, a, _ := threeServers(t)
	leader.applyStuckTo = forever
	w.transfer(a)
	w.commit(w.newLeader(leader), 0)
	w.transfer(leader)
	stale := leader.begin("main", 0, 0).submit() // its databases have heard of neither change
	seq, index := a.main().Seq(), a.node.Applied()
	w.pass(second)
	if stale.proposal == nil || a.node.Applied() <= index || a.main().Seq() != seq {
		t.Fatalf("proposed %t; a follower went from entry %d to %d, and from commit %d to %d",
			stale.proposal != nil, index, a.node.Applied(), seq, a.main().Seq())
	}
	leader.applyStuckTo = 0
	expectRetryable(t, w.await(stale))
}

func TestAFollowerForwardsNoProposal(t *testing.T) {
	w, leader, a, _ := threeServers(t)
	last := leader.node.window.last()
	expectRetryable(t, <-a.node.Administer(leader.node.Reign(), 0, Administration{Users: []byte("x")}))
	if a.node.raft.Propose([]byte("x")) == nil {
		t.Error("Raft took a follower's proposal")
	}
	if w.pass(second); leader.node.window.last() != last {
		t.Error("the leader's log grew")
	}
}

func TestLosingTheLeadBeforeProposing(t *testing.T) {
	w, leader, a, _ := threeServers(t)
	_ = leader.node.Transfer(0, a.node.id) // from here on Raft takes no proposal
	first, builtOnIt := leader.begin("main", 0, 0).submit(), leader.begin("main", 1, 0).submit()
	expectRetryable(t, w.await(first))
	expectRetryable(t, w.await(builtOnIt))
	seq := leader.main().Seq()
	w.transfer(leader)
	if w.commit(w.newLeader(a), 2); leader.main().Seq() != seq+1 {
		t.Errorf("the next commit after %d is %d", seq, leader.main().Seq())
	}
}

func TestLosingTheLeadAfterProposing(t *testing.T) {
	t.Run("the entry survives", func(t *testing.T) {
		w, leader, a, b := threeServers(t)
		w.cut[[2]*server{a, leader}], w.cut[[2]*server{b, leader}] = true, true
		c := leader.begin("main", 0, 0).submit()
		w.newLeader(leader)
		clear(w.cut)
		w.must(w.await(c))
	})
	t.Run("the entry is overwritten", func(t *testing.T) {
		w, leader, _, _ := threeServers(t)
		w.isolate(leader)
		c := leader.begin("main", 0, 0).submit()
		w.newLeader(leader)
		clear(w.cut)
		expectRetryable(t, w.await(c))
	})
	t.Run("nobody tells", func(t *testing.T) {
		w, leader, a, b := threeServers(t)
		w.cut[[2]*server{a, leader}], w.cut[[2]*server{b, leader}] = true, true
		c := leader.begin("main", 0, 0).submit()
		w.pass(2)
		w.isolate(leader)
		if err := w.await(c); !errors.Is(err, ErrOutcomeUnknown) {
			t.Fatalf("got %v, though the others have committed it", err)
		}
		if !strings.HasSuffix(ledgerIn(graphOf(a.main()), 0), mark(len(w.operations)-1)) {
			t.Error("the others did not commit it")
		}
	})
}

func TestAFollowersReaderKeepsItsIDs(t *testing.T) {
	w, leader, a, _ := threeServers(t)
	pin := a.main().Pin()
	defer pin.Release()
	item, before := laneNodes(pin.Graph(), "Item", 0)[0], digest(pin.Graph())
	covers := func(id storage.NodeID) bool { return id == item }
	early := a.main().Hold(covers)
	for i := 0; !graphOf(a.main()).NodeExists(item) || slices.Contains(laneNodes(graphOf(a.main()), "Item", 0), item); i++ {
		if w.commit(leader, i%2); i > 200 {
			t.Fatal("the id was never used again")
		}
	}
	if digest(pin.Graph()) != before {
		t.Error("the reader's graph has changed")
	}
	w.heal()
	now := a.main().Pin()
	defer now.Release()
	if late, fresh := a.main().Hold(covers).Since(pin), a.main().Hold(covers).Since(now); !early.Lapsed() || !late.Lapsed() || fresh.Lapsed() {
		t.Errorf("lapsed: a hold from before %t, a late one of the old reader %t, one of a new reader %t", early.Lapsed(), late.Lapsed(), fresh.Lapsed())
	}
}

func TestADeposedLeaderConfirmsNothing(t *testing.T) {
	w, leader, _, _ := threeServers(t)
	if c := leader.look("main", 0); w.await(c) != nil || c.read.Index == 0 {
		t.Fatal("a leader was not confirmed")
	}
	leader.pausedTo = forever
	w.isolate(leader)
	w.commit(w.newLeader(leader), 0)
	if leader.pausedTo = 0; leader.node.Reign() == 0 {
		t.Fatal("it knows already")
	}
	if c := leader.look("main", 0); w.await(c) != nil || c.read.Index != 0 {
		t.Error("a stale read was confirmed")
	}
}

func TestALargeTransactionIsSplitAndAppliedWhole(t *testing.T) {
	const size = 100_000
	w, leader, a, _ := threeServers(t)
	term, seq, first := leader.node.term, a.main().Seq(), leader.node.window.last()
	c := leader.begin("main", 0, size).submit()
	w.until("half of it", 20*second, func() bool { return len(a.node.state.partial.fragments) > size/2/w.sizes.fragment })
	if a.main().Seq() != seq || a.node.state.image().Index != first {
		t.Fatal("a part of it shows")
	}
	a.applyStuckTo, leader.applyStuckTo = w.now+5*int(second)*roundsPerTick, w.now+5*int(second)*roundsPerTick // as if an index took that long
	if w.must(w.await(c)); leader.node.term != term {
		t.Error("an election followed")
	}

	w.heal()
	seq = a.main().Seq()
	leader.begin("main", 0, size).submit()
	w.until("half of another", 20*second, func() bool { return len(a.node.state.partial.fragments) > size/2/w.sizes.fragment })
	leader.crash(leader.fs.Kill())
	if w.heal(); a.main().Seq() != seq {
		t.Error("a transaction was applied without its end")
	}
}
