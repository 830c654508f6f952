package storage

import (
	"runtime"
	"strings"
	"testing"

	"graphd/internal/guard"
	"graphd/internal/types"
)

func TestWhatACloneSharesIsNotCompacted(t *testing.T) {
	db := New(Options{})
	scatter := func() {
		tx := db.Begin(nil)
		props := []Prop{{Key: db.Names().InternKey("text"), Value: types.String(strings.Repeat("x", 500))}}
		err := tx.Statement(func() (err error) {
			for i := 0; i < 2*minScattered/500 && err == nil; i++ {
				_, err = tx.CreateNode(nil, props)
			}
			return err
		})
		if _, failure := tx.Commit(); err != nil || failure != nil {
			t.Fatal(err, failure)
		}
	}
	scatter()
	clone, err := db.Clone(Options{}, nil)
	if err != nil || db.Compact(&guard.Guard{}) || clone.Compact(&guard.Guard{}) {
		t.Fatalf("shared pages were copied, or the clone failed: %v", err)
	}
	if scatter(); !db.Compact(&guard.Guard{}) {
		t.Error("what was written after the clone did not count")
	}
	runtime.KeepAlive(clone)
}
