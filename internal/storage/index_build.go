package storage

import (
	"slices"

	"graphd/internal/guard"
)

// An ordered index is built by a merge sort whose runs are let go of as the tree grows, so
// that building it takes little more memory than it keeps.

// pieceSize is how many entries of a run are let go of at a time.
const pieceSize = 256

// sortedRun is entries in order, in pieces. None is empty.
type sortedRun [][]entry

// runHeap has the run with the least first entry on top.
type runHeap []sortedRun

func (h runHeap) down(i int) {
	for child := 2*i + 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && lessEntry(h[child+1][0][0], h[child][0][0]) {
			child++
		}
		if !lessEntry(h[child][0][0], h[i][0][0]) {
			return
		}
		h[i], h[child] = h[child], h[i]
	}
}

// pop removes the least entry.
func (h *runHeap) pop() entry {
	top := &(*h)[0]
	least := (*top)[0][0]
	if (*top)[0] = (*top)[0][1:]; len((*top)[0]) == 0 {
		(*top)[0], *top = nil, (*top)[1:]
	}
	if last := len(*h) - 1; len(*top) == 0 {
		*top, *h = (*h)[last], (*h)[:last]
	}
	h.down(0)
	return least
}

// sortedRuns computes from the records what an ordered index must hold. It charges stop,
// and its result is of no use if that is then cancelled.
func (g *Graph) sortedRuns(ix *Index, stop *guard.Guard) (runs runHeap) {
	const mostRuns, longestRun = 32, 1 << 18 // which bounds the sort that cannot be stopped
	count := g.LabelCount(LabelID(ix.Tokens[0]))
	if ix.OnRels {
		count = g.TypeCount(TypeID(ix.Tokens[0]))
	}
	entries := make([]entry, 0, min(max(count/mostRuns, 4*pieceSize), longestRun))
	endRun := func() {
		slices.SortFunc(entries, compareEntries)
		var run sortedRun
		for piece := range slices.Chunk(entries, pieceSize) {
			run = append(run, slices.Clone(piece))
		}
		if entries = entries[:0]; run != nil {
			runs = append(runs, run)
		}
	}
	var key []byte
	for id, e := range g.entitiesWith(ix.OnRels, ix.Tokens...) {
		if key = key[:0]; ix.covers(e) {
			key = ix.appendKey(key, e)
			entries = append(entries, newEntry(key, id))
		}
		if stop.Charge(int64(len(key)+oneIf(len(key) > 0)*entrySize)) != nil {
			return nil
		}
		if len(entries) == cap(entries) {
			endRun()
		}
	}
	endRun()
	for i := range slices.Backward(runs) {
		runs.down(i)
	}
	return runs
}

// buildOrdered makes the content of an ordered index, under the terms of sortedRuns.
func (g *Graph) buildOrdered(ix *Index, stop *guard.Guard) *indexData {
	const batchSize = 4096
	data, runs := &indexData{def: ix, entries: newTree(lessEntry), owner: g.owner}, g.sortedRuns(ix, stop)
	var last entry
	for len(runs) > 0 && stop.Charge(batchSize*entrySize/4) == nil {
		first := runs[0][0][0]
		for i := 0; i < batchSize && len(runs) > 0; i++ {
			e := runs.pop()
			data.distinct += oneIf(data.distinct == 0 || compareKeys(last, e) != 0)
			data.entries.Load(e)
			last = e
		}
		// This is trimTree, for the new nodes.
		data.entries = forkTree(data.entries)
		data.entries.AscendMut(first, func(entry) bool { return true })
	}
	return data
}
