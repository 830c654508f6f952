package exec

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"graphd/internal/planner"
	"graphd/internal/types"
)

// sorter holds all rows or, with a limit, about twice as many as are wanted.
type sorter struct {
	m      *machine
	keys   []planner.SortKey
	limits rowLimits
	wanted int
	ties   *pipeline
	// rows holds the keys first and then the other slots; spare is for trimming it.
	rows, spare *rowBuffer
	entries     []sortEntry
	// worst is the keys of the last row that was wanted when rows was last trimmed.
	worst []types.Value
	// plain is set while every first key has a prefix.
	plain   bool
	scratch []byte
}

// sortEntry stands for a row while sorting. Most comparisons end at the prefix,
// which is the first bytes of the first key as an index would hold it.
type sortEntry struct {
	prefix      [2]uint64
	morsel, row uint32
}

func (c *compiler) sort(op *planner.Sort) func(*machine) collector {
	var symbols []*planner.Symbol
	for _, key := range op.Keys {
		symbols = append(symbols, key.Sym)
	}
	for _, sym := range op.Keep {
		if !slices.Contains(symbols[:len(op.Keys)], sym) {
			symbols = append(symbols, sym)
		}
	}
	layout, limits := c.layout(symbols), rowLimits{c.expr(op.Skip), c.expr(op.Limit)}
	ties := c.pipeline(op.Ties)
	return func(m *machine) collector {
		s := &sorter{m: m, keys: op.Keys, limits: limits, rows: layout.newBuffer(m), spare: layout.newBuffer(m)}
		s.ties = ties.build(m, s.admit)
		m.onEnd(s.clear)
		return s
	}
}

func (s *sorter) clear() {
	s.rows.clear()
	s.entries, s.worst, s.plain = emptied(s.entries), nil, true
}

func (s *sorter) open() error {
	s.clear()
	_, end, err := s.limits.eval(s.m)
	s.wanted = int(min(end, math.MaxUint32))
	return err
}

func (s *sorter) push() error {
	if s.worst != nil && s.againstWorst(s.keys[:1]) > 0 {
		return nil
	}
	return s.ties.push()
}

// admit keeps the current row, all of whose keys are bound, unless it is too late.
func (s *sorter) admit() error {
	if s.worst != nil && s.againstWorst(s.keys) >= 0 {
		return nil
	}
	if err := s.rows.save(); err != nil {
		return err
	}
	return s.enter(s.m.morsel)
}

func (s *sorter) againstWorst(keys []planner.SortKey) int {
	for i, key := range keys {
		if order := inOrder(key, s.m.row[key.Sym.ID], s.worst[i]); order != 0 {
			return order
		}
	}
	return 0
}

func inOrder(key planner.SortKey, a, b types.Value) int {
	if key.Descending {
		return types.Order(b, a)
	}
	return types.Order(a, b)
}

// enter makes an entry for the last row.
func (s *sorter) enter(morsel uint32) error {
	const entrySize, slack = 24, 32
	row := s.rows.rows - 1
	s.entries = append(s.entries, sortEntry{s.prefixOf(s.rows.at(row)[0]), morsel, uint32(row)})
	if len(s.entries) >= 2*s.wanted+slack {
		return s.trim()
	}
	return s.rows.charge(entrySize)
}

func (s *sorter) prefixOf(key types.Value) (prefix [2]uint64) {
	const size = 16
	switch key.Kind() {
	case types.KindNull:
		prefix = [2]uint64{math.MaxUint64, math.MaxUint64}
	case types.KindList, types.KindBytes, types.KindMap, types.KindNode, types.KindRel, types.KindPath:
		s.plain = false
	default:
		s.scratch = append(types.AppendKey(s.scratch[:0], key), make([]byte, size)...)
		prefix = [2]uint64{binary.BigEndian.Uint64(s.scratch), binary.BigEndian.Uint64(s.scratch[8:])}
	}
	if s.keys[0].Descending {
		return [2]uint64{^prefix[0], ^prefix[1]}
	}
	return prefix
}

func (s *sorter) compare(a, b sortEntry) int {
	if s.plain && a.prefix != b.prefix {
		return cmp.Or(cmp.Compare(a.prefix[0], b.prefix[0]), cmp.Compare(a.prefix[1], b.prefix[1]))
	}
	x, y := s.rows.at(int(a.row)), s.rows.at(int(b.row))
	for i, key := range s.keys {
		if order := inOrder(key, x[i], y[i]); order != 0 {
			return order
		}
	}
	return cmp.Or(cmp.Compare(a.morsel, b.morsel), cmp.Compare(a.row, b.row))
}

// sort orders the entries and drops those that are not wanted. Once the work is
// cancelled all entries compare alike, which ends the sort in one more pass.
func (s *sorter) sort() error {
	guard := s.m.Guard
	slices.SortFunc(s.entries, func(a, b sortEntry) int {
		if guard.Err() != nil {
			return 0
		}
		return s.compare(a, b)
	})
	s.entries = s.entries[:min(len(s.entries), s.wanted)]
	return guard.Err()
}

// trim keeps only the wanted rows.
func (s *sorter) trim() error {
	if err := s.sort(); err != nil {
		return err
	}
	for i := range s.entries {
		if err := s.spare.add(s.rows.at(int(s.entries[i].row))); err != nil {
			return err
		}
		s.entries[i].row = uint32(i)
	}
	s.rows.clear()
	s.rows, s.spare = s.spare, s.rows
	if len(s.entries) > 0 {
		s.worst = append(s.worst[:0], s.rows.at(len(s.entries) - 1)[:len(s.keys)]...)
	}
	return nil
}

func (s *sorter) merge(from collector) error {
	other := from.(*sorter)
	for _, entry := range other.entries {
		if err := s.rows.add(other.rows.at(int(entry.row))); err != nil {
			return err
		}
		if err := s.enter(entry.morsel); err != nil {
			return err
		}
	}
	return nil
}

func (s *sorter) flush(next step) error {
	err := s.sort()
	for i := 0; i < len(s.entries) && err == nil; i++ {
		s.rows.load(int(s.entries[i].row))
		if err = next(); err == nil {
			err = s.m.proceed(1)
		}
	}
	s.clear()
	return err
}
