package exec

import (
	"cmp"
	"encoding/binary"
	"slices"

	"graphd/internal/planner"
	"graphd/internal/types"
)

// What comes before a statement's first CALL … IN TRANSACTIONS reads the graph as it was when
// the statement began. While it runs, that graph stays in memory beside the one that the batches
// write. So it is run to its end first, on a machine of its own, and its rows are spooled.
// Each batch then frees what it deletes or replaces, even on a full server.

// readAhead compiles a statement that has batches, and is nil for any other.
func (c *compiler) readAhead(ops planner.Pipeline) *blueprint {
	at := slices.IndexFunc(ops, func(op planner.Op) bool { _, ok := op.(*planner.Batch); return ok })
	if at < 1 {
		return nil
	}
	batch, reader := ops[at].(*planner.Batch), c.pipeline(ops[:at])
	held, b := c.layout(batch.Keep), &blueprint{}
	b.add(nil, func(m *machine, next step) stage {
		return stage{push: func() error {
			s := &spool{layout: held, account: account{m: m}, next: next, last: make([]int64, len(held.slots))}
			defer s.release()
			// The rows before an error of the reader's still get their batches.
			failure := s.fill(c, reader, batch.InputReadsGraph)
			return cmp.Or(s.drain(true), failure)
		}}
	})
	rest := c.pipeline(ops[at:])
	return &blueprint{ops: append(b.ops, rest.ops...), operators: append(b.operators, rest.operators...)}
}

// spool holds rows tightly: a node, a relationship or an integer takes a varint of its
// distance from the one in the row before, which for a scan is one byte.
type spool struct {
	layout
	account
	next   step
	rows   int
	coded  []byte
	last   []int64       // by column
	others []types.Value // the values that are not coded
}

// The low bits of a coded value.
const (
	spooledOther = iota
	spooledNode
	spooledRel
	spooledInt
	spooledKinds
)

// fill runs the reader. Rows that would take more room than the old graph does go on at once,
// as do all if the reader needs no graph.
func (s *spool) fill(c *compiler, reader *blueprint, needsGraph bool) error {
	const least, perEntity = 1 << 20, 8
	m, own := s.m, c.newMachine()
	own.profile = m.profile
	own.begin(m.req)
	defer own.end()
	room := least + perEntity*int64(m.Graph.NodeCount()+m.Graph.RelCount())
	if !needsGraph {
		room = 0
		own.look(m.req.Advance(), nil)
	}
	return reader.build(own, func() error {
		if err := s.save(own); err != nil || s.bytes < room {
			return err
		}
		err := s.drain(!needsGraph)
		if room = 0; !needsGraph {
			own.Graph = m.Graph
		}
		return err
	}).run()
}

func (s *spool) save(from *machine) error {
	size := -int64(len(s.coded))
	for i, slot := range s.slots {
		var kind int
		v := from.row[slot]
		switch k := v.Kind(); {
		case k == types.KindNode && v.Virtual() == nil:
			kind = spooledNode
		case k == types.KindRel && v.Virtual() == nil:
			kind = spooledRel
		case k == types.KindInt && v.Int() == int64(int32(v.Int())):
			kind = spooledInt
		default:
			s.coded, s.others, size = append(s.coded, spooledOther), append(s.others, v), size+types.ValueSize+v.Footprint()
			continue
		}
		s.coded, s.last[i] = binary.AppendVarint(s.coded, (v.Int()-s.last[i])*spooledKinds+int64(kind)), v.Int()
		if kind == spooledRel {
			s.coded = binary.AppendVarint(s.coded, int64(v.RelType()))
		}
	}
	if s.source {
		s.others, size = append(s.others, types.String(from.File), types.Int(from.Line)), size+2*types.ValueSize
	}
	s.rows++
	return s.charge(size + int64(len(s.coded)))
}

// drain passes on the rows. With advance, nothing needs the old graph any more.
func (s *spool) drain(advance bool) error {
	m, coded, others := s.m, s.coded, s.others
	number := func() int64 {
		n, size := binary.Varint(coded)
		coded = coded[size:]
		return n
	}
	other := func() (v types.Value) {
		v, others[0], others = others[0], types.Null, others[1:]
		return v
	}
	for clear(s.last); s.rows > 0; s.rows-- {
		for i, slot := range s.slots {
			n := number()
			s.last[i] += n >> 2
			switch n & (spooledKinds - 1) {
			case spooledNode:
				m.row[slot] = types.Node(types.NodeID(s.last[i]))
			case spooledRel:
				m.row[slot] = types.Rel(types.RelID(s.last[i]), types.TypeID(number()))
			case spooledInt:
				m.row[slot] = types.Int(s.last[i])
			default:
				m.row[slot] = other()
			}
		}
		if s.source {
			m.File, m.Line = other().Str(), other().Int()
		}
		if advance {
			m.look(m.req.Advance(), nil)
		}
		err := m.proceed(1)
		if err == nil {
			err = s.next()
		}
		if err != nil {
			s.rows = 0
			return err
		}
	}
	clear(s.last)
	s.coded, s.others = s.coded[:0], s.others[:0]
	s.release()
	return nil
}
