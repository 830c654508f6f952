package storage

import (
	"hash/maphash"
	"maps"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"graphd/internal/guard"
)

// lockKey names what a lock protects: a space in the top three bits, then an id or a
// hash. Two keys with the same hash share a lock, which can only cause a needless wait.
type lockKey uint64

const (
	// nodeLock is held to change or delete a node.
	nodeLock lockKey = iota << 61
	// linkLock is shared by those who add relationships to a node, and is held
	// exclusively to delete it or to merge from it. Being apart from nodeLock, it does not hinder SET.
	linkLock
	relLock
	uniqueLock
	mergeLock
	schemaLock
)

var lockSeed = maphash.MakeSeed()

// hashed returns the key of some bytes, within a scope, in space.
func (space lockKey) hashed(scope uint32, key []byte) lockKey {
	return space | lockKey((maphash.Bytes(lockSeed, key)+uint64(scope)<<3)>>3)
}

// lock is one entry of the table. It outlives its holders for as long as a running
// statement may need to learn that one of them committed.
type lock struct {
	key     lockKey
	owner   *locker
	sharers []*locker
	room    [1]*locker // for the first sharer
	queue   []*locker  // served in order
	// The last commits of an exclusive holder and of any holder.
	wrote, used uint64
	lingering   bool // it is in lockTable.lingering
}

// locker is a transaction as the lock table sees it. lockTable.mu guards its fields,
// but the transaction may read held, since and the words of claims, which change only during its own calls.
type locker struct {
	age    uint64 // higher is younger
	held   []*lock
	claims *claims   // nil until held is long
	pairs  pairNotes // which has its own mutex
	since  uint64    // the last commit that the running statement sees
	// restartable says that the running statement can give up all locks and run again. It
	// is set between statements, when nobody else looks.
	restartable bool

	waitsFor  *lock
	exclusive bool // what it waits for
	wake      chan error
}

// lockTable holds the locks of one database.
type lockTable struct {
	mu        sync.Mutex
	locks     map[lockKey]*lock
	peak      int       // the most locks since the map was made
	running   []*locker // those that are in a statement
	lingering []lingerer
	claims    []*claims // of open transactions
	committed []*claims // in order of seq, until every running statement sees them

	waits, deadlocks, waitedNanos atomic.Uint64
}

// lingerer is a released lock that is kept until all running statements see a commit.
type lingerer struct {
	lock  *lock
	until uint64
}

// beginStatement returns the version that the statement must work on. Reading it under
// t.mu ensures that every later commit leaves its mark on the locks it held.
func (t *lockTable) beginStatement(l *locker, db *DB) *version {
	t.mu.Lock()
	defer t.mu.Unlock()
	head := db.durable.Load()
	l.since = head.seq
	t.running = append(t.running, l)
	return head
}

func (t *lockTable) endStatement(l *locker) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.running = remove(t.running, l)
	if len(t.lingering) > 0 {
		t.prune()
	}
	if len(t.committed) > 0 {
		t.committed = slices.Delete(t.committed, 0, t.committedThrough(t.horizon()))
	}
}

func remove[T comparable](items []T, item T) []T {
	if i := slices.Index(items, item); i >= 0 {
		return slices.Delete(items, i, i+1)
	}
	return items
}

// acquire takes a lock for l's running statement, waiting if it must. It reports
// whether a holder that conflicts with l has committed since the statement began.
func (t *lockTable) acquire(l *locker, key lockKey, exclusive bool, g *guard.Guard) (stale bool, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	lk := t.locks[key]
	if lk == nil {
		c := t.claimOn(key)
		switch {
		case c != nil && c.owner == l:
			return false, nil
		case c == nil && exclusive && len(l.held) >= claimFrom:
			t.claim(l, key)
			return t.claimedSince(key, l.since), nil
		}
		lk = t.newLock(key, c)
	}
	shares := slices.Contains(lk.sharers, l)
	switch {
	case lk.owner == l || shares && !exclusive:
		return false, nil
	case lk.admits(l, exclusive) && (shares || len(lk.queue) == 0):
		lk.grant(l, exclusive)
	default:
		if err := t.wait(l, lk, exclusive, g); err != nil {
			return false, err
		}
	}
	return lk.wrote > l.since || exclusive && lk.used > l.since || t.claimedSince(key, l.since), nil
}

// newLock makes an entry, which the owner of c holds unless c is nil. It needs t.mu.
func (t *lockTable) newLock(key lockKey, c *claims) *lock {
	if t.locks == nil {
		t.locks = map[lockKey]*lock{}
	}
	lk := &lock{key: key}
	lk.sharers = lk.room[:0]
	if c != nil {
		lk.owner, c.contested = c.owner, append(c.contested, lk)
	}
	t.locks[key] = lk
	t.peak = max(t.peak, len(t.locks))
	return lk
}

// admits reports whether no other holder conflicts with l.
func (lk *lock) admits(l *locker, exclusive bool) bool {
	return lk.owner == nil && (!exclusive || len(lk.sharers) == 0 || len(lk.sharers) == 1 && lk.sharers[0] == l)
}

func (lk *lock) grant(l *locker, exclusive bool) {
	if len(lk.sharers) == 0 || !exclusive {
		l.held = append(l.held, lk) // else l is the one sharer, and has it listed
	}
	if exclusive {
		lk.owner, lk.sharers = l, remove(lk.sharers, l)
	} else {
		lk.sharers = append(lk.sharers, l)
	}
}

// serve grants the lock to those at the front of its queue who can have it.
func (lk *lock) serve() {
	for len(lk.queue) > 0 && lk.admits(lk.queue[0], lk.queue[0].exclusive) {
		l := lk.queue[0]
		lk.queue = lk.queue[1:]
		lk.grant(l, l.exclusive)
		l.waitsFor = nil
		l.wake <- nil
	}
}

// releaseBatch is how many locks are released before others get a turn at the table.
const releaseBatch = 1024

// release gives up all of l's locks. seq is l's commit, which must be visible already,
// or 0 if it made none.
func (t *lockTable) release(l *locker, seq uint64) {
	if l.claims != nil {
		t.endClaims(l, seq)
	}
	for batch := range slices.Chunk(l.held, releaseBatch) {
		t.releaseSome(l, batch, seq)
	}
	l.held = nil
}

func (t *lockTable) releaseSome(l *locker, locks []*lock, seq uint64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	horizon := t.horizon()
	for _, lk := range locks {
		lk.used = max(lk.used, seq)
		if lk.owner == l {
			lk.owner, lk.wrote = nil, max(lk.wrote, seq)
		} else {
			lk.sharers = remove(lk.sharers, l)
		}
		lk.serve()
		t.discard(lk, horizon)
	}
}

// horizon returns the last commit that every running statement sees. It needs t.mu.
func (t *lockTable) horizon() uint64 {
	horizon := uint64(math.MaxUint64)
	for _, l := range t.running {
		horizon = min(horizon, l.since)
	}
	return horizon
}

// discard drops a lock that nobody holds, now or once horizon has passed its last
// commit. It needs t.mu.
func (t *lockTable) discard(lk *lock, horizon uint64) {
	switch {
	case lk.owner != nil || len(lk.sharers) > 0 || lk.lingering:
	case lk.used > horizon:
		lk.lingering = true
		t.lingering = append(t.lingering, lingerer{lk, lk.used})
	default:
		delete(t.locks, lk.key)
		t.shrink()
	}
}

// shrink replaces a map that is mostly empty, as Go's maps keep their peak size.
func (t *lockTable) shrink() {
	if t.peak < 4*releaseBatch || len(t.locks) > t.peak/64 {
		return
	}
	locks := make(map[lockKey]*lock, len(t.locks))
	maps.Copy(locks, t.locks)
	t.locks, t.peak = locks, len(locks)
}

// prune drops the lingering locks that no running statement needs. It needs t.mu.
func (t *lockTable) prune() {
	horizon := t.horizon()
	for len(t.lingering) > 0 && t.lingering[0].until <= horizon {
		lk := t.lingering[0].lock
		t.lingering[0].lock = nil
		t.lingering = t.lingering[1:]
		lk.lingering = false
		t.discard(lk, horizon)
	}
	if len(t.lingering) == 0 {
		t.lingering = nil // what is left of a large array would keep it alive
	}
}
