package oracle_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/servertest"
)

// A race is two writes. The first has run, and its transaction stays open until the second has
// ended or waits for it. A race is clean if neither fails and the graph is what the two leave
// when run in turn, in either order. So a duplicate or a lost update is not clean.

const raceGraph = `MATCH (n) DETACH DELETE n WITH count(*) AS gone
	CREATE (a:A:Tag {k: 1, n: 0}), (b:B {k: 1}), (:A {k: 2, n: 0}), (a)-[:S {n: 0}]->(b)`

const (
	onA   = "MATCH (a:A {k: 1}) "
	onAB  = "MATCH (a:A {k: 1}), (b:B) "
	onS   = "MATCH ()-[s:S]->() "
	batch = " } IN TRANSACTIONS OF 1 ROW"
)

var raceWrites = map[string]string{
	"create-unique":     "CREATE (:U {k: 1})",
	"merge-unique":      "MERGE (u:U {k: 1}) ON CREATE SET u.n = 1 ON MATCH SET u.n = coalesce(u.n, 0) + 1",
	"create-rel":        onAB + "CREATE (a)-[:R]->(b)",
	"create-rel-back":   onAB + "CREATE (a)<-[:R]-(b)",
	"merge-rel":         onAB + "MERGE (a)-[:R]->(b)",
	"merge-rel-since":   onAB + "MERGE (a)-[:R {since: 2020}]->(b)",
	"merge-rel-any-way": onAB + "MERGE (a)-[:R]-(b)",
	"create-leaf":       onA + "CREATE (a)-[:R]->(:Leaf)",
	"merge-leaf":        onA + "MERGE (a)-[:R]->(:Leaf)",
	"increment":         onA + "SET a.n = a.n + 1",
	"increment-rel":     onS + "SET s.n = s.n + 1",
	"replace":           onA + "SET a = {k: 1, n: 10}",
	"remove-property":   onA + "REMOVE a.n",
	"set-label":         onA + "SET a:Extra",
	"remove-label":      onA + "REMOVE a:Tag",
	"delete-rel":        onS + "DELETE s",
	"delete-lone":       "MATCH (a:A {k: 2}) DELETE a",
	"detach-delete":     onA + "DETACH DELETE a",
	"batch-increment":   "MATCH (a:A) CALL (a) { SET a.n = a.n + 1" + batch,
	"batch-label":       "MATCH (a:A) CALL (a) { SET a:Seen" + batch,
	"batch-merge":       "MATCH (a:A), (b:B) CALL (a, b) { MERGE (a)-[:R]->(b)" + batch,
	"batch-delete":      "MATCH (a:A) CALL (a) { DETACH DELETE a" + batch,
}

type racetrack struct {
	*testing.T
	first, second, judge neo4j.SessionWithContext
}

func (r racetrack) run(session neo4j.SessionWithContext, query string) (rows []string, err error) {
	result, err := session.Run(r.Context(), query, nil)
	records, err := neo4j.CollectWithContext(r.Context(), result, err)
	for _, record := range records {
		rows = append(rows, fmt.Sprint(record.Values))
	}
	return slices.Sorted(slices.Values(rows)), err
}

func (r racetrack) ask(query string) string {
	rows, err := r.run(r.judge, query)
	must(r.T, err)
	return strings.Join(rows, " ")
}

func (r racetrack) graph() string {
	const labels = "[l IN ['A', 'B', 'U', 'Leaf', 'Tag', 'Extra', 'Seen'] WHERE l IN labels(n)]"
	return r.ask("MATCH (n) OPTIONAL MATCH (n)-[r]->(m) RETURN " + labels + ", properties(n), type(r), properties(r), m.k")
}

func (r racetrack) inTurn(a, b string) string {
	r.ask(raceGraph)
	_, _ = r.run(r.first, a) // one that fails leaves the graph as it was
	_, _ = r.run(r.first, b)
	return r.graph()
}

// race returns what is wrong with the outcome, or "".
func (r racetrack) race(a, b string) string {
	r.ask(raceGraph)
	tx, err := r.first.BeginTransaction(r.Context())
	must(r.T, err)
	result, err := tx.Run(r.Context(), a, nil)
	_, err = neo4j.CollectWithContext(r.Context(), result, err)
	must(r.T, err)
	ended := make(chan error, 1)
	go func() {
		_, err := r.run(r.second, b)
		ended <- err
	}()
	// Neo4j does not show a wait that happens in a commit.
	for began := time.Now(); len(ended) == 0 && time.Since(began) < time.Second; time.Sleep(time.Millisecond) {
		if r.ask("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked'") != "" {
			break
		}
	}
	if errA, errB := tx.Commit(r.Context()), <-ended; errA != nil || errB != nil {
		return fmt.Sprintf("the errors %v and %v", errA, errB)
	}
	if got := r.graph(); got != r.inTurn(a, b) && got != r.inTurn(b, a) {
		return "the graph " + got
	}
	return ""
}

// uncleanRaces returns the fault of each race that is not clean, by the names of its writes.
func uncleanRaces(t *testing.T, driver neo4j.DriverWithContext) map[string]string {
	session := func() neo4j.SessionWithContext { return driver.NewSession(t.Context(), neo4j.SessionConfig{}) }
	r, faults := racetrack{t, session(), session(), session()}, map[string]string{}
	r.ask("CREATE CONSTRAINT race IF NOT EXISTS FOR (u:U) REQUIRE u.k IS UNIQUE")
	for nameA, a := range raceWrites {
		for nameB, b := range raceWrites {
			if strings.HasSuffix(a, batch) { // which cannot be held open
				continue
			}
			if fault := r.race(a, b); fault != "" {
				faults[nameA+" "+nameB] = fault
			}
		}
	}
	return faults
}

// excusedRaces lists those that are not clean on Neo4j either.
func excusedRaces(t *testing.T) []string {
	text, err := os.ReadFile("testdata/unclean-races")
	must(t, err)
	return slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool { return line == "" || line[0] == '#' })
}

func TestRacesAreCleanWhereNeo4jsAre(t *testing.T) {
	excused := excusedRaces(t)
	for race, fault := range uncleanRaces(t, servertest.Start(t).Driver()) {
		if !slices.Contains(excused, race) {
			t.Errorf("%s ends with %s", race, fault)
		}
	}
}
