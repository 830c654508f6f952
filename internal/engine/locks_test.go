package engine_test

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"
	"time"
)

const blocked = "SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN count(*)"

// waits runs a statement on c until it has ended or is blocked, and reports which.
func waits(c, watcher *client, query string) (_ bool, wait func() (string, error)) {
	ended, finish := make(chan struct{}), c.background(query)
	go func() {
		defer close(ended)
		_, _ = finish() // the caller asks again
	}()
	for watcher.run(blocked) == "0" {
		select {
		case <-ended:
			return false, finish
		case <-time.After(time.Millisecond):
		}
	}
	return true, finish
}

// These are the rows of the table of locks in docs/transactions.md.
func TestWhoWaitsForWhom(t *testing.T) {
	const (
		a, ab, r   = "MATCH (a:A) ", "MATCH (a:A), (b:B) ", "MATCH ()-[r:R]->() "
		set, link  = a + "SET a.x = 1", ab + "CREATE (a)-[:T]->(b)"
		detach     = a + "DETACH DELETE a"
		mergeLink  = ab + "MERGE (a)-[:T]->(b)"
		mergeChild = a + "MERGE (a)-[:T]->(:New)"
		index      = "CREATE INDEX FOR (n:A) ON (n.x)"
	)
	for _, test := range []struct {
		holder, other string
		waits         bool
	}{
		{set, set, true}, {a + "REMOVE a.absent", set, true}, {detach, set, true}, {r + "SET r.x = 1", r + "SET r.x = 2", true},
		{set, "MATCH (n) RETURN n.x", false}, {detach, "CREATE (:A)", false},
		{detach, link, true}, {set, link, false}, {link, link, false},
		{r + "SET r.x = 1", r + "DELETE r", true}, {set, r + "DELETE r", false},
		{set, detach, true}, {link, detach, true}, {r + "SET r.x = 1", detach, true},
		{"CREATE (:U {k: 2})", "CREATE (:U {k: 2.0})", true}, {"MATCH (u:U) SET u.k = 3", "CREATE (:U {k: 1})", true},
		{"CREATE (:U {k: 2})", "CREATE (:U {k: 3})", false},
		{"MERGE (:M {k: 1})", "MERGE (:M {k: 1.0})", true}, {"MERGE (:M {k: 1})", "MERGE (:M {k: 2})", false},
		{mergeLink, mergeLink, true}, {link, mergeLink, true}, {link, mergeChild, true},
		{index, "CREATE INDEX FOR (n:B) ON (n.x)", true}, {set, index, false}, {index, set, false},
	} {
		s, holder, other := start(t)
		watcher := connect(t, s.Driver())
		holder.run("CREATE CONSTRAINT FOR (u:U) REQUIRE u.k IS UNIQUE")
		holder.run("CREATE (:A)-[:R]->(:B), (:U {k: 1})")
		holder.begin()
		holder.run(test.holder)
		waited, wait := waits(other, watcher, test.other)
		holder.rollback()
		if _, err := wait(); waited != test.waits || err != nil && codeOf(err) != "ConstraintValidationFailed" {
			t.Errorf("beside %s: %s waited: %t, %v", test.holder, test.other, waited, err)
		}
	}
}

func TestWaitersAreServedInOrderOfArrival(t *testing.T) {
	s, holder, watcher := start(t)
	holder.run("CREATE (:A {log: []})")
	holder.begin()
	holder.run("MATCH (a:A) SET a.log = [0]")
	var waiters []func() (string, error)
	for i := 1; i <= 5; i++ {
		waiters = append(waiters, connect(t, s.Driver()).background(fmt.Sprintf("MATCH (a:A) SET a.log = a.log + %d", i)))
		watcher.eventually(blocked, fmt.Sprint(i))
	}
	holder.commit()
	for _, wait := range waiters {
		_, err := wait()
		wantCode(t, err, "")
	}
	watcher.want("MATCH (a:A) RETURN a.log", "[0, 1, 2, 3, 4, 5]")
}

func TestWhenConstraintsAreChecked(t *testing.T) {
	_, c, _ := start(t)
	c.run("CREATE CONSTRAINT FOR (u:U) REQUIRE u.k IS KEY")
	c.run("CREATE (:U {k: 1, is: 'a'})-[:R]->(:U {k: 2})")
	const both = "MATCH (a:U {is: 'a'})-->(b) "
	c.wantError(both+"SET a.k = 2 SET b.k = 1", "ConstraintValidationFailed")
	c.want(both+"SET a.k = 3 SET b.k = 1 SET a.k = 2 RETURN a.k, b.k", "2 | 1")
	c.wantError("CREATE (:U {k: 0.0 / 0.0}), (:U {k: 0.0 / 0.0})", "ConstraintValidationFailed")
	for _, breach := range []string{"CREATE (:U)", both + "DELETE a"} {
		c.begin()
		c.run(breach)
		wantCode(t, c.tryCommit(), "ConstraintValidationFailed")
	}
}

func TestIndexesBuiltBesideHeavyWritesMissNothing(t *testing.T) {
	s, c, _ := start(t)
	c.run("UNWIND range(0, 1999) AS i CREATE (:N {id: i, n: i, s: 'word' + i % 10})")
	var built sync.WaitGroup
	built.Go(func() {
		for _, index := range []string{"INDEX FOR (n:N) ON (n.n)", "TEXT INDEX FOR (n:N) ON (n.s)", "FULLTEXT INDEX words FOR (n:N) ON EACH [n.s]"} {
			c.run("CREATE " + index)
		}
	})
	race(t, s, func(c *client, id, round int, random *rand.Rand) {
		if id < 4 && round < 8 {
			c.run(`MATCH (n:N) WHERE n.id % 40 = $part SET n.n = n.n + 1, n.s = 'word' + (n.n % 10)
				WITH n WHERE n.id % 7 = $gone CREATE (:N {id: n.id + 1, n: -n.n, s: 'word3'}) DELETE n`, "part", random.IntN(40), "gone", random.IntN(7))
		}
	})
	built.Wait()
	c.want(`MATCH (n:N) WITH count(n) AS all, count(CASE WHEN n.s + '' = 'word3' THEN 1 END) AS threes
		RETURN COUNT { MATCH (n:N) USING INDEX n:N(n) WHERE n.n > -1e9 } - all, COUNT { MATCH (n:N) WHERE n.s CONTAINS 'rd3' } - threes,
			COUNT { CALL db.index.fulltext.queryNodes('words', 'word3') YIELD node RETURN node } - threes`, "0 | 0 | 0")
}
