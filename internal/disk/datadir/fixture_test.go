package datadir_test

import (
	"encoding/hex"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/disk/datadir"
	"graphd/internal/engine"
	"graphd/internal/search"
	"graphd/internal/servertest"
)

var newFixture = flag.String("new-fixture", "", "write the fixture testdata/`NAME` in the present format")

var withIndexes = datadir.Options{IndexFactory: search.NewIndex}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readText(t *testing.T, path ...string) string {
	data, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// session runs queries on a server.
type session func(query string) []*neo4j.Record

// serve runs use while a server has the folder, or no folder if dir is empty.
func serve(t *testing.T, dir string, use func(session)) {
	s := servertest.Start(t, servertest.WithEngine(func(o *engine.Options) { o.DataDir = dir }))
	driver := s.Driver()
	use(func(query string) []*neo4j.Record {
		result, err := neo4j.ExecuteQuery(t.Context(), driver, query, map[string]any{"bytes": []byte{0, 1, 255}}, neo4j.EagerResultTransformer)
		if err != nil {
			t.Fatalf("%s: %v", query, err)
		}
		return result.Records
	})
	must(t, driver.Close(t.Context()))
	must(t, s.Close())
}

func (run session) fill(t *testing.T, part string) {
	for line := range strings.Lines(readText(t, "testdata", "fixture.cypher")) {
		if !strings.HasPrefix(line, "//") {
			run(strings.ReplaceAll(line, "@", part))
		}
	}
}

// contentQueries show every entity, value, index, constraint and user.
var contentQueries = []string{
	"MATCH (n) RETURN id(n), labels(n) ORDER BY id(n)",
	"MATCH (a)-[r]->(b) RETURN id(r), id(a), type(r), id(b), properties(r) ORDER BY id(r)",
	`MATCH (n) UNWIND keys(n) AS key WITH n, key, n[key] AS v RETURN id(n), key, valueType(v), ` +
		`CASE WHEN key = 'bytes' THEN v WHEN v IS :: LIST<ANY> THEN [x IN v | toString(x)] ELSE toString(v) END ORDER BY id(n), key`,
	"SHOW INDEXES YIELD name, type, entityType, labelsOrTypes, properties, owningConstraint, options ORDER BY name",
	"SHOW CONSTRAINTS YIELD name, type, labelsOrTypes, properties, propertyType ORDER BY name",
	"MATCH (n:ItemSnapshot {id: 2}), (m:ItemLog) WHERE m.name STARTS WITH 'first' RETURN n.name, m.id",
	"SHOW USERS YIELD user ORDER BY user",
}

// content returns the answers of contentQueries, each after its query.
func (run session) content() string {
	var out strings.Builder
	for _, query := range contentQueries {
		fmt.Fprintln(&out, ">", query)
		for _, record := range run(query) {
			fmt.Fprintln(&out, record.Values...)
		}
	}
	return out.String()
}

func TestFixturesOpen(t *testing.T) {
	if *newFixture != "" {
		writeFixture(t, filepath.Join("testdata", *newFixture))
	}
	fixtures, err := filepath.Glob(filepath.Join("testdata", "format*"))
	if must(t, err); len(fixtures) == 0 {
		t.Fatal("there is no fixture")
	}
	for _, fixture := range fixtures {
		root := t.TempDir()
		unpackHex(t, readText(t, fixture, "files.hex"), root)
		_, err := datadir.Restore(filepath.Join(root, "backup"), filepath.Join(root, "restored"), false, withIndexes)
		must(t, err)
		for _, folder := range []string{"data", "restored"} {
			_, err := datadir.Check(filepath.Join(root, folder), withIndexes)
			must(t, err)
			serve(t, filepath.Join(root, folder), func(run session) {
				if got := run.content(); got != readText(t, fixture, "content.txt") {
					t.Errorf("%s of %s differs from content.txt:\n%s", folder, fixture, got)
				}
			})
		}
	}
}

func TestEveryFormatFoundsACluster(t *testing.T) {
	fixtures, err := filepath.Glob("testdata/format*")
	must(t, err)
	for _, fixture := range fixtures {
		c := servertest.NewCluster(t, 3)
		unpackHex(t, readText(t, fixture, "files.hex"), filepath.Dir(c.Members[2].DataDir))
		c.Start()
		for _, m := range c.Members {
			if got := session(func(query string) []*neo4j.Record { return m.Run(query, nil) }).content(); got != readText(t, fixture, "content.txt") {
				t.Errorf("a member founded from %s differs from content.txt:\n%s", fixture, got)
			}
		}
	}
}

// writeFixture takes content.txt from a server that has no disk, so that no fault in
// writing or reading the files can get into it.
func writeFixture(t *testing.T, fixture string) {
	must(t, os.MkdirAll(fixture, 0o755))
	serve(t, "", func(run session) {
		run.fill(t, "Snapshot")
		run.fill(t, "Log")
		must(t, os.WriteFile(filepath.Join(fixture, "content.txt"), []byte(run.content()), 0o644))
	})
	root := t.TempDir()
	data := filepath.Join(root, "data")
	serve(t, data, func(run session) { run.fill(t, "Snapshot") })
	folder, err := datadir.Open(data, withIndexes)
	must(t, err)
	db, err := folder.Database(engine.DefaultDatabase)
	must(t, err)
	must(t, db.Checkpoint())
	must(t, folder.Close())
	serve(t, data, func(run session) {
		run.fill(t, "Log")
		var backup []byte
		for _, record := range run("CALL " + engine.BackupProcedure + "()") {
			backup = append(backup, record.Values[0].([]byte)...)
		}
		must(t, os.WriteFile(filepath.Join(root, "backup"), backup, 0o600))
	})
	must(t, os.WriteFile(filepath.Join(fixture, "files.hex"), []byte(packHex(t, root)), 0o644))
}

// packHex gives each file as a line "== path", then lines of hex, each with its text beside it.
func packHex(t *testing.T, root string) string {
	var out strings.Builder
	must(t, fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(root, path))
		fmt.Fprintln(&out, "==", path)
		for line := range slices.Chunk(data, 32) {
			text := slices.Clone(line)
			for i, b := range text {
				if b <= ' ' || b > '~' {
					text[i] = '.'
				}
			}
			fmt.Fprintf(&out, "%-64x %s\n", line, text)
		}
		return err
	}))
	return out.String()
}

func unpackHex(t *testing.T, text, root string) {
	files, path := map[string][]byte{}, ""
	for line := range strings.Lines(text) {
		fields := strings.Fields(line)
		if fields[0] == "==" {
			path = filepath.Join(root, fields[1])
			continue
		}
		data, err := hex.DecodeString(fields[0])
		must(t, err)
		files[path] = append(files[path], data...)
	}
	for path, data := range files {
		must(t, os.MkdirAll(filepath.Dir(path), 0o700))
		must(t, os.WriteFile(path, data, 0o600))
	}
}
