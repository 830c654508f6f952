package importer

import (
	"os"
	"strings"
	"testing"
)

func TestAPatternTakesOnlyTheFilesThatItMeans(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"part.csv", "part1.csv", "part_2.csv", "part_10.csv"} {
		if err := os.WriteFile(name, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for pattern, want := range map[string]string{
		"part_*.csv":      "part_2.csv part_10.csv",
		"part?.csv":       "part1.csv",
		"part_[0-9]+.csv": "part_2.csv part_10.csv",
		"part[0-9]*.csv":  "part.csv part1.csv",
		"part.*.csv":      "part.csv part1.csv part_2.csv part_10.csv",
		"parts?.csv":      "part.csv",
	} {
		files, err := expand(pattern)
		if got := strings.Join(files, " "); err != nil || got != want {
			t.Errorf("%s takes %q, %v; want %q", pattern, got, err, want)
		}
	}
}
