package measure

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
)

// Answer holds each row as JSON. Equal answers are equal slices.
type Answer []string

// NewAnswer sorts the rows unless their order matters.
func NewAnswer(rows [][]any, ordered bool) (Answer, error) {
	answer := make(Answer, len(rows))
	for i, row := range rows {
		text, err := json.Marshal(row)
		if err != nil {
			return nil, err
		}
		answer[i] = string(text)
	}
	if !ordered {
		slices.Sort(answer)
	}
	return answer, nil
}

// Compare checks every pair of systems on the sets of parameters that both
// answered. It returns the number of systems that answered any.
func Compare(answers map[string][]Answer) (answered int, err error) {
	systems := slices.Sorted(maps.Keys(answers))
	for i, a := range systems {
		if len(answers[a]) > 0 {
			answered++
		}
		for _, b := range systems[:i] {
			for set := range min(len(answers[a]), len(answers[b])) {
				x, y := answers[a][set], answers[b][set]
				if row := firstDifference(x, y); row >= 0 {
					return 0, fmt.Errorf("parameter set %d, row %d: %s has %s, but %s has %s", set, row, a, x.row(row), b, y.row(row))
				}
			}
		}
	}
	return answered, nil
}

func (a Answer) row(i int) string {
	if i >= len(a) {
		return "no row"
	}
	return a[i]
}

func firstDifference(a, b Answer) int {
	for i := range max(len(a), len(b)) {
		if a.row(i) != b.row(i) {
			return i
		}
	}
	return -1
}

// recall is the share of the exact ids that the answers hold.
func recall(answers []Answer, exact [][]int) float64 {
	var found, wanted float64
	for i, answer := range answers {
		for _, id := range exact[i] {
			wanted++
			if slices.Contains(answer, fmt.Sprintf("[%d]", id)) {
				found++
			}
		}
	}
	return found / max(wanted, 1)
}
