package storage

import (
	"errors"

	"graphd/internal/types"
)

// lockCost is about how many bytes one lock takes.
const lockCost = 128

// LockNode takes the lock that a change to the node would take.
func (tx *Tx) LockNode(id NodeID) error {
	if err := tx.enter(); err != nil {
		return err
	}
	return tx.lockEntity(false, uint32(id))
}

// LockRel takes the lock that a change to the relationship would take.
func (tx *Tx) LockRel(id RelID) error {
	if err := tx.enter(); err != nil {
		return err
	}
	return tx.lockEntity(true, uint32(id))
}

// lockEntity locks an entity unless this transaction created it, in which case no other
// can see it.
func (tx *Tx) lockEntity(isRel bool, id uint32) error {
	switch {
	case isRel && tx.base.graph.RelExists(RelID(id)):
		return tx.lock(relLock|lockKey(id), true)
	case !isRel && tx.base.graph.NodeExists(NodeID(id)):
		return tx.lock(nodeLock|lockKey(id), true)
	}
	return nil
}

func (tx *Tx) lockLinks(id NodeID, exclusive bool) error {
	if !exclusive && tx.linked.has(uint32(id)) || !tx.base.graph.NodeExists(id) {
		return nil
	}
	if err := tx.lock(linkLock|lockKey(id), exclusive); err != nil {
		return err
	}
	// A bulk load asks for the same locks again and again. Remember them in a bitmap, once
	// that takes less memory than the locks do.
	if int64(id/8) < tx.chargedForLocks {
		tx.linked.add(uint32(id))
	}
	return nil
}

// lock takes a lock. A conflict is no error: the pass goes on to collect its other locks,
// so that the next one meets few conflicts.
func (tx *Tx) lock(key lockKey, exclusive bool) error {
	if tx.deadlock != nil {
		return tx.deadlock
	}
	stale, err := tx.db.locks.acquire(&tx.locker, key, exclusive, tx.guard)
	if err != nil {
		if cause, ok := errors.AsType[*types.Error](err); ok && cause.Class == types.DeadlockDetected {
			tx.deadlock = err
		}
		return err
	}
	tx.stale = tx.stale || stale
	cost := int64(len(tx.locker.held))*lockCost - tx.chargedForLocks
	if c := tx.locker.claims; c != nil {
		cost += int64(len(c.words)) * claimCost
	}
	if cost == 0 {
		return nil
	}
	tx.chargedForLocks += cost
	return tx.guard.Charge(cost)
}

func (tx *Tx) releaseLocks(seq uint64) {
	tx.db.locks.release(&tx.locker, seq)
	tx.guard.Release(tx.chargedForLocks)
	tx.chargedForLocks, tx.linked = 0, nil
}

// admit locks the unique keys that a change to an entity takes or gives up, and fails if
// the change breaks a constraint of uniqueness or type.
func (tx *Tx) admit(id uint32, before, after entity) error {
	g := &tx.fork
	concerned := g.schema.rulesFor(before, after)
	for _, i := range concerned.constraints {
		if c := g.schema.Constraints[i]; c.Kind == TypeConstraint && c.breachedBy(after) {
			return constraintError(c.Kind, g.describeBreach(c, id, after))
		}
	}
	for _, i := range concerned.indexes {
		if data := g.indexes[i]; data.def.Unique && data.keyMarks&^after.untouched != 0 {
			if err := tx.admitKey(data, id, before, after); err != nil {
				return err
			}
		}
	}
	return nil
}

func (tx *Tx) admitKey(data *indexData, id uint32, before, after entity) error {
	g, ix := &tx.fork, data.def
	was, is, changed := ix.compare(before, after)
	if changed && was {
		if err := tx.lock(uniqueLock.hashed(ix.ID, g.indexKey(ix, before)), true); err != nil {
			return err
		}
	}
	if !changed || !is {
		return nil
	}
	key := g.indexKey(ix, after)
	if err := tx.lock(uniqueLock.hashed(ix.ID, key), true); err != nil {
		return err
	}
	if other := data.find(key, id); other != noID {
		return constraintError(UniqueConstraint, entityName(ix.OnRels, other)+" already exists with "+g.describeKey(ix, after))
	}
	return nil
}
