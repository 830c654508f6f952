package vector

// The portable kernels. Like those in assembly, they need len(b) >= len(a).

func dotPortable(a, b []float32) (sum float32) {
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

func squaredDistancePortable(a, b []float32) (sum float32) {
	b = b[:len(a)]
	for i, x := range a {
		d := x - b[i]
		sum += d * d
	}
	return sum
}

// dotCodesPortable takes whole groups of codes.
func dotCodesPortable(a, b []int8) int32 {
	var even, odd int32
	for len(a) >= 4 && len(b) >= 4 {
		even += int32(a[0])*int32(b[0]) + int32(a[2])*int32(b[2])
		odd += int32(a[1])*int32(b[1]) + int32(a[3])*int32(b[3])
		a, b = a[4:], b[4:]
	}
	return even + odd
}
