package datadir

import (
	"testing"
	"testing/synctest"
	"time"

	"graphd/internal/disk/vfs/crashfs"
	"graphd/internal/storage"
)

func TestALargeSnapshotIsRenewedWhenOldOrAfterAnIndexIsDropped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f, db := openMain(t, Options{FS: crashfs.New()})
		defer f.Close()
		must(t, commit(db.Store(), pair(1, 2*smallSnapshot)))
		must(t, commit(db.Store(), func(tx *storage.Tx) error {
			return errOf(tx.CreateIndex(storage.IndexSpec{Name: "by_n", Tokens: []string{"Half"}, Keys: []string{"n"}}))
		}))
		must(t, db.Checkpoint())
		expect := func(after time.Duration, more int, why string) {
			t.Helper()
			before := db.Stats().Snapshots
			time.Sleep(after)
			if got := int(db.Stats().Snapshots - before); got != more {
				t.Errorf("%s: %d snapshots, want %d", why, got, more)
			}
		}
		commitPairs(t, db, 2)
		expect(maxAge/2, 0, "young")
		expect(maxAge, 1, "old and out of date")
		expect(2*maxAge, 0, "old and up to date")
		commitPairs(t, db, 3)
		must(t, db.Checkpoint())
		must(t, commit(db.Store(), func(tx *storage.Tx) error { return tx.DropIndex("by_n") }))
		expect(2*lookEvery, 1, "without its index")
	})
}
