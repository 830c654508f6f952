package exec

import (
	"sync/atomic"
	"time"

	"graphd/internal/guard"
)

// statementsBegun lets a long statement notice that it is not alone.
var statementsBegun atomic.Uint64

const (
	// lookEvery is about how many rows pass between two looks for other statements.
	lookEvery = 1024
	// turnLength is how long a statement keeps its core while others may be waiting for it.
	turnLength = 100 * time.Microsecond
	// crowdedFor is how long after another statement began there may still be more.
	crowdedFor = 50 * time.Millisecond
)

// yielder is cooperative scheduling: a long statement offers its core while other statements
// keep starting. The system would otherwise let them wait out its slice of some milliseconds.
type yielder struct {
	rows             int
	begun            uint64    // statementsBegun at the last look
	lastOther, since time.Time // zero while the statement is alone
}

// proceed is called by every loop, after so many rows. It returns the reason to stop, if any.
func (m *machine) proceed(rows int) error {
	if m.yielder.rows += rows + 1; m.yielder.rows > lookEvery {
		m.yielder.look()
	}
	return m.Guard.Err()
}

func (c *yielder) look() {
	c.rows = 0
	begun := statementsBegun.Load()
	if begun == c.begun && c.lastOther.IsZero() {
		return
	}
	now := time.Now()
	if begun != c.begun {
		c.begun, c.lastOther = begun, now
	}
	switch {
	case now.Sub(c.lastOther) > crowdedFor:
		c.lastOther, c.since = time.Time{}, time.Time{}
	case c.since.IsZero():
		c.since = now
	case now.Sub(c.since) > turnLength:
		guard.Yield()
		c.since = time.Now()
	}
}
