package vector

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestKernelsAgreeWithPlainArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := range 200 {
		a, b := make([]float32, n+1)[1:], make([]float32, n) // a is unaligned
		var product, distance float64
		for i := range n {
			a[i], b[i] = float32(r.NormFloat64()), float32(r.NormFloat64())
			product += float64(a[i]) * float64(b[i])
			distance += math.Pow(float64(a[i]-b[i]), 2)
		}
		got := []float32{dot(a, b), dotPortable(a, b), squaredDistance(a, b), squaredDistancePortable(a, b)}
		for i, want := range []float64{product, product, distance, distance} {
			if math.Abs(float64(got[i])-want) > 1e-5*float64(n) {
				t.Errorf("kernel %d gives %v on %d floats, want %v", i, got[i], n, want)
			}
		}
	}
	for n := codeGroup; n <= MaxDimensions; n += codeGroup {
		a, b := make([]int8, n), make([]int8, n)
		var want int32
		for i := range n {
			a[i], b[i] = []int8{-maxCode, maxCode, 0, int8(r.IntN(maxCode))}[r.IntN(4)], []int8{-maxCode, maxCode, -3}[r.IntN(3)]
			want += int32(a[i]) * int32(b[i])
		}
		if fast, portable := dotCodes(a, b), dotCodesPortable(a, b); fast != want || portable != want {
			t.Errorf("%d codes give %d and %d, want %d", n, fast, portable, want)
		}
	}
}
