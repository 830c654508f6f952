package server_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/servertest"
)

func TestAMinorityReadsAndSaysWhyItTakesNoWrite(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	leader, followers := c.Leader(), c.Followers()
	leader.Run("CREATE (:N)", nil)
	driver := leader.Driver()
	unchanged, onlyRead := begun(t, driver, "MERGE (:N)"), begun(t, driver, "MATCH (n) RETURN n")
	deafen(followers...)
	for _, tx := range []neo4j.ExplicitTransaction{unchanged, onlyRead} {
		if err := tx.Commit(t.Context()); codeOf(err) != notALeader {
			t.Errorf("a write transaction that changed nothing: %v", err)
		}
	}
	servertest.Eventually(t, "it knows that it is alone", func() bool {
		_, err := leader.Try("CREATE ()", nil)
		return codeOf(err) == unavailable && strings.Contains(err.Error(), "only 1 of the 3")
	})
	expectRows(t, leader, "MATCH (n) RETURN count(n)", "1")
	check(t, begun(t, driver, "MATCH (n) RETURN n").Commit(t.Context()))
	if _, err := begun(t, driver, "MATCH (n) RETURN n").Run(t.Context(), "MERGE (:N)", nil); codeOf(err) != unavailable {
		t.Errorf("a write after a read: %v", err)
	}
	if got := rowsOf(execute(t, leader.RoutingDriver(), "MATCH (n) RETURN count(n)", neo4j.ExecuteQueryWithReadersRouting()).Records); got != "1" {
		t.Error(got)
	}
	expectRows(t, leader, "CALL dbms.routing.getRoutingTable({}) YIELD servers RETURN [s IN servers | size(s.addresses)]", "[0 1 3]")
	expectRows(t, leader, "SHOW SERVERS YIELD health RETURN health, count(*) ORDER BY health", "Available 1; Unavailable 2")
}

func TestAnUnknownOutcomeClosesTheConnection(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	leader, followers := c.Leader(), c.Followers()
	tx := begun(t, leader.Driver(), "CREATE (:N)")
	deafen(followers...)
	err := tx.Commit(t.Context())
	if codeOf(err) == notALeader { // the machine was so slow that the leader had stepped down
		restart(c, followers...)
		expectEverywhere(t, c, "MATCH (n) RETURN count(n)", "0")
		return
	}
	if !neo4j.IsConnectivityError(err) {
		t.Fatalf("got %v, want a lost connection", err)
	}
	restart(c, followers[0], followers[1])
	c.Leader().Run("CREATE (:After)", nil)
	expectEverywhere(t, c, "MATCH (n) RETURN count(n)", rowsOf(c.Leader().Run("MATCH (n) RETURN count(n)", nil)))
}

func TestASilentFollowersClientsLoseTheirLocks(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	follower := c.Followers()[0]
	follower.Run("CREATE (:N)", nil)
	begun(t, follower.Driver(), "MATCH (n) SET n.by = 'the follower'")
	deafen(follower)
	expectRows(t, c.Leader(), "MATCH (n) SET n.x = 1 RETURN n.by", "<nil>")
}

func TestBatchesAreNotRepeatedAfterAChangeOfLeader(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	leader, failed := c.Leader(), make(chan error)
	go func() {
		_, err := leader.Try("UNWIND range(1, 10000000) AS i CALL (i) { CREATE (:N {i: i}) } IN TRANSACTIONS OF 1 ROW ON ERROR CONTINUE", nil)
		failed <- err
	}()
	expectEverywhere(t, c, "RETURN EXISTS { (:N) }", "true")
	transferTo(t, c.Followers()[0])
	if err := <-failed; err == nil || neo4j.IsRetryable(err) {
		t.Errorf("got %v, want an error that no driver retries", err)
	}
	expectRows(t, c.Leader(), "MATCH (n:N) RETURN count(n) = max(n.i)", "true")
}

func TestARollingRestartFailsNoManagedTransaction(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	driver := c.Members[0].RoutingDriver()
	if err := driver.VerifyConnectivity(t.Context()); err != nil { // a driver's first connection races with any other
		t.Fatal(err)
	}
	var stop atomic.Bool
	var written atomic.Int64
	var clients sync.WaitGroup
	for range 3 {
		clients.Go(func() {
			for !stop.Load() {
				_, err := neo4j.ExecuteQuery(t.Context(), driver, "CREATE (:N)", nil, neo4j.EagerResultTransformer)
				if err == nil {
					written.Add(1)
					_, err = neo4j.ExecuteQuery(t.Context(), driver, "RETURN 1", nil, neo4j.EagerResultTransformer, neo4j.ExecuteQueryWithReadersRouting())
				}
				if err != nil {
					t.Error(err)
					return
				}
				time.Sleep(time.Millisecond)
			}
		})
	}
	for _, m := range slices.Concat([]*servertest.Member{c.Leader()}, c.Followers()) {
		before := written.Load()
		servertest.Eventually(t, "writes go on", func() bool { return written.Load() > before+10 || t.Failed() })
		restart(c, m)
	}
	stop.Store(true)
	clients.Wait()
	expectEverywhere(t, c, "MATCH (n) RETURN count(n)", fmt.Sprint(written.Load()))
}

func TestACleanStopIsTransientForAClientThatCannotRoute(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	leader := c.Leader()
	tx := begun(t, leader.Driver(), "CREATE ()")
	leader.Engine.Cluster().Leave()
	servertest.Eventually(t, "it hands over", func() bool { return leader.Engine.Cluster().Reign() == 0 })
	if err := tx.Commit(t.Context()); codeOf(err) != unavailable {
		t.Error(err)
	}
}

func TestALargeTransactionReplicates(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	c.Leader().Run("UNWIND range(1, 3000) AS i CREATE (:N {i: i, text: $text + i})", map[string]any{"text": strings.Repeat("x", 5000)})
	expectEverywhere(t, c, "MATCH (n:N) RETURN count(DISTINCT n.text)", "3000")
	// The log may be cut between two fragments of the transaction, and the rest is too short for a second snapshot.
	servertest.Eventually(t, "a snapshot replaces the log", func() bool { return c.Leader().Engine.Cluster().Figures().LogBytes < 8<<20 })
	restart(c, c.Members...)
	expectEverywhere(t, c, "MATCH (n:N) RETURN count(DISTINCT n.text)", "3000")
}
