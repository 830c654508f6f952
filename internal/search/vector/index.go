// Package vector is the vector index: it finds the entities whose vectors are nearest to a
// query. It imports storage, types and guard.
//
// An Index is a copy-on-write table from entity to vector, and is the truth for its
// snapshot. Its forks share one HNSW graph, which Build brings up to some committed Index.
// A search compares the two tables: what differs it scores one by one, and for the rest the
// graph proposes candidates. Scores always come from the snapshot's own vectors.
//
// A filter either lists the entities that pass it, which are then all scored, or is tested during
// the walk of the graph. The search takes whichever is less work, so recall does not fall as the filter narrows.
//
// An Index that is no longer updated may be searched and forked by many goroutines, while
// one runs Build.
package vector

import (
	"math"
	"slices"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// The limits and defaults of Config.
const (
	MaxDimensions         = types.MaxDimensions
	DefaultLinks          = 16
	DefaultEfConstruction = 100
)

// Config is the settings of an index.
type Config struct {
	Dimensions     int  // 0 for any
	Euclidean      bool // else cosine
	Links          int  // HNSW's M
	EfConstruction int
	Quantized      bool    // the graph may hold a byte for each coordinate
	Expansion      float64 // a search keeps at least so many candidates for each result
	Attributes     int     // the properties for filters
}

// Index is the content of a vector index in one snapshot.
type Index struct {
	config     *Config
	spaces     []space
	attributes []attribute
}

// space holds the vectors of one length, as only those can be compared.
type space struct {
	dimensions int
	count      int
	vectors    table
	follower   *follower
}

// table maps an entity to its vector.
type table = storage.Table[*stored]

// New returns an empty index.
func New(config Config) *Index {
	ix := &Index{config: &config}
	for range config.Attributes {
		ix.attributes = append(ix.attributes, newAttribute())
	}
	return ix
}

// Config returns the settings of the index.
func (ix *Index) Config() Config { return *ix.config }

// Fork implements storage.SearchIndex.
func (ix *Index) Fork() storage.SearchIndex {
	fork := &Index{config: ix.config, spaces: slices.Clone(ix.spaces)}
	for i := range fork.spaces {
		fork.spaces[i].vectors = ix.spaces[i].vectors.Fork()
	}
	for i := range ix.attributes {
		fork.attributes = append(fork.attributes, ix.attributes[i].fork())
	}
	return fork
}

// Update implements storage.SearchIndex. A value that is no valid vector is left out.
func (ix *Index) Update(id uint32, before, after []types.Value) {
	var old, list types.Value
	if before != nil {
		old = before[0].AsList()
	}
	if after != nil {
		list = after[0].AsList()
	}
	s := ix.spaceOf(old)
	has := s != nil && s.vectors.Get(id) != nil
	// If only an attribute changes the vector stays, as a new one would be scored apart from the graph.
	if !has || len(ix.attributes) == 0 || !types.Equivalent(old, list) {
		if has {
			s.vectors.Set(id, nil)
			s.count--
		}
		has = ix.add(id, list)
	}
	for i := range ix.attributes {
		key := ""
		if has {
			key = keyOf(after[1+i])
		}
		ix.attributes[i].set(id, key)
	}
}

func (ix *Index) add(id uint32, list types.Value) (valid bool) {
	if !list.IsList() {
		return false
	}
	n := list.Len()
	if n > MaxDimensions || n != ix.config.Dimensions && ix.config.Dimensions != 0 {
		return false
	}
	v := ix.store(list, ix.space(n))
	if v == nil {
		return false
	}
	if ix.space(n) == nil {
		ix.spaces = append(ix.spaces, space{dimensions: n, follower: &follower{}})
	}
	s := ix.space(n)
	s.vectors.Set(id, v)
	s.count++
	return true
}

func (ix *Index) spaceOf(list types.Value) *space {
	if !list.IsList() {
		return nil
	}
	return ix.space(list.Len())
}

func (ix *Index) space(dimensions int) *space {
	for i := range ix.spaces {
		if ix.spaces[i].dimensions == dimensions {
			return &ix.spaces[i]
		}
	}
	return nil
}

// Prepare returns a list as the index compares it, which for cosine is at length 1. It
// returns nil if the list is no valid vector for the similarity function.
func (ix *Index) Prepare(list types.Value) []float32 {
	v := Coordinates(list)
	if v == nil || ix.config.Euclidean {
		return v
	}
	scale := ix.scaleOf(v)
	if !finite(scale) {
		return nil
	}
	for i := range v {
		v[i] *= scale
	}
	return v
}

func (ix *Index) scaleOf(v []float32) float32 {
	if ix.config.Euclidean {
		return 1
	}
	var square float64
	for _, x := range v {
		square += float64(x) * float64(x)
	}
	return float32(1 / math.Sqrt(square))
}

// Coordinates returns the items of a list, or nil unless there are some and all are
// numbers that are finite in 32 bits.
func Coordinates(list types.Value) []float32 {
	if list.Len() == 0 {
		return nil
	}
	v := make([]float32, list.Len())
	floats, packed := list.Floats()
	for i := range v {
		if packed {
			v[i] = float32(floats[i])
		} else if item := list.At(i); item.IsNumber() {
			v[i] = float32(item.Number())
		} else {
			return nil
		}
		if !finite(v[i]) {
			return nil
		}
	}
	return v
}

func finite(x float32) bool { return x >= -math.MaxFloat32 && x <= math.MaxFloat32 }

// WhyInvalid says what is wrong with a value that Prepare, or else Coordinates, has refused.
func WhyInvalid(v types.Value, needsLength bool) string {
	rule := "Vector must only contain finite values"
	if needsLength {
		rule += ", and have positive and finite l2-norm"
	}
	return rule + ". Provided: " + v.Brief()
}
