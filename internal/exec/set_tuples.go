package exec

import "graphd/internal/types"

// A set is large once it has denseFrom members, and one for each idsPerMember ids up to its
// greatest. A bitmap then takes no more memory than the table does.
const denseFrom, idsPerMember = 64, 512

// tupleSet is a set of tuples. Once it is large, those of one or two values that are all nodes
// or small integers are kept as ids, and are quickest if the second value changes less often.
// Those of a short string, alone or before such a value, are kept as texts.
type tupleSet struct {
	table *tupleTable
	texts textSet // numbered by the second value: twice its id, plus 1 for an integer
	// dense is by which values of a tuple are integers: bit 0 for the first, bit 1 for the second.
	dense    [4]pairSet
	isLarge  bool
	greatest uint32 // id, until it is large
	// hasFloats is set once a float has come. It may equal an integer, so from then on
	// integers go into the table too.
	hasFloats     bool
	tuple, moving []types.Value
}

func newTupleSet(m *machine, width int) *tupleSet {
	s := &tupleSet{table: newTupleTable(m, width), texts: textSet{account: account{m: m}}, tuple: make([]types.Value, width)}
	for i := range s.dense {
		s.dense[i].m = m
	}
	m.onEnd(func() {
		s.clear()
		for i := range s.dense {
			s.dense[i].drop()
		}
	})
	return s
}

func (s *tupleSet) clear() {
	s.table.clear()
	s.texts.clear()
	for i := range s.dense {
		s.dense[i].clear()
	}
	s.isLarge, s.hasFloats, s.greatest = false, false, 0
}

// smallInts bounds the integers that are kept as ids, and so a bitmap of them to 512 KB.
const smallInts = 1 << 22

// idOf returns the id that stands for v, and 1 if v is an integer.
func (s *tupleSet) idOf(v types.Value) (id uint32, isInt int, ok bool) {
	if v.Kind() == types.KindInt {
		return uint32(v.Int()), 1, uint64(v.Int()) < smallInts && !s.hasFloats
	}
	node, ok := storedNode(v)
	return uint32(node), 0, ok
}

// add reports whether the tuple was new.
func (s *tupleSet) add(tuple []types.Value) (bool, error) {
	if !s.isLarge && len(tuple) <= 2 && s.outgrowsTable(tuple) {
		if err := s.becomeLarge(); err != nil {
			return false, err
		}
	}
	if last := len(tuple) - 1; s.isLarge {
		inner, first, ok := s.idOf(tuple[0])
		if ok && last == 0 {
			return s.dense[first].add(0, inner)
		}
		outer, second, alsoOK := s.idOf(tuple[last])
		if ok && alsoOK {
			return s.dense[first|second<<1].add(outer, inner)
		}
		if text := tuple[0]; text.Kind() == types.KindString && text.Len() <= longestText && (last == 0 || alsoOK) {
			if added, ok, err := s.texts.add(text.Str(), uint64(last)*(uint64(outer)<<1|uint64(second))); ok {
				return added, err
			}
		}
		if !s.hasFloats && (tuple[0].Kind() == types.KindFloat || tuple[last].Kind() == types.KindFloat) {
			if err := s.moveIntsToTable(); err != nil {
				return false, err
			}
		}
	}
	_, added, err := s.table.insert(tuple)
	return added, err
}

func (s *tupleSet) outgrowsTable(next []types.Value) bool {
	for _, v := range next {
		if id, _, ok := s.idOf(v); ok {
			s.greatest = max(s.greatest, id)
		}
	}
	return s.table.size >= max(denseFrom, int(s.greatest/idsPerMember))
}

func (s *tupleSet) becomeLarge() (err error) {
	s.moving = append(s.moving[:0], s.table.tuples...)
	s.table.clear()
	s.isLarge = true
	for i := 0; i < len(s.moving) && err == nil; i += len(s.tuple) {
		_, err = s.add(s.moving[i : i+len(s.tuple)])
	}
	s.moving = emptied(s.moving)
	return err
}

func (s *tupleSet) moveIntsToTable() error {
	s.hasFloats = true
	insert := func(tuple []types.Value) error {
		_, _, err := s.table.insert(tuple)
		return err
	}
	for kinds := 1; kinds < len(s.dense); kinds++ {
		err := s.eachDense(kinds, insert)
		if s.dense[kinds].clear(); err != nil {
			return err
		}
	}
	return s.eachText(true, insert)
}

// eachText visits either the texts that stand before an integer, or the others.
func (s *tupleSet) eachText(withInt bool, visit func(tuple []types.Value) error) error {
	return s.texts.each(func(text string, number uint64) error {
		if withInt != (number&1 != 0) {
			return nil
		}
		last := len(s.tuple) - 1
		if s.tuple[last] = types.Node(types.NodeID(number >> 1)); withInt {
			s.tuple[last] = types.Int(int64(number >> 1))
		}
		s.tuple[0] = types.String(text)
		return visit(s.tuple)
	})
}

func (s *tupleSet) eachDense(kinds int, visit func(tuple []types.Value) error) error {
	return s.dense[kinds].each(func(outer, inner uint32) error {
		for i, id := range []uint32{inner, outer}[:len(s.tuple)] {
			if s.tuple[i] = types.Node(types.NodeID(id)); kinds>>i&1 != 0 {
				s.tuple[i] = types.Int(int64(id))
			}
		}
		return visit(s.tuple)
	})
}

// each visits the members, in no order.
func (s *tupleSet) each(visit func(tuple []types.Value) error) error {
	for kinds := range s.dense {
		if err := s.eachDense(kinds, visit); err != nil {
			return err
		}
	}
	if err := s.eachText(false, visit); err != nil {
		return err
	}
	if !s.hasFloats { // else they have moved to the table
		if err := s.eachText(true, visit); err != nil {
			return err
		}
	}
	for i := range s.table.size {
		if err := visit(s.table.tuple(i)); err != nil {
			return err
		}
	}
	return nil
}
