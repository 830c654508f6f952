package tck

import (
	"maps"
	"os"
	"slices"
	"strings"
)

// KnownFailures maps the id of each scenario that is expected to fail to the
// reason. A run must fail exactly these, so that none that once passed can
// fail unnoticed.
type KnownFailures map[string]string

const reasonSeparator = " -- "

// ReadKnownFailures reads a file with one "id -- reason" on each line.
func ReadKnownFailures(path string) (KnownFailures, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	known := KnownFailures{}
	for line := range strings.Lines(string(text)) {
		if id, reason, _ := strings.Cut(strings.TrimSpace(line), reasonSeparator); id != "" {
			known[id] = reason
		}
	}
	return known, nil
}

// Write saves the list in the order of its ids.
func (k KnownFailures) Write(path string) error {
	var b strings.Builder
	for _, id := range slices.Sorted(maps.Keys(k)) {
		b.WriteString(id + reasonSeparator + k[id] + "\n")
	}
	return os.WriteFile(path, []byte(b.String()), 0o600)
}
