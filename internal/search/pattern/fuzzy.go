package pattern

import (
	"slices"
	"unicode/utf8"
)

// Fuzzy finds the terms within a few edits of a word. An edit inserts, deletes or replaces a
// character, or swaps two neighbours.
type Fuzzy struct {
	word  []rune
	limit int
	// seen is a prefix of the last term, and rows[i] the distances from its first i characters.
	// Terms come in order, so most rows serve the next one too.
	seen []rune
	rows []band
}

// MaxEdits is the most edits that a Fuzzy allows.
const MaxEdits = 2

// band is the part of a row of the distance table that may be within MaxEdits: item d of row
// i is for the first i+d-MaxEdits characters of the word.
type band [2*MaxEdits + 1]int

const far = MaxEdits + 1

// NewFuzzy returns a matcher for up to MaxEdits edits.
func NewFuzzy(word string, edits int) *Fuzzy {
	return &Fuzzy{word: []rune(word), limit: min(edits, MaxEdits), rows: []band{{far, far, 0, 1, 2}}}
}

// Test also returns, for a match, how alike the term is to the word: 1 less the edits for
// each character of the shorter.
func (f *Fuzzy) Test(term string) (_ Verdict, similarity float32) {
	length := 0
	for i := 0; i < len(term); {
		r, size := utf8.DecodeRuneInString(term[i:])
		if length == len(f.seen) || f.seen[length] != r {
			f.seen, f.rows = append(f.seen[:length], r), f.rows[:length+1]
			f.addRow()
		}
		if i, length = i+size, length+1; slices.Min(f.rows[length][:]) > f.limit {
			return Verdict{Dead: i}, 0
		}
	}
	d := len(f.word) - length + MaxEdits
	switch {
	case d < 0 || d >= len(band{}) || f.rows[length][d] > f.limit:
		return Verdict{}, 0
	case f.rows[length][d] == 0:
		return Verdict{Match: true}, 1
	}
	return Verdict{Match: true}, 1 - float32(f.rows[length][d])/float32(min(length, len(f.word)))
}

func (f *Fuzzy) addRow() {
	i := len(f.seen)
	above, r := &f.rows[i-1], f.seen[i-1]
	var row band
	for d := range row {
		j, best := i+d-MaxEdits, far
		if j == 0 {
			best = i
		} else if j > 0 && j <= len(f.word) {
			if best = above[d]; r != f.word[j-1] {
				best++
			}
			if d > 0 {
				best = min(best, row[d-1]+1)
			}
			if d+1 < len(row) {
				best = min(best, above[d+1]+1)
			}
			if i > 1 && j > 1 && r == f.word[j-2] && f.seen[i-2] == f.word[j-1] {
				best = min(best, f.rows[i-2][d]+1)
			}
		}
		row[d] = best
	}
	f.rows = append(f.rows, row)
}
