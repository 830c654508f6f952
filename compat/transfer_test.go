//go:build compat

package compat

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	driver "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/compat/neo4j"
	"graphd/internal/transfer/dump/dumptest"
)

var onCurrent = flag.Bool("current", false, "copy from and to the current release of Neo4j, instead of 5.26")

// graphd runs one of the commands that log in at a server.
func graphd(t *testing.T, args ...string) string {
	t.Helper()
	cmd := exec.Command(inProject(t, "bin/graphd"), args...)
	cmd.Env = append(os.Environ(), "GRAPHD_FROM_PASSWORD="+password, "GRAPHD_TO_PASSWORD="+password, "GRAPHD_PASSWORD="+password)
	return succeed(t, cmd)
}

// The graph goes from Neo4j to graphd and back, by graphd copy and by a script that
// cypher-shell replays.
func TestTransferWithNeo4j(t *testing.T) {
	t.Parallel()
	release := neo4j.LTS
	if *onCurrent {
		release = neo4j.Current
	}
	expect := func(uri string, want []string) {
		t.Helper()
		dumptest.Same(t, dumptest.Describe(t, connect(t, uri, password)), want)
	}
	peerURI, ownURI := "bolt://"+startNeo4j(t, release), "bolt://"+startGraphd(t)
	peer, own := connect(t, peerURI, password), connect(t, ownURI, password)
	emptyPeer := func() {
		dumptest.Run(t, peer, "MATCH (n) DETACH DELETE n", nil)
		for _, kind := range [][2]string{{"CONSTRAINTS", "CONSTRAINT"}, {"INDEXES", "INDEX"}} {
			for _, row := range dumptest.Run(t, peer, "SHOW "+kind[0]+" YIELD name, type WHERE type <> 'LOOKUP'", nil) {
				dumptest.Run(t, peer, "DROP "+kind[1]+" $name", row.AsMap())
			}
		}
	}
	replay := func(uri string) {
		script := filepath.Join(t.TempDir(), "graph.cypher")
		graphd(t, "export", script, "--from", ownURI)
		succeed(t, shell(t, uri, "--file", script))
	}

	dumptest.Fill(t, peer)
	want := dumptest.Describe(t, peer)
	if out := graphd(t, "copy", "--from", peerURI, "--to", ownURI); strings.Contains(out, "warning") {
		t.Error(out)
	}
	expect(ownURI, want)

	emptyPeer()
	graphd(t, "copy", "--from", ownURI, "--to", peerURI)
	expect(peerURI, want)

	secondURI := "bolt://" + startGraphd(t)
	replay(secondURI)
	expect(secondURI, want)

	// Neo4j has no way to write a byte array in a script.
	emptyPeer()
	dumptest.Run(t, own, "MATCH (n) REMOVE n.bytes, n.noBytes WITH n WHERE n.v = [-1] DETACH DELETE n", nil)
	replay(peerURI)
	expect(peerURI, dumptest.Describe(t, own))
}

// A lock at the target holds the copy up for longer than the source's transactions may last. The
// source also has an index that graphd cannot hold, and two that need Cypher 25.
func TestTransferOutlastsATimeout(t *testing.T) {
	if !*onCurrent {
		t.Skip("make oracle runs this, with -current")
	}
	from := "bolt://" + startNeo4j(t, neo4j.Current, [2]string{"db.transaction.timeout", "15s"})
	for _, statement := range []string{
		"UNWIND range(1, 5000) AS i CREATE (:A {i: i})-[:T]->()",
		"CYPHER 25 CREATE VECTOR INDEX both FOR (n:A|B) ON n.e", "CYPHER 25 CREATE VECTOR INDEX filtered FOR (n:A) ON n.f WITH [n.i]",
		"CREATE FULLTEXT INDEX greek FOR (n:A) ON EACH [n.s] OPTIONS {indexConfig: {`fulltext.analyzer`: 'greek'}}",
	} {
		dumptest.Run(t, connect(t, from, password), statement, nil)
	}
	to := "bolt://" + startGraphd(t)
	target := connect(t, to, password)
	execute(t, target, "CREATE CONSTRAINT FOR (n:A) REQUIRE n.i IS UNIQUE", nil)
	holder := target.NewSession(t.Context(), driver.SessionConfig{})
	tx, err := holder.BeginTransaction(t.Context())
	if err == nil {
		_, err = tx.Run(t.Context(), "CREATE (:A {i: 1})", nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	release := time.AfterFunc(30*time.Second, func() { _ = holder.Close(t.Context()) })
	out := graphd(t, "copy", "--from", from, "--to", to)
	if release.Stop() {
		t.Error("the copy did not wait for the lock")
	}
	for _, want := range []string{"INDEX `greek`", "10000 nodes, 5000 relationships and 2 index"} {
		if !strings.Contains(out, want) {
			t.Errorf("no %s in %s", want, out)
		}
	}
}
