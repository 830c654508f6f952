package cluster

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"reflect"
	"slices"
	"sync"
	"testing"

	"graphd/internal/disk/vfs/crashfs"
)

var (
	seeds     = flag.Int("seeds", 300, "how many clusters to simulate")
	firstSeed = flag.Int("first-seed", 0, "the seed of the first")
)

// TestSimulation runs whole clusters through random faults. One seed is repeated with
// -run Simulation/^SEED$ -first-seed SEED.
func TestSimulation(t *testing.T) {
	var mu sync.Mutex
	seen := map[string]int{}
	t.Cleanup(func() {
		t.Log(seen)
		for _, event := range []string{
			"acknowledged", "refused after proposing", "unknown outcomes", "confirmed reads", "snapshots installed",
			"crashes in a job", "wiped", "added", "removed",
		} {
			if seen[event] == 0 && seen["seeds"] >= 100 {
				t.Errorf("no seed had any %s", event)
			}
		}
	})
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			w := simulate(t, uint64(seed))
			mu.Lock()
			defer mu.Unlock()
			seen["seeds"]++
			for event, n := range w.seen {
				seen[event] += n
			}
		})
	}
}

func TestASeedRepeats(t *testing.T) {
	for seed := range uint64(5) {
		a, b := simulate(t, seed), simulate(t, seed)
		if a.now != b.now || !reflect.DeepEqual(a.digests, b.digests) || !reflect.DeepEqual(a.operations, b.operations) {
			t.Errorf("seed %d took two courses", seed)
		}
	}
}

func simulate(t testing.TB, seed uint64) *world {
	w := newWorld(t, seed, []int{3, 3, 3, 5, 3, 1, 3, 2}[seed%8])
	for range 2 {
		w.loss, w.echo, w.delay = w.rand.Float64()*w.rand.Float64()/8, w.rand.Float64()/10, w.rand.Float64()*w.rand.Float64()/4
		for range 10 * int(second) * roundsPerTick {
			if w.chance(0.012) {
				w.fault()
			}
			if w.chance(0.2) {
				w.act()
			}
			w.round()
		}
		w.heal()
		w.audit()
		w.changeMembers()
	}
	w.heal()
	for op := (&operation{}); op.outcome != acknowledged; w.heal() { // a letter that was long on its way may still unseat a leader
		leader := w.leader()
		op = leader.begin("main", 0, 0).submit().op
	}
	w.audit()
	w.recoverFromOne()
	return w
}

// act is one step of some client. Most go to a leader, real or supposed.
func (w *world) act() {
	awake := slices.DeleteFunc(w.active(), func(s *server) bool {
		return s.node == nil || s.pausedTo > w.now || len(s.shown.Databases) == 0
	})
	if leaders := slices.DeleteFunc(slices.Clone(awake), func(s *server) bool { return s.node.reign.Load() == 0 }); len(leaders) > 0 && w.chance(0.9) {
		awake = leaders
	}
	if len(awake) == 0 {
		return
	}
	s := pick(w, awake)
	s.clients = slices.DeleteFunc(s.clients, (*client).finished)
	database, lane := pick(w, append(s.databaseNames(), "main")), w.rand.IntN(lanes)
	switch n := w.rand.IntN(100); {
	case n < 30 && len(s.clients) > 0:
		pick(w, s.clients).submit()
	case n < 40 && s.node.Reign() != 0:
		s.look(database, lane)
	case n < 43:
		change := DatabaseChange{Name: fmt.Sprint("db", w.rand.IntN(2)), ID: pick(w, []string{"", w.newID(), w.newID()})}
		if change.ID != "" && w.chance(0.5) && database != change.Name {
			change.Source = database
		}
		s.administer(change)
	default:
		if c := s.begin(database, lane, pick(w, []int{0, 0, 0, 0, 0, 300, 3000})); c != nil && w.chance(0.7) {
			c.submit()
		}
	}
}

func (w *world) someTime() int { return w.now + w.rand.IntN(int(second)*roundsPerTick<<w.rand.IntN(4)) }

func (w *world) fault() {
	s := pick(w, w.active())
	if leader := w.leader(); leader != nil && w.chance(0.5) {
		s = leader
	}
	if down := slices.IndexFunc(w.active(), func(s *server) bool { return s.node == nil }); down >= 0 && w.chance(0.6) {
		w.active()[down].start()
		return
	}
	if s.node == nil {
		s.start()
		return
	}
	switch w.rand.IntN(18) {
	case 0:
		s.crash(s.fs.Kill())
	case 1:
		s.crash(s.fs.PowerCut(w.rand))
	case 2, 3:
		w.crashLater(s)
	case 4:
		w.isolate(s)
	case 5:
		for _, other := range w.servers { // one way, and to some
			w.cut[pick(w, [][2]*server{{s, other}, {other, s}})] = w.chance(0.7)
		}
	case 6:
		s.pausedTo = w.someTime()
	case 7:
		s.diskStuckTo = w.someTime()
	case 8:
		s.applyStuckTo = w.someTime()
	case 9:
		s.fs.SetFree(w.rand.Int64N(2000))
	case 10:
		s.shortOfMemory = true
	case 11:
		_ = s.node.Transfer(s.node.id, 0) // it may fail
	case 12, 13:
		w.flap(s)
	default:
		clear(w.cut)
		for _, s := range w.active() {
			s.fs.SetFree(math.MaxInt32)
			s.shortOfMemory = false
		}
	}
}

// crashLater has one of a server's next writes be its last, or fail.
func (w *world) crashLater(s *server) {
	left, fails := w.rand.IntN(30), w.chance(0.2)
	rare := w.chance(0.5) // it waits for a snapshot, or for the log to be cut
	s.fs.Before = func(op, _ string) error {
		if rare = rare && op != "create"; rare || s.wreck != nil {
			return nil
		}
		if left--; left != -1 {
			return nil
		}
		if fails {
			return errors.New("input/output error")
		}
		s.wreck = pick(w, []func() *crashfs.FS{s.fs.Kill, func() *crashfs.FS { return s.fs.PowerCut(w.rand) }})()
		w.seen["crashes in a job"]++
		return nil
	}
}

// flap has a leader lose its place and win it back before its databases have heard of either.
func (w *world) flap(s *server) {
	s.applyStuckTo = w.now + 3*int(second)*roundsPerTick
	for _, back := range []bool{false, true} {
		if leader := w.leader(); leader != nil && s.node != nil && (leader == s) != back {
			_ = leader.node.Transfer(leader.node.id, map[bool]ID{true: s.node.id}[back]) // it may fail
		}
		for range 8 * roundsPerTick {
			if w.round(); w.chance(0.3) {
				w.act()
			}
		}
	}
}

// changeMembers starts one change on a cluster that has settled. The faults that follow meet it half done.
func (w *world) changeMembers() {
	s, voters := pick(w, w.active()), len(w.leader().node.shown.confState().Voters)
	switch w.rand.IntN(5) {
	case 0:
		w.addServer(w.chance(0.4))
		w.seen["added"]++
	case 1:
		if voters >= 3 {
			w.pass(second) // so that all have synced what they know of the members
			s.crash(crashfs.New())
			s.start()
			w.seen["wiped"]++
		}
	case 2:
		if voters >= 2 {
			w.until("a removal", 20*second, func() bool { return w.leader() != nil && w.leader().node.Remove(s.node.id) == nil })
			w.until("word of the removal", 5*second, func() bool { return s.node.Serving() != nil })
			s.retired = true // it goes on running, and must disturb nobody
			w.seen["removed"]++
		}
	}
}

// recoverFromOne loses all servers, and reads the folder of the one that led.
func (w *world) recoverFromOne() {
	contents, err := ReadFolder(Config{FS: w.leader().fs.PowerCut(nil), DataDir: "data"})
	w.must(err)
	w.checkLedgers(ledgersOf(contents.Databases, contents.Users))
}
