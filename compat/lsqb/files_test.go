package lsqb_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"graphd/compat/lsqb"
	"graphd/compat/publicdata"
	"graphd/internal/disk/datadir"
	"graphd/internal/engine"
	"graphd/internal/servertest"
	"graphd/internal/transfer/dump/dumptest"
	"graphd/internal/transfer/importer"
)

func TestCountsFromFiles(t *testing.T) {
	for _, data := range lsqb.DataSets {
		for name, load := range map[string]func(*testing.T, string) *servertest.Server{"import": byImport, "LOAD CSV": byLoadCSV} {
			t.Run(data.Name+"/"+name, func(t *testing.T) {
				server := load(t, filepath.Join(publicdata.LSQB(t), data.Name))
				if err := data.Verify(t.Context(), server.Driver()); err != nil {
					t.Error(err)
				}
			})
		}
	}
}

func byImport(t *testing.T, dir string) *servertest.Server {
	nodes, relationships, err := lsqb.Files(dir)
	if err != nil {
		t.Fatal(err)
	}
	options := importer.Options{IntegerIDs: true, Warn: func(message string) { t.Error(message) }}
	for _, f := range nodes {
		options.Nodes = append(options.Nodes, importer.Group{Names: f.Labels, Files: []string{f.Path}})
	}
	for _, f := range relationships {
		options.Relationships = append(options.Relationships, importer.Group{Names: []string{f.Type}, Files: []string{f.Path}})
	}
	result, err := importer.Import(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	data := t.TempDir()
	if err := datadir.Install(data, engine.DefaultDatabase, result.DB, false, datadir.Options{}); err != nil {
		t.Fatal(err)
	}
	return servertest.Start(t, servertest.WithEngine(func(o *engine.Options) { o.DataDir = data }))
}

func byLoadCSV(t *testing.T, dir string) *servertest.Server {
	nodes, relationships, err := lsqb.Files(dir)
	if err != nil {
		t.Fatal(err)
	}
	server := servertest.Start(t, servertest.WithEngine(func(o *engine.Options) { o.Files.Dir = dir }))
	driver := server.Driver()
	load := func(path, body string) {
		dumptest.Run(t, driver, "LOAD CSV FROM $url AS row FIELDTERMINATOR '|' WITH row SKIP 1 CALL (row) { "+body+" } IN TRANSACTIONS",
			map[string]any{"url": "file:///" + filepath.Base(path)})
	}
	for _, f := range nodes {
		dumptest.Run(t, driver, fmt.Sprintf("CREATE CONSTRAINT FOR (n:%s) REQUIRE n.id IS UNIQUE", f.Labels[0]), nil)
		load(f.Path, fmt.Sprintf("CREATE (:%s {id: toInteger(row[0])})", strings.Join(f.Labels, ":")))
	}
	for _, f := range relationships {
		load(f.Path, fmt.Sprintf("MATCH (a:%s {id: toInteger(row[0])}), (b:%s {id: toInteger(row[1])}) CREATE (a)-[:%s]->(b)", f.Start, f.End, f.Type))
	}
	return server
}
