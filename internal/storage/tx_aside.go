package storage

import "errors"

// ErrHasWritten is returned by StandAside for a transaction with changes or locks.
var ErrHasWritten = errors.New("the transaction has written")

// StandAside runs work, which may commit other transactions, in the middle of a
// statement that nobody can be waiting for. The statement then goes on from the
// newest commit. If it fails or conflicts after that, the transaction must be
// rolled back, as the state that the statement began with is gone.
func (tx *Tx) StandAside(work func() error) error {
	if tx.Changed() || len(tx.locker.held) > 0 {
		return ErrHasWritten
	}
	tx.endPass() // or every lock that work releases would be remembered for this pass
	if err := work(); err != nil {
		return err
	}
	return tx.beginPass()
}
