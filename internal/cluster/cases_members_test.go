package cluster

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"graphd/internal/disk/datadir"
	"graphd/internal/disk/vfs/crashfs"
)

func TestASnapshotIsInstalledWholeOrNotAtAll(t *testing.T) {
	for step, crashed := 0, true; crashed; step++ {
		w, leader, a, _ := threeServers(t)
		before := a.main().Seq()
		a.crash(a.fs.Kill())
		for stop := leader.node.window.last() + 1; leader.node.window.after.Index < stop; {
			w.commit(leader, 1)
		}
		a.start()
		left := step
		a.fs.Before = func(string, string) error {
			if left--; left == -1 {
				a.wreck = a.fs.PowerCut(w.rand)
			}
			return nil
		}
		w.until("a snapshot", 5*second, func() bool { return a.node == nil || a.node.installed > 0 })
		if crashed = a.node == nil; crashed {
			if a.start(); a.main().Seq() > before && a.main().Seq() != leader.main().Seq() {
				t.Fatalf("after a crash at step %d it is at commit %d", step, a.main().Seq())
			}
		}
	}
}

func TestAFollowerWithoutRoomStopsAndSaysSo(t *testing.T) {
	for want, squeeze := range map[string]func(*server){
		"cannot write its log": func(s *server) { s.fs.SetFree(0) },
		"no room":              func(s *server) { s.shortOfMemory = true },
	} {
		w, leader, a, _ := threeServers(t)
		squeeze(a)
		for i := 0; a.node.trouble() == nil && i < 100; i++ {
			w.must(w.await(leader.begin("main", 0, 3000).submit()))
		}
		w.pass(second)
		seq := a.main().Seq()
		w.commit(leader, 0)
		w.pass(second)
		for _, s := range w.servers {
			status := s.node.Status()
			i := slices.IndexFunc(status.Members, func(m MemberStatus) bool { return m.ID == a.node.id })
			if _, readers, _ := status.Routes(); !strings.Contains(status.Members[i].Problem(), want) || slices.Contains(readers, a.node.self.Bolt) {
				t.Errorf("%s says %q of it, and routes reads to %v", s.address, status.Members[i].Problem(), readers)
			}
		}
		if a.main().Seq() != seq || a.node.Ready() == nil {
			t.Errorf("with %s it goes on", want)
		}
	}
}

func TestALeaderWithAFullDiskMakesWay(t *testing.T) {
	w, leader, _, _ := threeServers(t)
	leader.fs.SetFree(0)
	for i := 0; leader.node.trouble() == nil && i < 100; i++ {
		_ = w.await(leader.begin("main", 0, 3000).submit()) // the audit judges its outcome
	}
	w.commit(w.newLeader(leader), 1)
}

func TestAnEmptyFolderDoesNotVoteAsTheMemberItWas(t *testing.T) {
	w, leader, a, b := threeServers(t)
	w.isolate(b)
	w.commit(leader, 0) // which only the leader and a have
	leader.crash(leader.fs.Kill())
	was := a.node.id
	a.crash(crashfs.New())
	a.start()
	clear(w.cut)
	if w.pass(10 * second); w.leader() != nil {
		t.Fatal("a leader was elected who lacks an acknowledged commit")
	}
	w.heal()
	if m, _ := b.node.shown.find(a.node.id); a.node.id == was || !m.Voter || !slices.Equal(b.node.shown.Removed, []ID{was}) {
		t.Errorf("it was %v and is %v, among %+v", was, a.node.id, b.node.shown.roster)
	}
}

func TestAnOlderCopyOfAFolderFallsSilent(t *testing.T) {
	w, leader, a, _ := threeServers(t)
	older := a.fs.Kill()
	w.commit(leader, 0)
	w.heal()
	a.crash(older)
	a.start()
	w.pass(2 * second)
	status := leader.node.Status()
	if !slices.ContainsFunc(status.Members, func(m MemberStatus) bool { return strings.Contains(m.Problem(), "older copy") }) {
		t.Errorf("the leader says %+v", status.Members)
	}
	a.crash(crashfs.New())
}

func TestANewMemberVotesOnlyOnceItHasCaughtUp(t *testing.T) {
	w, leader, _, _ := threeServers(t)
	joiner, replica := w.addServer(false), w.addServer(true)
	joiner.applyStuckTo = forever
	votes := func(s *server) bool { m, _ := leader.node.shown.find(s.node.id); return m.Voter }
	if w.pass(10 * second); len(leader.node.shown.Members) != 5 || votes(joiner) {
		t.Fatalf("the members are %+v", leader.node.shown.Members)
	}
	if w.heal(); !votes(joiner) || votes(replica) {
		t.Errorf("the members are %+v", leader.node.shown.Members)
	}
}

func TestAMemberThatWasCutOffUnseatsNobody(t *testing.T) {
	w, leader, a, _ := threeServers(t)
	term := leader.node.term
	w.isolate(a)
	w.pass(10 * second)
	if w.heal(); leader.node.Reign() != term {
		t.Error("its return caused an election")
	}
}

func TestALeaderIsReplacedWithinTwoSeconds(t *testing.T) {
	for seed := range uint64(40) {
		w := newWorld(t, seed, 3)
		w.heal()
		old := w.leader()
		w.isolate(old) // which is slower to notice than a process that has died
		w.until("a new leader", 2*second-second/5, func() bool { return w.leader() != old && w.leader() != nil })
		w.until("the old one's stepping down", 2*second, func() bool { return old.node.leading.Load() == 0 })
		w.pass(second)
		if why := old.node.refusal().Error(); !strings.Contains(why, "only 1 of the 3") {
			t.Fatal(why)
		}
	}
}

func TestARemovalMustLeaveAMajority(t *testing.T) {
	w, leader, a, b := threeServers(t)
	a.crash(a.fs.Kill())
	w.pass(2 * second)
	if err := leader.node.Remove(b.node.id); err == nil || errors.Is(err, ErrPending) {
		t.Errorf("got %v", err)
	}
}

func TestRecoverSurvivesACrashAtEveryStep(t *testing.T) {
	w, leader, _, _ := threeServers(t)
	w.must(w.await(leader.administer(DatabaseChange{Name: "branch", ID: w.newID(), Source: "main"})))
	w.must(<-func() <-chan error {
		outcome := leader.node.Administer(leader.node.Reign(), 1, Administration{Users: []byte(`{"format":1}`)})
		w.pass(second)
		return outcome
	}())
	w.operations[len(w.operations)-1].outcome = open
	want := digest(graphOf(leader.main()))
	for step, done := 0, false; !done; step++ {
		fsys, left := leader.fs.PowerCut(nil), step
		var wreck *crashfs.FS
		fsys.Before = func(string, string) error {
			if left--; left == -1 {
				wreck = fsys.PowerCut(w.rand)
			}
			return nil
		}
		_, err := Recover(Config{FS: fsys, DataDir: "data"})
		if w.must(err); wreck == nil {
			wreck, done = fsys.PowerCut(nil), true
		}
		db, err := datadir.Read("data", "branch", datadir.Options{FS: wreck})
		if errors.Is(err, datadir.ErrMember) && !done {
			_, err = Recover(Config{FS: wreck, DataDir: "data"})
			w.must(err)
			db, err = datadir.Read("data", "branch", datadir.Options{FS: wreck})
		}
		if w.must(err); digest(graphOf(db)) != want {
			t.Fatalf("a crash at step %d changed the data", step)
		}
	}
}

func TestADamagedFolderIsRefused(t *testing.T) {
	w, leader, _, _ := threeServers(t)
	for range 50 {
		w.commit(leader, 0)
	}
	w.pass(second)
	names, err := leader.fs.List("data/cluster")
	w.must(err)
	for _, name := range names {
		for what, damage := range map[string]func(*crashfs.FS, string) error{
			"missing": (*crashfs.FS).Remove,
			"flipped": func(fsys *crashfs.FS, path string) error {
				file, err := fsys.Edit(path)
				if err == nil {
					_, err = file.WriteAt([]byte{'7', 0xFF}, 20)
				}
				return err
			},
		} {
			fsys := leader.fs.Kill()
			w.must(damage(fsys, "data/cluster/"+name))
			node, err := Open(Config{FS: fsys, DataDir: "data", Rand: w.rand, Logger: leader.node.log})
			if err == nil {
				_, err = node.disk.read(node.state, &node.window, 0)
			}
			if err == nil || !strings.Contains(err.Error(), "Nothing was changed") {
				t.Errorf("with %s %s: %v", name, what, err)
			}
		}
	}
}
