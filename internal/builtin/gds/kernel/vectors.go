package kernel

import (
	"math"
	"runtime"
)

// Rows is a vector for each node, close together.
type Rows struct {
	items   []float64
	starts  []int // nil if all have one length, which saves a miss of the cache
	Longest int
}

// PackRows copies vectors.
func PackRows(w *Work, vectors [][]float64) *Rows {
	r, total := &Rows{starts: Make[int](w, len(vectors)+1)}, 0
	for u, vector := range vectors {
		r.Longest, total = max(r.Longest, len(vector)), total+len(vector)
		r.starts[u+1] = total
	}
	r.items = Make[float64](w, total)
	for u, vector := range vectors {
		w.Step(copy(r.items[r.starts[u]:], vector))
	}
	if total == r.Longest*len(vectors) {
		r.starts = nil
	}
	return r
}

// At returns a node's vector.
func (r *Rows) At(u uint32) []float64 {
	if r.starts == nil {
		return r.items[int(u)*r.Longest:][:r.Longest]
	}
	return r.items[r.starts[u]:r.starts[u+1]]
}

// Prefetch touches the first cache lines of some vectors, with loads that do not wait for each other.
func (r *Rows) Prefetch(nodes []uint32) {
	const line, most = 8, 64
	var bits uint64
	for _, u := range nodes {
		row := r.At(u)
		for i := 0; i < min(len(row), most); i += line {
			bits ^= math.Float64bits(row[i])
		}
	}
	runtime.KeepAlive(bits)
}

// Dot returns the inner product of two vectors of one length.
func Dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0 += a[0] * b[0]
		s1 += a[1] * b[1]
		s2 += a[2] * b[2]
		s3 += a[3] * b[3]
	}
	for i, x := range a {
		s0 += x * b[i]
	}
	return s0 + s1 + s2 + s3
}

// Distance returns the Euclidean distance between two vectors of one length.
func Distance(a, b []float64) float64 {
	sum := 0.0
	for i, x := range a {
		sum += (x - b[i]) * (x - b[i])
	}
	return math.Sqrt(sum)
}

// Centre subtracts a vector's mean from its items.
func Centre(vector []float64) {
	mean := sumOf(vector) / float64(len(vector))
	for i := range vector {
		vector[i] -= mean
	}
}

// Common returns how many items two sorted lists share, counting repeats.
func Common(a, b []float64) (count int) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] == b[0]:
			a, b, count = a[1:], b[1:], count+1
		case a[0] < b[0]:
			a = a[1:]
		default:
			b = b[1:]
		}
	}
	return count
}
