package engine

import (
	"graphd/internal/exec"
	"graphd/internal/storage"
)

// allowBatches lets the statement run CALL { } IN TRANSACTIONS.
func (r *Result) allowBatches() {
	r.request.Batch = func(body func(*storage.Tx) error) error { return r.runBatch(&r.tx.effects, body) }
	r.request.Advance, r.request.Fork = r.advancePin, r.forkRequest
}

// forkRequest returns a request whose batches may run beside the others. It has effects of its own.
func (r *Result) forkRequest() *exec.Request {
	fork, own := r.request, &effects{}
	fork.Graph, fork.Advance, fork.Fork = nil, nil, nil
	fork.Host = nestedHost{host: (*host)(r.tx), effects: own}
	fork.Batch = func(body func(*storage.Tx) error) error { return r.runBatch(own, body) }
	return &fork
}

// advancePin moves a statement with batches, whose transaction is its own, to the
// newest snapshot.
func (r *Result) advancePin() *storage.Graph {
	r.db.store.Advance(&r.tx.pin)
	r.request.Graph = r.tx.pin.Graph()
	return r.request.Graph
}

// runBatch runs one inner transaction. It shares the outer transaction's guard.
func (r *Result) runBatch(done *effects, body func(*storage.Tx) error) error {
	if err := r.tx.admit(r.stmt); err != nil {
		return err
	}
	counters, err := r.tx.commitBatch(done, body)
	if err != nil {
		return err
	}
	r.tallyMu.Lock()
	defer r.tallyMu.Unlock()
	r.batches++
	r.summary.Counters.add(counters)
	return nil
}

// commitBatch runs body as the one statement of a new transaction, and commits it.
func (tx *transaction) commitBatch(done *effects, body func(*storage.Tx) error) (storage.Counters, error) {
	writer := tx.db.Load().store.Begin(&tx.guard)
	defer writer.Rollback()
	if err := done.statement(writer, func() error { return body(writer) }); err != nil {
		return storage.Counters{}, err
	}
	if err := tx.checkStillAllowed(); err != nil {
		return storage.Counters{}, err
	}
	counters := writer.Counters()
	tx.partly.Store(true) // first, as a batch beside this one may fail the statement meanwhile
	_, err := writer.Commit()
	return counters, err
}
