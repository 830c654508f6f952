package engine

import (
	"graphd/internal/auth"
	"graphd/internal/builtin/gds"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/storage"
)

var _ gds.Host = (*host)(nil)

func (h *host) Identity() *auth.User             { return h.user }
func (h *host) Projections() *projection.Catalog { return &h.db.Load().projections }

func (h *host) HoldNodes(covers func(storage.NodeID) bool) *storage.Hold {
	return h.db.Load().store.Hold(covers).Since(h.pin)
}

func (h *host) QueryText() string {
	if r := h.oldest.Load(); r != nil {
		return r.stmt.text
	}
	return ""
}
