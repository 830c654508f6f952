package search_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/engine"
	"graphd/internal/servertest"
)

var ctx = context.Background()

type params = map[string]any

// runner is a session, for auto-commit, or a transaction.
type runner func(ctx context.Context, query string, p params) (neo4j.ResultWithContext, error)

func connect(t *testing.T, s *servertest.Server) (neo4j.SessionWithContext, runner) {
	session := s.Driver().NewSession(ctx, neo4j.SessionConfig{})
	t.Cleanup(func() { _ = session.Close(ctx) })
	return session, func(ctx context.Context, query string, p params) (neo4j.ResultWithContext, error) {
		return session.Run(ctx, query, p)
	}
}

func begin(t *testing.T, s *servertest.Server) neo4j.ExplicitTransaction {
	session, _ := connect(t, s)
	tx, err := session.BeginTransaction(ctx)
	check(t, err)
	return tx
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// do returns the first column, printed.
func do(t *testing.T, run runner, query string, p params) string {
	t.Helper()
	var column []any
	result, err := run(ctx, query, p)
	if err == nil {
		for result.Next(ctx) {
			column = append(column, result.Record().Values[0])
		}
		err = result.Err()
	}
	if err != nil {
		t.Errorf("%s: %v", query, err)
	}
	return fmt.Sprint(column)
}

func withIndexes(t *testing.T, options ...servertest.Option) (*servertest.Server, runner) {
	s := servertest.Start(t, options...)
	_, run := connect(t, s)
	do(t, run, "CREATE FULLTEXT INDEX texts FOR (n:Doc) ON EACH [n.text]", nil)
	do(t, run, "CREATE VECTOR INDEX vectors FOR (n:Doc) ON n.v OPTIONS {indexConfig: {`vector.similarity_function`: 'euclidean'}}", nil)
	return s, run
}

// expectRed checks that both indexes find the documents with the text "red" and the vector [1, 0].
func expectRed(t *testing.T, run runner, want string) {
	t.Helper()
	for _, call := range []string{
		"fulltext.queryNodes('texts', 'red') YIELD node",
		"vector.queryNodes('vectors', 1000, [1, 0]) YIELD node, score WHERE score = 1",
	} {
		if got := do(t, run, "CALL db.index."+call+" RETURN node.id AS id ORDER BY id", nil); got != want {
			t.Errorf("%s gives %s, want %s", call, got, want)
		}
	}
}

const (
	red  = "{text: 'red', v: [1, 0]}"
	blue = "{text: 'blue', v: [0, 1]}"
)

func TestIndexesFollowEachKindOfChange(t *testing.T) {
	_, run := withIndexes(t)
	for _, step := range [][2]string{
		{"UNWIND [1, 2, 3] AS id CREATE (n:Doc {id: id}) SET n += " + red, "[1 2 3]"},
		{"MATCH (n {id: 1}) SET n += " + blue, "[2 3]"},
		{"MATCH (n {id: 2}) REMOVE n:Doc", "[3]"},
		{"MATCH (n {id: 2}) SET n:Doc", "[2 3]"},
		{"MATCH (n {id: 3}) SET n.text = 5, n.v = 'x'", "[2]"},
		{"MATCH (n {id: 3}) SET n.text = ['dark', 'red'], n.v = [1.0, 0.0]", "[2 3]"},
		{"MATCH (n {id: 3}) REMOVE n.text SET n.v = [1, 0, 0]", "[2]"},
		{"MATCH (n) DELETE n", "[]"},
	} {
		do(t, run, step[0], nil)
		expectRed(t, run, step[1])
	}
}

func TestAReusedIDDoesNotInheritMatches(t *testing.T) {
	_, run := withIndexes(t)
	old := do(t, run, "CREATE (n:Doc "+red+") RETURN id(n)", nil)
	for range 100 {
		do(t, run, "MATCH (n) DELETE n", nil)
		if do(t, run, "CREATE (n:Doc "+blue+") RETURN id(n)", nil) == old {
			expectRed(t, run, "[]")
			return
		}
	}
	t.Error("the id was not reused")
}

func TestATransactionSeesItsOwnWritesAndNoOthers(t *testing.T) {
	s, run := withIndexes(t)
	do(t, run, "CREATE (n:Doc {id: 1}) SET n += "+red, nil)
	kept, undone := begin(t, s), begin(t, s)
	do(t, kept.Run, "CREATE (n:Doc {id: 2}) SET n += "+red, nil)
	do(t, undone.Run, "MATCH (n {id: 1}) DELETE n CREATE (m:Doc {id: 3}) SET m += "+red, nil)
	expectRed(t, run, "[1]")
	expectRed(t, kept.Run, "[1 2]")
	expectRed(t, undone.Run, "[3]")
	check(t, kept.Commit(ctx))
	expectRed(t, undone.Run, "[2 3]")
	check(t, undone.Rollback(ctx))
	expectRed(t, run, "[1 2]")
}

func TestAnIndexTakesInAWriterThatBeganBeforeIt(t *testing.T) {
	s, run := withIndexes(t)
	tx := begin(t, s)
	do(t, tx.Run, "CREATE (n:Doc {id: 1, title: 'late'})", nil)
	do(t, run, "CREATE FULLTEXT INDEX titles FOR (n:Doc) ON EACH [n.title]", nil)
	check(t, tx.Commit(ctx))
	if got := do(t, run, "CALL db.index.fulltext.queryNodes('titles', 'late') YIELD node RETURN node.id", nil); got != "[1]" {
		t.Errorf("got %s", got)
	}
}

// fill adds enough vectors for the index to have a graph. None is red.
func fill(t *testing.T, run runner) {
	do(t, run, "UNWIND range(1, 3000) AS i CREATE (:Doc {id: -i, text: 'grey ' + i, v: [2 + i % 60, i / 60]})", nil)
	do(t, run, "CALL db.awaitIndexes()", nil)
}

func TestConcurrentWriters(t *testing.T) {
	s, run := withIndexes(t)
	fill(t, run)
	var writers sync.WaitGroup
	for seed := range uint64(4) {
		_, run := connect(t, s)
		writers.Go(func() {
			r := rand.New(rand.NewPCG(seed, 1))
			for range 100 {
				change := []string{"SET n += " + red, "SET n += " + red, "SET n += " + blue, "DELETE n"}[r.IntN(4)]
				do(t, run, "UNWIND $ids AS id MERGE (n:Doc {id: id}) "+change, params{"ids": []int{r.IntN(10), 10 + r.IntN(10)}})
				// Within one statement, both indexes and the graph are of one snapshot.
				agree := do(t, run, `
					WITH COLLECT { MATCH (n:Doc {text: 'red'}) RETURN n ORDER BY id(n) } AS want
					RETURN want = COLLECT { CALL db.index.fulltext.queryNodes('texts', 'red') YIELD node RETURN node }
					   AND want = COLLECT { CALL db.index.vector.queryNodes('vectors', 20, [1, 0]) YIELD node, score WHERE score = 1 RETURN node }`, nil)
				if agree != "[true]" {
					t.Error("an index disagrees with the graph")
				}
				if r.IntN(10) == 0 {
					do(t, run, "CALL db.awaitIndex('vectors')", nil)
				}
			}
		})
	}
	writers.Wait()
}

func TestIndexesSurviveARestart(t *testing.T) {
	dir := t.TempDir()
	onDisk := servertest.WithEngine(func(o *engine.Options) { o.DataDir = dir })
	const scores = `
		CALL db.index.fulltext.queryNodes('texts', 'red 17 grey', {limit: 5}) YIELD node, score RETURN [node.id, score] AS hit UNION ALL
		CALL db.index.vector.queryNodes('vectors', 5, [30.1, 20.2]) YIELD node, score RETURN [node.id, score] AS hit`
	var want string
	t.Run("before", func(t *testing.T) {
		s, run := withIndexes(t, onDisk)
		fill(t, run)
		do(t, run, "MATCH (n:Doc) WHERE n.id >= -3 SET n += "+red, nil)
		do(t, run, "MATCH (n:Doc {id: -2}) DELETE n", nil)
		do(t, begin(t, s).Run, "CREATE (n:Doc "+red+")", nil)
		want = do(t, run, scores, nil)
	})
	_, run := connect(t, servertest.Start(t, onDisk))
	for range 2 {
		expectRed(t, run, "[-3 -1]")
		if got := do(t, run, scores, nil); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		do(t, run, "CALL db.awaitIndexes()", nil)
	}
}
