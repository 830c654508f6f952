package guard

import (
	"sync/atomic"
	"time"
)

// lingerPatience bounds the wait for lingering work, which a stuck disk may hold up.
const lingerPatience = 10 * time.Second

// lingering counts the calls of Linger that are under way. Like the heap, it is the process's.
var lingering atomic.Int32

// Linger runs background work that keeps an old version of the data alive, such as writing
// a snapshot. What has been deleted since is not free until it ends, so a transaction that
// does not fit waits for it before being refused. The work must drop its last reference
// before it returns, and must not wait for a transaction.
func Linger(work func() error) error {
	lingering.Add(1)
	defer lingering.Add(-1)
	return work()
}

// require cancels the guard unless fits holds, now or once no work lingers.
func (g *Guard) require(fits func() bool) {
	lingered := lingering.Load() > 0 // it may end between the collection and the next look
	if fits() {
		return
	}
	for deadline := time.Now().Add(lingerPatience); lingering.Load() > 0 && g.Err() == nil && time.Now().Before(deadline); {
		lingered = true
		time.Sleep(5 * time.Millisecond)
	}
	if !lingered || !fits() {
		g.Cancel(g.budget.exceeded())
	}
}
