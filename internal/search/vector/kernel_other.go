//go:build !amd64

package vector

func dot(a, b []float32) float32             { return dotPortable(a, b) }
func squaredDistance(a, b []float32) float32 { return squaredDistancePortable(a, b) }
func dotCodes(a, b []int8) int32             { return dotCodesPortable(a, b) }
func prefetch([]float32)                     {}
