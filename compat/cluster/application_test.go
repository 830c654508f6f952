//go:build compat && linux

package cluster

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

func code(err error) string {
	if failure, ok := errors.AsType[*neo4j.Neo4jError](err); ok {
		return failure.Code
	}
	return fmt.Sprint(err)
}

// everything makes one of each thing that a server holds.
var everything = []string{
	"CREATE USER ann SET PASSWORD 'first-password' CHANGE NOT REQUIRED", "GRANT ROLE reader TO ann",
	"ALTER USER ann SET PASSWORD 'ann-password' CHANGE NOT REQUIRED",
	"CREATE CONSTRAINT titles FOR (b:Book) REQUIRE b.title IS UNIQUE",
	"CREATE FULLTEXT INDEX texts FOR (b:Book) ON EACH [b.title]",
	"CREATE (:Book {title: 'white whale', at: [1.0, 0.0]})-[:CITES {on: date('2020-02-29')}]->(:Book {title: 'red fox', at: [0.0, 1.0]})",
	"CREATE VECTOR INDEX places FOR (b:Book) ON b.at",
	"CREATE DATABASE other", "USE other CREATE (:Other)", "CREATE DATABASE gone", "DROP DATABASE gone",
	"CREATE DATABASE branch CLONE neo4j", "USE branch MATCH (b:Book {title: 'red fox'}) DETACH DELETE b",
}

// awaitEverything checks the member's own copy of everything.
func (m *member) awaitEverything() {
	m.t.Helper()
	for _, check := range [][2]string{
		{"USE branch MATCH (b:Book) RETURN b.title", "[[white whale]]"},
		{"USE branch CALL db.index.vector.queryNodes('places', 1, [0.1, 0.9]) YIELD node RETURN node.title", "[[white whale]]"},
		{"CALL db.index.vector.queryNodes('places', 1, [0.1, 0.9]) YIELD node RETURN node.title", "[[red fox]]"},
		{"CALL db.index.fulltext.queryNodes('texts', 'whale') YIELD node RETURN node.title", "[[white whale]]"},
		{"MATCH ()-[c:CITES]->() RETURN toString(c.on)", "[[2020-02-29]]"},
		{"SHOW CONSTRAINTS YIELD name", "[[titles]]"},
		{"USE other MATCH (n) RETURN labels(n)", "[[[Other]]]"},
		{"SHOW DATABASES YIELD name RETURN DISTINCT name ORDER BY name", "[[branch] [neo4j] [other] [system]]"},
	} {
		m.awaitRows(check[0], check[1])
	}
	_, err := try(m.t.Context(), connect(m.t, "bolt://"+m.bolt, "ann", "ann-password"), reading, "RETURN 1", nil)
	must(m.t, err)
}

func TestEverythingReplicates(t *testing.T) {
	t.Parallel()
	c := startCluster(t)
	follower := c.follower()
	follower.write(everything...)
	follower.write("CYPHER 25 CREATE (:Typed {v: vector([1, 2], 2, INT8), id: uuid(), drawn: rand(), at: datetime()})",
		"ALTER DATABASE other SET DEFAULT LANGUAGE CYPHER 25")
	check := func() {
		for _, m := range c.members {
			m.awaitEverything()
		}
		c.awaitRows("SHOW DATABASE other YIELD defaultLanguage RETURN DISTINCT defaultLanguage", "[[CYPHER 25]]")
		c.awaitRows("CYPHER 25 MATCH (t:Typed) RETURN toIntegerList(t.v)", "[[[1 2]]]")
		c.awaitIdentical()
	}
	check()
	killAll(c.members...)
	c.start()
	check()
}

func TestAFollowerForwards(t *testing.T) {
	t.Parallel()
	c := startCluster(t)
	m := c.follower()
	m.write(everything...)

	// The user stays the same.
	ann := connect(t, "bolt://"+m.bolt, "ann", "ann-password")
	if _, _, err := managed(ann)(t.Context(), writing, "CREATE (:Book) RETURN 1", nil); code(err) != "Neo.ClientError.Security.Forbidden" {
		t.Errorf("a reader's write: %v", err)
	}
	if _, _, err := managed(m.driver)(t.Context(), writing, "CREATE (:Book {title: 'red fox'}) RETURN 1", nil); code(err) != "Neo.ClientError.Schema.ConstraintValidationFailed" {
		t.Errorf("a second title: %v", err)
	}

	batches := m.write("UNWIND range(1, 2500) AS i CALL (i) { MERGE (:Row {i: i}) } IN TRANSACTIONS OF 100 ROWS RETURN i")
	if len(batches.rows) != 2500 {
		t.Errorf("IN TRANSACTIONS gave %d rows", len(batches.rows))
	}
	c.awaitRows("MATCH (r:Row) RETURN count(r)", "[[2500]]")

	eventually(t, "an HTTP transaction commits", func() error {
		open, err := m.post(t.Context(), "/tx", params{"statement": "MERGE (:Web {step: 1})"})
		if err == nil {
			_, err = m.post(t.Context(), "/tx/"+open.Transaction.ID+"/commit", params{"statement": "MATCH (w:Web) SET w.next = 2"})
		}
		return err
	})
	c.awaitRows("MATCH (w:Web) RETURN w.step, w.next", "[[1 2]]")
}

func TestRoutingSpreadsReadsThatSeeTheirBookmarks(t *testing.T) {
	t.Parallel()
	c := startCluster(t)
	router, readers := c.router(), map[string]bool{}
	eventually(t, "two members have served reads", func() error {
		// The driver keeps to one reader until that is busy.
		session := router.NewSession(t.Context(), reading)
		defer session.Close(t.Context())
		for i := range 50 {
			if i == 25 {
				if _, err := session.BeginTransaction(t.Context()); err != nil {
					return err
				}
			}
			written, err := try(t.Context(), router, writing, "MERGE (c:Counter) SET c.n = coalesce(c.n, 0) + 1 RETURN c.n", nil)
			if err != nil {
				return err
			}
			settings := reading
			settings.Bookmarks = written.bookmarks
			read, err := try(t.Context(), router, settings, "MATCH (c:Counter) RETURN c.n", nil)
			if err != nil {
				return err
			}
			must(t, expect(read.String() == written.String(), "read %v after writing %v", read, written))
			readers[read.summary.Server().Address()] = true
		}
		return expect(len(readers) >= 2, "only %v have", readers)
	})
}

func TestAMinorityReadsAndRefusesWrites(t *testing.T) {
	t.Parallel()
	c := startCluster(t)
	c.leader().write("CREATE (:Kept)")
	c.awaitRows("MATCH (n) RETURN labels(n)", "[[[Kept]]]")
	alone := c.leader()
	killAll(c.others(alone)...)
	eventually(t, "the leader steps down", func() error { return expect(!alone.leads(), "it has not") })
	check := func() {
		for name, send := range map[string]route{"Bolt": autoCommit(alone.driver), "HTTP": overHTTP(alone)} {
			_, _, err := send(t.Context(), writing, "CREATE (:Refused) RETURN 1, 2", nil)
			if !neo4j.IsRetryable(err) || !strings.Contains(err.Error(), "majority") {
				t.Errorf("a write over %s: %v", name, err)
			}
		}
		alone.awaitRows("MATCH (n) RETURN labels(n)", "[[[Kept]]]")
		router := connect(t, "neo4j://"+alone.bolt, user, password)
		row, _, err := managed(router)(t.Context(), reading, "MATCH (n) RETURN count(n)", nil)
		if err != nil || !slices.Equal(row, []any{int64(1)}) {
			t.Errorf("a routed read: %v, %v", row, err)
		}
	}
	check()
	alone.stop()
	alone.start()
	alone.awaitRows("MATCH (n) RETURN labels(n)", "[[[Kept]]]")
	if *long { // each refusal comes after a wait for a leader
		check()
	}
	c.start()
	c.leader().write("CREATE (:Later)")
	c.awaitRows("MATCH (n) RETURN labels(n)[0] AS l ORDER BY l", "[[Kept] [Later]]")
}

func TestASilentFollowerHoldsNoLocks(t *testing.T) {
	needsLong(t)
	t.Parallel()
	c := startCluster(t)
	follower := c.follower()
	follower.write("CREATE (:Hot)")
	eventually(t, "a forwarded transaction holds a lock", func() error {
		tx, err := follower.driver.NewSession(t.Context(), writing).BeginTransaction(t.Context())
		if err == nil {
			_, err = tx.Run(t.Context(), "MATCH (h:Hot) SET h.by = 'follower'", nil)
		}
		return err
	})
	defer pause(follower)()
	c.leader().write("MATCH (h:Hot) SET h.by = 'leader'")
}
