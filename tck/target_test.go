package tck_test

import (
	"context"
	"flag"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	peer "graphd/compat/neo4j"
	"graphd/tck"
)

var (
	uri     = flag.String("uri", "", "run against the empty database at this Bolt URI, which needs no password")
	onNeo4j = flag.Bool("neo4j", false, "run against a Neo4j 5.26 started for the purpose")
	current = flag.Bool("current", false, "with -neo4j or -uri: it is Neo4j 2026.08, which runs the scenarios tagged @cypher25")
)

// target is the server under test.
type target struct {
	open     func(context.Context) (*tck.Database, error)
	parallel int
	foreign  bool // in another process, and perhaps not graphd
}

func (tg target) suits(s *tck.Scenario) bool {
	return !tg.foreign || !s.HasTag("@extension") && !s.DefinesProcedure() && s.HasTag("@cypher25") == *current
}

func chooseTarget(t *testing.T) target {
	switch {
	case *onNeo4j:
		options := peer.Options{QuickJIT: true}
		if *current {
			options.Release = peer.Current
		}
		server, err := peer.Start(t.Context(), options)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() {
			if err := server.Stop(); err != nil {
				t.Error(err)
			}
		})
		return foreignTarget(t, server.URI())
	case *uri != "":
		return foreignTarget(t, *uri)
	}
	return target{open: graphdOpener(t), parallel: runtime.GOMAXPROCS(0)}
}

// foreignTarget empties one database again and again. It refuses a database
// that holds anything, since that would be lost.
func foreignTarget(t *testing.T, uri string) target {
	driver, err := neo4j.NewDriverWithContext(uri, neo4j.NoAuth())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = driver.Close(context.Background()) })
	for _, query := range []string{"MATCH (n) RETURN 1 LIMIT 1", showConstraints, showIndexes} {
		found, err := neo4j.ExecuteQuery(t.Context(), driver, query, nil, neo4j.EagerResultTransformer)
		if err != nil {
			t.Fatal(err)
		}
		if len(found.Records) > 0 {
			t.Fatalf("the database at %s is not empty, and the scenarios would erase it", uri)
		}
	}
	db := &tck.Database{Driver: driver, Close: func() {
		if err := erase(t.Context(), driver); err != nil {
			t.Errorf("emptying the database: %v", err)
		}
	}}
	return target{open: func(context.Context) (*tck.Database, error) { return db, nil }, parallel: 1, foreign: true}
}

const (
	showConstraints = "SHOW CONSTRAINTS YIELD name"
	showIndexes     = "SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP'"
)

func erase(ctx context.Context, driver neo4j.DriverWithContext) error {
	run := func(query string) (*neo4j.EagerResult, error) {
		return neo4j.ExecuteQuery(ctx, driver, query, nil, neo4j.EagerResultTransformer)
	}
	for _, schema := range [][2]string{{"CONSTRAINT", showConstraints}, {"INDEX", showIndexes}} {
		found, err := run(schema[1])
		if err != nil {
			return err
		}
		for _, record := range found.Records {
			name := strings.ReplaceAll(fmt.Sprint(record.Values[0]), "`", "``")
			if _, err := run("DROP " + schema[0] + " `" + name + "`"); err != nil {
				return err
			}
		}
	}
	_, err := run("MATCH (n) DETACH DELETE n")
	return err
}
