// Package lsqb holds the nine queries of the Linked Data Benchmark Council's
// Labelled Subgraph Query Benchmark, its answers, and a loader for its CSV
// files. It reaches a server only through Neo4j's Go driver, so it serves
// graphd and its peers alike. It has no state.
package lsqb

import (
	"context"
	"fmt"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// Queries count the matches of the benchmark's shapes 1 to 9, in that order.
var Queries = [9]string{
	`MATCH (:Country)<-[:IS_PART_OF]-(:City)<-[:IS_LOCATED_IN]-(:Person)<-[:HAS_MEMBER]-(:Forum)
	       -[:CONTAINER_OF]->(:Post)<-[:REPLY_OF]-(:Comment)-[:HAS_TAG]->(:Tag)-[:HAS_TYPE]->(:TagClass)
	 RETURN count(*) AS count`,

	`MATCH (replier:Person)-[:KNOWS]-(author:Person),
	       (replier)<-[:HAS_CREATOR]-(:Comment)-[:REPLY_OF]->(:Post)-[:HAS_CREATOR]->(author)
	 RETURN count(*) AS count`,

	`MATCH (country:Country)
	 MATCH (a:Person)-[:IS_LOCATED_IN]->(:City)-[:IS_PART_OF]->(country)
	 MATCH (b:Person)-[:IS_LOCATED_IN]->(:City)-[:IS_PART_OF]->(country)
	 MATCH (c:Person)-[:IS_LOCATED_IN]->(:City)-[:IS_PART_OF]->(country)
	 MATCH (a)-[:KNOWS]-(b)-[:KNOWS]-(c)-[:KNOWS]-(a)
	 RETURN count(*) AS count`,

	`MATCH (:Tag)<-[:HAS_TAG]-(message:Message)-[:HAS_CREATOR]->(:Person),
	       (message)<-[:LIKES]-(:Person),
	       (message)<-[:REPLY_OF]-(:Comment)
	 RETURN count(*) AS count`,

	`MATCH (old:Tag)<-[:HAS_TAG]-(:Message)<-[:REPLY_OF]-(:Comment)-[:HAS_TAG]->(new:Tag)
	 WHERE old <> new
	 RETURN count(*) AS count`,

	`MATCH (a:Person)-[:KNOWS]-(:Person)-[:KNOWS]-(c:Person)-[:HAS_INTEREST]->(:Tag)
	 WHERE a <> c
	 RETURN count(*) AS count`,

	`MATCH (:Tag)<-[:HAS_TAG]-(message:Message)-[:HAS_CREATOR]->(:Person)
	 OPTIONAL MATCH (message)<-[:LIKES]-(:Person)
	 OPTIONAL MATCH (message)<-[:REPLY_OF]-(:Comment)
	 RETURN count(*) AS count`,

	`MATCH (old:Tag)<-[:HAS_TAG]-(:Message)<-[:REPLY_OF]-(reply:Comment)-[:HAS_TAG]->(new:Tag)
	 WHERE NOT (reply)-[:HAS_TAG]->(old) AND old <> new
	 RETURN count(*) AS count`,

	`MATCH (a:Person)-[:KNOWS]-(:Person)-[:KNOWS]-(c:Person)-[:HAS_INTEREST]->(:Tag)
	 WHERE NOT (a)-[:KNOWS]-(c) AND a <> c
	 RETURN count(*) AS count`,
}

// DataSet is one of the benchmark's folders of CSV files, and the right answers for it.
type DataSet struct {
	Name                 string // of its folder
	Nodes, Relationships int64
	Counts               [9]int64
}

// DataSets are the two smallest. The answers for "example" are the Council's;
// those for "sf0.003" come from a brute-force count.
var DataSets = []DataSet{
	{"example", 28, 72, [9]int64{8, 3, 6, 8, 3, 8, 11, 2, 4}},
	{"sf0.003", 31524, 49680, [9]int64{20608, 281, 0, 3047, 4973, 33201, 7188, 2436, 23669}},
}

// Verify returns an error unless the database holds this data set and gives all nine answers.
func (d DataSet) Verify(ctx context.Context, driver neo4j.DriverWithContext) error {
	queries := append([]string{"MATCH (n) RETURN count(n)", "MATCH ()-[r]->() RETURN count(r)"}, Queries[:]...)
	for i, want := range append([]int64{d.Nodes, d.Relationships}, d.Counts[:]...) {
		got, err := Count(ctx, driver, queries[i])
		if err != nil {
			return fmt.Errorf("%s: %w", queries[i], err)
		}
		if got != want {
			return fmt.Errorf("%s: got %d on %s, want %d", queries[i], got, d.Name, want)
		}
	}
	return nil
}

// Count runs a query that returns one integer, in auto-commit.
func Count(ctx context.Context, driver neo4j.DriverWithContext, query string) (int64, error) {
	session := driver.NewSession(ctx, neo4j.SessionConfig{AccessMode: neo4j.AccessModeRead})
	defer session.Close(ctx)
	result, err := session.Run(ctx, query, nil)
	record, err := neo4j.SingleWithContext(ctx, result, err)
	if err != nil {
		return 0, err
	}
	count, _, err := neo4j.GetRecordValue[int64](record, record.Keys[0])
	return count, err
}
