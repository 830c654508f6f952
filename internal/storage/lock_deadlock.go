package storage

import (
	"errors"
	"slices"
	"strings"
	"time"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// wait queues l for a lock and blocks until it is granted, l is the victim of a
// deadlock, or g is cancelled. It needs t.mu, which it gives up while it blocks.
func (t *lockTable) wait(l *locker, lk *lock, exclusive bool, g *guard.Guard) error {
	if l.wake == nil {
		l.wake = make(chan error, 1)
	}
	l.waitsFor, l.exclusive = lk, exclusive
	if slices.Contains(lk.sharers, l) {
		// The head of the queue waits for l, so l cannot wait behind it.
		lk.queue = slices.Insert(lk.queue, 0, l)
	} else {
		lk.queue = append(lk.queue, l)
	}
	t.breakDeadlocks(l)

	t.waits.Add(1)
	g.Blocked.Store(true)
	defer g.Blocked.Store(false)
	defer func(start time.Time) { t.waitedNanos.Add(uint64(time.Since(start))) }(time.Now())
	t.mu.Unlock()
	select {
	case err := <-l.wake:
		t.mu.Lock()
		return err
	case <-g.Done():
		t.mu.Lock()
		if l.waitsFor != nil {
			l.abandonWait(stoppedWaiting(g.Err()))
		}
		return <-l.wake
	}
}

// abandonWait takes l out of its queue and wakes it with err. A lock with a queue has a
// holder, whose release will discard it.
func (l *locker) abandonWait(err error) {
	lk := l.waitsFor
	lk.queue, l.waitsFor = remove(lk.queue, l), nil
	l.wake <- err
	lk.serve()
}

// breakDeadlocks ends a wait in every cycle that l's new wait has closed. The victim is
// the youngest whose statement can run again unseen, so that the oldest always gets
// through; if there is none, it is l.
func (t *lockTable) breakDeadlocks(l *locker) {
	for len(l.held) > 0 && l.waitsFor != nil {
		cycle := l.pathTo(l, map[*locker]bool{})
		if cycle == nil {
			return
		}
		victim := l
		for _, member := range cycle {
			if member.restartable && (!victim.restartable || member.age > victim.age) {
				victim = member
			}
		}
		t.deadlocks.Add(1)
		victim.abandonWait(&types.Error{
			Class: types.DeadlockDetected,
			Msg:   "The transaction cannot get a lock, because its holder is waiting, directly or through others, for this transaction",
			Hint:  "Retry the transaction",
		})
	}
}

// pathTo returns a chain of waiting lockers from l that ends in a wait for target, or nil.
func (l *locker) pathTo(target *locker, seen map[*locker]bool) []*locker {
	if l.waitsFor == nil || seen[l] {
		return nil
	}
	seen[l] = true
	for _, next := range l.blockers() {
		if next == target {
			return []*locker{l}
		}
		if path := next.pathTo(target, seen); path != nil {
			return append(path, l)
		}
	}
	return nil
}

// blockers returns the holders that conflict with l's request, then the one before it
// in the queue, who stands for all that are further ahead.
func (l *locker) blockers() []*locker {
	lk := l.waitsFor
	var blockers []*locker
	if lk.owner != nil {
		blockers = append(blockers, lk.owner)
	} else if l.exclusive {
		blockers = remove(slices.Clone(lk.sharers), l)
	}
	if i := slices.Index(lk.queue, l); i > 0 {
		blockers = append(blockers, lk.queue[i-1])
	}
	return blockers
}

// stoppedWaiting gives a time-out the class that Neo4j gives it during a wait for a lock.
func stoppedWaiting(cause error) error {
	known, ok := errors.AsType[*types.Error](cause)
	if !ok || !strings.HasPrefix(string(known.Class), string(types.TimedOut)) {
		return cause
	}
	stopped := *known
	stopped.Class, stopped.Cause = "Neo.ClientError.Transaction.LockClientStopped", cause
	return &stopped
}
