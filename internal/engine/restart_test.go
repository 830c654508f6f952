package engine_test

import (
	"testing"

	"graphd/internal/engine"
	"graphd/internal/servertest"
)

func TestUsersAndDatabasesSurviveARestart(t *testing.T) {
	dir := t.TempDir()
	inDir := servertest.WithEngine(func(o *engine.Options) { o.DataDir = dir })
	t.Run("before", func(t *testing.T) {
		admin := connect(t, servertest.Start(t, inDir, servertest.WithAuth("neo4j", "password")).DriverAs("neo4j", "password"))
		for _, statement := range []string{
			"CREATE DATABASE kept", "USE kept CREATE (:Kept)",
			"CREATE DATABASE dropped", "USE dropped CREATE ()", "DROP DATABASE dropped",
			"CREATE USER ann SET PASSWORD 'anns-secret' CHANGE NOT REQUIRED SET HOME DATABASE kept", "GRANT ROLE reader TO ann",
		} {
			admin.run(statement)
		}
	})
	s := servertest.Start(t, inDir) // without NEO4J_AUTH, the stored users still apply
	connect(t, s.Driver()).wantError("RETURN 1", "Unauthorized")
	ann := connect(t, s.DriverAs("ann", "anns-secret"))
	ann.want("SHOW DATABASES YIELD name", "'kept'; 'neo4j'; 'system'")
	ann.want("MATCH (n) RETURN labels(n)", "['Kept']")
	ann.wantError("CREATE ()", "Forbidden")
}

func TestADroppedDefaultDatabaseComesBackEmpty(t *testing.T) {
	dir := t.TempDir()
	for range 2 {
		t.Run("start", func(t *testing.T) {
			_, c, _ := start(t, servertest.WithEngine(func(o *engine.Options) { o.DataDir = dir }))
			c.want("CREATE () WITH 1 AS made MATCH (n) RETURN count(n)", "1")
			c.run("DROP DATABASE neo4j")
		})
	}
}
