//go:build compat

package oracle_test

import (
	"cmp"
	"context"
	"flag"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	peer "graphd/compat/neo4j"
	"graphd/compat/oracle"
	"graphd/compat/querygen"
)

var (
	uri    = flag.String("uri", "", "use the Neo4j at this Bolt URI, and erase its contents, instead of starting one")
	graphs = flag.Int("graphs", 0, "the number of graphs on which each generated query runs (default: each test's own number)")
)

func peerDriver(t *testing.T, options peer.Options) neo4j.DriverWithContext {
	address := *uri
	if address == "" {
		// Planning is most of Neo4j's work here, so a plan is kept when the graph changes.
		options.QuickJIT, options.Settings = true, map[string]string{"dbms.cypher.min_replan_interval": "24h"}
		server, err := peer.Start(t.Context(), options)
		must(t, err)
		t.Cleanup(func() { must(t, server.Stop()) })
		address = server.URI()
	}
	driver, err := neo4j.NewDriverWithContext(address, neo4j.NoAuth())
	must(t, err)
	t.Cleanup(func() { must(t, driver.Close(context.Background())) })
	return driver
}

func startNeo4j(t *testing.T, config neo4j.SessionConfig) *oracle.Database {
	return startPeer(t, config, peer.Options{})
}

func startPeer(t *testing.T, config neo4j.SessionConfig, options peer.Options) *oracle.Database {
	db := oracle.Open(t.Context(), "Neo4j", peerDriver(t, options), config)
	must(t, db.DropSchema(t.Context()))
	return db
}

func TestRacesOnNeo4j(t *testing.T) {
	faults := uncleanRaces(t, peerDriver(t, peer.Options{}))
	for _, race := range excusedRaces(t) {
		if faults[race] == "" {
			t.Errorf("%s is clean", race)
		}
		delete(faults, race)
	}
	for race, fault := range faults {
		t.Errorf("%s ends with %s", race, fault)
	}
}

func TestCorpusOnNeo4j(t *testing.T) {
	both := []*oracle.Database{startNeo4j(t, neo4j.SessionConfig{}), startGraphd(t, "graphd", neo4j.SessionConfig{})}
	statements, known := 0, 0
	entries := slices.DeleteFunc(readCorpus(t), func(e entry) bool { return strings.Contains(e.place, "cypher25") })
	runCorpus(t, entries, both, func(e entry, answers []*oracle.Answer) {
		want, got := answers[0], answers[1]
		dropUnshared("Neo4j", want, got)
		dropUnshared("graphd", got, want)
		statements++
		switch differences := oracle.Differences(want, got); {
		case differences != "" && e.differs != "":
			known++
		case differences != "":
			t.Errorf("%s: - Neo4j, + graphd\n%s\n%s", e.place, e.Query, differences)
		case e.differs != "":
			t.Errorf("%s: the answers no longer differ", e.place)
		}
	})
	t.Logf("%d statements, %d with a known difference", statements, known)
}

func TestGeneratedOnNeo4j(t *testing.T) { compareGenerated(t, startNeo4j(t, quiet), 25, 20, false) }

// compareGenerated gives indexes to graphd alone: they must change no answer,
// and Neo4j plans faster without them.
func compareGenerated(t *testing.T, reference *oracle.Database, rounds, usualGraphs int, cypher25 bool) {
	const queriesPerRound = 100
	graphd := startGraphd(t, "graphd", quiet)
	runs, withRows, writes, texts, excused := 0, 0, 0, map[string]bool{}, map[string]int{}
	eachRound(rounds, func(g *querygen.Generator, place string) {
		g.UnsignedZero, g.Cypher25 = true, cypher25
		must(t, graphd.DropSchema(t.Context()))
		must(t, graphd.Do(t.Context(), g.Schema()...))
		queries := make([]querygen.Query, queriesPerRound)
		for i := range queries {
			queries[i] = g.Query()
			texts[queries[i].Text] = true
		}
		explained, reported := map[string]bool{}, map[string]bool{}
		for number := range cmp.Or(*graphs, usualGraphs) {
			graph := g.Graph()
			must(t, reference.Load(t.Context(), graph))
			must(t, graphd.Load(t.Context(), graph))
			for _, q := range queries {
				want, got := tryBoth(t, reference, graphd, q)
				runs, withRows = runs+1, withRows+min(len(want.Rows), 1)
				if q.Writes {
					writes++
				}
				differences := oracle.Differences(want, got)
				if differences == "" {
					continue
				}
				if kind := explain(t, reference, q, want, got); kind != "" {
					if excused[kind]++; !explained[q.Text] {
						explained[q.Text] = true
						t.Logf("%s, graph %d: %s\n%s", place, number, kind, q)
					}
				} else if !reported[q.Text] {
					reported[q.Text] = true
					t.Errorf("%s, graph %d: - Neo4j, + graphd\n%s\n%s", place, number, q, differences)
				}
			}
		}
		t.Logf("%d runs of %d texts: %d with rows, %d that write; known differences: %v", runs, len(texts), withRows, writes, excused)
	})
}

func tryBoth(t *testing.T, reference, graphd *oracle.Database, q querygen.Query) (want, got *oracle.Answer) {
	var referenceErr error
	var wg sync.WaitGroup
	wg.Go(func() { want, referenceErr = reference.Try(t.Context(), q) })
	got, err := graphd.Try(t.Context(), q)
	wg.Wait()
	must(t, err)
	must(t, referenceErr)
	return want, got
}

var deletedNodes = regexp.MustCompile(`^nodes \+\d+ -\d+`)

// explain returns the kind of Neo4j's fault that accounts for graphd's answer, or "".
func explain(t *testing.T, reference *oracle.Database, q querygen.Query, want, got *oracle.Answer) string {
	for _, d := range detours {
		rewritten := d.rewrite(q.Text)
		if rewritten == q.Text {
			continue
		}
		q.Text = rewritten // later detours add to it
		again, err := reference.Try(t.Context(), q)
		must(t, err)
		if oracle.Differences(again, got) == "" {
			return d.kind
		}
	}
	if got.Err == nil && strings.HasPrefix(want.Code(), "Neo.DatabaseError.") {
		return "neo4j-fails"
	}
	recounted := *want
	recounted.Counters = deletedNodes.ReplaceAllLiteralString(want.Counters, deletedNodes.FindString(got.Counters))
	if oracle.Differences(&recounted, got) == "" { // the graphs agree, so Neo4j counted a node twice
		return "counters"
	}
	return ""
}
