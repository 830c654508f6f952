package exec

import (
	"slices"

	"graphd/internal/planner"
	"graphd/internal/types"
)

// nodeJoin is a planner.NodeJoin in one machine.
type nodeJoin struct {
	m           *machine
	next        step
	keys        []int
	build       *pipeline
	own, others usedRels
	scope       watch
	version     uint64

	table *tupleTable
	rows  *rowBuffer
	// The rows of one key are chained from the last backwards. A link is an index plus one.
	last, previous []int32
	key, probe     []types.Value
}

func (c *compiler) nodeJoin(op *planner.NodeJoin) operator {
	build, held := c.pipeline(op.Build), layout{slots: slotsOf(op.Binds)}
	return func(m *machine, next step) stage {
		j := &nodeJoin{
			m: m, next: next, keys: slotsOf(op.Keys), own: newUsedRels(op.Own), others: newUsedRels(op.Others),
			scope: newWatch(op.Scope), table: newTupleTable(m, len(op.Keys)), rows: held.newBuffer(m),
			key: make([]types.Value, len(op.Keys)), probe: make([]types.Value, len(op.Keys)),
		}
		j.build = build.build(m, j.insert)
		m.onEnd(j.clear)
		return stage{push: j.push}
	}
}

func (j *nodeJoin) clear() {
	j.table.clear()
	j.rows.clear()
	j.last, j.previous, j.version = emptied(j.last), emptied(j.previous), 0
}

func (j *nodeJoin) insert() error {
	gather(j.key, j.m.row, j.keys)
	number, added, err := j.table.insert(j.key)
	if err != nil {
		return err
	}
	if added {
		j.last = append(j.last, 0)
	}
	j.previous = append(j.previous, j.last[number])
	j.last[number] = int32(len(j.previous))
	return j.rows.save()
}

func (j *nodeJoin) push() error {
	m := j.m
	gather(j.probe, m.row, j.keys)
	if j.scope.changed(m.row) || j.version != m.version {
		j.clear()
		err := j.build.run()
		if scatter(m.row, j.probe, j.keys); err != nil {
			return err
		}
		j.version = m.version
	}
	number := j.table.find(j.probe)
	if number < 0 {
		return m.proceed(1)
	}
	j.others.load(m.row)
	for link := j.last[number]; link != 0; link = j.previous[link-1] {
		j.rows.load(int(link - 1))
		err := m.proceed(1)
		if j.own.load(m.row); err == nil && !slices.ContainsFunc(j.own.ids, j.others.has) {
			err = j.next()
		}
		if err != nil {
			return err
		}
	}
	return nil
}
