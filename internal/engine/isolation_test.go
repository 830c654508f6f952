package engine_test

import (
	"slices"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

func TestMergeFindsWhatWasCommittedSinceItBegan(t *testing.T) {
	s, a, b := start(t)
	interleave(s, a, "CALL test.pause() MERGE (:Key {k: 1})", func() { b.run("MERGE (:Key {k: 1.0})") })
	a.want("MATCH (n:Key) RETURN n.k", "1.0")

	a.run("CREATE (:X), (:Y)")
	interleave(s, a, "MATCH (x:X), (y:Y) CALL test.pause() MERGE (x)-[:R]-(y)", func() {
		b.run("MATCH (x:X), (y:Y) MERGE (y)-[:R]-(x)")
	})
	a.want("MATCH (from)-[:R]->() RETURN labels(from)", "['Y']")
}

func TestDetachDeleteRemovesARelationshipAddedMeanwhile(t *testing.T) {
	s, a, b := start(t)
	a.run("CREATE (:Hub)")
	interleave(s, a, "MATCH (n:Hub) CALL test.pause() DETACH DELETE n", func() { b.run("MATCH (n:Hub) CREATE (:Leaf)-[:TO]->(n)") })
	a.want("RETURN COUNT { (n) }, COUNT { ()-->() }", "1 | 0")
}

func TestWriteWithoutEffectStillLocks(t *testing.T) {
	const book = `MATCH (e:Event) SET e.lock = 1 REMOVE e.lock
		WITH e WHERE COUNT { (e)<--() } < 1 CREATE (:Guest)-[:BOOKED]->(e)`
	s, a, b := start(t)
	a.run("CREATE (:Event)")
	interleave(s, a, "CALL test.pause() "+book, func() { b.run(book) })
	a.want("MATCH (g:Guest) RETURN count(g)", "1")
}

func TestSchemaChangeAppliesToAnOpenWriter(t *testing.T) {
	_, a, b := start(t)
	a.begin()
	a.run("CREATE (:L {x: 1})")
	b.run("CREATE INDEX FOR (n:L) ON (n.x)")
	a.commit()
	b.want("MATCH (n:L {x: 1}) USING INDEX n:L(x) RETURN count(n)", "1")

	a.begin()
	a.run("CREATE (:L {y: 1}), (:L {y: 1})")
	b.run("CREATE CONSTRAINT FOR (n:L) REQUIRE n.y IS UNIQUE")
	wantCode(t, a.tryCommit(), "ConstraintValidationFailed")
	b.want("MATCH (n:L) RETURN count(n)", "1")
}

func TestBatchNeverMeetsANewNodeUnderAnOldID(t *testing.T) {
	s, a, b := start(t)
	a.run("UNWIND range(1, 50) AS i CREATE (:Old)")
	interleave(s, a, `MATCH (n:Old) CALL (n) { CALL test.pause() SET n.touched = true }
		IN TRANSACTIONS OF 1 ROW ON ERROR CONTINUE`, func() {
		b.run("MATCH (n:Old) DELETE n")
		for range 5 {
			b.run("UNWIND range(1, 50) AS i CREATE (:New)")
		}
	})
	a.want("MATCH (n) RETURN count(n), count(n.touched)", "250 | 0")
}

func TestWriteModeSeesEachCommitAndReadModeOneSnapshot(t *testing.T) {
	const count = "MATCH (n:Theirs) RETURN count(n)"
	s, writer, other := start(t)
	reader := connect(t, s.Driver(), neo4j.SessionConfig{AccessMode: neo4j.AccessModeRead})
	reader.begin()
	writer.begin()
	reader.want(count, "0")
	writer.want(count, "0")

	other.run("CREATE (:Theirs)")
	writer.want(count, "1")
	writer.run("CREATE (:Mine)")
	other.run("CREATE (:Theirs)")
	writer.want(count, "2")
	other.want("MATCH (n:Mine) RETURN count(n)", "0")
	writer.commit()
	reader.want("MATCH (n) RETURN count(n)", "0")
}

func TestWritersOnDifferentDataDoNotWait(t *testing.T) {
	_, a, b := start(t)
	a.run("CREATE (:Hub), (:Other)")
	a.begin()
	a.run("MATCH (h:Hub) SET h.x = 1 CREATE (h)-[:R]->()")
	b.run("MATCH (o:Other) SET o.x = 1")
	b.run("MATCH (h:Hub) CREATE (h)-[:R]->()")
	a.commit()
	b.want("MATCH (h:Hub) RETURN h.x, COUNT { (h)-->() }", "1 | 2")
}

func TestDeadlockInALaterStatementFailsOneSide(t *testing.T) {
	_, a, b := start(t)
	a.run("CREATE (:A), (:B)")
	a.begin()
	b.begin()
	a.run("MATCH (n:A) SET n.x = 1")
	b.run("MATCH (n:B) SET n.x = 1")
	waitA, waitB := a.background("MATCH (n:B) SET n.x = 2"), b.background("MATCH (n:A) SET n.x = 2")
	_, errA := waitA()
	_, errB := waitB()
	if codes := slices.Sorted(slices.Values([]string{codeOf(errA), codeOf(errB)})); !slices.Equal(codes, []string{"", "DeadlockDetected"}) {
		t.Errorf("errors %v and %v, want one deadlock", errA, errB)
	}
}
