package kernel

import "math"

// EmbeddingOptions configures FastRP.
type EmbeddingOptions struct {
	Dimension        int
	IterationWeights []float64
	SelfInfluence    float64
	Normalization    float64 // the power of its degree that scales a node's random vector
	Seed             uint64
	// Keys seed the nodes' random vectors, so that a node gets the same one in any graph.
	Keys []int64
	// The last FeatureDimension items of a random vector are a projection of the node's Features.
	FeatureDimension int
	Features         [][]float64
}

// FastRP returns an embedding for each node, one after another: a weighted sum of a very sparse
// random vector averaged over ever wider neighbourhoods (Chen and others, 2019).
func FastRP(w *Work, g *Graph, o EmbeddingOptions) []float32 {
	size := g.Nodes() * o.Dimension
	embeddings, previous, current := Make[float32](w, size), Make[float32](w, size), Make[float32](w, size)
	row := func(vectors []float32, u uint32) []float32 { return vectors[int(u)*o.Dimension:][:o.Dimension] }
	axes := o.featureAxes(w)
	g.EachRange(w, func(w *Work, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			w.Step(o.Dimension + len(axes))
			vector, plain := row(previous, u), o.Dimension-o.FeatureDimension
			scale := math.Pow(float64(max(g.Degree(u), 1)), o.Normalization)
			fillSparse(vector[:plain], randomAt(o.Seed, uint64(o.Keys[u])), scale/math.Sqrt(float64(o.Dimension)))
			for i := 0; i*o.FeatureDimension < len(axes); i++ {
				addScaled(vector[plain:], axes[i*o.FeatureDimension:], float32(o.Features[u][i]))
			}
			addScaled(row(embeddings, u), vector, float32(o.SelfInfluence)*inverseLength(vector))
		}
	})
	for _, weight := range o.IterationWeights {
		g.EachRange(w, func(w *Work, lo, hi uint32) {
			for u := lo; u < hi; u++ {
				vector := row(current, u)
				g.sumNeighbours(w, u, previous, vector)
				scale, embedding := inverseLength(vector), row(embeddings, u)
				for i := range vector {
					vector[i] *= scale
					embedding[i] += float32(weight) * vector[i]
				}
			}
		})
		previous, current = current, previous
	}
	return embeddings
}

// featureAxes returns a random vector for each feature, one after another.
func (o *EmbeddingOptions) featureAxes(w *Work) []float32 {
	if len(o.Features) == 0 {
		return nil
	}
	axes := Make[float32](w, len(o.Features[0])*o.FeatureDimension)
	fillSparse(axes, randomAt(^o.Seed, 0), 1/math.Sqrt(float64(o.Dimension)))
	return axes
}

// fillSparse draws items of mean 0 and deviation scale, two thirds of them 0 (Achlioptas, 2003).
func fillSparse(vector []float32, dice random, scale float64) {
	entry := float32(math.Sqrt(3) * scale)
	faces := [6]float32{entry, -entry}
	for i := range vector {
		vector[i] = faces[dice.below(len(faces))]
	}
}

// sumNeighbours takes four vectors at a time, so that their cache misses overlap.
func (g *Graph) sumNeighbours(w *Work, u uint32, vectors, sum []float32) {
	clear(sum)
	of := func(edge uint32) ([]float32, float32) {
		return vectors[int(g.Targets[edge])*len(sum):][:len(sum)], float32(g.Weight(edge))
	}
	e, end := g.Offsets[u], g.Offsets[u+1]
	for ; end-e >= 4; e += 4 {
		w.Step(len(sum))
		a, wa := of(e)
		b, wb := of(e + 1)
		c, wc := of(e + 2)
		d, wd := of(e + 3)
		if g.Weights == nil {
			for i := range sum {
				sum[i] += a[i] + b[i] + (c[i] + d[i])
			}
			continue
		}
		for i := range sum {
			sum[i] += wa*a[i] + wb*b[i] + (wc*c[i] + wd*d[i])
		}
	}
	for w.Step(len(sum)); e < end; e++ {
		vector, weight := of(e)
		addScaled(sum, vector, weight)
	}
}

func addScaled(sum, vector []float32, scale float32) {
	for i, x := range vector[:len(sum)] {
		sum[i] += scale * x
	}
}

// inverseLength returns the factor that gives a vector length 1, or 1 for the zero vector.
func inverseLength(vector []float32) float32 {
	squares := 0.0
	for _, x := range vector {
		squares += float64(x) * float64(x)
	}
	if squares == 0 {
		return 1
	}
	return float32(1 / math.Sqrt(squares))
}
