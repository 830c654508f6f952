package engine_test

import (
	"testing"

	"graphd/internal/engine"
	"graphd/internal/servertest"
)

func TestEdition(t *testing.T) {
	const query = "CALL dbms.components() YIELD edition RETURN edition"
	_, usual, _ := start(t)
	usual.want(query, "'community'")
	_, other, _ := start(t, servertest.WithEngine(func(o *engine.Options) { o.Enterprise = true }))
	other.want(query, "'enterprise'")
}

func TestSingleDatabase(t *testing.T) {
	_, c, _ := start(t, servertest.WithEngine(func(o *engine.Options) { o.SingleDatabase = true }))
	for _, command := range []string{
		"CREATE DATABASE other", "CREATE DATABASE neo4j IF NOT EXISTS", "CREATE OR REPLACE DATABASE neo4j", "DROP DATABASE neo4j",
	} {
		c.wantError(command, "UnsupportedAdministrationCommand")
	}
	c.want("SHOW DATABASES YIELD name RETURN count(*)", "2")
}
