package dataset

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Dimensions is the length of a document's vector.
const Dimensions = 384

const (
	clusters = 100
	// Like real embeddings, the vectors of a cluster vary mostly along a few directions.
	directions = 16
	noise      = 0.3
)

// Corpus generates documents, each from its id alone, so that none has to be kept.
type Corpus struct {
	Documents int

	seed  uint64
	bases [clusters][1 + directions][Dimensions]float64 // a centre, then directions
}

// Search is a graph of size documents and no relationships.
func Search(size Size, seed uint64) Graph {
	c := &Corpus{Documents: int(size), seed: seed}
	r := rand.New(rand.NewPCG(seed, 0))
	for i := range c.bases {
		for j := range c.bases[i] {
			for k := range Dimensions {
				c.bases[i][j][k] = r.NormFloat64()
			}
		}
	}
	g := Empty()
	g.Name, g.Size, g.Seed, g.Corpus = "search-"+size.String(), size, seed, c
	return g
}

// Text returns the 20 to 60 words of a document.
func (c *Corpus) Text(id int) string {
	r := rand.New(rand.NewPCG(c.seed+1, uint64(id)))
	return sentence(r, 20+r.IntN(41))
}

// Word returns the word of the given rank; 0 is the commonest in the texts.
func (c *Corpus) Word(rank int) string { return word(rank) }

// Vector returns a unit vector whose elements fit a float32. Ids beyond the documents' serve as queries.
func (c *Corpus) Vector(id int) []float64 {
	r := rand.New(rand.NewPCG(c.seed+2, uint64(id)))
	basis := &c.bases[r.IntN(clusters)]
	v := make([]float64, Dimensions)
	for k := range v {
		v[k] = basis[0][k] + noise*r.NormFloat64()
	}
	for j := 1; j <= directions; j++ {
		weight := r.NormFloat64() / math.Sqrt(directions)
		for k := range v {
			v[k] += weight * basis[j][k]
		}
	}
	length := math.Sqrt(dot(v, v))
	for k := range v {
		v[k] = float64(float32(v[k] / length))
	}
	return v
}

// Nearest returns, for each unit vector, the ids of the k documents most like it, by brute force.
func (c *Corpus) Nearest(queries [][]float64, k int) [][]int {
	return c.NearestAmong(queries, k, func(int) bool { return true })
}

// NearestAmong is Nearest for the documents that keep takes.
func (c *Corpus) NearestAmong(queries [][]float64, k int, keep func(id int) bool) [][]int {
	ids, distances := make([][]int, len(queries)), make([][]float64, len(queries))
	for id := range c.Documents {
		if !keep(id) {
			continue
		}
		v := c.Vector(id)
		for q, query := range queries {
			distance := -dot(v, query)
			if at, _ := slices.BinarySearch(distances[q], distance); at < k {
				kept := min(len(ids[q])+1, k)
				ids[q] = slices.Insert(ids[q], at, id)[:kept]
				distances[q] = slices.Insert(distances[q], at, distance)[:kept]
			}
		}
	}
	return ids
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
