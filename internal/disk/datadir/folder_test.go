package datadir

import (
	"errors"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"graphd/internal/disk/vfs"
	"graphd/internal/disk/vfs/crashfs"
	"graphd/internal/storage"
)

func TestLockKeepsOthersOut(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "folder")
	f, err := Open(path, Options{})
	must(t, err)
	for _, err := range []error{
		errOf(Open(path, Options{})), errOf(Check(path, Options{})), CanInstall(path, mainDB, true, Options{}),
		Install(path, mainDB, storage.New(storage.Options{}), true, Options{}),
	} {
		if wantError(t, err, path); !errors.Is(err, vfs.ErrLocked) {
			t.Errorf("got %v", err)
		}
	}
	wantError(t, errOf(f.Database("../escape")), "cannot name a database")
	must(t, f.Close())
	f, err = Open(path, Options{})
	must(t, err)
	must(t, f.Close())
}

func TestReadChangesNothing(t *testing.T) {
	fsys := closedFolder(t)
	fsys.Before = func(op, path string) error {
		t.Errorf("reading made the call %s %s", op, path)
		return nil
	}
	db, err := Read(folderPath, mainDB, manual(fsys))
	if must(t, err); graphOf(db).RelCount() != 8 {
		t.Errorf("got\n%s", dump(graphOf(db)))
	}
	wantError(t, commit(db, pair(9, 10)), "only for reading")
	wantError(t, errOf(Read(folderPath, "other", manual(fsys))), "it has main")
	wantError(t, errOf(Read("nowhere", mainDB, manual(fsys))), "it has none")
}

func TestIntervalSyncsInTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fsys := crashfs.New()
		f, db := openMain(t, Options{FS: fsys, SyncInterval: 50 * time.Millisecond})
		defer f.Close()
		for n := range 3 {
			before := exactly(dumpAll(t, f))
			commitPairs(t, db, n)
			time.Sleep(49 * time.Millisecond)
			recoverOnce(t, "killed within the interval", fsys.Kill(), exactly(dumpAll(t, f)))
			recoverOnce(t, "power cut within the interval", fsys.PowerCut(nil), before)
			time.Sleep(2 * time.Millisecond)
			recoverOnce(t, "power cut after the interval", fsys.PowerCut(nil), exactly(dumpAll(t, f)))
		}
	})
}

func deleteAll(tx *storage.Tx) error {
	var err error
	for id := range tx.Freeze().Nodes() {
		err = errors.Join(err, tx.DeleteNode(id, true))
	}
	return err
}

func TestDiskUseFollowsTheGraph(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const megabyte = 1 << 20
		t.Chdir(t.TempDir())
		f, db := openMain(t, Options{})
		defer f.Close()
		expectAtMost := func(limit int) {
			t.Helper()
			time.Sleep(2 * lookEvery)
			total := 0
			for _, content := range files(t, vfs.OS{}, mainDir) {
				total += len(content)
			}
			if total > limit {
				t.Fatalf("the folder holds %d bytes, over %d", total, limit)
			}
		}
		for n := range 20 {
			must(t, commit(db.Store(), deleteAll))
			must(t, commit(db.Store(), pair(n, 2*megabyte)))
			expectAtMost(minLog + 3*megabyte)
		}
		if got := db.Stats().Snapshots; got != 5 {
			t.Errorf("40 MiB of log led to %d snapshots", got)
		}
		must(t, commit(db.Store(), deleteAll))
		expectAtMost(1000)
	})
}

func TestFailedSnapshotIsTriedAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fsys := crashfs.New()
		f, db := openMain(t, Options{FS: fsys})
		defer f.Close()
		fsys.SetFree(minLog + 1<<20)
		must(t, commit(db.Store(), pair(1, minLog)))
		time.Sleep(10 * time.Second)
		commitPairs(t, db, 2)
		if stats := db.Stats(); stats.Snapshots != 0 || stats.SnapshotFailures < 2 || stats.SnapshotFailures > 4 {
			t.Errorf("on a full disk: %+v", stats)
		}
		fsys.SetFree(2 * minLog)
		time.Sleep(maxRetry)
		if stats := db.Stats(); stats.Snapshots != 1 || stats.LogBytes != 0 {
			t.Errorf("with room again: %+v", stats)
		}
	})
}
