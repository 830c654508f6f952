package oracle_test

import (
	"cmp"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"graphd/compat/oracle"
	"graphd/compat/querygen"
)

// Neo4j reuses ids at moments of its own choosing, so each load of the fixture may be scanned in another
// order. A statement whose answer depends on that order would fail the comparison now and then.
func TestCorpusDoesNotDependOnScanOrder(t *testing.T) {
	t.Parallel()
	db, entries := []*oracle.Database{startGraphd(t, "graphd", quiet)}, readCorpus(t)
	first := map[string]*oracle.Answer{}
	runCorpus(t, entries, db, func(e entry, answers []*oracle.Answer) { first[e.place] = answers[0] })
	for round := range cmp.Or(*rounds, 3) {
		runCorpusOn(t, shuffledFixture(t, rand.New(rand.NewPCG(*seed, uint64(round)))), entries, db, func(e entry, answers []*oracle.Answer) {
			if want := first[e.place]; want != nil && e.differs == "" {
				if differences := oracle.Differences(want, answers[0]); differences != "" {
					t.Errorf("%s: %s\n%s", e.place, e.Text, differences)
					delete(first, e.place)
				}
			}
		})
	}
}

// shuffledFixture makes the same graph, its nodes and then its relationships in a random order.
func shuffledFixture(t *testing.T, random *rand.Rand) querygen.Query {
	erase, patterns, _ := strings.Cut(strings.TrimSpace(readFile(t, "testdata/fixture.txt")), "CREATE ")
	parts := regexp.MustCompile(`\),\s+\(`).Split(patterns[1:len(patterns)-1], -1)
	nodes := slices.IndexFunc(parts, func(part string) bool { return strings.Contains(part, ")-[") })
	for _, kind := range [][]string{parts[:nodes], parts[nodes:]} {
		random.Shuffle(len(kind), func(i, j int) { kind[i], kind[j] = kind[j], kind[i] })
	}
	return querygen.Query{Text: erase + "CREATE (" + strings.Join(parts, "), (") + ")"}
}
