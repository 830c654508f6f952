package engine_test

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

// meetInThrees returns only once three calls are under way.
func meetInThrees() func(*procedures.Context) error {
	var mu sync.Mutex
	waiting, met := 0, make(chan struct{})
	return func(c *procedures.Context) error {
		mu.Lock()
		own := met
		if waiting++; waiting%3 == 0 {
			close(met)
			met = make(chan struct{})
		}
		mu.Unlock()
		select {
		case <-own:
		case <-c.Guard.Done():
		}
		return c.Guard.Err()
	}
}

func TestConcurrentBatchesRunAtOnceAndAnswerInOrder(t *testing.T) {
	s, c, _ := start(t)
	define(s, "test.meet", meetInThrees())
	c.want(`UNWIND range(1, 12) AS i CALL (i) { CALL test.meet() CREATE (n:N {i: i}) RETURN n.i AS j }
		IN 3 CONCURRENT TRANSACTIONS OF 1 ROW RETURN collect(j) = range(1, 12)`, "true")
	c.want(`UNWIND range(1, 1000) AS i CALL (i) { MERGE (k:K {k: i % 7}) SET k.n = coalesce(k.n, 0) + 1 CREATE (k)-[:T]->() }
		IN 8 CONCURRENT TRANSACTIONS OF 9 ROWS WITH count(*) AS rows MATCH (k:K) RETURN rows, count(k), sum(k.n)`, "1000 | 7 | 1000")
	summary, err := c.mustOpen("PROFILE UNWIND range(1, 100) AS i CALL () { CREATE () } IN 4 CONCURRENT TRANSACTIONS OF 7 ROWS").Consume(ctx)
	if err != nil || summary.Counters().NodesCreated() != 100 {
		t.Errorf("summary %v, error %v", summary, err)
	}
}

func TestABlockedBatchHoldsUpNoOther(t *testing.T) {
	_, a, b := start(t)
	a.run("UNWIND range(1, 20) AS i CREATE (:N {i: i})")
	a.begin()
	a.run("MATCH (n:N {i: 1}) SET n.held = true")
	wait := b.background("MATCH (n:N) WITH n ORDER BY n.i CALL (n) { SET n:Done } IN 2 CONCURRENT TRANSACTIONS OF 1 ROW RETURN count(*)")
	a.eventually("MATCH (n:Done) RETURN count(n)", "19")
	a.commit()
	if rows, err := wait(); rows != "20" || err != nil {
		t.Errorf("got %s, %v", rows, err)
	}
}

func TestAFailedConcurrentBatchCountsTheCommittedOnes(t *testing.T) {
	_, c, _ := start(t)
	const load = "UNWIND range(1, 400) AS i CALL (i) { CREATE (:N {i: i, x: 1 / (i - 21)}) } IN 4 CONCURRENT TRANSACTIONS OF 1 ROW "
	_, err := c.try(load)
	wantCode(t, err, "ArithmeticError")
	if committed := c.run("MATCH (n:N) RETURN count(n)"); err != nil && !strings.Contains(err.Error(), "committed: "+committed+")") {
		t.Errorf("%s were committed, but: %v", committed, err)
	}
	c.want(load+"ON ERROR CONTINUE REPORT STATUS AS s WITH * WHERE NOT s.committed RETURN i", "21")
	c.run("MATCH (n) DELETE n")
	c.want(load+`ON ERROR BREAK REPORT STATUS AS s WITH collect(s) AS all
		RETURN size(all), size([s IN all WHERE s.committed]) = COUNT { (:N) }, all[20].committed, all[399].started`, "400 | true | false | false")
}

func TestDisjointBatchesDoNotOverlap(t *testing.T) {
	_, c, _ := start(t)
	c.run(`CYPHER 25 UNWIND range(1, 300) AS i WITH i % 3 AS k
		CALL (k) { CREATE (:Ticket {k: k, no: COUNT { (:Ticket {k: k}) }}) } IN 8 CONCURRENT TRANSACTIONS OF 1 ROW DISJOINT BY (k)`)
	c.want("MATCH (t:Ticket) RETURN count(DISTINCT [t.k, t.no])", "300")
}

func TestRetryRepeatsOnlyTransientErrors(t *testing.T) {
	s, c, _ := start(t)
	var calls atomic.Int32
	define(s, "test.flaky", func(*procedures.Context) error {
		if calls.Add(1)%3 != 0 {
			return types.Errorf(types.DeadlockDetected, "", "try again")
		}
		return nil
	})
	const load = "UNWIND [1, 2] AS i CALL () { CREATE (:N) WITH 1 AS x CALL test.flaky() } IN TRANSACTIONS OF 1 ROW ON ERROR RETRY "
	c.want(load+"RETURN i", "1; 2")
	c.want(load+"FOR 0 SECONDS THEN CONTINUE REPORT STATUS AS s RETURN s.committed", "false; false")
	c.want("MATCH (n:N) RETURN count(n)", "2")
	c.wantError("UNWIND [0] AS i CALL (i) { CREATE ({x: 1 / i}) } IN TRANSACTIONS ON ERROR RETRY 3600 SEC", "ArithmeticError")
	c.want(load+"9 SEC REPORT STATUS AS s RETURN s.committed", "true; true")
	c.wantError(load+"0 SEC THEN FAIL REPORT STATUS AS s RETURN s", "DeadlockDetected")
	c.wantError(load+"THEN FAIL REPORT STATUS AS s RETURN s", "SyntaxError")
	c.wantError(load+"$s SEC", "ArgumentError", "s", -1)
}

func TestClausesAfterTwoBatchingCallsSeeAllOfBoth(t *testing.T) {
	_, c, _ := start(t)
	c.want(`UNWIND range(1, 4) AS i CALL () { CREATE (:A) } IN TRANSACTIONS OF 1 ROW WITH i WHERE i = 1
		CALL () { CREATE (:B) } IN TRANSACTIONS OF 1 ROW MATCH (a:A) RETURN count(a)`, "4")
}
