package exec

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// kernel is a step of a vectorized scan, which works on a morsel before its entities become rows.
// It is given at least one, all in the same storage.Block, and returns in place those that must go on.
type kernel interface {
	// open prepares for a new scan, in which the rest of the row may be another.
	open()
	keep(ids []uint32) ([]uint32, error)
}

// column returns the column of a property, or nil if there is none to read.
func (c *compiler) column(name string, ofRels bool) *storage.Column {
	if key := c.names.Key(name); key != storage.NoKey && c.exprs.Columns != nil {
		return c.exprs.Columns.Column(ofRels, key)
	}
	return nil
}

// columns returns the columns of all the properties, or false.
func (c *compiler) columns(names []string, ofRels bool) (columns []*storage.Column, ok bool) {
	for _, name := range names {
		column := c.column(name, ofRels)
		if column == nil {
			return nil, false
		}
		columns = append(columns, column)
	}
	return columns, true
}

func (m *machine) blockOf(column *storage.Column, ids []uint32) *storage.Block {
	return column.Block(m.Graph, ids[0], len(ids), m.Guard)
}

// mostCombinations bounds the combinations of codes for which a memo keeps answers.
const mostCombinations = storage.BlockSize / 2

// memo answers a question about entities once for each combination of the values of some
// properties, in one block at a time.
type memo struct {
	subject
	m       *machine
	columns []*storage.Column
	// ask answers for the entity in the slot, with a number that is not negative.
	ask func() (int, error)

	blocks  []*storage.Block
	known   []int32 // by combination: the answer plus one
	answers []int32
}

func newMemo(m *machine, s subject, columns []*storage.Column, ask func() (int, error)) *memo {
	c := &memo{subject: s, m: m, columns: columns, ask: ask, blocks: make([]*storage.Block, len(columns))}
	m.onEnd(c.open)
	return c
}

func (c *memo) open() {
	clear(c.blocks)
	c.known = c.known[:0]
}

// load finds the blocks of a morsel, and reports whether they are all coded.
func (c *memo) load(ids []uint32) bool {
	combinations := 1
	for i, column := range c.columns {
		block := c.m.blockOf(column, ids)
		if block != c.blocks[i] {
			c.blocks[i], c.known = block, c.known[:0]
		}
		limit := 0
		if block != nil {
			_, limit = block.Codes()
		}
		combinations = min(combinations*limit, mostCombinations+1)
	}
	if combinations == 0 || combinations > mostCombinations {
		return false
	}
	if len(c.known) == 0 {
		c.known = append(c.known, make([]int32, combinations)...)
	}
	return true
}

// combine returns the combination of each entity, once load has succeeded.
func (c *memo) combine(ids []uint32) []int32 {
	c.answers = append(c.answers[:0], make([]int32, len(ids))...)
	combinations := c.answers[:len(ids)]
	for _, block := range c.blocks {
		codes, limit := block.Codes()
		for i, id := range ids {
			combinations[i] = combinations[i]*int32(limit) + int32(codes[id%storage.BlockSize])
		}
	}
	return combinations
}

// answer returns the answer for each entity, once load has succeeded.
func (c *memo) answer(ids []uint32) ([]int32, error) {
	answers, known := c.combine(ids), c.known
	for i, combination := range answers {
		if known[combination] == 0 {
			c.bind(c.m, ids[i])
			answer, err := c.ask()
			if err != nil {
				return nil, err
			}
			known[combination] = int32(answer) + 1
		}
		answers[i] = known[combination] - 1
	}
	return answers, nil
}

// vectorFilter is a Filter as a kernel. It compares words if it can; failing that, it tests each
// combination of codes once; failing that, it tests each entity. Its error is not the
// query's: see scan.take.
type vectorFilter struct {
	*memo
	pred    expr.Predicate
	bound   expr.Expr
	op      ast.Op
	hasKeys bool
	failed  int // the slot of the Filter's mark
	ahead   *prefetcher
}

func (c *compiler) vectorFilter(op planner.VectorizedFilter, on subject) func(*machine) kernel {
	compiled := vectorFilter{pred: c.predicate(op.Pred), op: op.Op, failed: slotOf(op.Failed), ahead: c.scanPrefetcher(planner.Uses{Keys: op.Keys}, on.isRel)}
	columns, _ := c.columns(op.Keys, on.isRel)
	if compiled.hasKeys = len(columns) > 0; compiled.hasKeys {
		compiled.bound = c.expr(op.Bound)
	}
	return func(m *machine) kernel {
		s := compiled
		s.memo = newMemo(m, on, columns, s.test)
		return &s
	}
}

func (s *vectorFilter) test() (int, error) {
	if ok, err := s.pred(s.m.Frame); !ok {
		return 0, err
	}
	return 1, nil
}

func (s *vectorFilter) keep(ids []uint32) ([]uint32, error) {
	if s.failed != noSlot {
		s.m.row[s.failed] = types.False
	}
	coded := s.hasKeys && s.load(ids)
	if wanted, ok := s.wanted(); ok {
		var exact bool
		if ids, exact = s.blocks[0].Keep(ids, &wanted); exact {
			return ids, nil
		}
	}
	if !coded {
		return s.testEach(ids)
	}
	answers, err := s.answer(ids)
	n := 0
	for i, answer := range answers {
		ids[n] = ids[i]
		n += int(answer)
	}
	return ids[:n], err
}

// wanted returns the values that pass a comparison, if a block is there to look at.
func (s *vectorFilter) wanted() (r storage.Interval, ok bool) {
	if s.bound == nil || s.blocks[0] == nil {
		return r, false
	}
	bound, err := s.bound(s.m.Frame) // the predicate raises an error again
	if s.op != ast.OpLt && s.op != ast.OpLe {
		r.Lo, r.LoOpen = bound, s.op == ast.OpGt
	}
	if s.op != ast.OpGt && s.op != ast.OpGe {
		r.Hi, r.HiOpen = bound, s.op == ast.OpLt
	}
	return r, err == nil && !bound.IsNull()
}

func (s *vectorFilter) testEach(ids []uint32) ([]uint32, error) {
	n, f := 0, s.m.Frame
	for i, id := range ids {
		if i%fetchTogether == 0 {
			s.ahead.fetchIDs(s.m, ids[i:min(i+fetchTogether, len(ids))])
		}
		s.bind(s.m, id)
		if ok, err := s.pred(f); ok {
			ids[n] = id
			n++
		} else if err != nil {
			return nil, err
		}
	}
	return ids[:n], nil
}

// firstOfEach is a kernel that drops the entities whose properties an earlier one of their
// block had.
type firstOfEach struct{ *memo }

func (f firstOfEach) keep(ids []uint32) ([]uint32, error) {
	if !f.load(ids) {
		return ids, nil
	}
	n := 0
	for i, combination := range f.combine(ids) {
		if f.known[combination] == 0 {
			f.known[combination], ids[n] = 1, ids[i]
			n++
		}
	}
	return ids[:n], nil
}

// topKPruner is a kernel that drops the entities whose first key a sorter would refuse.
type topKPruner struct {
	sorter *sorter
	column *storage.Column
}

func (topKPruner) open() {}

func (c topKPruner) keep(ids []uint32) ([]uint32, error) {
	s := c.sorter
	if s.worst == nil || s.worst[0].IsNull() {
		return ids, nil
	}
	if block := s.m.blockOf(c.column, ids); block != nil {
		wanted := storage.Interval{Hi: s.worst[0]}
		if s.keys[0].Descending {
			wanted = storage.Interval{Lo: s.worst[0], Nulls: true}
		}
		ids, _ = block.Keep(ids, &wanted)
	}
	return ids, nil
}
