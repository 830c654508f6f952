//go:build unix

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/engine"
	"graphd/internal/servertest"
)

func TestBackupUnderLoadRestoresAndChecks(t *testing.T) {
	const writers = 4
	dir := t.TempDir()
	data, file, restored := filepath.Join(dir, "data"), filepath.Join(dir, "backup"), filepath.Join(dir, "restored")
	cmd, address, _ := serve(t, "--data", data)
	driver := dial(t, address, neo4j.NoAuth())
	for _, step := range [][2]string{
		{"system", "CREATE DATABASE second"},
		{"system", "CREATE USER alice SET PASSWORD 'long enough'"},
		{"second", "CREATE ({text: $text})"},
	} {
		if _, err := queryRow(t, driver, step[0], step[1], map[string]any{"text": strings.Repeat("x", 12<<20)}); err != nil {
			t.Fatal(err)
		}
	}
	kill := load(t, cmd, driver, make([]int64, writers))
	expectExit(t, 0, "Backed up neo4j, second", "backup", "--bolt", address, file)
	expectExit(t, 1, "add --overwrite", "backup", "--bolt", address, file)
	for _, args := range [][]string{{"check"}, {"restore", "--overwrite", file}, {"serve", "--bolt", "127.0.0.1:0", "--http", "off"}} {
		expectExit(t, 1, "locked by another process", append(args, "--data", data)...)
	}
	kill()
	for _, secret := range []string{file, filepath.Join(data, "users.json")} {
		if info, err := os.Stat(secret); err != nil || info.Mode().Perm() != 0o600 {
			t.Errorf("%s: got %v and %v, want a file for its owner alone", secret, info, err)
		}
	}

	expectExit(t, 0, "second: nodes 1,", "check", file)
	expectExit(t, 0, "Restored", "restore", "--data", restored, file)
	expectExit(t, 1, "add --overwrite", "restore", "--data", restored, file)
	expectExit(t, 0, "Restored", "restore", "--data", restored, "--overwrite", file)
	expectExit(t, 0, "is sound", "check", restored)
	_, address, _ = serve(t, "--data", restored)
	driver = dial(t, address, neo4j.NoAuth())
	if counts := checkEntries(t, driver, writers); slices.Contains(counts, 0) {
		t.Errorf("the backup lacks commits from before it began: %v", counts)
	}
	if row, err := queryRow(t, driver, "second", "MATCH (n) RETURN size(n.text)", nil); err != nil || row[0] != int64(12<<20) {
		t.Errorf("got %v and %v", row, err)
	}
	if row, err := queryRow(t, driver, "system", "SHOW USERS YIELD user WHERE user = 'alice'", nil); err != nil || row == nil {
		t.Errorf("got %v and %v", row, err)
	}
}

func TestBackupNeedsAnAdministrator(t *testing.T) {
	s := servertest.Start(t, servertest.WithAuth("root", "root's secret"))
	for _, query := range []string{"CREATE USER bob SET PASSWORD 'bob is here' CHANGE NOT REQUIRED", "GRANT ROLE architect TO bob"} {
		if _, err := queryRow(t, s.DriverAs("root", "root's secret"), engine.SystemDatabase, query, nil); err != nil {
			t.Fatal(err)
		}
	}
	for variables, want := range map[string]string{
		"":                      "set GRAPHD_PASSWORD",
		"NEO4J_AUTH=root/wrong": "Unauthorized",
		"GRAPHD_USER=bob,GRAPHD_PASSWORD=bob is here":    "Forbidden",
		"GRAPHD_USER=root,GRAPHD_PASSWORD=root's secret": "Backed up",
		"NEO4J_AUTH=root/root's secret":                  "Backed up",
	} {
		cmd := graphd(t, "backup", "--bolt", s.URI, "file")
		cmd.Env = append(cmd.Env, strings.Split(variables, ",")...)
		out, failure := cmd.CombinedOutput()
		if files, _ := os.ReadDir(cmd.Dir); !strings.Contains(string(out), want) || (failure == nil) != (len(files) == 1) {
			t.Errorf("with %q: got %q, %v and the files %v", variables, out, failure, files)
		}
	}
}

func TestDamagedFolderStopsTheServer(t *testing.T) {
	cmd, _, _ := serve(t)
	if err := cmd.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	_ = cmd.Wait() // it reports the kill
	data := filepath.Join(cmd.Dir, "graphd-data")
	snapshot := filepath.Join(data, "databases", "neo4j", "snapshot")
	if err := os.Truncate(snapshot, 50); err != nil {
		t.Fatal(err)
	}
	expectExit(t, 1, snapshot, "check", data)
	expectExit(t, 1, snapshot, "serve", "--data", data, "--bolt", "127.0.0.1:0", "--http", "off")
}
