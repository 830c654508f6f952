package exec

import "graphd/internal/types"

// pairSet is a set of pairs of ids, quick when the pairs of one outer id come together, as
// those of one group or one start node mostly do. It then needs only a bitmap of the inner
// ids, which stays in the cache. An outer id that comes back goes into a hash table.
type pairSet struct {
	account
	outer   uint32
	current idSet[uint32] // the inner ids of outer, unless it has come back

	seen, cameBack idSet[uint32]
	runs           []pairRun
	runOf          map[uint32]int // by outer id; filled only as far as needed
	inner          []uint32

	hashed []uint64 // open-addressed: each pair plus one, or zero
	filled int
}

// pairRun is the inner ids that came with the first appearance of an outer one. Runs are in
// the order of seen.
type pairRun struct{ start, end int }

// drop, after clear, lets go of the bitmaps that have grown large.
func (s *pairSet) drop() {
	if s.bytes == 0 {
		return
	}
	for _, set := range []*idSet[uint32]{&s.current, &s.seen, &s.cameBack} {
		set.words, set.ids = emptied(set.words), emptied(set.ids)
	}
	s.release()
}

// settle charges for the memory that the set has taken since the last time.
func (s *pairSet) settle() error {
	const runSize, mapEntrySize = 16, 32
	size := s.current.size() + s.seen.size() + s.cameBack.size() +
		runSize*cap(s.runs) + mapEntrySize*len(s.runOf) + 4*cap(s.inner) + 8*cap(s.hashed)
	return s.charge(max(int64(size)-s.bytes, 0))
}

func (s *pairSet) clear() {
	if len(s.seen.ids) == 0 {
		return
	}
	s.current.clear()
	s.seen.clear()
	s.cameBack.clear()
	s.runs, s.runOf, s.inner, s.hashed, s.filled = emptied(s.runs), nil, emptied(s.inner), emptied(s.hashed), 0
}

// add reports whether the pair was new. Neither id may be the largest uint32.
func (s *pairSet) add(outer, inner uint32) (bool, error) {
	if outer != s.outer || len(s.current.ids) == 0 {
		if !s.cameBack.has(outer) {
			if err := s.turnTo(outer); err != nil {
				return false, err
			}
		}
		if s.cameBack.has(outer) {
			return s.addHashed(outer, inner)
		}
	}
	before := s.current.size()
	if added := s.current.add(inner); s.current.size() == before {
		return added, nil
	}
	return true, s.settle()
}

// turnTo makes a new outer id the current one, or moves an old one's run to the table.
func (s *pairSet) turnTo(outer uint32) error {
	if s.seen.has(outer) {
		s.cameBack.add(outer)
		if s.runOf == nil {
			s.runOf = map[uint32]int{}
		}
		for i := len(s.runOf); i < len(s.runs); i++ {
			s.runOf[s.seen.ids[i]] = i
		}
		run := s.runs[s.runOf[outer]]
		for _, inner := range s.inner[run.start:run.end] {
			if _, err := s.addHashed(outer, inner); err != nil {
				return err
			}
		}
		return s.settle()
	}
	if n := len(s.current.ids); n > 0 {
		s.runs = append(s.runs, pairRun{len(s.inner), len(s.inner) + n})
		s.inner = append(s.inner, s.current.ids...)
		s.current.clear()
	}
	s.outer = outer
	s.seen.add(outer)
	return s.settle()
}

func (s *pairSet) addHashed(outer, inner uint32) (bool, error) {
	if 2*s.filled >= len(s.hashed) {
		const firstSize = 64
		old := s.hashed
		if err := s.m.Guard.Allow(int64(len(old)) * 16); err != nil {
			return false, err
		}
		s.hashed = make([]uint64, max(2*len(old), firstSize))
		for _, entry := range old {
			if entry != 0 {
				*s.place(entry) = entry
			}
		}
		if err := s.settle(); err != nil {
			return false, err
		}
	}
	entry := uint64(outer)<<32 | uint64(inner+1)
	slot := s.place(entry)
	if *slot == entry {
		return false, nil
	}
	*slot = entry
	s.filled++
	return true, nil
}

// place returns where an entry is, or else the free place for it.
func (s *pairSet) place(entry uint64) *uint64 {
	mask := uint64(len(s.hashed) - 1)
	for i := types.Hash(types.Int(int64(entry))) >> 8 & mask; ; i = (i + 1) & mask {
		if slot := &s.hashed[i]; *slot == 0 || *slot == entry {
			return slot
		}
	}
}

// each visits the pairs, those of a run together.
func (s *pairSet) each(visit func(outer, inner uint32) error) error {
	for i, outer := range s.seen.ids {
		inners := s.current.ids
		if s.cameBack.has(outer) {
			continue
		} else if i < len(s.runs) {
			inners = s.inner[s.runs[i].start:s.runs[i].end]
		}
		for _, inner := range inners {
			if err := visit(outer, inner); err != nil {
				return err
			}
		}
	}
	for _, entry := range s.hashed {
		if entry != 0 {
			if err := visit(uint32(entry>>32), uint32(entry-1)); err != nil {
				return err
			}
		}
	}
	return nil
}
