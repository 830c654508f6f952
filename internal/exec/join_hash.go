package exec

import (
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/types"
)

// hashJoin finds entities by key. The first row after the graph has changed is
// served by a plain scan, and only the second builds the table, so the join is
// never much slower than scanning for each row.
type hashJoin struct {
	m                  *machine
	next               step
	slot               int
	buildKey, probeKey expr.Expr
	scan, fill         *pipeline

	version uint64
	built   bool
	keys    *tupleTable
	// Entries are chained by key, in the order of the scan. Links are indexes plus one.
	chains  []chain
	entries []joinEntry
	failed  chain // the entities whose key raised an error: the filter decides on those
	key     []types.Value
}

type chain struct{ first, last int32 }

type joinEntry struct {
	entity types.Value
	next   int32
}

func (c *compiler) hashJoin(op *planner.HashJoin) operator {
	build, buildKey, probeKey := c.pipeline(op.Build), c.expr(op.BuildKey), c.expr(op.ProbeKey)
	return func(m *machine, next step) stage {
		j := &hashJoin{
			m: m, next: next, slot: op.Var.ID, buildKey: buildKey, probeKey: probeKey,
			keys: newTupleTable(m, 1), key: make([]types.Value, 1),
		}
		j.scan, j.fill = build.build(m, next), build.build(m, j.insert)
		m.onEnd(j.clear)
		return stage{push: j.push}
	}
}

func (j *hashJoin) clear() {
	j.keys.clear()
	j.chains, j.entries, j.failed, j.built = emptied(j.chains), emptied(j.entries), chain{}, false
}

func (j *hashJoin) push() (err error) {
	if j.version != j.m.version {
		j.clear()
		j.version = j.m.version
		return j.scan.run()
	}
	if !j.built {
		if err := j.fill.run(); err != nil {
			j.clear()
			return err
		}
		j.built = true
	}
	if j.key[0], err = j.probeKey(j.m.Frame); err != nil {
		return j.scan.run() // the filter raises the error, if there is any entity
	}
	if number := j.keys.find(j.key); number >= 0 {
		if err := j.emit(j.chains[number]); err != nil {
			return err
		}
	}
	return j.emit(j.failed)
}

func (j *hashJoin) insert() (err error) {
	c := &j.failed
	if j.key[0], err = j.buildKey(j.m.Frame); err == nil {
		if j.key[0].IsNull() {
			return nil
		}
		number, added, err := j.keys.insert(j.key)
		if err != nil {
			return err
		}
		if added {
			j.chains = append(j.chains, chain{})
		}
		c = &j.chains[number]
	}
	j.entries = append(j.entries, joinEntry{entity: j.m.row[j.slot]})
	link := int32(len(j.entries))
	if c.first == 0 {
		c.first = link
	} else {
		j.entries[c.last-1].next = link
	}
	c.last = link
	return j.keys.charge(2 * types.ValueSize)
}

func (j *hashJoin) emit(c chain) error {
	for link := c.first; link != 0; link = j.entries[link-1].next {
		j.m.row[j.slot] = j.entries[link-1].entity
		if err := j.next(); err != nil {
			return err
		}
	}
	return j.m.proceed(1)
}
