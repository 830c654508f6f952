package engine

import (
	"runtime/debug"
	"time"

	"graphd/internal/guard"
)

// tidyEvery is how long the server must have been quiet before it tidies up.
const tidyEvery = time.Second

// tidy, until quit is closed, uses pauses to undo the traces of heavy work: it
// compacts the graphs once commits have stopped, and gives spare memory back to
// the system once transactions have.
func (e *Engine) tidy(quit <-chan struct{}) {
	ticker := time.NewTicker(tidyEvery)
	defer ticker.Stop()
	var lastCommits, lastID, trimmedAt uint64
	for {
		select {
		case <-quit:
			return
		case <-ticker.C:
		}
		commits, id := e.commitCount(), e.lastID.Load()
		quiet := id == lastID && e.openTransactions() == 0
		if commits == lastCommits && e.compact() || quiet && id != trimmedAt && guard.MayHaveSpareMemory() {
			debug.FreeOSMemory()
			trimmedAt = id
		}
		lastCommits, lastID = commits, id
	}
}

func (e *Engine) commitCount() (total uint64) {
	for _, db := range e.databases.all() {
		total += db.store.Seq()
	}
	return total
}

// compact reports whether it laid any graph out again, which takes room for a
// second copy.
func (e *Engine) compact() (compacted bool) {
	for _, db := range e.databases.all() {
		if (e.budget == nil || e.budget.HalfEmpty()) && db.store.Compact() {
			compacted = true
		}
	}
	return compacted
}
