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
	rows, spare           *rowBuffer
	entries, spareEntries []sortEntry
	// worst is the keys of the last row that was wanted when rows was last trimmed.
	worst []types.Value
	// plain is set while every first key has a prefix.
	plain   bool
	scratch []byte
	touched types.Kind // so that a look ahead is not optimised away
}

// sortEntry stands for a row while sorting. Most of the order is found from the prefix,
// which is the first bytes of the first key as an index would hold it.
type sortEntry struct {
	prefix      prefix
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
	s.entries, s.spareEntries, s.worst, s.plain = emptied(s.entries), emptied(s.spareEntries), nil, true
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
	const entrySize, slack = 2 * 24, 32 // with the spare one that sorting takes
	row := s.rows.rows - 1
	first, ok := s.prefixOf(row, 0)
	s.entries, s.plain = append(s.entries, sortEntry{first, morsel, uint32(row)}), s.plain && ok
	if len(s.entries) >= 2*s.wanted+slack {
		return s.trim()
	}
	return s.rows.charge(entrySize)
}

// prefixOf returns the prefix of one key of a row, if its kind has one.
func (s *sorter) prefixOf(row, key int) (p prefix, ok bool) {
	const size = 16
	switch v := s.rows.at(row)[key]; v.Kind() {
	case types.KindNull:
		p = prefix{math.MaxUint64, math.MaxUint64}
	case types.KindList, types.KindBytes, types.KindMap, types.KindNode, types.KindRel, types.KindPath:
		return p, false
	default:
		if v.Kind() == types.KindString {
			v = types.String(v.Str()[:min(len(v.Str()), size)])
		}
		s.scratch = append(types.AppendKey(s.scratch[:0], v), make([]byte, size)...)
		p = prefix{binary.BigEndian.Uint64(s.scratch), binary.BigEndian.Uint64(s.scratch[8:])}
	}
	if s.keys[key].Descending {
		p = prefix{^p[0], ^p[1]}
	}
	return p, true
}

// sort orders the entries and drops those that are not wanted.
func (s *sorter) sort() error {
	const few = 40
	if s.plain && len(s.entries) > few {
		s.spareEntries = slices.Grow(s.spareEntries[:0], len(s.entries))[:len(s.entries)]
		s.sortFrom(0, s.entries, s.wanted)
	} else {
		s.sortByComparing(0, s.entries)
	}
	s.entries = s.entries[:min(len(s.entries), s.wanted)]
	return s.m.Guard.Err()
}

// sortFrom orders entries that agree before a key, and hold that key's prefixes. Only so
// many of the first need be in their places.
func (s *sorter) sortFrom(key int, entries []sortEntry, wanted int) {
	const few = 8
	sortByPrefix(entries, s.spareEntries, s.m.proceed)
	for start, end := 0, 0; start < min(len(entries), wanted); start = end {
		shared := entries[start].prefix
		for end = start + 1; end < len(entries) && entries[end].prefix == shared; {
			end++
		}
		tied := entries[start:end]
		if len(tied) > few && s.passTo(key+1, tied) {
			s.sortFrom(key+1, tied, wanted-start)
		} else if len(tied) > 1 {
			s.sortByComparing(key, tied)
		}
		for i := range tied {
			tied[i].prefix = shared
		}
	}
}

// passTo gives entries the prefixes of a key, or after the last key their order of arrival.
// It reports false if they differ in the key before, or if some have no prefix.
func (s *sorter) passTo(key int, entries []sortEntry) bool {
	const deepest = 16 // keys, as each takes a level of the stack
	ok := key <= deepest
	for i := 0; i < len(entries) && ok; i++ {
		e := &entries[i]
		if types.Order(s.rows.at(int(entries[0].row))[key-1], s.rows.at(int(e.row))[key-1]) != 0 {
			return false
		}
		if e.prefix = (prefix{uint64(e.morsel), uint64(e.row)}); key < len(s.keys) {
			e.prefix, ok = s.prefixOf(int(e.row), key)
		}
	}
	return ok
}

// sortByComparing orders entries that agree before a key. Once the work is cancelled all
// compare alike, which ends it in one more pass.
func (s *sorter) sortByComparing(key int, entries []sortEntry) {
	slices.SortFunc(entries, func(a, b sortEntry) int {
		if s.m.proceed(0) != nil {
			return 0
		}
		x, y := s.rows.at(int(a.row)), s.rows.at(int(b.row))
		for i := key; i < len(s.keys); i++ {
			if order := inOrder(s.keys[i], x[i], y[i]); order != 0 {
				return order
			}
		}
		return cmp.Or(cmp.Compare(a.morsel, b.morsel), cmp.Compare(a.row, b.row))
	})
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
	const ahead = 32 // rows that are fetched from memory at once
	err := s.sort()
	for i := 0; i < len(s.entries) && err == nil; i++ {
		for j := i; i%ahead == 0 && j < min(i+ahead, len(s.entries)); j++ {
			row := s.rows.at(int(s.entries[j].row))
			s.touched += row[0].Kind() + row[len(row)-1].Kind()
		}
		s.rows.load(int(s.entries[i].row))
		if err = next(); err == nil {
			err = s.m.proceed(1)
		}
	}
	s.clear()
	return err
}
