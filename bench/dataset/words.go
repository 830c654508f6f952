package dataset

import (
	"math"
	"math/rand/v2"
	"strings"
)

const vocabulary = 20000

// word returns a different made-up word, of three syllables, for each n below 343,000.
func word(n int) string {
	const consonants, vowels = "bdfgklmnprstvz", "aeiou"
	const syllables = len(consonants) * len(vowels)
	var letters []byte
	for range 3 {
		s := n % syllables
		letters = append(letters, consonants[s/len(vowels)], vowels[s%len(vowels)])
		n /= syllables
	}
	return string(letters)
}

// zipf picks a number below n, with a chance that is about inverse to its rank.
func zipf(r *rand.Rand, n int) int {
	return min(int(math.Pow(float64(n+1), r.Float64()))-1, n-1)
}

func fullName(r *rand.Rand) string { return word(zipf(r, 2000)) + " " + word(r.IntN(vocabulary)) }

func sentence(r *rand.Rand, words int) string {
	parts := make([]string, words)
	for i := range parts {
		parts[i] = word(zipf(r, vocabulary))
	}
	return strings.Join(parts, " ")
}
