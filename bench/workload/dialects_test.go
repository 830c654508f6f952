package workload

import "testing"

func TestDialects(t *testing.T) {
	const text = `MATCH (:Tag)<-[:HAS_TAG]-(m:Post {id: $id})
		-[r:LIKES*1..2]->(p:Person) WHERE NOT (p)-[:LIKES]->(m) RETURN count(*)`
	const tables = `MATCH (:Tag)<-[:Post_HAS_TAG_Tag]-(m:Post {id: $id})
		-[r:Post_LIKES_Person*1..2]->(p:Person) WHERE NOT (p)-[:Person_LIKES_Post]->(m) RETURN count(*)`
	const mentioned = `MATCH (n0:Tag)<-[:HAS_TAG]-(m:Post {id: $id})
		-[r:LIKES*1..2]->(p:Person) WHERE NOT (p)-[:LIKES]->(m) WITH m, n0, p RETURN count(*)`
	if got := nameTables(text); got != tables {
		t.Errorf("for Ladybug, got %s", got)
	}
	if got := mentionNodes(text); got != mentioned {
		t.Errorf("for FalkorDB, got %s", got)
	}
}
