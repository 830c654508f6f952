package datadir

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"graphd/internal/disk/vfs/crashfs"
	"graphd/internal/storage"
)

const absent = ""

// promise holds, for each database, the dumps that a recovery may find.
type promise map[string][]string

func (p promise) allow(name, state string) {
	if p[name] == nil {
		p[name] = []string{absent}
	}
	p[name] = append(slices.Clone(p[name]), state)
}

func (p promise) check(t *testing.T, when string, found map[string]string) {
	t.Helper()
	for _, name := range append(slices.Collect(maps.Keys(p)), slices.Collect(maps.Keys(found))...) {
		if !slices.Contains(p[name], found[name]) {
			t.Fatalf("%s: %s holds\n%s\nwhich is none of\n%s", when, name, found[name], strings.Join(p[name], "or\n"))
		}
	}
}

func exactly(found map[string]string) promise {
	p := promise{}
	for name, state := range found {
		p[name] = []string{state}
	}
	return p
}

// workload does all that writes to a folder, going on after errors, and tracks what it
// may find after its process is killed and after a power cut.
type workload struct {
	t           *testing.T
	fs          *crashfs.FS
	interval    time.Duration
	folder      *Folder
	timers      []func()
	killed, cut promise
	failures    int
}

func newWorkload(t *testing.T, interval time.Duration) *workload {
	return &workload{t: t, fs: crashfs.New(), interval: interval, killed: promise{}, cut: promise{}}
}

func (w *workload) steps() []func() {
	dropFirst := func(tx *storage.Tx) error {
		for id := range tx.Graph().Nodes() {
			return tx.DeleteNode(id, true)
		}
		return nil
	}
	index := func(tx *storage.Tx) error {
		return errOf(tx.CreateIndex(storage.IndexSpec{Name: "by_n", Tokens: []string{"Half"}, Keys: []string{"n"}}))
	}
	return []func(){
		w.restart, w.create(mainDB), w.commit(mainDB, pair(1, 10)), w.commit(mainDB, pair(2, 3000)), w.fireTimers,
		w.commit(mainDB, index), w.checkpoint, w.commit(mainDB, dropFirst), w.commit(mainDB, pair(3, 1500)),
		w.restart, w.create(mainDB), w.commit(mainDB, pair(4, 10)), w.checkpoint, w.checkpoint,
		w.create("other"), w.commit("other", pair(5, 10)), w.drop("other"), w.create("other"), w.commit("other", pair(6, 10)),
		w.restart, w.commit(mainDB, pair(7, 70_000)), w.commit(mainDB, pair(8, 10)), w.fireTimers,
		w.restart, w.commit(mainDB, pair(9, 10)),
	}
}

func (w *workload) ok(err error) bool {
	if err != nil {
		w.failures++
	}
	return err == nil
}

func (w *workload) database(name string) *Database {
	if w.folder == nil {
		return nil
	}
	return w.folder.open[name]
}

// attempt runs a change of a database to a state.
func (w *workload) attempt(name, state string, durable bool, run func() error) {
	killed, cut := maps.Clone(w.killed), maps.Clone(w.cut)
	w.killed.allow(name, state)
	w.cut.allow(name, state)
	if err := run(); w.ok(err) {
		if w.killed[name] = []string{state}; durable {
			w.cut[name] = w.killed[name]
		}
	} else if strings.Contains(err.Error(), "was rolled back") {
		w.killed, w.cut = killed, cut
	}
}

func (w *workload) commit(name string, body func(*storage.Tx) error) func() {
	return func() {
		if db := w.database(name); db != nil {
			tx := db.Store().Begin(nil)
			must(w.t, tx.Statement(func() error { return body(tx) }))
			if !tx.Changed() {
				tx.Rollback()
				return
			}
			before, after, failures := dump(graphOf(db.Store())), dump(tx.Graph()), w.failures
			w.attempt(name, after, w.interval == 0, func() error { return errOf(tx.Commit()) })
			if w.failures > failures && dump(graphOf(db.Store())) != before {
				w.t.Fatal("readers see a commit that failed")
			}
		}
	}
}

func (w *workload) create(name string) func() {
	return func() {
		if w.folder != nil && w.database(name) == nil {
			w.attempt(name, dump(graphOf(storage.New(storage.Options{}))), true, func() error { return errOf(w.folder.Database(name)) })
		}
	}
}

func (w *workload) drop(name string) func() {
	return func() {
		if w.database(name) != nil {
			w.attempt(name, absent, true, func() error { return w.folder.Drop(name) })
		}
	}
}

func (w *workload) checkpoint() {
	if db := w.database(mainDB); db != nil && w.ok(db.Checkpoint()) {
		w.cut[mainDB] = w.killed[mainDB]
	}
}

func (w *workload) fireTimers() {
	timers := w.timers
	w.timers = nil
	for _, fire := range timers {
		fire()
	}
	if db := w.database(mainDB); db != nil && !db.Stats().Failed {
		w.cut[mainDB] = w.killed[mainDB]
	}
}

// restart closes and opens the folder without a reboot. What it then shows must stay.
func (w *workload) restart() {
	if w.folder != nil {
		w.ok(w.folder.Close())
	}
	var err error
	w.folder, err = Open(folderPath, Options{
		FS: w.fs, SyncInterval: w.interval, afterFunc: func(_ time.Duration, fire func()) { w.timers = append(w.timers, fire) },
	})
	if w.ok(err) {
		found := dumpAll(w.t, w.folder)
		w.killed.check(w.t, "after a restart", found)
		w.killed, w.cut = exactly(found), exactly(found)
	}
}

// recoverOnce opens a crashed file system and checks what it holds.
func recoverOnce(t *testing.T, when string, fsys *crashfs.FS, want promise) *Folder {
	t.Helper()
	f, err := Open(folderPath, manual(fsys))
	if err != nil {
		t.Fatalf("%s: %v", when, err)
	}
	want.check(t, when, dumpAll(t, f))
	return f
}

// recoverTwice also cuts the power at every step of the recovery, and once more when it
// has taken a commit. during says what the former may find.
func recoverTwice(t *testing.T, when string, fsys *crashfs.FS, want, during promise, chance *rand.Rand) {
	t.Helper()
	fsys.Before = func(op, path string) error {
		recoverOnce(t, fmt.Sprintf("%s, then a power cut before %s %s", when, op, path), fsys.PowerCut(chance), during)
		return nil
	}
	f := recoverOnce(t, when, fsys, want)
	fsys.Before = nil
	recoverOnce(t, when+", then a power cut", fsys.PowerCut(nil), exactly(dumpAll(t, f)))
	if db := f.open[mainDB]; db != nil {
		commitPairs(t, db, 100)
		recoverOnce(t, when+", then a commit and a power cut", fsys.PowerCut(chance), exactly(dumpAll(t, f)))
	}
}

func inBothSyncModes(t *testing.T, test func(t *testing.T, interval time.Duration)) {
	// The sweeps make much garbage and keep little, so the collector would take half their time.
	usual := debug.SetGCPercent(2000)
	t.Cleanup(func() { debug.SetGCPercent(usual) })
	for name, interval := range map[string]time.Duration{"always": 0, "interval": time.Hour} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, interval)
		})
	}
}

func TestCrashAtEveryStep(t *testing.T) { crashAtEveryStep(t, (*workload).steps) }

func crashAtEveryStep(t *testing.T, steps func(*workload) []func()) {
	inBothSyncModes(t, func(t *testing.T, interval time.Duration) {
		w, chance, calls := newWorkload(t, interval), rand.New(rand.NewPCG(1, 2)), 0
		w.fs.Before = func(op, path string) error {
			calls++
			when := fmt.Sprintf("before call %d, %s %s", calls, op, path)
			recoverTwice(t, "killed "+when, w.fs.Kill(), w.killed, w.cut, chance)
			recoverTwice(t, "power cut "+when, w.fs.PowerCut(chance), w.cut, w.cut, chance)
			recoverOnce(t, "all unsynced bytes lost "+when, w.fs.PowerCut(nil), w.cut)
			return nil
		}
		for _, step := range steps(w) {
			step()
		}
		recoverOnce(t, "at the end", w.fs.PowerCut(nil), w.cut)
		if t.Logf("%d calls", calls); w.failures > 0 {
			t.Errorf("%d steps failed", w.failures)
		}
	})
}

func TestErrorAtEveryStep(t *testing.T) { failAtEveryStep(t, (*workload).steps) }

func failAtEveryStep(t *testing.T, steps func(*workload) []func()) {
	inBothSyncModes(t, func(t *testing.T, interval time.Duration) {
		chance := rand.New(rand.NewPCG(3, 4))
		for n := 1; failFrom(newWorkload(t, interval), steps, n, 1, chance); n++ {
			failFrom(newWorkload(t, interval), steps, n, 2, chance) // the attempt to clean up fails too
		}
	})
}

// failFrom runs the workload with count calls failing from the nth, and reports whether
// it makes that many.
func failFrom(w *workload, steps func(*workload) []func(), n, count int, chance *rand.Rand) bool {
	t, calls, when := w.t, 0, ""
	w.fs.Before = func(op, path string) error {
		if calls++; calls < n || calls >= n+count {
			return nil
		}
		when += fmt.Sprintf("call %d, %s %s, failed; ", calls, op, path)
		return syscall.EIO
	}
	for i, step := range steps(w) {
		if step(); when != "" {
			recoverOnce(t, fmt.Sprint(when, "power cut after step ", i), w.fs.PowerCut(chance), w.cut)
		}
	}
	killed := w.fs.Kill()
	found := dumpAll(t, recoverOnce(t, when+"killed at the end", killed, w.killed))
	recoverOnce(t, when+"killed at the end, then a power cut", killed.PowerCut(chance), exactly(found))
	return when != ""
}

// Commits that share a sync, and snapshots that overlap them, cannot be scripted.
func TestCrashAmidConcurrentCommits(t *testing.T) {
	const writers, each = 4, 25
	fsys := crashfs.New()
	f, db := openMain(t, Options{FS: fsys})
	type crash struct {
		fs    *crashfs.FS
		acked []int
	}
	var mu sync.Mutex
	var acked []int
	var crashes []crash
	chance := rand.New(rand.NewPCG(5, 6))
	fsys.Before = func(string, string) error {
		time.Sleep(50 * time.Microsecond) // lets commits queue up
		mu.Lock()
		defer mu.Unlock()
		crashes = append(crashes, crash{fsys.PowerCut(chance), acked})
		return nil
	}
	var running sync.WaitGroup
	for writer := range writers {
		running.Go(func() {
			for n := writer * each; n < (writer+1)*each; n++ {
				err := commit(db.Store(), pair(n, 600))
				mu.Lock()
				acked = append(acked, n)
				mu.Unlock()
				if n%10 == 0 {
					err = errors.Join(err, db.Checkpoint())
				}
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
	running.Wait()
	must(t, f.Close())
	for _, c := range crashes {
		_, db := openMain(t, manual(c.fs))
		g, halves := graphOf(db.Store()), map[int64]int{}
		for id := range g.Nodes() {
			halves[g.NodeProp(id, g.Names().Key("n")).Int()]++
		}
		lost := slices.IndexFunc(c.acked, func(n int) bool { return halves[int64(n)] != 2 })
		if lost >= 0 || g.NodeCount() != 2*len(halves) || g.RelCount() != len(halves) {
			t.Fatalf("after the commits %v, a crash left\n%s", c.acked, dump(g))
		}
	}
}
