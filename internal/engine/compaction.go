package engine

import (
	"runtime/debug"
	"time"

	"graphd/internal/guard"
)

// compactEvery is how long the server must have been quiet before background compaction starts.
const compactEvery = time.Second

// compactor does background compaction. It uses pauses to undo the traces of heavy work: it
// compacts the graphs once commits have stopped, and gives spare memory back to the system
// once transactions have.
type compactor struct {
	engine *Engine
	// The count of commits, and the last id of a transaction, at the previous round.
	commits, id uint64
	// The commits and the bytes ever allocated when memory was last given back, and when it may be again.
	trimmedCommits, trimmedAllocated uint64
	nextTrim                         time.Time
	crampedAt                        uint64 // the commits when a second copy last did not fit
}

func (e *Engine) compactInBackground(quit <-chan struct{}) {
	ticker := time.NewTicker(compactEvery)
	defer ticker.Stop()
	t := compactor{engine: e}
	var pages guard.HugePages
	for {
		select {
		case <-quit:
			return
		case <-ticker.C:
			const busy = 100 // commits in a round; writers touch new memory, so they would be held up
			before := t.commits
			if e.options.Embedded {
				t.compactOnly()
				continue
			}
			compacted, _ := t.round()
			if t.commits-before < busy && (e.budget == nil || e.budget.HalfEmpty()) { // it may add a few percent
				pages.Gather(compacted)
			}
		}
	}
}

// round does what the time since the last round allows, and reports what that was.
func (t *compactor) round() (compacted, trimmed bool) {
	e := t.engine
	commits, id := e.commitCount(), e.lastID.Load()
	quiet := id == t.id && e.openTransactions() == 0
	compacted = commits == t.commits && commits != t.crampedAt && t.compact()
	if trimmed = compacted || quiet && t.worthTrimming(commits); trimmed {
		const restFactor = 50
		began := time.Now()
		debug.FreeOSMemory()
		t.trimmedCommits, t.trimmedAllocated, t.nextTrim = commits, guard.Allocated(), time.Now().Add(restFactor*time.Since(began))
	}
	t.commits, t.id = commits, id
	return compacted, trimmed
}

// worthTrimming weighs a forced collection, whose cost grows with the heap. Much allocation
// calls for one at once. A small commit may have freed much, as by dropping an index, but
// must not make a lone writer pay for one each time. A small read frees nothing.
func (t *compactor) worthTrimming(commits uint64) bool {
	const least = 16 << 20
	much := guard.Allocated()-t.trimmedAllocated > uint64(max(least, guard.LiveHeap()/8))
	return guard.MayHaveSpareMemory() && (much || commits != t.trimmedCommits && time.Now().After(t.nextTrim))
}

func (e *Engine) commitCount() (total uint64) {
	for _, db := range e.databases.all() {
		total += db.store.Seq()
	}
	return total
}

// compactOnly is a round that forces no collection.
func (t *compactor) compactOnly() {
	commits := t.engine.commitCount()
	if commits == t.commits {
		t.compact()
	}
	t.commits = commits
}

// compact reports whether it laid any graph out again. That takes room for a second
// copy, which a guard watches, as the last measure of the heap may be far too low.
func (t *compactor) compact() (compacted bool) {
	budget := t.engine.budget
	for _, db := range t.engine.databases.all() {
		if budget != nil && !budget.HalfEmpty() {
			break
		}
		var room guard.Guard
		room.Bind(budget)
		if db.store.Compact(&room) {
			compacted = true
			db.columns.Drop() // none of its blocks serves the new layout
		}
		if room.Err() != nil {
			t.crampedAt = t.commits
		}
	}
	return compacted
}
