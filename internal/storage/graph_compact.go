package storage

import (
	"graphd/internal/guard"
)

// minScattered is the least that must have been written for Compact to be worth its time.
const minScattered = 1 << 20

// Compact lays the graph out again as a Builder would. Bulk writes leave records strewn
// among garbage, which holds on to memory and slows reads. The data and Seq do not change,
// and nobody waits. Compact is for an idle server: it holds a second copy of most of the
// graph while it runs, and gives up if a transaction is open or commits meanwhile, or if
// room has none for that copy. Unless a good part of the graph has changed since the last
// time, it returns at once. It reports whether it replaced the graph.
func (db *DB) Compact(room *guard.Guard) bool {
	head := db.durable.Load()
	idle := func() bool { return db.writers.Load() == 0 && db.pending.Load() == head }
	if !db.worthCompacting(head.graph) {
		return false
	}
	db.ids.findGaps()
	fork := head.graph.fork()
	if !fork.compact(func(bytes int) bool { return idle() && room.Charge(int64(bytes)) == nil }) {
		return false
	}
	compacted := &version{graph: fork.freeze(), seq: head.seq}

	db.commits.mu.Lock()
	defer db.commits.mu.Unlock()
	if !idle() {
		return false
	}
	db.commits.scattered, db.commits.lent = 0, 0
	db.pending.Store(compacted)
	db.durable.Store(compacted)
	db.history.skip()
	return true
}

func (db *DB) worthCompacting(g *Graph) bool {
	// A change takes about ten bytes or more, so this is a fifth of the entities at most.
	const bytesPerEntity = 2
	db.commits.mu.Lock()
	defer db.commits.mu.Unlock()
	return db.commits.ownScattered() >= max(minScattered, bytesPerEntity*(g.nodeCount+g.relCount))
}

// compact copies records, runs and indexes in order of id for as long as proceed allows, and
// reports whether it finished. proceed is told about how many bytes the next copy takes.
func (g *Graph) compact(proceed func(bytes int) bool) bool {
	var blobs blobMaker
	outs, ins := runMaker{owner: g.owner}, runMaker{owner: g.owner}
	for id := range g.Nodes() {
		if !proceed(changeCost + len(g.NodeProps(id).flat)) {
			return false
		}
		record := g.nodes.edit(g.owner, uint32(id))
		record.props = blobs.add(record.props.props())
		if out, in := g.run(id, Out), g.run(id, In); out != nil || in != nil {
			*g.adjacency.edit(g.owner, uint32(id)) = [2]*run{outs.copyOf(out), ins.copyOf(in)}
		}
	}
	for id := range g.Rels() {
		if !proceed(changeCost + len(g.RelProps(id).flat)) {
			return false
		}
		if g.RelProps(id) != (Props{}) {
			stored := &g.relProps.edit(g.owner, uint32(id/relGroup))[id%relGroup]
			*stored = blobs.add(stored.props())
		}
	}
	for first := uint64(0); first < uint64(g.relLimit); first += pageSize * relGroup {
		// Only the transaction that deleted a relationship needs its ends.
		if from := RelID(first); g.rels.page(uint32(from/relGroup)) != nil && len(g.ScanRels(from, from+min(pageSize*relGroup, ^from), nil)) == 0 {
			g.rels.dropPage(g.owner, uint32(from/relGroup))
		}
	}
	for i, ix := range g.schema.Indexes {
		if ix.Kind.Ordered() && proceed(g.IndexSize(ix)*entrySize) {
			data := g.editIndex(i)
			data.entries = trimTree(data.entries)
		}
	}
	return proceed(0)
}
