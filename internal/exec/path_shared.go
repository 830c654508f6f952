package exec

import "graphd/internal/types"

// sharedTrail makes lists of the entities of a trail that grows and shrinks at one end. The lists
// share an array, which is copied only when the trail has turned back into a part that was handed
// out. So following a chain costs the same for each step, however long it has become.
type sharedTrail struct {
	backwards bool // the trail grows towards the front of its lists
	items     []types.Value
	// length items are written, and the first valid of those are still the trail's.
	length, valid int
}

// cut tells that the trail has shrunk to a length.
func (s *sharedTrail) cut(length int) { s.valid = min(s.valid, length) }

// list returns the trail, which has so many items, and item gives each.
func (s *sharedTrail) list(length int, item func(i int) types.Value) types.Value {
	if s.valid < length && (s.valid < s.length || length > len(s.items)) {
		size := length + 1
		if s.valid == s.length {
			size = 2 * length
		}
		old := s.part(s.valid)
		s.items, s.length = make([]types.Value, size), s.valid
		copy(s.part(s.valid), old)
	}
	for ; s.valid < length; s.valid, s.length = s.valid+1, s.valid+1 {
		if s.backwards {
			s.items[len(s.items)-1-s.valid] = item(s.valid)
		} else {
			s.items[s.valid] = item(s.valid)
		}
	}
	return types.EntityList(s.part(length))
}

func (s *sharedTrail) part(length int) []types.Value {
	if s.backwards {
		return s.items[len(s.items)-length:]
	}
	return s.items[:length]
}
