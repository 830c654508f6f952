package graphd_test

import (
	"runtime"
	"testing"

	"graphd"
)

// The main goroutine of a program with a window is locked to its thread, as is any init function.
func TestALockedThreadMayEndAPausedResult(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	for name, end := range map[string]func(*graphd.DB){
		"close":   func(db *graphd.DB) { must(t, db.Close()) },
		"drop":    func(db *graphd.DB) { exec(t, db, "DROP DATABASE other") },
		"replace": func(db *graphd.DB) { exec(t, db, "CREATE OR REPLACE DATABASE other CLONE neo4j") },
	} {
		db := open(t, graphd.Options{})
		exec(t, db, "CREATE DATABASE other")
		var last error
		for row, err := range db.Use("other").Query(t.Context(), "UNWIND range(1, 100000) AS i RETURN i", nil) {
			if last = err; row.Get("i") == int64(1) {
				end(db)
			}
		}
		if last == nil {
			t.Errorf("the read went on after %s", name)
		}
	}
}
