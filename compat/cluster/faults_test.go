//go:build compat && linux

package cluster

import (
	"cmp"
	"flag"
	"math/rand/v2"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"
)

var (
	faultCount = flag.Int("faults", 0, "how many faults TestFaults injects; unset, one of each kind, or 200 with -long")
	faultSeed  = flag.Uint64("seed", 1, "chooses the faults, their victims and their lengths")
)

// fault is one kind of harm, done to a victim and perhaps to the other two members.
type fault struct {
	name      string
	forbidden error
	// survivable is set if the other two must take writes while the fault lasts.
	survivable bool
	inject     func(victim *member, others []*member) (heal func())
}

func killAll(members ...*member) (heal func()) {
	for _, m := range members {
		m.signal(syscall.SIGKILL)
	}
	for _, m := range members {
		m.discard()
	}
	return func() {
		for _, m := range members {
			m.start()
		}
	}
}

func pause(m *member) (heal func()) {
	m.signal(syscall.SIGSTOP)
	return func() { m.signal(syscall.SIGCONT) }
}

func (s *sandbox) faults() []fault {
	return []fault{
		{"kill", nil, true, func(m *member, _ []*member) func() { return killAll(m) }},
		{"kill two", nil, false, func(m *member, o []*member) func() { return killAll(m, o[0]) }},
		{"kill all", nil, false, func(m *member, o []*member) func() { return killAll(m, o[0], o[1]) }},
		{"pause", nil, true, func(m *member, _ []*member) func() { return pause(m) }},
		{"stop", nil, true, func(m *member, _ []*member) func() { m.stop(); return m.start }},
		{"wipe", nil, true, func(m *member, _ []*member) func() {
			m.kill()
			m.wipe()
			return func() { m.start(); m.awaitReady(); m.awaitRole(m, "follower", "leader") }
		}},
		{"isolate", s.noNetwork, true, s.isolate},
		{"cut one link", s.noNetwork, true, func(m *member, o []*member) func() { return s.drop(packets(m, o[0]), packets(o[0], m)) }},
		{"lose packets out", s.noNetwork, true, func(m *member, o []*member) func() { return s.drop(packets(m, o[0]), packets(m, o[1])) }},
		{"lose packets in", s.noNetwork, true, func(m *member, o []*member) func() { return s.drop(packets(o[0], m), packets(o[1], m)) }},
		{"block calls out", s.noNetwork, true, func(m *member, o []*member) func() { return s.drop(calls(m, o[0]), calls(m, o[1])) }},
		{"block calls in", s.noNetwork, true, func(m *member, o []*member) func() { return s.drop(calls(o[0], m), calls(o[1], m)) }},
		{"isolate, then kill another", s.noNetwork, false, func(m *member, o []*member) func() {
			rejoin := s.isolate(m, o)
			time.Sleep(2 * time.Second) // long enough for the others to elect a leader
			restart := killAll(o[0])
			rejoin()
			return restart
		}},
		{"full disk", s.noDisk, true, func(m *member, _ []*member) func() { return s.fillDisk(m) }},
		{"all disks full", s.noDisk, false, func(m *member, o []*member) func() {
			a, b, c := s.fillDisk(m), s.fillDisk(o[0]), s.fillDisk(o[1])
			return func() { a(); b(); c() }
		}},
		{"full disk, then kill", s.noDisk, true, func(m *member, _ []*member) func() {
			free := s.fillDisk(m)
			time.Sleep(500 * time.Millisecond) // long enough for a write to be cut short
			restart := killAll(m)
			return func() { free(); restart() }
		}},
	}
}

func TestFaults(t *testing.T) {
	t.Parallel()
	inSandbox(t, func(s *sandbox) {
		c := s.planCluster()
		var kinds []fault
		for _, f := range s.faults() {
			if f.forbidden == nil {
				kinds = append(kinds, f)
			} else {
				t.Run(f.name, func(t *testing.T) { t.Skip("SKIPPED: ", f.forbidden) })
			}
		}
		c.start()
		w := startWorkload(c, *faultSeed)
		random := rand.New(rand.NewPCG(*faultSeed, 0))
		for i := range cmp.Or(*faultCount, pick(len(kinds), 200)) {
			if i%len(kinds) == 0 {
				random.Shuffle(len(kinds), func(a, b int) { kinds[a], kinds[b] = kinds[b], kinds[a] })
			}
			suffer(w, i+1, kinds[i%len(kinds)], random)
		}
		c.start()
		w.awaitCommits()
		if err := w.check(); err != nil {
			t.Error(err)
		}
		c.awaitIdentical()
		t.Log(w)
		if s.noDisk == nil && *faultCount == 0 {
			all := c.members[0].output() + c.members[1].output() + c.members[2].output()
			must(t, expect(strings.Contains(all, syscall.ENOSPC.Error()), "no member has said that its disk was full"))
		}
	})
}

// suffer injects one fault and heals it. The next may come before its victim has caught up.
func suffer(w *workload, number int, f fault, random *rand.Rand) {
	c := w.cluster
	w.awaitCommits()
	victim, role := c.leader(), "leader"
	if which := random.IntN(6); which < 2 {
		victim, role = c.others(victim)[which], "follower"
	}
	length := time.Duration(random.IntN(pick(1000, 3000))) * time.Millisecond
	c.t.Logf("%s fault %d: %s, on the %s %s, for %s", time.Now().Format("15:04:05.000"), number, f.name, role, victim.name, length)
	w.hurried.Store(true)
	time.Sleep(4 * thinkTime)
	time.AfterFunc(2*thinkTime, func() { w.hurried.Store(false) })
	heal := f.inject(victim, c.others(victim))
	time.Sleep(length)
	if random.IntN(2) == 0 && f.survivable {
		w.awaitCommits()
	}
	heal()
}

// Putting back old copies of all three folders loses commits, as a faulty cluster would.
func TestTheCheckFindsARealLoss(t *testing.T) {
	t.Parallel()
	c := startCluster(t)
	w := startWorkload(c, *faultSeed)
	w.awaitCommits()
	restart := killAll(c.members...)
	for _, m := range c.members {
		must(t, os.CopyFS(m.data+".old", os.DirFS(m.data)))
	}
	restart()
	w.awaitCommits()
	w.awaitCommits()
	w.stop()
	killAll(c.members...)
	for _, m := range c.members {
		m.wipe()
		must(t, os.Rename(m.data+".old", m.data))
	}
	c.start()
	if err := w.check(); err == nil {
		t.Error("the check passed")
	}
}
