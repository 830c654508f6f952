//go:build compat

package compat

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"graphd/internal/transfer/dump/dumptest"
)

// The graph goes from Neo4j to graphd and back, by graphd copy and by a script that
// cypher-shell replays.
func TestTransferWithNeo4j(t *testing.T) {
	t.Parallel()
	graphd := func(args ...string) {
		cmd := exec.Command(inProject(t, "bin/graphd"), args...)
		cmd.Env = append(os.Environ(), "GRAPHD_FROM_PASSWORD="+password, "GRAPHD_TO_PASSWORD="+password, "GRAPHD_PASSWORD="+password)
		t.Log(succeed(t, cmd))
	}
	expect := func(uri string, want []string) {
		t.Helper()
		dumptest.Same(t, dumptest.Describe(t, connect(t, uri, password)), want)
	}
	peerURI, ownURI := "bolt://"+startNeo4j(t), "bolt://"+startGraphd(t)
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
		graphd("export", script, "--from", ownURI)
		succeed(t, shell(t, uri, "--file", script))
	}

	dumptest.Fill(t, peer)
	want := dumptest.Describe(t, peer)
	graphd("copy", "--from", peerURI, "--to", ownURI)
	expect(ownURI, want)

	emptyPeer()
	graphd("copy", "--from", ownURI, "--to", peerURI)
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
