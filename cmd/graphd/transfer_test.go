//go:build unix

package main

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/engine"
	"graphd/internal/servertest"
	"graphd/internal/transfer/dump/dumptest"
)

// succeed runs graphd in a zone with a spring gap, which one of the values falls in.
func succeed(t *testing.T, variables []string, args ...string) string {
	t.Helper()
	cmd := graphd(t, args...)
	cmd.Env = append(append(cmd.Env, "TZ=Europe/Rome"), variables...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("graphd %v: %v: %s", args, err, out)
	}
	return string(out)
}

// describeServer starts a server, and returns its graph.
func describeServer(t *testing.T, data, script string) []string {
	server := servertest.Start(t, servertest.WithEngine(func(o *engine.Options) { o.DataDir, o.InitScript = data, script }))
	defer server.Close()
	return dumptest.Describe(t, server.Driver())
}

func writeFile(t testing.TB, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestEveryValueAndNameSurvivesTransfer(t *testing.T) {
	source := servertest.Start(t, servertest.WithAuth("owner", "source-password"))
	driver := source.DriverAs("owner", "source-password")
	dumptest.Fill(t, driver)
	for _, beyondCommunity := range []string{
		"CREATE (:Nested {a: [[1, 2], []], b: [['x;y']], id: 1})",
		"CREATE CONSTRAINT FOR (n:Nested) REQUIRE n.id IS NODE KEY",
		"CREATE CONSTRAINT FOR ()-[r:MIXED]-() REQUIRE r.v IS NOT NULL",
		"CREATE CONSTRAINT FOR (n:Nested) REQUIRE n.id IS :: INTEGER | LIST<STRING NOT NULL>",
	} {
		dumptest.Run(t, driver, beyondCommunity, nil)
	}
	want, dir := dumptest.Describe(t, driver), t.TempDir()
	files, data, script := filepath.Join(dir, "files"), filepath.Join(dir, "data"), filepath.Join(dir, "graph.cypher")

	succeed(t, []string{"GRAPHD_PASSWORD=source-password"}, "export", files, "--from", source.URI, "--user", "owner")
	succeed(t, nil, "import", "--from", files, "--data", data)
	dumptest.Same(t, describeServer(t, data, ""), want)

	succeed(t, nil, "export", script, "--data", data)
	dumptest.Same(t, describeServer(t, "", script), want)
	expectExit(t, 1, "already exists", "export", script, "--data", data)
	expectExit(t, 1, "already exists", "export", files, "--data", data)

	target := servertest.Start(t)
	copyArgs, login := []string{"copy", "--from", source.URI, "--from-user", "owner", "--to", target.URI}, []string{"GRAPHD_FROM_PASSWORD=source-password"}
	expectExit(t, 1, "set GRAPHD_FROM_PASSWORD", copyArgs...)
	succeed(t, login, copyArgs...)
	dumptest.Same(t, dumptest.Describe(t, target.Driver()), want)
	dumptest.Same(t, dumptest.Describe(t, driver), want)
}

func TestCopyToATargetWithData(t *testing.T) {
	source, target := servertest.Start(t), servertest.Start(t)
	nodes := func() any { return dumptest.Run(t, target.Driver(), "MATCH (n) RETURN count(n)", nil)[0].Values[0] }
	dumptest.Run(t, source.Driver(), "UNWIND range(1, 6000) AS i CREATE (:A {i: i})-[:T]->(:B)", nil)
	dumptest.Run(t, source.Driver(), "CREATE INDEX here FOR (n:A) ON n.i", nil)
	dumptest.Run(t, target.Driver(), "CREATE INDEX there FOR (n:A) ON n.i", nil)
	dumptest.Run(t, target.Driver(), "CREATE (:A)", nil)
	args := []string{"copy", "--from", source.URI, "--to", target.URI}
	if expectExit(t, 1, "add --append", args...); nodes() != int64(1) {
		t.Errorf("a refused copy left %v nodes", nodes())
	}
	if expectExit(t, 0, "Copied 12000 nodes, 6000 relationships", append(args, "--append")...); nodes() != int64(12001) {
		t.Errorf("got %v nodes", nodes())
	}
}

func contents(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var data []byte
			data, err = os.ReadFile(path)
			files[path] = string(data)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestImportChangesOnlyItsDatabase(t *testing.T) {
	data := filepath.Join(t.TempDir(), "data")
	good, bad := "--nodes=A="+writeFile(t, "good.csv", "id:ID\tn:int[]\n1\t2|3"), "--nodes="+writeFile(t, "bad.csv", ":ID\n1\n1")
	expectExit(t, 1, "bad.csv, line 3", "import", "--data", data, bad)
	if _, err := os.Stat(data); err == nil {
		t.Error("a failed import made the folder")
	}
	flags := []string{"import", "--data", data, good, "--delimiter=TAB", "--array-delimiter=U+007C", "--id-type=INTEGER", "--multiline-fields=true"}
	expectExit(t, 0, "Imported 1 node, 0 relationships", flags...)
	expectExit(t, 0, "the database other", append(flags, "other")...)
	before := contents(t, data)
	expectExit(t, 1, "--overwrite-destination", flags...)
	expectExit(t, 1, "nothing was imported", "import", "--data", data, bad, "--overwrite-destination")
	expectExit(t, 0, "[0, {id: 1, n: [2, 3]}]", "export", "-", "--data", data)
	if !maps.Equal(contents(t, data), before) {
		t.Error("a failed import or an export changed the folder")
	}
	expectExit(t, 0, "Skipped 1 duplicate node", "import", "--data", data, bad, "--overwrite-destination", "--skip-duplicate-nodes")
	expectExit(t, 0, "[0, {}]", "export", "-", "--data", data)
	expectExit(t, 0, "n: [2, 3]", "export", "-", "--data", data, "--database", "other")
	serve(t, "--data", data)
	expectExit(t, 1, "stop the graphd", append(flags, "--overwrite-destination")...)
	expectExit(t, 1, "--from URI", "export", "-", "--data", data)
}

func TestInitRunsOnlyOnANewDatabase(t *testing.T) {
	data := t.TempDir()
	for script, want := range map[string]string{
		"CREATE (:Early);\n\nRETURN 1/0;":        "begins on line 3",
		":begin\nCREATE (:Early);":               "without :commit",
		":param x => 1":                          "only :begin",
		"CREATE (:Early); CREATE DATABASE other": "only the database neo4j",
	} {
		expectExit(t, 1, want, "--data", data, "--init", writeFile(t, "bad.cypher", script), "--bolt", "127.0.0.1:0", "--http", "off")
	}
	script := writeFile(t, "good.cypher", "\ufeff// ;\r\nCREATE (:`A;` {s: ';'});; /* ; */\r\n:begin\r\nCREATE (:B);\r\n:rollback\r\n:begin\r\nCREATE (:C);\r\n:commit")
	want := []string{`[(["A;"] {"s": string ";"})]`, `[(["C"] {})]`}
	dumptest.Same(t, describeServer(t, data, script), want)
	dumptest.Same(t, describeServer(t, data, script), want)

	server := servertest.Start(t, servertest.WithEngine(func(o *engine.Options) { o.DataDir = data }))
	dumptest.Run(t, server.Driver(), "MATCH (n) DELETE n", nil)
	if err := server.Close(); err != nil {
		t.Fatal(err)
	}
	if got := describeServer(t, data, script); got != nil {
		t.Errorf("the script ran on a database that was emptied: %v", got)
	}
}

func TestTheExampleAnswersItsOwnQuery(t *testing.T) {
	script, err := filepath.Abs("../../examples/metro.cypher")
	if err != nil {
		t.Fatal(err)
	}
	_, address, _ := serve(t, "--ephemeral", "--init", script, "--import-dir", filepath.Dir(writeFile(t, "trip.csv", "Airport,Lighthouse")))
	driver, err := neo4j.NewDriverWithContext("bolt://"+address, neo4j.NoAuth())
	if err != nil {
		t.Fatal(err)
	}
	defer driver.Close(context.Background())
	route := dumptest.Run(t, driver, `LOAD CSV FROM 'file:///trip.csv' AS trip
		MATCH p = shortestPath((:Station {name: trip[0]})-[:NEXT*]-(:Station {name: trip[1]}))
		RETURN reduce(text = '', s IN nodes(p) | text + '>' + s.name)`, nil)[0].Values[0]
	if want := "Airport,Orchards,Old Mill,Central,Fish Market,Ferry Quay,Shipyard,Lighthouse"; route != ">"+strings.ReplaceAll(want, ",", ">") {
		t.Errorf("got %v", route)
	}
}
