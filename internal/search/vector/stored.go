package vector

import (
	"slices"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// stored is an entity's vector, which never changes. A long one is not copied: the index points
// into the property, and so holds an embedding once.
type stored struct {
	list types.Value // packed floats, of 32 or 64 bits
	// scale brings it to length 1 for cosine, and is 1 if it has that already or need not.
	scale float32
}

// store returns nil if a list is no valid vector for the similarity function.
func (ix *Index) store(list types.Value, s *space) *stored {
	const mildest = 1e12 // a scale up to which no sum of products leaves the range of a float
	coordinates, isNarrow := list.Float32s()
	_, isWide := list.Floats()
	// Floats of 64 bits are narrowed for each comparison, which would slow the scan of a small index.
	borrows := list.Size() >= storage.OwnAllocation && (isNarrow || isWide && s != nil && s.count >= exactBelow)
	if !isNarrow || !borrows || slices.ContainsFunc(coordinates, func(x float32) bool { return !finite(x) }) {
		coordinates = Coordinates(list)
	}
	if coordinates == nil {
		return nil
	}
	if scale := ix.scaleOf(coordinates); borrows && 1/mildest < scale && scale < mildest {
		return &stored{list, scale}
	}
	if prepared := ix.Prepare(list); prepared != nil {
		return &stored{types.Float32List(prepared), 1}
	}
	return nil
}

// coordinates returns the vector, without its scale. It may use room for them.
func (s *stored) coordinates(room *[]float32) []float32 {
	if narrow, ok := s.list.Float32s(); ok {
		return narrow
	}
	wide, _ := s.list.Floats()
	*room = slices.Grow((*room)[:0], len(wide))[:len(wide)]
	for i, x := range wide {
		(*room)[i] = float32(x)
	}
	return *room
}

// prepared returns the vector as Prepare would, in room.
func (s *stored) prepared(room *[]float32) []float32 {
	*room = append((*room)[:0], s.coordinates(room)...)
	for i := range *room {
		(*room)[i] *= s.scale
	}
	return *room
}

// scorer gives the similarity of stored vectors to a prepared one, from 0 to 1.
type scorer struct {
	euclidean   bool
	query, room []float32
}

func (c *scorer) score(s *stored) float32 {
	if c.euclidean {
		return 1 / (1 + squaredDistance(c.query, s.coordinates(&c.room)))
	}
	return min(max((1+dot(c.query, s.coordinates(&c.room))*s.scale)/2, 0), 1)
}

// prefetch asks for the start of the vector, if there is one and it is read where it lies.
func (s *stored) prefetch() {
	if s == nil {
		return
	}
	if narrow, ok := s.list.Float32s(); ok {
		prefetch(narrow)
	}
}
