//go:build compat

package oracle_test

import (
	"errors"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	peer "graphd/compat/neo4j"
	"graphd/compat/oracle"
	"graphd/tck"
)

func startCurrent(t *testing.T) *oracle.Database {
	return startPeer(t, quiet, peer.Options{Release: peer.Current})
}

func TestCorpusOnNeo4j2026(t *testing.T) {
	both := []*oracle.Database{startCurrent(t), startGraphd(t, "graphd", quiet)}
	agrees := map[string]int{} // in how many languages, for the statements that are marked
	for _, prefix := range []string{"CYPHER 5 ", "CYPHER 25 "} {
		entries := readCorpus(t)
		for i := range entries {
			entries[i].Text = prefix + entries[i].Text
		}
		statements, known := 0, 0
		runCorpus(t, entries, both, func(e entry, answers []*oracle.Answer) {
			statements++
			checkStatuses(t, e, answers[0], answers[1])
			switch differences := oracle.Differences(answers[0], answers[1]); {
			case differences != "" && e.differs+e.differsIn2026 != "":
				known++
			case differences != "":
				t.Errorf("%s: - Neo4j, + graphd\n%s\n%s", e.place, e.Query, differences)
			case e.differsIn2026 != "":
				if agrees[e.place]++; agrees[e.place] == 2 {
					t.Errorf("%s: the answers no longer differ", e.place)
				}
			}
		})
		t.Logf("%s: %d statements, %d with a known difference", prefix, statements, known)
	}
}

func TestGeneratedOnNeo4j2026(t *testing.T) { compareGenerated(t, startCurrent(t), 5, 40, true) }

// checkStatuses compares the GQL statuses of two errors that have the same code.
func checkStatuses(t *testing.T, e entry, want, got *oracle.Answer) {
	theirs, failed := errors.AsType[*neo4j.Neo4jError](want.Err)
	ours, alsoFailed := errors.AsType[*neo4j.Neo4jError](got.Err)
	if !failed || !alsoFailed || theirs.Code != ours.Code {
		return
	}
	if a, b := tck.Statuses(theirs), tck.Statuses(ours); a != b && !e.statusDiffers {
		t.Errorf("%s: - Neo4j, + graphd\n%s\nstatuses:\n- %s\n+ %s", e.place, e.Query, a, b)
	}
}
