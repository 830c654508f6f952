package exec

import (
	"slices"

	"graphd/internal/types"
)

// idSet is a set of node or relationship ids that remembers their order. It costs
// a bit for each id up to the largest, and clearing it costs only its members.
type idSet[ID ~uint32] struct {
	words []uint64
	ids   []ID
}

type nodeSet = idSet[types.NodeID]

func (s *idSet[ID]) has(id ID) bool {
	i := int(id / 64)
	return i < len(s.words) && s.words[i]&(1<<(id%64)) != 0
}

// size returns the bytes that the set has room in.
func (s *idSet[ID]) size() int { return 8*cap(s.words) + 4*cap(s.ids) }

// add reports whether id was new.
func (s *idSet[ID]) add(id ID) bool {
	i, bit := int(id/64), uint64(1)<<(id%64)
	if i >= len(s.words) {
		s.words = append(s.words, make([]uint64, i+1-len(s.words))...)
	}
	if s.words[i]&bit != 0 {
		return false
	}
	s.words[i] |= bit
	s.ids = append(s.ids, id)
	return true
}

func (s *idSet[ID]) clear() {
	if len(s.ids) > len(s.words)/4 {
		clear(s.words)
	} else {
		for _, id := range s.ids {
			s.words[id/64] = 0
		}
	}
	s.ids = s.ids[:0]
}

// storedNode returns the id in v, if v is a node of the store.
func storedNode(v types.Value) (types.NodeID, bool) {
	return v.NodeID(), v.Kind() == types.KindNode && v.Virtual() == nil
}

// tupleTable numbers tuples of values, from 0, giving equivalent tuples one number.
type tupleTable struct {
	account
	width  int
	size   int
	tuples []types.Value
	// slots is an open-addressed table. An entry is 32 bits of the hash, then the
	// tuple's number plus one; zero is free.
	slots []uint64
	large []hashed
	spare []uint64 // for the next time that it grows
}

func newTupleTable(m *machine, width int) *tupleTable {
	t := &tupleTable{account: account{m: m}, width: width}
	m.onEnd(t.clear)
	return t
}

func (t *tupleTable) clear() {
	if t.size == 0 {
		return
	}
	t.tuples, t.slots, t.large, t.size = emptied(t.tuples), emptied(t.slots), emptied(t.large), 0
	t.release()
}

func (t *tupleTable) tuple(i int) []types.Value { return t.tuples[i*t.width : (i+1)*t.width] }

func (t *tupleTable) hash(tuple []types.Value) (h uint64) {
	for _, v := range tuple {
		if kind := v.Kind(); kind == types.KindString || kind == types.KindMap || v.IsList() || kind == types.KindPath {
			v = types.Int(int64(t.hashOnce(v)))
		}
		h = types.HashCombine(h, v)
	}
	return h >> 32
}

// hashed is a value with its hash.
type hashed struct {
	value types.Value
	hash  uint64
}

// hashOnce is types.Hash, but remembers a few large values. Many rows may share one, as after
// UNWIND doc.parts, and it must not be walked for each.
func (t *tupleTable) hashOnce(v types.Value) uint64 {
	const large, remembered = 512, 8
	if v.Size() < large {
		return types.Hash(v)
	}
	if i := slices.IndexFunc(t.large, func(h hashed) bool { return h.value == v }); i >= 0 {
		return t.large[i].hash
	}
	if len(t.large) == remembered {
		t.large = slices.Delete(t.large, 0, 1)
	}
	t.large = append(t.large, hashed{v, types.Hash(v)})
	return t.large[len(t.large)-1].hash
}

func equivalentTuples(a, b []types.Value) bool {
	for i, v := range a {
		if v != b[i] && !types.Equivalent(v, b[i]) {
			return false
		}
	}
	return true
}

// probe returns the place of a tuple in slots, or else the free place for it.
func (t *tupleTable) probe(tuple []types.Value, hash uint64) *uint64 {
	mask := uint64(len(t.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		slot := &t.slots[i]
		if *slot == 0 || *slot>>32 == hash && equivalentTuples(tuple, t.tuple(int(uint32(*slot))-1)) {
			return slot
		}
	}
}

// find returns a tuple's number, or -1.
func (t *tupleTable) find(tuple []types.Value) int {
	if t.size == 0 {
		return -1
	}
	return int(uint32(*t.probe(tuple, t.hash(tuple)))) - 1
}

// insert returns a tuple's number, and copies the tuple if it is new.
func (t *tupleTable) insert(tuple []types.Value) (number int, added bool, err error) {
	if 2*t.size >= len(t.slots) {
		if err := t.grow(); err != nil {
			return 0, false, err
		}
	}
	hash := t.hash(tuple)
	slot := t.probe(tuple, hash)
	if *slot != 0 {
		return int(uint32(*slot)) - 1, false, nil
	}
	t.size++
	*slot = hash<<32 | uint64(t.size)
	t.tuples = append(t.tuples, tuple...)
	return t.size - 1, true, t.chargeValues(tuple...)
}

func (t *tupleTable) grow() error {
	const firstSize = 16
	old := t.slots
	if len(old) == 0 {
		t.slots = append(t.slots, make([]uint64, firstSize)...)
		return nil
	}
	if err := t.charge(int64(len(old)) * int64(8+t.width*types.ValueSize/2)); err != nil {
		return err
	}
	t.slots, t.spare = t.spare[:0], old
	t.slots = append(t.slots, make([]uint64, 2*len(old))...)
	if len(old) > keptCapacity {
		t.spare = nil
	}
	t.tuples = slices.Grow(t.tuples, len(old)*t.width-len(t.tuples))
	rehash(t.slots, old)
	return nil
}

// rehash moves the entries of an open-addressed table, which begin with 32 bits of hash, to another, which it clears.
func rehash(slots, old []uint64) {
	clear(slots) // a new page that is read before it is written faults twice
	mask := uint64(len(slots) - 1)
	for _, entry := range old {
		if entry == 0 {
			continue
		}
		i := entry >> 32 & mask
		for slots[i] != 0 {
			i = (i + 1) & mask
		}
		slots[i] = entry
	}
}
