package engine_test

import (
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/cypher/ast"
	"graphd/internal/engine"
	"graphd/internal/servertest"
)

// Each of these is valid in only one language.
const (
	only5  = "CREATE (a), (b) SET a = b"
	only25 = "CREATE (a) MATCH (b) RETURN b LIMIT 0"
)

func withLanguage(language engine.Language) servertest.Option {
	return servertest.WithEngine(func(o *engine.Options) { o.DefaultLanguage = language })
}

// speaks checks which languages a text without a prefix may be in.
func (c *client) speaks(old, current bool) {
	c.t.Helper()
	for query, want := range map[string]bool{only5: old, only25: current, "CYPHER 5 " + only5: true, "EXPLAIN CYPHER 25 " + only25: true} {
		if _, err := c.try(query); (err == nil) != want {
			c.t.Errorf("%s: got the error %v", query, err)
		}
	}
}

func TestServersDefaultLanguage(t *testing.T) {
	for language, version := range map[engine.Language]string{ast.AnyLanguage: "5.26.0", ast.Cypher5: "5.26.0", ast.Cypher25: "2026.08.0"} {
		s, c, _ := start(t, withLanguage(language))
		c.speaks(language != ast.Cypher25, language != ast.Cypher5)
		c.want("CALL dbms.components() YIELD versions RETURN versions LIMIT 1", "['"+version+"']")
		if info, err := s.Driver().GetServerInfo(ctx); err != nil || info.Agent() != "Neo4j/"+version {
			t.Errorf("%v: the server is %v, %v", language, info, err)
		}
	}
}

func TestDatabasesDefaultLanguage(t *testing.T) {
	dir := t.TempDir()
	inDir := servertest.WithEngine(func(o *engine.Options) { o.DataDir = dir })
	const listing = "SHOW DATABASES YIELD name, defaultLanguage WHERE defaultLanguage = 'CYPHER 25' RETURN name"
	t.Run("before", func(t *testing.T) {
		_, c, _ := start(t, inDir)
		c.speaks(true, true)
		c.run("ALTER DATABASE neo4j SET DEFAULT LANGUAGE CYPHER 25")
		c.speaks(false, true)
		c.run("CREATE INDEX FOR (n:A) ON (n.x)")
		c.run("CREATE DATABASE branch CLONE neo4j")
		c.run("CREATE DATABASE old DEFAULT LANGUAGE CYPHER 5")
		c.run("ALTER DATABASE absent IF EXISTS SET DEFAULT LANGUAGE CYPHER 5")
		c.wantError("ALTER DATABASE absent SET DEFAULT LANGUAGE CYPHER 5", "DatabaseNotFound")
		c.wantError("ALTER DATABASE old SET DEFAULT LANGUAGE CYPHER 4", "SyntaxError")
		c.begin()
		c.run("ALTER DATABASE old SET DEFAULT LANGUAGE CYPHER 25")
		c.rollback()
		c.want(listing, "'branch'; 'neo4j'")
	})
	s, c, _ := start(t, inDir)
	c.want(listing, "'branch'; 'neo4j'")
	connect(t, s.Driver(), neo4j.SessionConfig{DatabaseName: "old"}).speaks(true, false)
	c.speaks(false, true)
	c.run("ALTER DATABASE neo4j REMOVE DEFAULT LANGUAGE")
	c.speaks(true, true)
}

func TestErrorWhenBothLanguagesRefuse(t *testing.T) {
	_, c, _ := start(t)
	for query, want := range map[string]string{
		"CREATE (a) MATCH (b) RETURN c": "Variable `c` not defined",
		only5 + " RETURN c":             "Variable `c` not defined",
		only5 + " MATCH (c) RETURN c":   "not supported in Cypher 25",
		"CYPHER 5 " + only25:            "begin the statement with CYPHER 25",
		"CYPHER 25 CYPHER 5 RETURN 1":   "conflicting values",
		"MATCH (n) RETRN n":             "Invalid input 'RETRN'",
	} {
		if _, err := c.try(query); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: want %q, got %v", query, want, err)
		}
	}
}

// The walks number 5^30 and more, and half of the nodes are the end of none.
func TestEndsOfLongWalksAreFoundWithoutListingThem(t *testing.T) {
	_, c, _ := start(t)
	c.run("UNWIND range(0, 9) AS i CREATE (:N {i: i})")
	c.run("MATCH (a:N), (b:N) WHERE a.i % 2 = 0 AND b.i % 2 = 1 CREATE (a)-[:R]->(b)")
	const from = "MATCH (a:N) WHERE a.i < 2 MATCH REPEATABLE ELEMENTS p = (a)--"
	c.want(from+"{31}(b) RETURN a.i, sum(DISTINCT b.i) ORDER BY a.i", "0 | 25; 1 | 20")
	c.want(from+"{30,40}(b {i: 0}) RETURN a.i, min(length(p)) ORDER BY a.i", "0 | 30; 1 | 31")
}
