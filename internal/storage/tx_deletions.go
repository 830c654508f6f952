package storage

import "slices"

const (
	// longestRun bounds the nodes of one change, so that the size of a change list
	// stays a fair guide to the work of applying it.
	longestRun = 64
	// deletionSize is about how many bytes the deletion of one node takes on its own.
	deletionSize = 4
	noRun        = -1
)

// idRun is count consecutive ids.
type idRun struct{ first, count uint32 }

// deletions holds the ids that a transaction has deleted. Nodes are kept in runs, here
// and in the change list, as an id can take a quarter of what its node did.
type deletions struct {
	nodes  []idRun
	rels   []uint32
	folded int // nodes that joined a run after its first
}

// nodeIDs yields the id of each node.
func (d *deletions) nodeIDs(yield func(uint32) bool) {
	for _, run := range d.nodes {
		for i := range run.count {
			if !yield(run.first + i) {
				return
			}
		}
	}
}

// recordDeletion is record for a node's deletion, which may extend the last change.
func (tx *Tx) recordDeletion(id uint32) error {
	if tx.runStart != noRun {
		if run := &tx.deleted.nodes[len(tx.deleted.nodes)-1]; id == run.first+run.count && run.count < longestRun {
			run.count++
			tx.deleted.folded++
			longer := change{op: opDeleteNodes, id: run.first, count: run.count}
			tx.changes, tx.frozen = longer.appendTo(tx.changes[:tx.runStart]), nil
			tx.charged += changeCost
			return tx.guard.Charge(changeCost)
		}
	}
	start := len(tx.changes)
	tx.deleted.nodes = append(tx.deleted.nodes, idRun{id, 1})
	err := tx.record(&change{op: opDeleteNode, id: id})
	tx.runStart = start
	return err
}

// weight is the size that the change list would have without runs.
func (tx *Tx) weight() int { return len(tx.changes) + deletionSize*tx.deleted.folded }

// Deleted reports whether an entity that does not exist was deleted by this transaction, and
// not by another before the statement began.
func (tx *Tx) Deleted(isRel bool, id uint32) bool {
	created := tx.created.nodes
	if isRel {
		created = tx.created.rels
	}
	return tx.base.graph.entity(isRel, id).exists() || slices.Contains(created, id)
}
