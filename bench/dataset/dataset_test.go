package dataset

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func generate(t *testing.T, g Graph) map[string]string {
	t.Helper()
	dir, contents := t.TempDir(), map[string]string{}
	if err := g.WriteCSV(dir); err != nil {
		t.Fatal(err)
	}
	for _, table := range g.Tables() {
		content, err := os.ReadFile(filepath.Join(dir, table.File()))
		if err != nil {
			t.Fatal(err)
		}
		contents[table.Name()] = string(content)
	}
	return contents
}

func rows(content string) (rows [][]string) {
	for _, line := range strings.Split(strings.TrimSpace(content), "\n")[1:] {
		rows = append(rows, strings.Split(line, ","))
	}
	return rows
}

func TestTheSeedDecidesTheData(t *testing.T) {
	for _, graph := range []func(Size, uint64) Graph{Social, Plain} {
		first := generate(t, graph(20000, 1))
		if !maps.Equal(first, generate(t, graph(20000, 1))) {
			t.Errorf("%s differs between two runs", graph(20000, 1).Name)
		}
		if maps.Equal(first, generate(t, graph(20000, 2))) {
			t.Errorf("%s ignores its seed", graph(20000, 1).Name)
		}
	}
	a, b, other := Search(1000, 1).Corpus, Search(1000, 1).Corpus, Search(1000, 2).Corpus
	if a.Text(7) != b.Text(7) || !slices.Equal(a.Vector(7), b.Vector(7)) || slices.Equal(a.Vector(7), other.Vector(7)) {
		t.Error("a document does not follow from the seed")
	}
}

// The peers' queries are equivalent only on a graph without loops and parallel relationships.
func TestTheSocialGraphIsSimpleAndSkewed(t *testing.T) {
	g := Social(100000, 1)
	contents := generate(t, g)
	nodes, degrees, total := map[string]bool{}, map[string]int{}, 0
	for _, table := range g.Nodes {
		for _, row := range rows(contents[table.Name()]) {
			nodes[table.Name()+row[0]] = true
		}
	}
	for _, table := range g.Relationships {
		seen := map[[2]string]bool{}
		for _, row := range rows(contents[table.Name()]) {
			a, b := table.Start+row[0], table.End+row[1]
			if !nodes[a] || !nodes[b] || a == b || seen[[2]string{a, b}] || seen[[2]string{b, a}] {
				t.Fatalf("%s: %v dangles, loops or repeats", table.Name(), row)
			}
			seen[[2]string{a, b}] = true
			total++
			if table.Type == "KNOWS" {
				degrees[a]++
				degrees[b]++
			}
		}
	}
	if total < 90000 || total > 115000 {
		t.Errorf("%d relationships, want about %d", total, g.Size)
	}
	sorted := slices.Sorted(maps.Values(degrees))
	if middle, most := sorted[len(sorted)/2], sorted[len(sorted)-1]; most < 5*middle {
		t.Errorf("the median person has %d friends and the best known only %d", middle, most)
	}
}

func TestNearestAgreesWithSorting(t *testing.T) {
	c := Search(300, 1).Corpus
	query := c.Vector(c.Documents)
	similarity := map[float64]int{}
	for id := range c.Documents {
		similarity[-dot(c.Vector(id), query)] = id
	}
	var want []int
	for _, key := range slices.Sorted(maps.Keys(similarity))[:10] {
		want = append(want, similarity[key])
	}
	if got := c.Nearest([][]float64{query}, 10)[0]; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
