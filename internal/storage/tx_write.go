package storage

import (
	"math"
	"slices"

	"graphd/internal/types"
)

// changeCost is about how many bytes one change takes in a fork, beside its properties.
const changeCost = 48

// record adds a change that was made to the fork to the change list.
func (tx *Tx) record(c *change) error {
	size := len(tx.changes)
	tx.changes, tx.frozen, tx.runStart = c.appendTo(tx.changes), nil, noRun
	cost := int64(changeCost + 2*(len(tx.changes)-size))
	tx.charged += cost
	return tx.guard.Charge(cost)
}

// pack returns props in a buffer that the next call reuses.
func (tx *Tx) pack(props []Prop, patch bool) (packed, error) {
	if len(props) == 0 {
		return "", nil
	}
	var size int64
	for _, p := range props {
		size += sizeWhileStored(p.Value)
		if !tx.db.names.keys.has(uint32(p.Key)) && (p.Key != NoKey || !p.Value.IsNull()) {
			return "", notInterned("property key", uint32(p.Key))
		}
	}
	err := tx.guard.Allow(size)
	if err != nil {
		return "", err
	}
	if tx.packBuf, err = packProps(tx.packBuf[:0], props, patch); err != nil {
		return "", err
	}
	if len(tx.packBuf) > math.MaxInt32 {
		return "", types.Errorf(types.ArgumentError, "", "The properties of one write may take at most 2 GiB.")
	}
	return packed(viewOf(tx.packBuf)), nil
}

// sizeWhileStored estimates the bytes that storing v takes: it is packed, and then copied
// to the record and the change list. A list's items shrink enough to make up for that.
func sizeWhileStored(v types.Value) int64 {
	const copies = 3
	if v.Kind() == types.KindList {
		return v.Size()
	}
	return copies * v.Size()
}

func notInterned(what string, id uint32) error {
	return types.Errorf(types.InternalError, "", "%s %d was never interned", what, id)
}

func nodeNotFound(id NodeID) error {
	return types.Errorf(types.EntityNotFound, "DeletedEntityAccess", "Node with id %d has been deleted in this transaction", id)
}

// internLabels is Names.labelSet, quick when the labels are those of the last call.
func (tx *Tx) internLabels(labels []LabelID) (*labelSet, error) {
	if tx.lastLabels == nil || !slices.Equal(tx.lastLabels.ids, labels) {
		set, err := tx.db.names.checkedLabelSet(labels)
		if err != nil {
			return nil, err
		}
		tx.lastLabels = set
	}
	return tx.lastLabels, nil
}

// CreateNode creates a node. Labels and props may come in any order, and are not kept.
func (tx *Tx) CreateNode(labels []LabelID, props []Prop) (NodeID, error) {
	if err := tx.enter(); err != nil {
		return 0, err
	}
	set, err := tx.internLabels(labels)
	if err != nil {
		return 0, err
	}
	encoded, err := tx.pack(props, false)
	if err != nil {
		return 0, err
	}
	node := entity{labels: set, props: Props{flat: encoded}}
	id, err := tx.admitNew(node)
	if err != nil {
		return 0, err
	}
	tx.created.nodes = append(tx.created.nodes, id)
	tx.fork.putNode(NodeID(id), entity{}, node)
	tx.counters.NodesCreated++
	tx.counters.LabelsAdded += int64(len(set.ids))
	tx.counters.PropertiesSet += int64(encoded.count())
	return NodeID(id), tx.record(&change{op: opCreateNode, id: id, labels: set, props: encoded})
}

// admitNew returns an id for an entity that passes admit.
func (tx *Tx) admitNew(e entity) (uint32, error) {
	id, err := tx.db.ids.take(tx.term, e.isRel)
	if err != nil {
		return 0, err
	}
	if err = tx.admit(id, entity{}, e); err == nil {
		return id, nil
	}
	if e.isRel {
		tx.db.ids.giveBack(tx.term, idLists{rels: []uint32{id}})
	} else {
		tx.db.ids.giveBack(tx.term, idLists{nodes: []uint32{id}})
	}
	return 0, err
}

// CreateRel creates a relationship. It waits only for those who delete one of the ends.
func (tx *Tx) CreateRel(start, end NodeID, t TypeID, props []Prop) (RelID, error) {
	if err := tx.enter(); err != nil {
		return 0, err
	}
	if !tx.db.names.types.has(uint32(t)) {
		return 0, notInterned("relationship type", uint32(t))
	}
	for _, n := range [...]NodeID{start, end} {
		if !tx.fork.NodeExists(n) {
			return 0, nodeNotFound(n)
		}
		if err := tx.lockLinks(n, false); err != nil {
			return 0, err
		}
	}
	encoded, err := tx.pack(props, false)
	if err != nil {
		return 0, err
	}
	id, err := tx.admitNew(entity{isRel: true, typ: t, props: Props{flat: encoded}})
	if err != nil {
		return 0, err
	}
	tx.created.rels = append(tx.created.rels, id)
	if base := tx.base.graph; base.NodeExists(start) && base.NodeExists(end) {
		tx.locker.pairs.add(pairOf(start, end, t))
	}
	rel := newRelRecord(start, end, t)
	tx.fork.createRel(RelID(id), rel, Props{flat: encoded})
	tx.counters.RelsCreated++
	tx.counters.PropertiesSet += int64(encoded.count())
	return RelID(id), tx.record(&change{op: opCreateRel, id: id, rel: rel, props: encoded})
}

// SetNodeProps sets properties, removing those given as null; with replace, it removes
// all others too. It locks the node even if nothing changes. As in Neo4j, it does nothing
// to a node that the transaction has deleted.
//
// Each of props counts as set, as does each other property that replace removes. A single
// null without replace is a REMOVE, which counts only if the property was there.
func (tx *Tx) SetNodeProps(id NodeID, props []Prop, replace bool) error {
	if replace {
		return tx.setProps(opReplaceNode, uint32(id), props)
	}
	return tx.setProps(opPatchNode, uint32(id), props)
}

// SetRelProps is SetNodeProps for a relationship.
func (tx *Tx) SetRelProps(id RelID, props []Prop, replace bool) error {
	if replace {
		return tx.setProps(opReplaceRel, uint32(id), props)
	}
	return tx.setProps(opPatchRel, uint32(id), props)
}

func (tx *Tx) setProps(how op, id uint32, props []Prop) error {
	if err := tx.enter(); err != nil {
		return err
	}
	if err := tx.lockEntity(how.onRel(), id); err != nil {
		return err
	}
	encoded, err := tx.pack(props, how.patches())
	if err != nil {
		return err
	}
	c := change{op: how, id: id, props: encoded}
	before := tx.fork.entity(how.onRel(), id)
	after := tx.fork.withProps(before, &c)
	if !before.exists() || after.props.equal(before.props) {
		tx.counters.PropertiesSet += countSet(before.props, props, how.patches())
		return nil
	}
	if err := tx.admit(id, before, after); err != nil {
		return err
	}
	tx.fork.putProps(id, before, after)
	tx.counters.PropertiesSet += countSet(before.props, props, how.patches())
	tx.noteOverwritten(&c, before.props)
	if err := tx.record(&c); err != nil {
		return err
	}
	return tx.coalesce()
}

// CountPropertiesSet counts writes that the caller has left out, as a later one replaces them.
func (tx *Tx) CountPropertiesSet(n int64) { tx.counters.PropertiesSet += n }

func countSet(old Props, props []Prop, patch bool) int64 {
	count := len(props)
	switch {
	case !patch:
		count += old.Len()
		for _, p := range props {
			if old.Has(p.Key) {
				count--
			}
		}
	case count == 1 && props[0].Value.IsNull() && !old.Has(props[0].Key):
		count = 0
	}
	return int64(count)
}

// AddLabel gives a node a label. It locks the node even if it has the label already.
func (tx *Tx) AddLabel(id NodeID, l LabelID) error {
	if !tx.db.names.labels.has(uint32(l)) {
		return notInterned("label", uint32(l))
	}
	return tx.setLabel(opAddLabel, id, l, &tx.counters.LabelsAdded)
}

// RemoveLabel takes a label, which may be NoLabel, from a node. It locks the node even if
// it lacks the label.
func (tx *Tx) RemoveLabel(id NodeID, l LabelID) error {
	return tx.setLabel(opRemoveLabel, id, l, &tx.counters.LabelsRemoved)
}

func (tx *Tx) setLabel(how op, id NodeID, l LabelID, counter *int64) error {
	if err := tx.LockNode(id); err != nil {
		return err
	}
	before := tx.fork.entity(false, uint32(id))
	if !before.exists() && tx.Deleted(false, uint32(id)) {
		return nodeNotFound(id)
	}
	if !before.exists() || before.labels.has(l) == (how == opAddLabel) {
		return nil
	}
	after := tx.fork.withLabel(before, l, how == opAddLabel)
	if err := tx.admit(uint32(id), before, after); err != nil {
		return err
	}
	tx.fork.putNode(id, before, after)
	*counter++
	return tx.record(&change{op: how, id: uint32(id), label: l})
}

// DeleteNode deletes a node, if it exists, and with detach its relationships. Without,
// the commit fails unless they are all deleted by then.
func (tx *Tx) DeleteNode(id NodeID, detach bool) error {
	if err := tx.LockNode(id); err != nil {
		return err
	}
	before := tx.fork.entity(false, uint32(id))
	if !before.exists() {
		return nil
	}
	if err := tx.lockLinks(id, true); err != nil {
		return err
	}
	if err := tx.admit(uint32(id), before, entity{}); err != nil {
		return err
	}
	if detach {
		if err := tx.detach(id); err != nil {
			return err
		}
	}
	tx.fork.putNode(id, before, entity{})
	tx.counters.NodesDeleted++
	return tx.recordDeletion(uint32(id))
}

// detach deletes a node's relationships, each from the end of a run, where no other edge
// has to move.
func (tx *Tx) detach(id NodeID) error {
	for dir := Out; dir <= In; dir++ {
		for r := tx.fork.run(id, dir); r != nil; r = tx.fork.run(id, dir) {
			if err := tx.DeleteRel(r.last().Rel); err != nil {
				return err
			}
		}
	}
	return nil
}

// DeleteRel deletes a relationship, if it exists.
func (tx *Tx) DeleteRel(id RelID) error {
	if err := tx.LockRel(id); err != nil {
		return err
	}
	before := tx.fork.entity(true, uint32(id))
	if !before.exists() {
		return nil
	}
	if err := tx.admit(uint32(id), before, entity{}); err != nil {
		return err
	}
	tx.fork.deleteRel(id)
	tx.deleted.rels = append(tx.deleted.rels, uint32(id))
	tx.counters.RelsDeleted++
	return tx.record(&change{op: opDeleteRel, id: uint32(id)})
}
