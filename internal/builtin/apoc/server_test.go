package apoc_test

import (
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/servertest"
)

// run returns the first value of an auto-commit query, which the driver never retries.
func run(t *testing.T, driver neo4j.DriverWithContext, query string, options ...func(*neo4j.TransactionConfig)) (any, error) {
	session := driver.NewSession(t.Context(), neo4j.SessionConfig{})
	defer func() { _ = session.Close(t.Context()) }()
	result, err := session.Run(t.Context(), query, nil, options...)
	records, err := neo4j.CollectWithContext(t.Context(), result, err)
	if len(records) == 0 {
		return nil, err
	}
	return records[0].Values[0], err
}

func expect(t *testing.T, driver neo4j.DriverWithContext, query string, want any) {
	t.Helper()
	if got, err := run(t, driver, query); err != nil || got != want {
		t.Errorf("%s gave %v, %v; want %v", query, got, err, want)
	}
}

func expectError(t *testing.T, driver neo4j.DriverWithContext, query, want string, options ...func(*neo4j.TransactionConfig)) {
	t.Helper()
	if _, err := run(t, driver, query, options...); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%s gave the error %v; want %s", query, err, want)
	}
}

func TestConcurrentMergesMakeOne(t *testing.T) {
	driver := servertest.Start(t).Driver()
	expect(t, driver, "RETURN 1", int64(1)) // a driver's first connection races with any other
	var clients sync.WaitGroup
	for i := range 8 {
		merge := []string{"CALL apoc.merge.node(['N'], {id: id}) YIELD node", "MERGE (node:N {id: id}) WITH node"}[i%2]
		clients.Go(func() {
			expect(t, driver, "UNWIND range(1, 200) AS id "+merge+
				" CALL apoc.merge.relationship(node, 'T', {}, {}, node) YIELD rel RETURN count(rel)", int64(200))
		})
	}
	clients.Wait()
	expect(t, driver, "RETURN COUNT { (:N) } + COUNT { ()-[:T]->() }", int64(400))
}

func TestProceduresHaveTheCallersRoles(t *testing.T) {
	server := servertest.Start(t, servertest.WithAuth("neo4j", "first-password"))
	for _, query := range []string{
		"CREATE (:Known {id: 1})", "CREATE USER ed SET PASSWORD 'second-password' CHANGE NOT REQUIRED", "GRANT ROLE editor TO ed",
	} {
		expect(t, server.DriverAs("neo4j", "first-password"), query, nil)
	}
	editor := server.DriverAs("ed", "second-password")
	expect(t, editor, "CALL apoc.merge.node(['Known'], {id: 2}) YIELD node RETURN node.id", int64(2))
	for _, query := range []string{
		"CALL apoc.merge.node(['New'], {id: 1})", "CALL apoc.create.node(['Known'], {new: 1})",
		"CALL apoc.cypher.doIt('CREATE (:New)', {})", "CALL apoc.cypher.run('CALL db.clearQueryCaches()', {})",
		"CALL apoc.schema.assert({}, {})",
	} {
		expectError(t, editor, query, "Security.Forbidden")
	}
	expect(t, editor, "CALL apoc.periodic.iterate('RETURN 1 AS i', 'CREATE (:New)', {}) YIELD failedBatches RETURN *", int64(1))
}

func TestEndlessWorkObeysTheTimeOut(t *testing.T) {
	driver := servertest.Start(t).Driver()
	expect(t, driver, "CREATE (a)-[:T]->(a)-[:T]->(a)", nil)
	for _, query := range []string{
		"CALL apoc.periodic.iterate('UNWIND range(1, 10000000000) AS i RETURN i', 'RETURN i', {batchSize: 1})",
		"CALL apoc.periodic.iterate('RETURN 0 AS i', 'RETURN 1 / i', {retries: 1000000})",
		"MATCH (a) CALL apoc.path.expandConfig(a, {uniqueness: 'NONE', labelFilter: '/None'}) YIELD path RETURN path",
		"CALL apoc.periodic.commit('RETURN 1 LIMIT 1')",
		"CALL apoc.export.json.query('UNWIND range(1, 10000000000) AS i WITH i WHERE i < 0 RETURN i', null, {stream: true})",
		"RETURN size(apoc.coll.combinations(range(1, 100), 50))",
		"CALL apoc.util.sleep(9223372036854775807)",
		"WITH apoc.text.repeat('ab', 500000) AS s RETURN apoc.text.distance(s, s)",
	} {
		expectError(t, driver, query, "TimedOut", neo4j.WithTxTimeout(50*time.Millisecond))
	}
}

func TestConcurrentAtomicAddsAllCount(t *testing.T) {
	driver := servertest.Start(t).Driver()
	expect(t, driver, "CREATE ({n: 0})", nil)
	var clients sync.WaitGroup
	for range 4 {
		clients.Go(func() {
			for range 25 {
				expect(t, driver, "MATCH (c) CALL apoc.atomic.add(c, 'n', 1) YIELD oldValue, newValue RETURN newValue - oldValue", int64(1))
			}
		})
	}
	clients.Wait()
	expect(t, driver, "MATCH (c) RETURN c.n", int64(100))
}

func TestDegreesOfAHubWithLoops(t *testing.T) {
	driver := servertest.Start(t).Driver()
	expect(t, driver, "CREATE (h:Hub) FOREACH (i IN range(1, 1500) | CREATE (h)-[:T]->(h), (h)-[:T]->(), (h)<-[:U]-())", nil)
	expect(t, driver, "MATCH (h:Hub) RETURN [apoc.node.degree(h), apoc.node.degree(h, 'T'), apoc.node.degree.in(h)] = [4500, 3000, 3000]", true)
}

func TestFunctionsThatReadTheGraphNeedARole(t *testing.T) {
	server := servertest.Start(t, servertest.WithAuth("neo4j", "first-password"))
	expect(t, server.DriverAs("neo4j", "first-password"), "CREATE USER guest SET PASSWORD 'second-password' CHANGE NOT REQUIRED", nil)
	guest := server.DriverAs("guest", "second-password")
	for _, call := range []string{"map.fromNodes('A', 'k')", "meta.nodes.count()", "cypher.runFirstColumnMany('MATCH (n) RETURN n', {})"} {
		expectError(t, guest, "RETURN apoc."+call, "Security.Forbidden")
	}
}

func TestAssertingTheSchemaIsAWrite(t *testing.T) {
	result, err := neo4j.ExecuteQuery(t.Context(), servertest.Start(t).Driver(), "EXPLAIN CALL apoc.schema.assert({}, {})", nil, neo4j.EagerResultTransformer)
	if err != nil || result.Summary.StatementType() != neo4j.StatementTypeReadWrite {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestModernDatesAreReadWhole(t *testing.T) {
	driver := servertest.Start(t).Driver()
	expect(t, driver, "RETURN apoc.date.convertFormat('2024-366', 'yyyy-DDD')", "2024-12-31")
	expectError(t, driver, "RETURN apoc.date.convertFormat('2023-366', 'yyyy-DDD')", "is not a date")
	expect(t, driver, "RETURN apoc.date.convertFormat('0044-03-15 BC', 'yyyy-MM-dd G', 'uuuu G')", "-0043 BC")
}

func TestEqualNumbersHaveNoDeviation(t *testing.T) {
	expect(t, servertest.Start(t).Driver(), "RETURN apoc.json.path('[0.1, 0.1, 0.1]', '$.stddev()') < 1e-8", true)
}
