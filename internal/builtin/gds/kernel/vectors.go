package kernel

import "math"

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
