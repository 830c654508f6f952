package engine_test

import (
	"fmt"
	"testing"

	"graphd/internal/engine"
	"graphd/internal/planner"
	"graphd/internal/servertest"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// skewedGraph has 5,000 items on one hub, and a chain of 30 links that each come twice.
var skewedGraph = []string{
	"CREATE CONSTRAINT FOR (h:Hub) REQUIRE h.id IS UNIQUE",
	"CREATE INDEX FOR (n:Item) ON (n.no)",
	"CREATE TEXT INDEX FOR (n:Item) ON (n.code)",
	"CREATE (h:Hub {id: 1}) WITH h UNWIND range(1, 5000) AS i CREATE (:Item {no: i, code: 'code ' + i + '.'})-[:AT]->(h)",
	"UNWIND range(0, 30) AS i CREATE (:Link {i: i})",
	"MATCH (a:Link), (b:Link {i: a.i + 1}) CREATE (a)-[:D {w: 1}]->(b), (a)-[:D {w: 2}]->(b)",
}

// work is the database hits and the rows of all operators.
func work(plan neo4j.ProfiledPlan) int64 {
	total := plan.DbHits() + plan.Records()
	for _, child := range plan.Children() {
		total += work(child)
	}
	return total
}

func TestWorkFollowsTheAnswer(t *testing.T) {
	const few, linear = 1000, 100_000
	_, c, _ := start(t)
	for _, statement := range skewedGraph {
		c.run(statement)
	}
	for _, test := range []struct {
		query, rows string
		most        int64
	}{
		{"MATCH (:Hub {id: 1})-[:AT*1..2]-(x) RETURN count(DISTINCT x)", "5000", linear},
		{"MATCH (n:Item {no: 7})-[:AT*1..3]-(x) USING INDEX n:Item(no) RETURN count(DISTINCT x)", "5000", linear},
		{"MATCH p = (:Link {i: 0})-[:D*]->(d) WITH d, min(length(p)) AS l RETURN sum(l)", "465", few},
		{"MATCH p = (:Link {i: 0})-[:D*]->(d) WHERE all(r IN relationships(p) WHERE r.w > 0) RETURN count(DISTINCT d)", "30", few},
		{"MATCH (:Link {i: 0})-[:D*2..28]->(d) RETURN count(DISTINCT d)", "27", few},
		{"MATCH (:Link {i: 0}) ((a)-[r:D]->(b) WHERE r.w > 0){3,} (d) RETURN count(DISTINCT d)", "28", few},
		{"CALL () { MATCH (:Link {i: 0})-[:D*]->(d) RETURN d UNION MATCH (d:Hub) RETURN d } RETURN count(*)", "31", few},
		{"MATCH (n:Item) WHERE n.no > 0 RETURN n.no ORDER BY n.no DESC, n.code LIMIT 1", "5000", few},
		{"MATCH (n:Item) WHERE n.no > 0 WITH n RETURN DISTINCT n.no ORDER BY n.no LIMIT 1", "1", few},
		{"MATCH (n:Item)-->(h) WHERE n.no > 0 RETURN n.no, collect(h.id) ORDER BY n.no LIMIT 1", "1 | [1]", few},
		{"MATCH (n:Item) WHERE n.no > 0 CALL (n) { MATCH (n)-->(h) RETURN max(h.id) AS id } RETURN n.no, id ORDER BY n.no LIMIT 1", "1 | 1", few},
		{"MATCH (n:Item), (l:Link) RETURN n.no, l.i ORDER BY n.no, l.i LIMIT 1", "1 | 0", few},
		{"MATCH (n:Item) CALL () { MATCH (m:Item) RETURN avg(m.no) AS mean } RETURN sum(toInteger(n.no > mean))", "2500", linear},
		{"MATCH (n:Item) WHERE n.no > COLLECT { MATCH (m:Item) RETURN avg(m.no) }[0] RETURN count(n)", "2500", linear},
		{"MATCH (h:Hub {id: 1})<--(n) WHERE n.no > COLLECT { MATCH (h)<--(m) RETURN avg(m.no) }[0] RETURN count(n)", "2500", linear},
		{"MATCH (n:Item) RETURN min(n.no), max(n.no)", "1 | 5000", few},
		{"MATCH (n:Item) WHERE n.no > timestamp() - 60000 RETURN count(n)", "0", few},
		{"MATCH (n:Item) WHERE n.code CONTAINS 'e 4321' RETURN n.no", "4321", few},
		{"MATCH (n:Item) WHERE n.code ENDS WITH '4321.' RETURN n.no", "4321", few},
		{"MATCH (h:Hub) OPTIONAL MATCH (h)<-[:AT]-(x) RETURN DISTINCT h.id", "1", few},
		{"MATCH (h:Hub) RETURN head([(h)<--(x) | x.no]) > 0", "true", few},
		{"MATCH (:Item)-->(h) RETURN sum(size([(h)<-[:AT]-() | 1]))", "25000000", linear},
		{"MATCH p = (:Item {no: 1})-[*..4]-(:Item {no: 2}) RETURN count(p)", "1", few},
		{"MATCH (a)-[r]->() WHERE type(r) = 'D' AND a.i < 2 RETURN count(r)", "4", few},
		{"MATCH ()-[r]-(b) WHERE r:D|E AND b.i = 0 RETURN count(r)", "2", few},
		{"MATCH (n) WHERE 'Item' IN labels(n) AND n.no = 7 RETURN n.no", "7", few},
		{"UNWIND ['Item', 'Link', 'None'] AS l MATCH (n:$(l) {no: 7}) RETURN l", "'Item'", few},
		{"WITH ['Hub', 'Link', 'Hub'] AS ls MATCH (n:$any(ls)) RETURN count(n)", "32", few},
		{"UNWIND range(1, 20) AS i MERGE (n:$('It' + 'em') {no: i}) RETURN sum(n.no)", "210", few},
		{"MERGE (n:Item {no: randomUUID()}) DELETE n", "", few},
	} {
		c.want(test.query, test.rows)
		summary, err := c.mustOpen("PROFILE " + test.query).Consume(ctx)
		if err != nil {
			t.Fatal(err)
		}
		if got := work(summary.Profile()); got > test.most {
			t.Errorf("%s took %d hits and rows, over %d", test.query, got, test.most)
		}
	}
}

func TestDeferredAppendsChangeNoAnswer(t *testing.T) {
	const state = "MATCH (w:W) RETURN properties(w) ORDER BY w.id"
	_, deferring, _ := start(t)
	_, plain, _ := start(t, servertest.WithEngine(func(o *engine.Options) { o.DisabledRules = []string{planner.DeferAppends} }))
	for _, update := range []string{
		"SET w.log = w.log + i",
		"SET w.log = [-i] + w.log + [i, i], w.size = size(w.log)",
		"SET w.text = coalesce(w.text, '') + 'line ' + i",
		"SET w.log = w.log + CASE i WHEN 150 THEN 0.5 ELSE i END, w.first = head(w.log)",
		"SET w.log = coalesce(w.log, []) + CASE i WHEN 150 THEN null ELSE i END",
		"SET w.log = w.log + CASE i WHEN 150 THEN 'a' ELSE i END",
		"SET w.log = w.log + i WITH w RETURN DISTINCT size(w.log)",
		"SET w.log = w.log + i SET w.log = w.log[1..]",
		"FOREACH (j IN range(1, i % 5) | SET w.log = w.log + j)",
		"MERGE (v:W {id: 5 + i % 3}) ON CREATE SET v.log = range(1, 50) ON MATCH SET v.log = v.log + i",
		"MERGE (v:W {id: 5 + i / 100}) ON CREATE SET w.log = w.log + -i ON MATCH SET w.log = w.log + i",
		"MERGE (v:W {id: 5 + i / 100}) ON CREATE SET v.seen = size(w.log) ON MATCH SET w.log = w.log + i",
		"CALL (w) { UNWIND range(1, 3) AS j SET w.log = w.log + j RETURN j } RETURN sum(size(w.log))",
	} {
		var outcomes []string
		for _, c := range []*client{deferring, plain} {
			c.run("MATCH (n) DELETE n WITH count(*) AS gone UNWIND [0, 1] AS id CREATE (:W {id: id, log: range(1, 40)})")
			result, err := c.open("UNWIND range(1, 400) AS i MATCH (w:W {id: i % 2}) " + update)
			outcome := codeOf(err)
			if err == nil {
				records, _ := result.Collect(ctx)
				summary, _ := result.Consume(ctx)
				outcome = fmt.Sprint(formatRows(records), summary.Counters().PropertiesSet())
			}
			outcomes = append(outcomes, outcome+c.run(state))
		}
		if outcomes[0] != outcomes[1] {
			t.Errorf("%s\n got %.200s\nwant %.200s", update, outcomes[0], outcomes[1])
		}
	}
}

// Without the search from the other end, this would walk the 2^30 paths that lead nowhere.
func TestPathsBetweenKnownEndsSkipDeadEnds(t *testing.T) {
	_, c, _ := start(t)
	for _, statement := range skewedGraph {
		c.run(statement)
	}
	c.run("MATCH (a:Link {i: 2}), (h:Hub) CREATE (a)-[:D]->(h)")
	c.want("MATCH (a:Link {i: 0}), (h:Hub) WITH * LIMIT 1 MATCH p = (a)-[:D*]->(h) RETURN count(p)", "4")
}
