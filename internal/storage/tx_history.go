package storage

import "sync"

const (
	// historyLimit bounds the bytes of change lists that are kept.
	historyLimit = 8 << 20
	// historyOverhead is what one commit counts for beside its change list.
	historyOverhead = 32
)

// history keeps the change lists of the latest commits, so that a large open
// transaction can catch up by applying them instead of repeating its own work.
type history struct {
	mu    sync.Mutex
	first uint64 // the seq of lists[0]
	lists [][]byte
	size  int
}

// add records the commit that follows the last one added or skipped.
func (h *history) add(seq uint64, list []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if len(h.lists) == 0 {
		h.first = seq
	}
	h.lists = append(h.lists, list)
	h.size += cap(list) + historyOverhead
	for h.size > historyLimit {
		h.size -= cap(h.lists[0]) + historyOverhead
		h.lists[0] = nil
		h.lists = h.lists[1:]
		h.first++
	}
}

// skip passes over a commit, which makes all before it useless.
func (h *history) skip() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.lists, h.size = nil, 0
}

// between returns the lists of the commits in (after, through], unless some are gone or
// they have more than budget bytes.
func (h *history) between(after, through uint64, budget int) ([][]byte, bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if after+1 < h.first || through >= h.first+uint64(len(h.lists)) {
		return nil, false
	}
	lists := h.lists[after+1-h.first : through+1-h.first]
	for _, list := range lists {
		if budget -= len(list); budget < 0 {
			return nil, false
		}
	}
	return append([][]byte(nil), lists...), true
}
