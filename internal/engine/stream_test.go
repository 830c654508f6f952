package engine_test

import (
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/builtin/procedures"
	"graphd/internal/servertest"
)

func fetching(t *testing.T, s *servertest.Server, size int) *client {
	return connect(t, s.Driver(), neo4j.SessionConfig{FetchSize: size})
}

func (c *client) mustOpen(query string) neo4j.ResultWithContext {
	c.t.Helper()
	result, err := c.open(query)
	if err != nil {
		c.t.Fatalf("%s: %v", query, err)
	}
	return result
}

func TestReaderRunsOnlyAsFarAsItIsPulled(t *testing.T) {
	s := servertest.Start(t)
	var calls atomic.Int64
	define(s, "test.count", func(*procedures.Context) error {
		calls.Add(1)
		return nil
	})
	result := fetching(t, s, 10).mustOpen("UNWIND range(1, 1000000000) AS i CALL test.count() RETURN i")
	for range 15 {
		result.Next(ctx)
	}
	if _, err := result.Consume(ctx); err != nil || calls.Load() != 21 {
		t.Errorf("error %v after %d rows, want two pulls and one row of look-ahead", err, calls.Load())
	}
}

func TestOpenResultsKeepTheStateTheyBeganIn(t *testing.T) {
	c := fetching(t, servertest.Start(t), 2)
	c.run("UNWIND range(1, 5) AS i CREATE (:N {v: 0})")
	c.begin()
	results := []neo4j.ResultWithContext{
		c.mustOpen("MATCH (n:N) RETURN n"),
		c.mustOpen("MATCH (n:N) SET n.v = 1 RETURN n"),
		c.mustOpen("MATCH (n:N) RETURN n"),
	}
	c.run("MATCH (n:N) SET n.v = 2")
	for row := range 5 {
		for i, want := range []int64{0, 1, 1} {
			if !results[i].Next(ctx) || results[i].Record().Values[0].(neo4j.Node).Props["v"] != want {
				t.Fatalf("result %d, row %d: %v, %v", i, row, results[i].Record(), results[i].Err())
			}
		}
	}
	c.commit()
}

func TestUnreadRowsDoNotCutWritesShort(t *testing.T) {
	c := fetching(t, servertest.Start(t), 2)
	const create = "UNWIND range(1, 10) AS i CREATE (n:N) RETURN i"
	c.begin()
	c.mustOpen(create)
	c.mustOpen("UNWIND range(1, 1000000000) AS i RETURN i")
	c.mustOpen(create)
	c.commit()
	for _, query := range []string{create, "UNWIND range(1, 10) AS i CALL () { CREATE (:N) } IN TRANSACTIONS OF 1 ROW RETURN i"} {
		if summary, err := c.mustOpen(query).Consume(ctx); err != nil || summary.Counters().NodesCreated() != 10 {
			t.Errorf("%s: %v", query, err)
		}
	}
	c.want("MATCH (n:N) RETURN count(n)", "40")
}

func TestRunTimeErrorsComeWithTheRowsIfThereAreColumns(t *testing.T) {
	_, c, _ := start(t)
	for tail, atRun := range map[string]bool{"RETURN 1 / x": false, "CREATE ({a: 1 / x}) RETURN x": false, "CREATE ({a: 1 / x})": true} {
		result, err := c.open("UNWIND [1, 0] AS x " + tail)
		if (err != nil) != atRun {
			t.Errorf("%s: RUN gave %v", tail, err)
		}
		if err == nil {
			_, err = result.Collect(ctx)
		}
		wantCode(t, err, "ArithmeticError")
	}
	c.want("MATCH (n) RETURN count(n)", "0")
}

func TestPanicFailsOnlyItsQuery(t *testing.T) {
	s, c, _ := start(t)
	define(s, "test.panic", func(*procedures.Context) error { panic("boom") })
	c.run("CREATE (:N {x: 1})")
	for _, query := range []string{
		"MATCH (n:N) CALL test.panic() RETURN n",
		"MATCH (n:N) SET n.x = 2 WITH n CALL test.panic() RETURN n",
		"MATCH (n:N) CALL (n) { SET n.x = 2 WITH n CALL test.panic() } IN TRANSACTIONS",
		"MATCH (n:N) CALL (n) { SET n.x = 2 WITH n CALL test.panic() } IN 2 CONCURRENT TRANSACTIONS",
	} {
		c.wantError(query, "UnknownError")
		c.want("MATCH (n:N) SET n.y = 1 RETURN n.x", "1")
	}
}

func TestBookmarks(t *testing.T) {
	s, c, _ := start(t)
	c.run("CREATE ()")
	mark := c.session.LastBookmarks()[0]
	_, foreign, _ := start(t)
	foreign.run("CREATE ()")
	for bookmark, code := range map[string]string{
		mark: "", foreign.session.LastBookmarks()[0] + "0": "", mark + "0": "BookmarkTimeout", "nonsense": "InvalidBookmark",
		"FB:kcwQ5Z1uYyL7Qk2N1xXQ0m0o2gmQ": "",
	} {
		connect(t, s.Driver(), neo4j.SessionConfig{Bookmarks: []string{bookmark}}).wantError("RETURN 1", code)
	}
}

func metric(s *servertest.Server, name string) float64 {
	for _, sample := range s.Engine.Metrics().Samples {
		if sample.Name == name {
			return sample.Value
		}
	}
	panic("no metric " + name)
}

func TestQueriesThatDifferInLiteralsShareAPlan(t *testing.T) {
	s, c, _ := start(t)
	c.run("UNWIND range(1, 20) AS i CREATE (:N {id: i})")
	before := metric(s, "graphd_queries_planned_total")
	for i := range 40 {
		c.want(fmt.Sprintf("MATCH (n:N {id: %d}) RETURN n.id", i%20+1), fmt.Sprint(i%20+1))
	}
	if planned := metric(s, "graphd_queries_planned_total") - before; planned != 1 {
		t.Errorf("%v plans were built", planned)
	}
}

func TestCachedPlanFollowsNamesAndSchema(t *testing.T) {
	const query = "MATCH (n:Late {key: 1}) RETURN count(n)"
	s, c, _ := start(t)
	old := connect(t, s.Driver(), neo4j.SessionConfig{AccessMode: neo4j.AccessModeRead})
	c.want(query, "0")
	c.run("CREATE (:Late {key: 1})")
	c.want(query, "1")
	old.begin()
	old.want(query, "1")
	c.run("CREATE INDEX late FOR (n:Late) ON (n.key)")
	c.want(query, "1")
	old.want(query, "1") // its snapshot lacks the index that the cached plan uses
	c.run("DROP INDEX late")
	c.want(query, "1")
}

func TestPlanCacheIsBounded(t *testing.T) {
	_, c, _ := start(t)
	const queries = 40
	for i := range queries {
		c.run(fmt.Sprintf("RETURN %d // %50000d", i, i))
	}
	var held int
	if _, err := fmt.Sscanf(c.run("CALL db.clearQueryCaches()"), "'Query caches successfully cleared of %d", &held); err != nil || held > queries/2 {
		t.Errorf("the cache held %d queries, %v", held, err)
	}
}

func TestExplainRunsNothingAndProfileCountsRows(t *testing.T) {
	_, c, _ := start(t)
	const query = " UNWIND range(1, 3) AS i CREATE (n:N) RETURN n"
	explained, err := c.mustOpen("EXPLAIN" + query).Consume(ctx)
	if err != nil || explained.Plan().Operator() != "ProduceResults@neo4j" || len(explained.Plan().Children()) != 1 {
		t.Errorf("EXPLAIN: %v, %v", explained, err)
	}
	profiled, err := c.mustOpen("PROFILE" + query).Consume(ctx)
	if err != nil || profiled.Profile().Records() != 3 || profiled.Profile().Arguments()["Rows"] != int64(3) {
		t.Errorf("PROFILE: %v, %v", profiled, err)
	}
	c.want("MATCH (n) RETURN count(n)", "3")
}
