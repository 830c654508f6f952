package storage

import (
	"cmp"
	"slices"
)

const (
	// claimFrom is how many locks a transaction holds before it starts to claim.
	claimFrom = 1024
	// claimCost is about how many bytes one word of claims takes.
	claimCost = 40
)

// claims are the exclusive locks of a large transaction that nobody else has asked
// for. They take a bit each where ids are dense, which is what lets one statement
// delete a graph that fills the memory. A claim becomes an entry of the table when
// another transaction wants its key. lockTable.mu guards all fields.
type claims struct {
	words     map[lockKey]uint64 // by key / 64
	owner     *locker
	contested []*lock // the entries that others have made for the owner
	seq       uint64  // of the owner's commit, once it has ended
}

func (c *claims) has(key lockKey) bool { return c.words[key/64]>>(key%64)&1 != 0 }

// claim gives l a key that has no entry and no claimant. It needs t.mu.
func (t *lockTable) claim(l *locker, key lockKey) {
	if l.claims == nil {
		l.claims = &claims{words: map[lockKey]uint64{}, owner: l}
		t.claims = append(t.claims, l.claims)
	}
	l.claims.words[key/64] |= 1 << (key % 64)
}

// claimOn returns the claims of an open transaction that have the key, or nil. It
// needs t.mu.
func (t *lockTable) claimOn(key lockKey) *claims {
	for _, c := range t.claims {
		if c.has(key) {
			return c
		}
	}
	return nil
}

// claimedSince reports whether a commit after seq had claimed the key. It needs t.mu.
func (t *lockTable) claimedSince(key lockKey, seq uint64) bool {
	for i := len(t.committed) - 1; i >= 0 && t.committed[i].seq > seq; i-- {
		if t.committed[i].has(key) {
			return true
		}
	}
	return false
}

// endClaims frees l's claims, and leaves the contested ones among its held locks.
func (t *lockTable) endClaims(l *locker, seq uint64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	c := l.claims
	l.held, l.claims = append(l.held, c.contested...), nil
	c.owner, c.contested, c.seq = nil, nil, seq
	t.claims = remove(t.claims, c)
	if seq > t.horizon() {
		t.committed = slices.Insert(t.committed, t.committedThrough(seq), c)
	}
}

// committedThrough counts the items of t.committed up to a commit. It needs t.mu.
func (t *lockTable) committedThrough(seq uint64) int {
	n, found := slices.BinarySearchFunc(t.committed, seq, func(c *claims, seq uint64) int { return cmp.Compare(c.seq, seq) })
	if found {
		n++
	}
	return n
}
