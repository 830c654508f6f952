package peer

import (
	"context"
	"sync"
	"time"

	"graphd/internal/cluster"
)

// watches is the set of work that waits for another member, and must not wait for one that has
// fallen silent. TCP would not notice a paused process at all.
type watches struct{ sync.Map }

type watch struct {
	id       cluster.ID
	patience time.Duration
	seen     time.Time
	cancel   context.CancelFunc
}

// watch returns a context that ends once a member has been unreachable for some time.
func (s *Server) watch(parent context.Context, id cluster.ID, patience time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	w := &watch{id: id, patience: patience, seen: time.Now(), cancel: cancel}
	s.watches.Store(w, nil)
	return ctx, func() {
		s.watches.Delete(w)
		cancel()
	}
}

// check belongs to one goroutine.
func (ws *watches) check(reachable func(cluster.ID) bool) {
	now := time.Now()
	for key := range ws.Range {
		if w := key.(*watch); reachable(w.id) {
			w.seen = now
		} else if now.Sub(w.seen) > w.patience {
			w.cancel()
		}
	}
}
