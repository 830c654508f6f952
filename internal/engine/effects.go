package engine

import (
	"slices"
	"sync"

	"graphd/internal/storage"
)

// effects holds what the running writers have done outside the transaction, so that one that
// runs again after a conflict does not meet its own work.
type effects struct {
	mu      sync.Mutex
	writers int // a batch runs within the statement that started it
	done    []effect
}

// effect is settled by exactly one of its functions.
type effect struct{ undo, keep func() }

func (h *host) Revocable(undo, keep func()) { h.effects.add(undo, keep) }

func (e *effects) add(undo, keep func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.writers == 0 {
		keep()
		return
	}
	e.done = append(e.done, effect{undo, keep})
}

// statement is writer.Statement that undoes the effects of one run of body before the next.
func (e *effects) statement(writer *storage.Tx, body func() error) error {
	mark := e.begin()
	defer e.end(mark)
	return writer.Statement(func() error {
		e.undo(mark)
		return body()
	})
}

func (e *effects) begin() (mark int) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.writers++
	return len(e.done)
}

func (e *effects) undo(mark int) {
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, done := range slices.Backward(e.done[mark:]) {
		done.undo()
	}
	e.done = slices.Delete(e.done, mark, len(e.done))
}

func (e *effects) end(mark int) {
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, done := range e.done[mark:] {
		done.keep()
	}
	e.done = slices.Delete(e.done, mark, len(e.done))
	e.writers--
}
