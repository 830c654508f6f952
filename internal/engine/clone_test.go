package engine_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/engine"
	"graphd/internal/servertest"
)

func onDiskAndOff(t *testing.T, test func(t *testing.T, option servertest.Option, durable bool)) {
	for _, dir := range []string{"", t.TempDir()} {
		t.Run(fmt.Sprint("durable=", dir != ""), func(t *testing.T) {
			test(t, servertest.WithEngine(func(o *engine.Options) { o.DataDir = dir }), dir != "")
		})
	}
}

func TestABranchIsIndependent(t *testing.T) {
	onDiskAndOff(t, func(t *testing.T, option servertest.Option, durable bool) {
		s, source, open := start(t, option)
		for _, statement := range []string{
			"CREATE CONSTRAINT FOR (n:N) REQUIRE n.id IS UNIQUE", "CREATE FULLTEXT INDEX words FOR (n:N) ON EACH [n.text]",
			"UNWIND range(1, 3) AS i CREATE (:N {id: i, text: 'old'})-[:R]->(:M)", "MATCH (n:N {id: 3}) DETACH DELETE n",
		} {
			source.run(statement)
		}
		open.begin()
		open.run("CREATE (:N {id: 9})")
		source.run("CREATE DATABASE try CLONE $source", "source", "NEO4J")
		open.commit()
		branch := connect(t, s.Driver(), neo4j.SessionConfig{DatabaseName: "try"})

		// The same new ids stand for other names on each side.
		source.run("MATCH (n:N {id: 1}) SET n:Left, n.left = 1, n.text = 'source' CREATE (n)-[:LEFT]->(:N {id: 4})")
		branch.run("MATCH (n:N {id: 1}) SET n:Right, n.right = 2, n.text = 'branch' CREATE (n)-[:RIGHT]->(:N {id: 4})")
		branch.wantError("CREATE (:N {id: 2})", "ConstraintValidationFailed")
		check := func(c *client, side string, ids int) {
			t.Helper()
			word := map[string]string{"Left": "source", "Right": "branch"}[side]
			c.want("MATCH (n:N {id: 1})-[r]->(:N) RETURN labels(n)[1] = $side, toLower($side) IN keys(n), type(r) = toUpper($side)", "true | true | true", "side", side)
			c.want("CALL db.labels() YIELD label RETURN count(*)", "3")
			c.want("MATCH (n:N) RETURN sum(n.id)", fmt.Sprint(ids))
			c.want("CALL db.index.fulltext.queryNodes('words', 'source branch') YIELD node RETURN node.text = $word", "true", "word", word)
		}
		check(source, "Left", 16)
		check(branch, "Right", 7)

		source.run("DROP DATABASE neo4j")
		check(branch, "Right", 7)
		if durable {
			if err := s.Close(); err != nil {
				t.Fatal(err)
			}
			s = servertest.Start(t, option)
			branch = connect(t, s.Driver(), neo4j.SessionConfig{DatabaseName: "try"})
			branch.run("CREATE DATABASE early CLONE try") // perhaps before its search index is filled
			check(branch, "Right", 7)
			branch.run("CREATE DATABASE late CLONE try") // and before any commit has taken that over
			for _, name := range []string{"early", "late"} {
				c := connect(t, s.Driver(), neo4j.SessionConfig{DatabaseName: name})
				check(c, "Right", 7)
				c.run("MATCH (n:N) SET n.text = 'source'")
				c.want("CALL db.index.fulltext.queryNodes('words', 'source') YIELD node RETURN count(*)", "3")
			}
		}
		branch.run("CREATE OR REPLACE DATABASE neo4j CLONE try")
		branch.run("DROP DATABASE try")
		check(connect(t, s.Driver()), "Right", 7)
	})
}

func TestReplacingABranchEndsItsTransactions(t *testing.T) {
	onDiskAndOff(t, func(t *testing.T, option servertest.Option, _ bool) {
		s, source, _ := start(t, option)
		source.run("CREATE ()")
		source.run("CREATE DATABASE try CLONE neo4j")
		branch := connect(t, s.Driver(), neo4j.SessionConfig{DatabaseName: "try"})
		branch.run("CREATE ()")
		source.run("CREATE DATABASE try IF NOT EXISTS CLONE neo4j")
		branch.want("MATCH (n) RETURN count(n)", "2")
		branch.begin()
		branch.run("CREATE ()")
		source.run("CREATE OR REPLACE DATABASE try CLONE neo4j")
		wantCode(t, branch.tryCommit(), "DatabaseUnavailable")
		branch.want("MATCH (n) RETURN count(n)", "1")
	})
}

// A driver sends the bookmarks of every database to each.
func TestABranchIgnoresItsSourcesBookmarks(t *testing.T) {
	driver := servertest.Start(t).Driver()
	for _, query := range []string{"CREATE DATABASE try CLONE neo4j", "CREATE ()", "USE try RETURN 1"} {
		database := map[bool]string{true: "try", false: "neo4j"}[query[0] == 'U']
		if _, err := neo4j.ExecuteQuery(context.Background(), driver, query, nil, neo4j.EagerResultTransformer, neo4j.ExecuteQueryWithDatabase(database)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestClonesThatAreRefused(t *testing.T) {
	_, c, other := start(t)
	c.run("CREATE DATABASE kept")
	for query, code := range map[string]string{
		"CREATE DATABASE try CLONE nowhere":              "DatabaseNotFound",
		"CREATE OR REPLACE DATABASE kept CLONE nowhere":  "DatabaseNotFound",
		"CREATE DATABASE try CLONE system":               "ArgumentError",
		"CREATE OR REPLACE DATABASE kept CLONE KEPT":     "ArgumentError",
		"CREATE OR REPLACE DATABASE system CLONE neo4j":  "ArgumentError",
		"CREATE DATABASE kept CLONE neo4j":               "ExistingDatabaseFound",
		"CREATE DATABASE try CLONE":                      "SyntaxError",
		"CREATE DATABASE try CLONE $number":              "TypeError",
		"CREATE OR REPLACE DATABASE kept CLONE $nothing": "DatabaseNotFound",
	} {
		c.wantError(query, code, "number", 1, "nothing", "")
	}
	c.begin()
	c.run("CREATE OR REPLACE DATABASE neo4j CLONE kept")
	other.want("SHOW DATABASES YIELD name RETURN count(*)", "3")
	other.run("DROP DATABASE kept")
	wantCode(t, c.tryCommit(), "DatabaseNotFound")
	c.want("RETURN 1", "1")
}
