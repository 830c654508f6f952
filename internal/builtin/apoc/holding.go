package apoc

import "graphd/internal/guard"

// holding charges a guard for the memory that one call keeps, until release.
type holding struct {
	guard          *guard.Guard
	bytes, charged int64
}

func (h *holding) add(n int64) error { return h.reach(h.bytes + n) }

// reach says that the call now keeps n bytes in all. It also notices cancellation.
func (h *holding) reach(n int64) error {
	const step = 64 << 10
	if h.bytes = n; n < h.charged+step {
		return h.guard.Err()
	}
	more := n - h.charged
	h.charged = n
	return h.guard.Charge(more)
}

func (h *holding) release() {
	h.guard.Release(h.charged)
	h.bytes, h.charged = 0, 0
}
