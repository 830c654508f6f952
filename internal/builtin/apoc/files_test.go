package apoc_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/engine"
	"graphd/internal/servertest"
)

// startWithFolder returns a server that reads and writes one new folder.
func startWithFolder(t *testing.T) (neo4j.DriverWithContext, string) {
	dir := t.TempDir()
	return servertest.Start(t, servertest.WithEngine(func(o *engine.Options) { o.Files.Dir, o.Files.ExportDir = dir, dir })).Driver(), dir
}

func TestExportsReadBackAsTheGraph(t *testing.T) {
	const (
		create = "CREATE (a:Port:`a`` b` {name: 'x\";\\n<&\\\\u0022', sizes: [1, 2], open: true})-[:`TO \"` {km: 1.5}]->(:Port {name: ''}), (a)-[:T]->(a), ()"
		graph  = "MATCH (n) RETURN reduce(s = '', x IN COLLECT { MATCH (a) OPTIONAL MATCH (a)-[r]->(b) WITH apoc.text.toCypher([a, r, b]) AS x RETURN x ORDER BY x } | s + x) LIMIT 1"
	)
	for export, load := range map[string]string{
		"json.all('g')": "CALL apoc.import.json('g', {cleanup: true})",
		"json.all('g', {jsonFormat: 'ARRAY_JSON', compression: 'GZIP'})":                                  "CALL apoc.import.json('file:///g', {cleanup: true, compression: 'GZIP'})",
		"graphml.all('g', {useTypes: true})":                                                              "CALL apoc.import.graphml('g', {readLabels: true})",
		"cypher.all('g', {format: 'plain', batchSize: 2})":                                                "",
		"cypher.all('g', {format: 'plain', cypherFormat: 'updateAll', useOptimizations: {type: 'NONE'}})": "",
	} {
		driver, dir := startWithFolder(t)
		expect(t, driver, create, nil)
		want, err := run(t, driver, graph)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, driver, "CALL apoc.export."+export+" YIELD rows RETURN rows", int64(5))
		expect(t, driver, "MATCH (n) DETACH DELETE n", nil)
		if load == "" {
			script, err := os.ReadFile(filepath.Join(dir, "g"))
			if err != nil {
				t.Fatal(err)
			}
			load = strings.TrimSuffix(string(script), ";\n")
		}
		for statement := range strings.SplitSeq(load, ";\n") {
			if _, err := run(t, driver, statement); err != nil {
				t.Errorf("%s: %v", statement, err)
			}
		}
		expect(t, driver, graph, want)
	}
}

func TestExportsStayInTheirFolder(t *testing.T) {
	export := func(file string) string { return "CALL apoc.export.csv.query('RETURN 1 AS x', '" + file + "', {})" }
	expectError(t, servertest.Start(t).Driver(), export("a.csv"), "--export-dir")
	driver, dir := startWithFolder(t)
	outside := t.TempDir()
	if err := os.Symlink(outside, filepath.Join(dir, "link")); err != nil {
		t.Skip(err)
	}
	expectError(t, driver, export("link/a.csv"), "may not leave")
	expectError(t, driver, export("link"), "not a regular file")
	expectError(t, driver, export("s3://bucket/a.csv"), "only a file")
	expect(t, driver, export("../a.csv"), "../a.csv")
	expectError(t, driver, "CALL apoc.export.csv.query('UNWIND range(-50000, 0) AS i RETURN 1 / i', 'a.csv', {})", "by zero")
	content, err := os.ReadFile(filepath.Join(dir, "a.csv"))
	if string(content) != "\"x\"\n\"1\"\n" {
		t.Errorf("after a failed export the file holds %q, %v", content, err)
	}
	for folder, want := range map[string]int{dir: 2, outside: 0} {
		if files, err := os.ReadDir(folder); err != nil || len(files) != want {
			t.Errorf("%s holds %v, %v", folder, files, err)
		}
	}
}

func TestExportedTextStaysText(t *testing.T) {
	driver, dir := startWithFolder(t)
	const (
		export = "CALL apoc.export.csv.query('UNWIND $all AS x RETURN x AS `@x`', %s, {quotes: 'ifNeeded', params: {all: ['=1+1', ' -a', -1.5, '-2', 'a=b']}, %s}) YIELD data RETURN data"
		exact  = "@x\n=1+1\n -a\n-1.5\n-2\na=b\n"
		inert  = "'@x\n'=1+1\n' -a\n-1.5\n-2\na=b\n"
	)
	expect(t, driver, fmt.Sprintf(export, "null", "stream: true"), exact)
	expect(t, driver, fmt.Sprintf(export, "'plain'", "stream: false"), nil)
	expect(t, driver, fmt.Sprintf(export, "'exact'", "escapeFormulas: false"), nil)
	expect(t, driver, fmt.Sprintf(export, "'streamed'", "stream: true, batchSize: 4"), strings.TrimSuffix(inert, "a=b\n"))
	for file, want := range map[string]string{"plain": inert, "exact": exact, "streamed": inert} {
		if content, err := os.ReadFile(filepath.Join(dir, file)); string(content) != want {
			t.Errorf("%s holds %q, %v", file, content, err)
		}
	}
	expect(t, driver, "CREATE ({`a\nRETURN 1;\n`: 1})", nil)
	expectError(t, driver, "CALL apoc.export.cypher.all('g', {useOptimizations: {type: 'UNWIND_BATCH_PARAMS'}})", "line break")
}

func TestBadDocumentsChangeNothing(t *testing.T) {
	driver, dir := startWithFolder(t)
	for _, c := range []struct{ procedure, content, want string }{
		{"import.json", `{"type": "node", "id": "1"}` + "\n" + `{"type": `, "line 2"},
		{"import.json", `{"type": "node", "id": "1"} {"type": "node", "id": "1"}`, "two nodes"},
		{"import.json", `{"type": "relationship", "label": "T", "start": {"id": "1"}}`, "has not come"},
		{"load.json", strings.Repeat("[", 100000), "nests"},
		{"import.graphml", `<graphml><node id="a"/><edge source="a" target="b"/></graphml>`, "has not come"},
		{"import.graphml", `<graphml><node id="a"/>`, "XML syntax error"},
		{"import.graphml", `<!DOCTYPE x [<!ENTITY e "text">]><graphml><node id="&e;"/></graphml>`, "entity"},
		{"import.graphml", `{}`, "not GraphML"},
	} {
		if err := os.WriteFile(filepath.Join(dir, "bad"), []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		expectError(t, driver, "CALL apoc."+c.procedure+"('bad')", c.want)
	}
	expect(t, driver, "RETURN COUNT { () }", int64(0))
	expectError(t, driver, "CALL apoc.load.json('http://127.0.0.1:1/a.json')", "--allow-url")
}

// FuzzImports checks that a document is imported or refused, and never breaks the server.
func FuzzImports(f *testing.F) {
	f.Add([]byte(`<graphml><key id="k" attr.type="long" attr.list="long"><default>[1]</default></key><node id="a" labels=":A"><data key="k">[2]</data></node><edge source="a" target="a"/></graphml>`))
	f.Add([]byte(`[{"type": "node", "id": 1, "labels": ["A"], "properties": {"k": {"j": [1]}}}, {"type": "relationship", "label": "T", "start": {"id": 1}, "end": {"id": 1}}]`))
	driver := servertest.Start(f).Driver()
	f.Fuzz(func(t *testing.T, document []byte) {
		for _, format := range []string{"graphml", "json"} {
			_, err := neo4j.ExecuteQuery(t.Context(), driver, "CALL apoc.import."+format+"($document, {readLabels: true})",
				map[string]any{"document": document}, neo4j.EagerResultTransformer)
			if err != nil && !strings.Contains(err.Error(), "ProcedureCallFailed") {
				t.Fatal(err)
			}
		}
	})
}
