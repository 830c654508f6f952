package storage

// A transaction that sets one property again and again would keep, and log, every value
// that it had on the way. So once half of the change list is such values, they are dropped.
// That changes no outcome: constraints are checked on the list as a whole.

// minOverwritten is the least number of bytes that are worth a pass over the list.
const minOverwritten = 16 << 10

// noteOverwritten counts the values that c replaces and this transaction had written.
func (tx *Tx) noteOverwritten(c *change, before Props) {
	const overhead = 8
	original := tx.base.graph.entity(c.op.onRel(), c.id).props
	switch {
	case before == original:
	case !c.op.patches():
		tx.overwritten += overhead + before.Size()
	default:
		for key := range c.props.keys {
			if old := before.stored(key); old != original.stored(key) {
				tx.overwritten += overhead + len(old)
			}
		}
	}
}

// coalesce drops the overwritten values among the changes since the last savepoint.
func (tx *Tx) coalesce() error {
	list := tx.changes[tx.settled:]
	if min(tx.overwritten, len(list)) < max(minOverwritten, len(list)/2) || len(list) < 2*tx.coalescedTo {
		return nil
	}
	last, err := tx.lastWrites(list)
	if err != nil {
		return err
	}
	var kept, props []byte
	var c change
	for d := (decoder{reader: reader{rest: viewOf(list)}, names: tx.db.names, keepsRuns: true}); d.next(&c); {
		left, whole := len(d.rest), writtenProp{c.id, NoKey, c.op.onRel()}
		if at, replaced := last[whole]; c.op.setsProps() && replaced && at < left {
			continue
		}
		if c.op.patches() {
			props = props[:0]
			for key, stored := range (Props{flat: c.props}).encoded {
				if last[writtenProp{c.id, key, whole.isRel}] == left {
					props = appendProp(props, key, stored)
				}
			}
			if c.props = packed(viewOf(props)); c.props == "" {
				continue
			}
		}
		kept = c.appendTo(kept)
	}
	freed := int64(2 * (len(list) - len(kept)))
	tx.guard.Release(freed)
	tx.changes, tx.charged = append(tx.changes[:tx.settled], kept...), tx.charged-freed
	tx.overwritten, tx.coalescedTo, tx.runStart = max(tx.overwritten-(len(list)-len(kept)), 0), len(kept), noRun
	return nil
}

// writtenProp names a property of an entity or, with NoKey, all of them.
type writtenProp struct {
	id    uint32
	key   KeyID
	isRel bool
}

// lastWrites returns, for each property, how many bytes of a list follow its last write.
func (tx *Tx) lastWrites(list []byte) (map[writtenProp]int, error) {
	const entrySize = 48
	last, charged := map[writtenProp]int{}, 0
	defer func() { tx.guard.Release(int64(charged)) }()
	var c change
	for d := (decoder{reader: reader{rest: viewOf(list)}, names: tx.db.names, keepsRuns: true}); d.next(&c); {
		if c.op.patches() {
			for key := range c.props.keys {
				last[writtenProp{c.id, key, c.op.onRel()}] = len(d.rest)
			}
		} else if c.op.setsProps() {
			last[writtenProp{c.id, NoKey, c.op.onRel()}] = len(d.rest)
		}
		grown := len(last)*entrySize - charged
		charged += grown
		if err := tx.guard.Charge(int64(grown)); err != nil {
			return nil, err
		}
	}
	return last, nil
}
