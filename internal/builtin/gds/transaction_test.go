package gds_test

import (
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// begin returns an open transaction that has run a statement.
func (c client) begin(query string) neo4j.ExplicitTransaction {
	c.Helper()
	session := c.driver.NewSession(c.Context(), neo4j.SessionConfig{})
	c.Cleanup(func() { _ = session.Close(c.Context()) })
	tx, err := session.BeginTransaction(c.Context())
	if err != nil {
		c.Fatal(err)
	}
	result, err := tx.Run(c.Context(), query, nil)
	if _, err := neo4j.CollectWithContext(c.Context(), result, err); err != nil {
		c.Fatal(err)
	}
	return tx
}

func TestANewNodeIsNotTakenForAProjectedOne(t *testing.T) {
	c := connect(t)
	c.run(chain)
	c.run("CALL gds.graph.project('g', 'N', '*')")
	c.run("MATCH (n {k: 1}) RETURN gds.graph.project('h', n)")
	c.run("MATCH (n) WHERE n.k IN [1, 3] DETACH DELETE n")
	c.expect("UNWIND [1, 2] AS i CREATE (n:New) RETURN id(n)", "3; 4")
	c.expect("CALL gds.wcc.write('g', {writeProperty: 'c'}) YIELD nodePropertiesWritten", "2")
	c.expect("CALL gds.wcc.stream('g') YIELD nodeId RETURN gds.util.asNode(nodeId) IS NULL", "false; true; false")
	c.run("CALL gds.graph.drop('g')")
	c.expect("CREATE (n) RETURN id(n)", "5")
	c.run("CALL gds.graph.drop('h')")
	c.expect("CREATE (n) RETURN id(n)", "1")
}

func TestAStatementThatRunsAgainDoesNotMeetItsOwnWork(t *testing.T) {
	const work = `CALL gds.graph.drop('old') YIELD graphName AS a
		CALL gds.graph.project('new', '*', '*') YIELD graphName AS b
		CALL gds.wcc.mutate('new', {mutateProperty: 'c'}) YIELD componentCount AS c
		CALL gds.wcc.mutate('kept', {mutateProperty: 'c'}) YIELD componentCount AS d
		CALL gds.graph.relationships.drop('kept', 'R') YIELD graphName AS e
		WITH gds.graph.project('rows', 1, 2) AS f
		MATCH (n:M:N) SET n.k = n.k + f.nodeCount`
	for name, query := range map[string]string{"plain": work, "batch": "CALL () { " + work + " } IN TRANSACTIONS"} {
		t.Run(name, func(t *testing.T) {
			c := connect(t)
			c.run(chain)
			c.run("UNWIND ['old', 'kept'] AS name CALL gds.graph.project(name, '*', 'R') YIELD graphName RETURN graphName")
			rival, ended := c.begin("MATCH (n:M:N) SET n.k = 10"), make(chan error, 1)
			go func() {
				_, err := c.try(query)
				ended <- err
			}()
			for len(ended) == 0 && c.run("RETURN gds.graph.exists('rows')")[0].Values[0] == false {
				time.Sleep(time.Millisecond)
			}
			c.run("CALL gds.degree.mutate('kept', {mutateProperty: 'meanwhile'})")
			if err := rival.Commit(c.Context()); err != nil {
				t.Fatal(err)
			}
			if err := <-ended; err != nil {
				t.Fatal(err)
			}
			c.expect("MATCH (n:M:N) RETURN n.k", "12")
			c.expect("CALL gds.graph.list() YIELD graphName, relationshipCount", "'kept', 0; 'new', 2; 'rows', 1")
			c.expect("CALL gds.graph.nodeProperties.stream('kept', ['c', 'meanwhile']) YIELD nodeId RETURN count(*)", "8")
		})
	}
}

func TestARelationshipOfADeletedNodeIsNotProjectedToAnother(t *testing.T) {
	for _, k := range []string{"1", "2"} { // the last id, and one before it
		c := connect(t)
		c.run("CREATE (a {k: 0})-[:R]->({k: 1}), (a)-[:R]->({k: 2})")
		c.refuses("MATCH (n {k: "+k+"}) DELETE n WITH count(*) AS one CALL gds.degree.stream({}) YIELD score RETURN score", "Delete the relationship first")
	}
}
