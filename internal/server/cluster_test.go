package server_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/servertest"
)

const (
	notALeader  = "Neo.ClientError.Cluster.NotALeader"
	unavailable = "Neo.TransientError.General.DatabaseUnavailable"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func codeOf(err error) string {
	if e, ok := errors.AsType[*neo4j.Neo4jError](err); ok {
		return e.Code
	}
	return fmt.Sprint(err)
}

func rowsOf(records []*neo4j.Record) string {
	var rows []string
	for _, r := range records {
		rows = append(rows, strings.TrimSuffix(fmt.Sprintln(r.Values...), "\n"))
	}
	return strings.Join(rows, "; ")
}

func expectRows(t *testing.T, m *servertest.Member, query, want string) {
	t.Helper()
	if got := rowsOf(m.Run(query, nil)); got != want {
		t.Errorf("%s: got %q, want %q", query, got, want)
	}
}

// expectEverywhere waits until every running member gives the rows.
func expectEverywhere(t *testing.T, c *servertest.Cluster, query, want string) {
	t.Helper()
	for _, m := range c.Members {
		servertest.Eventually(t, query+" gives "+want, func() bool {
			if m.Server == nil {
				return true
			}
			records, err := m.Try(query, nil)
			return err == nil && rowsOf(records) == want
		})
	}
}

func execute(t *testing.T, driver neo4j.DriverWithContext, query string, options ...neo4j.ExecuteQueryConfigurationOption) *neo4j.EagerResult {
	t.Helper()
	result, err := neo4j.ExecuteQuery(t.Context(), driver, query, nil, neo4j.EagerResultTransformer, options...)
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	return result
}

// begun returns an open transaction that has run a statement.
func begun(t *testing.T, driver neo4j.DriverWithContext, query string) neo4j.ExplicitTransaction {
	t.Helper()
	session := driver.NewSession(t.Context(), neo4j.SessionConfig{})
	t.Cleanup(func() { _ = session.Close(context.Background()) })
	tx, err := session.BeginTransaction(t.Context())
	check(t, err)
	result, err := tx.Run(t.Context(), query, nil)
	_, err = neo4j.CollectWithContext(t.Context(), result, err)
	check(t, err)
	return tx
}

func transferTo(t *testing.T, m *servertest.Member) {
	t.Helper()
	m.Run("CALL graphd.cluster.transfer($to)", map[string]any{"to": m.Peer.Listen})
}

// deafen makes members act as if they were cut off, until they are restarted.
func deafen(members ...*servertest.Member) {
	for _, m := range members {
		m.Engine.Cluster().Stop()
	}
}

func restart(c *servertest.Cluster, members ...*servertest.Member) {
	for _, m := range members {
		m.Stop()
	}
	c.Start()
}

func TestRoutingAndBookmarks(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	driver, readers := c.Followers()[0].RoutingDriver(), map[string]bool{}
	for i := range 100 {
		if at := execute(t, driver, "CREATE (:N)").Summary.Server().Address(); at != c.Leader().BoltAddr && i == 0 {
			t.Errorf("a write went to %s", at)
		}
		read := execute(t, driver, "MATCH (n:N) RETURN count(n)", neo4j.ExecuteQueryWithReadersRouting())
		if readers[read.Summary.Server().Address()] = true; rowsOf(read.Records) != fmt.Sprint(i+1) {
			t.Fatalf("after %d writes a bookmarked read saw %s", i+1, rowsOf(read.Records))
		}
	}
	if !readers[c.Followers()[0].BoltAddr] && !readers[c.Followers()[1].BoltAddr] {
		t.Errorf("reads went to %v", readers)
	}
	table := rowsOf(c.Leader().Run("CALL dbms.routing.getRoutingTable({}) YIELD ttl, servers RETURN ttl, [s IN servers | [s.role, size(s.addresses)]]", nil))
	if table != "5 [[WRITE 1] [READ 2] [ROUTE 3]]" {
		t.Error(table)
	}

	// A routing driver is told where it was wrong, and goes to the new leader.
	next := c.Followers()[0]
	transferTo(t, next)
	if at := execute(t, driver, "CREATE (:N)").Summary.Server().Address(); at != next.BoltAddr {
		t.Errorf("after a transfer a write went to %s", at)
	}

	future := fmt.Sprint("graphd:", next.Engine.Cluster().Cluster(), ":", next.Engine.Cluster().Applied()+2)
	read := func(limit time.Duration) error {
		session := c.Followers()[0].Driver().NewSession(t.Context(), neo4j.SessionConfig{AccessMode: neo4j.AccessModeRead, Bookmarks: []string{future}})
		_, err := session.Run(t.Context(), "RETURN 1", nil, neo4j.WithTxTimeout(limit))
		return err
	}
	if code := codeOf(read(100 * time.Millisecond)); code != "Neo.TransientError.Transaction.BookmarkTimeout" {
		t.Errorf("a bookmark from the future: %s", code)
	}
	waited := make(chan error)
	go func() { waited <- read(time.Minute) }()
	next.Run("CREATE (:N)", nil)
	next.Run("CREATE (:N)", nil)
	check(t, <-waited)
}

func TestBoltIsForwarded(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	follower := c.Followers()[0]
	expectRows(t, follower, "UNWIND range(1, 3000) AS i CREATE (n:N {i: i}) RETURN count(n)", "3000")
	expectRows(t, follower, "MATCH (n:N) RETURN count(n)", "3000") // without a bookmark
	if records := follower.Run("MATCH (n:N) SET n.text = $text RETURN n", map[string]any{"text": strings.Repeat("x", 100)}); len(records) != 3000 {
		t.Errorf("several PULLs gave %d rows", len(records))
	}
	large := strings.Repeat("y", 3<<20)
	if got := rowsOf(follower.Run("CREATE (n {text: $text}) RETURN n.text", map[string]any{"text": large})); got != large {
		t.Errorf("a large value came back as %d bytes", len(got))
	}
	expectRows(t, follower, "MATCH (n:N) CALL (n) { DELETE n } IN TRANSACTIONS OF 500 ROWS RETURN count(*)", "3000")

	driver := follower.Driver()
	check(t, begun(t, driver, "CREATE (:Undone)").Rollback(t.Context()))
	failing := begun(t, driver, "CREATE (:Undone)")
	result, err := failing.Run(t.Context(), "RETURN 1 / 0", nil)
	if _, err = neo4j.CollectWithContext(t.Context(), result, err); codeOf(err) != "Neo.ClientError.Statement.ArithmeticError" {
		t.Error(err)
	}
	kept := begun(t, driver, "CREATE (:Kept)")
	expectRows(t, c.Leader(), "SHOW TRANSACTIONS YIELD connectionId AS id WHERE id STARTS WITH 'forwarded' RETURN count(*)", "1")
	check(t, kept.Commit(t.Context()))
	expectRows(t, follower, "MATCH (n:Undone|Kept) RETURN labels(n)", "[Kept]")

	// The connection outlives a change of leader, and an open transaction does not.
	open := begun(t, driver, "CREATE (:Undone)")
	transferTo(t, c.Followers()[1])
	if err := open.Commit(t.Context()); codeOf(err) != unavailable {
		t.Error(err)
	}
	for _, m := range c.Members {
		transferTo(t, m)
		check(t, begun(t, driver, "CREATE (:Kept)").Commit(t.Context()))
	}
	expectEverywhere(t, c, "MATCH (n:Undone|Kept) RETURN labels(n), count(*)", "[Kept] 4")
}

func TestSchemaDatabasesAndBranchesReplicate(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	for _, query := range []string{
		"CREATE CONSTRAINT one FOR (d:Doc) REQUIRE d.id IS UNIQUE",
		"CREATE FULLTEXT INDEX words FOR (d:Doc) ON EACH [d.text]",
		"CREATE (:Doc {id: 1, text: 'red fox', v: [1.0, 0.0]}), (:Doc {id: 2, text: 'blue whale', v: [0.0, 1.0]})",
		"CREATE VECTOR INDEX near FOR (d:Doc) ON d.v OPTIONS {indexConfig: {`vector.dimensions`: 2}}",
		"CREATE DATABASE branch CLONE neo4j", "CREATE DATABASE twin CLONE neo4j", "CREATE DATABASE gone", "DROP DATABASE gone",
		"CREATE DATABASE fresh", "USE fresh CREATE ()", "CREATE OR REPLACE DATABASE fresh DEFAULT LANGUAGE CYPHER 25",
		"USE branch CREATE (:Doc {id: 3, text: 'red deer'})",
	} {
		c.Followers()[0].Run(query, nil)
	}
	verify := func() {
		expectEverywhere(t, c, "SHOW DATABASES YIELD name, writer WHERE writer RETURN collect(name)", "[branch fresh neo4j system twin]")
		expectEverywhere(t, c, "USE fresh MATCH (n) RETURN count(n)", "0")
		expectEverywhere(t, c, "SHOW DATABASE fresh YIELD defaultLanguage RETURN DISTINCT defaultLanguage", "CYPHER 25")
		for database, want := range map[string]string{"neo4j": "1", "twin": "1", "branch": "2"} {
			expectEverywhere(t, c, "USE "+database+" CALL db.index.fulltext.queryNodes('words', 'red') YIELD node RETURN count(*)", want)
		}
		expectEverywhere(t, c, "CALL db.index.vector.queryNodes('near', 1, [0.1, 0.9]) YIELD node RETURN node.id", "2")
		if _, err := c.Leader().Try("CREATE (:Doc {id: 1})", nil); !strings.Contains(codeOf(err), "ConstraintValidationFailed") {
			t.Error(err)
		}
	}
	verify()
	transferTo(t, c.Followers()[0])
	verify()
	c.Joiner()
	c.Start() // through a snapshot
	verify()
	restart(c, c.Members...)
	verify()
}

func TestUsersReplicate(t *testing.T) {
	t.Parallel()
	c := servertest.NewCluster(t, 3, servertest.WithAuth("neo4j", "first-password"))
	early := c.Members[1].Start().DriverAs("neo4j", "first-password")
	check(t, early.VerifyAuthentication(t.Context(), nil))
	c.Start()
	check(t, begun(t, early, "RETURN 1").Commit(t.Context())) // a login from before the cluster still holds

	follower := c.Followers()[0]
	admin := follower.DriverAs("neo4j", "first-password")
	execute(t, admin, "CREATE USER ann SET PASSWORD 'ann-password' CHANGE NOT REQUIRED")
	execute(t, admin, "GRANT ROLE reader TO ann")
	for _, m := range c.Members {
		ann := m.DriverAs("ann", "ann-password")
		if got := rowsOf(execute(t, ann, "SHOW CURRENT USER YIELD user").Records); got != "ann" {
			t.Errorf("a transaction ran as %q", got)
		}
		if _, err := neo4j.ExecuteQuery(t.Context(), ann, "CREATE ()", nil, neo4j.EagerResultTransformer); codeOf(err) != "Neo.ClientError.Security.Forbidden" {
			t.Errorf("a reader's write: %v", err)
		}
	}
	ann := follower.DriverAs("ann", "ann-password")
	execute(t, ann, "RETURN 1")
	execute(t, admin, "RENAME USER ann TO anne")
	if got := rowsOf(execute(t, ann, "SHOW CURRENT USER YIELD user", neo4j.ExecuteQueryWithReadersRouting()).Records); got != "anne" {
		t.Errorf("after a renaming her session is that of %q", got)
	}
	execute(t, admin, "CREATE OR REPLACE USER anne SET PASSWORD 'other-password' CHANGE NOT REQUIRED")
	if _, err := ann.NewSession(t.Context(), neo4j.SessionConfig{}).Run(t.Context(), "RETURN 1", nil); err == nil {
		t.Error("the session of a user who was replaced goes on")
	}

	// A joiner's own idea of who may come in does not count.
	for _, options := range [][]servertest.Option{nil, {servertest.WithAuth("neo4j", "joiners-password")}} {
		joiner := c.Joiner()
		joiner.Options = options
		c.Start()
		if joiner.DriverAs("neo4j", "joiners-password").VerifyAuthentication(t.Context(), nil) == nil {
			t.Error("a joiner lets a stranger in")
		}
		execute(t, joiner.DriverAs("neo4j", "first-password"), "CREATE ()")
	}
}
