package datadir

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"graphd/internal/disk/vfs/crashfs"
	"graphd/internal/storage"
)

// branchSteps takes branches of a snapshot with a log, of a branch, and in place of the
// source, and drops each side while the other lives.
func (w *workload) branchSteps() []func() {
	checkpoint := func(name string) func() {
		return func() {
			if db := w.database(name); db != nil && w.ok(db.Checkpoint()) {
				w.cut[name] = w.killed[name]
			}
		}
	}
	return []func(){
		w.restart, w.create(mainDB), w.commit(mainDB, pair(1, 10)), w.checkpoint, w.commit(mainDB, pair(2, 10)),
		w.clone("a", mainDB), w.commit(mainDB, pair(3, 10)), w.commit("a", pair(4, 10)), w.clone("b", "a"),
		w.restart, w.checkpoint, w.drop("a"), w.commit("b", pair(5, 10)), w.clone(mainDB, "b"),
		checkpoint("b"), w.commit(mainDB, pair(6, 10)), w.drop("b"), w.restart,
	}
}

func (w *workload) clone(name, from string) func() {
	return func() {
		if source := w.database(from); source != nil {
			w.attempt(name, dump(graphOf(source.Store())), true, func() error { return errOf(w.folder.Clone(name, source, func() {})) })
		}
	}
}

func TestBranchesCrashAtEveryStep(t *testing.T) { crashAtEveryStep(t, (*workload).branchSteps) }

func TestBranchesErrorAtEveryStep(t *testing.T) { failAtEveryStep(t, (*workload).branchSteps) }

func mustClone(t *testing.T, f *Folder, name string, source *Database) *Database {
	t.Helper()
	db, err := f.Clone(name, source, func() {})
	must(t, err)
	return db
}

func TestBranchesAmidCommitsAndSnapshots(t *testing.T) {
	fsys := crashfs.New()
	f, db := openMain(t, Options{FS: fsys})
	var running sync.WaitGroup
	progress := make(chan struct{}, 200)
	for writer := range 4 {
		running.Go(func() {
			for n := range 50 {
				err := commit(db.Store(), pair(50*writer+n, 10))
				if progress <- struct{}{}; err == nil && n%10 == 0 {
					err = db.Checkpoint()
				}
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
	for i := range cap(progress) {
		if <-progress; i%5 == 0 {
			seen := db.Store().Seq()
			branch := mustClone(t, f, fmt.Sprint("b", i), db)
			if branch.Store().Seq() < seen {
				t.Errorf("a branch lacks commit %d, which was visible before it", seen)
			}
			commitPairs(t, branch, 1000+i)
		}
	}
	running.Wait()
	want := dumpAll(t, f)
	must(t, recoverOnce(t, "after a power cut", fsys.PowerCut(nil), exactly(want)).Close())
	must(t, f.Close())
}

func TestABranchDoesNotWaitForASnapshot(t *testing.T) {
	fsys := crashfs.New()
	f, db := openMain(t, manual(fsys))
	commitPairs(t, db, 1)
	fsys.Before = func(op, path string) error {
		if op == "rename" && filepath.Base(path) == snapshotFile {
			commitPairs(t, db, 2)
			mustClone(t, f, "branch", db)
		}
		return nil
	}
	must(t, db.Checkpoint())
	if want := dumpAll(t, f); want["branch"] != want[mainDB] {
		t.Errorf("the branch holds\n%s", want["branch"])
	}
	recoverOnce(t, "after a power cut", fsys.PowerCut(nil), exactly(dumpAll(t, f)))
}

func TestABranchKeepsItsIDAndSharesAgainAfterAStart(t *testing.T) {
	for _, links := range []bool{true, false} {
		fsys, written := crashfs.New(), 0
		f, db := openMain(t, manual(fsys))
		commitPairs(t, db, 1)
		must(t, db.Checkpoint())
		fsys.Before = func(op, path string) error {
			if op == "link" && !links {
				return syscall.EPERM
			}
			if op == "create" && strings.HasSuffix(path, snapshotFile) {
				written++
			}
			return nil
		}
		commitPairs(t, mustClone(t, f, "branch", db), 2)
		if (written == 0) != links {
			t.Errorf("with links %v, %d snapshots were written", links, written)
		}
		ids := func() map[string]string {
			return map[string]string{mainDB: f.open[mainDB].Store().ID(), "branch": f.open["branch"].Store().ID()}
		}
		before := ids()
		for _, shared := range []bool{true, false} {
			want := exactly(dumpAll(t, f))
			must(t, f.Close())
			f = recoverOnce(t, "after a stop", fsys, want)
			if after := ids(); !maps.Equal(after, before) || after[mainDB] == after["branch"] {
				t.Errorf("the ids were %v, and are %v", before, after)
			}
			if got := graphOf(f.open[mainDB].Store()).Schema() == graphOf(f.open["branch"].Store()).Schema(); got != shared {
				t.Errorf("the graphs share memory: %v, want %v", got, shared)
			}
			must(t, f.open["branch"].Checkpoint())
		}
		must(t, f.Close())
		putFile(t, fsys, filepath.Join(folderPath, databasesDir, "branch", idFile), "damaged")
		wantError(t, errOf(Open(folderPath, manual(fsys))), "branch", "any new UUID")
	}
}

// A segment that loses its seal, to damage or to a cut by hand, is written to again.
func TestBranchesPartWhenTheirSharedLogLosesItsSeal(t *testing.T) {
	path := t.TempDir()
	f, err := Open(path, Options{})
	must(t, err)
	db, err := f.Database(mainDB)
	must(t, err)
	commitPairs(t, db, 1, 2)
	mustClone(t, f, "branch", db)
	must(t, f.Close())

	first := filepath.Join(db.dir, "log-0000000001")
	content, err := os.ReadFile(first)
	must(t, err)
	content[len(content)-1]++
	must(t, os.WriteFile(first, content, 0o600))

	f, err = Open(path, Options{})
	must(t, err)
	commitPairs(t, f.open[mainDB], 3)
	commitPairs(t, f.open["branch"], 4)
	want := dumpAll(t, f)
	must(t, f.Close())
	f, err = Open(path, Options{})
	must(t, err)
	if got := dumpAll(t, f); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	must(t, f.Close())
}

func TestABranchIsRestoredWithItsDataAndID(t *testing.T) {
	path, backup := t.TempDir(), filepath.Join(t.TempDir(), "backup")
	f, err := Open(path, Options{})
	must(t, err)
	db, err := f.Database(mainDB)
	must(t, err)
	commitPairs(t, db, 1)
	branch := mustClone(t, f, "branch", db)
	commitPairs(t, db, 2)
	commitPairs(t, branch, 3)
	stores, want := map[string]*storage.DB{mainDB: db.Store(), "branch": branch.Store()}, dumpAll(t, f)
	_, _, err = SaveBackup(backup, false, Options{}, func(out io.Writer) error { return WriteBackup(out, stores, nil) })
	must(t, err)
	must(t, f.Close())

	must(t, errOf(Restore(backup, path, true, Options{})))
	f, err = Open(path, Options{})
	must(t, err)
	if got := dumpAll(t, f); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for name, store := range stores {
		if got := f.open[name].Store().ID(); got != store.ID() {
			t.Errorf("%s has the id %s, want %s", name, got, store.ID())
		}
	}
	must(t, f.Close())
}
