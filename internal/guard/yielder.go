package guard

import (
	"sync/atomic"
	"time"
)

// StatementsBegun lets long work notice that it is not alone.
var StatementsBegun atomic.Uint64

const (
	// turnLength is how long work keeps its core while others may be waiting for it.
	turnLength = 100 * time.Microsecond
	// crowdedFor is how long after another statement began there may still be more.
	crowdedFor = 50 * time.Millisecond
)

// Yielder is cooperative scheduling: long work offers its core while other statements keep
// starting. The system would otherwise let them wait out its slice of some milliseconds.
// A Yielder belongs to one goroutine.
type Yielder struct {
	begun            uint64    // StatementsBegun at the last look
	lastOther, since time.Time // zero while the work is alone
}

// NewYielder returns a Yielder for work that starts now.
func NewYielder() Yielder { return Yielder{begun: StatementsBegun.Load()} }

// Look is called every few microseconds of work, and yields when a turn is over.
func (c *Yielder) Look() {
	begun := StatementsBegun.Load()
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
		Yield()
		c.since = time.Now()
	}
}
