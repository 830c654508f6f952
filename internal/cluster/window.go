package cluster

import (
	"slices"
	"sort"

	"go.etcd.io/raft/v3"
	pb "go.etcd.io/raft/v3/raftpb"
)

// entryOverhead is about what an entry takes in memory beside its data.
const entryOverhead = 160

// position names an entry.
type position struct {
	Index uint64 `json:"index"`
	Term  uint64 `json:"term"`
}

// window is the end of the durable log, in memory. Raft reads only this, and sends a snapshot to
// a member that needs more. It is not safe for concurrent use.
type window struct {
	after   position // of the entry before the first
	entries []*pb.Entry
	// ends holds the running total of the entries' sizes, which was start before the first.
	ends  []int64
	start int64
}

func (w *window) last() uint64 { return w.after.Index + uint64(len(w.entries)) }

func (w *window) reset(after position) { *w = window{after: after} }

// totalAt returns the running total up to an index from after to last.
func (w *window) totalAt(index uint64) int64 {
	if index == w.after.Index {
		return w.start
	}
	return w.ends[index-w.after.Index-1]
}

// add puts an entry in the place of any from its index on, and fails if that leaves a gap.
func (w *window) add(e *pb.Entry) bool {
	index := e.GetIndex()
	if index > w.last()+1 {
		return false
	}
	if index <= w.last() {
		keep := max(index-1, w.after.Index) - w.after.Index
		w.entries, w.ends = slices.Clip(w.entries[:keep]), w.ends[:keep] // others may still read the old ones
	}
	if index > w.after.Index {
		w.ends = append(w.ends, w.totalAt(index-1)+int64(len(e.GetData()))+entryOverhead)
		w.entries = append(w.entries, e)
	}
	return true
}

// tail returns the lowest index after which the entries take at most size bytes.
func (w *window) tail(size int64) uint64 {
	total := w.totalAt(w.last())
	return w.after.Index + uint64(sort.Search(len(w.entries), func(i int) bool {
		return total-w.totalAt(w.after.Index+uint64(i)) <= size
	}))
}

// forget drops the entries up to index, if that frees at least so many bytes.
func (w *window) forget(index uint64, least int64) {
	if index <= w.after.Index || index > w.last() || w.totalAt(index)-w.start < least {
		return
	}
	n := index - w.after.Index
	w.after, w.start = position{index, w.entries[n-1].GetTerm()}, w.ends[n-1]
	w.entries, w.ends = slices.Clone(w.entries[n:]), slices.Clone(w.ends[n:])
}

// Entries implements raft.Storage.
func (w *window) Entries(lo, hi, maxSize uint64) ([]*pb.Entry, error) {
	switch {
	case lo <= w.after.Index:
		return nil, raft.ErrCompacted
	case hi > w.last()+1:
		return nil, raft.ErrUnavailable
	}
	end := min(lo+1, hi)
	for before := w.totalAt(lo - 1); end < hi && uint64(w.totalAt(end)-before) <= maxSize; {
		end++
	}
	return slices.Clip(w.entries[lo-w.after.Index-1 : end-w.after.Index-1]), nil
}

// Term implements raft.Storage.
func (w *window) Term(index uint64) (uint64, error) {
	switch {
	case index < w.after.Index:
		return 0, raft.ErrCompacted
	case index == w.after.Index:
		return w.after.Term, nil
	case index > w.last():
		return 0, raft.ErrUnavailable
	}
	return w.entries[index-w.after.Index-1].GetTerm(), nil
}

// FirstIndex implements raft.Storage.
func (w *window) FirstIndex() (uint64, error) { return w.after.Index + 1, nil }

// LastIndex implements raft.Storage.
func (w *window) LastIndex() (uint64, error) { return w.last(), nil }
