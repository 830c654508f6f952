package vector

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// floatGroup is how many floats the assembly takes at a time.
const floatGroup = 16

func dot(a, b []float32) float32 {
	n := len(a) &^ (floatGroup - 1)
	if !hasAVX2 || n == 0 {
		return dotPortable(a, b)
	}
	return dotAVX2(a[:n], b[:n]) + dotPortable(a[n:], b[n:])
}

func squaredDistance(a, b []float32) float32 {
	n := len(a) &^ (floatGroup - 1)
	if !hasAVX2 || n == 0 {
		return squaredDistancePortable(a, b)
	}
	return squaredDistanceAVX2(a[:n], b[:n]) + squaredDistancePortable(a[n:], b[n:])
}

func dotCodes(a, b []int8) int32 {
	if !hasAVX2 {
		return dotCodesPortable(a, b)
	}
	return dotCodesAVX2(a, b[:len(a)])
}

// The assembly takes one or more whole groups.

//go:noescape
func dotAVX2(a, b []float32) float32

//go:noescape
func squaredDistanceAVX2(a, b []float32) float32

//go:noescape
func dotCodesAVX2(a, b []int8) int32

// prefetch asks for the first 512 bytes of a row; the processor guesses the rest.
//
//go:noescape
func prefetch(row []float32)
