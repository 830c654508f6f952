package kernel

import "math"

// Moments returns the mean and the standard deviation of the numbers that are not NaN.
func Moments(numbers []float64) (mean, deviation float64) {
	count, squares := 0.0, 0.0
	for _, x := range numbers {
		if !math.IsNaN(x) {
			mean, count = mean+x, count+1
		}
	}
	mean /= count
	for _, x := range numbers {
		if !math.IsNaN(x) {
			squares += (x - mean) * (x - mean)
		}
	}
	return mean, math.Sqrt(squares / count)
}

// Select returns the number that sorting would put at rank, and moves it there, with no
// lesser one after it (Hoare, 1961). None is NaN.
func Select(w *Work, numbers []float64, rank int) float64 {
	dice := random(0)
	for lo, hi := 0, len(numbers)-1; lo < hi; {
		w.Step(hi - lo)
		pivot, i, j := numbers[lo+dice.below(hi-lo+1)], lo, hi
		for i <= j {
			for numbers[i] < pivot {
				i++
			}
			for numbers[j] > pivot {
				j--
			}
			if i <= j {
				numbers[i], numbers[j], i, j = numbers[j], numbers[i], i+1, j-1
			}
		}
		if j < rank {
			lo = i
		}
		if rank < i {
			hi = j
		}
	}
	return numbers[rank]
}
