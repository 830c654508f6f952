//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestNeo4jVariables(t *testing.T) {
	login := writeFile(t, "auth", "neo4j/from-a-file\n")
	image := "GRAPHD_IN_IMAGE=minimal GRAPHD_BOLT=0.0.0.0:7687 GRAPHD_HTTP=0.0.0.0:7474 GRAPHD_IMPORT_DIR= "
	for _, c := range []struct{ environ, set, warning string }{
		{"NEO4J_AUTH=neo4j/overridden NEO4J_AUTH_FILE=" + login, "NEO4J_AUTH:neo4j/from-a-file", ""},
		{"NEO4J_dbms_security_auth__enabled=false", "NEO4J_AUTH:none", ""},
		{"NEO4J_dbms_security_auth__enabled=false NEO4J_AUTH=a/b", "", "gives a password"},
		{"NEO4J_server_bolt_listen__address=:7688", "GRAPHD_BOLT:127.0.0.1:7688", ""},
		{"NEO4J_server_bolt_listen__address=:7688 GRAPHD_BOLT=0.0.0.0:7687", "", ""},
		{image + "NEO4J_dbms_connector_bolt_listen__address=:7688", "GRAPHD_BOLT:0.0.0.0:7688", ""},
		{image + "NEO4J_server_directories_import=/csv", "", ""},
		{"NEO4J_server_default__listen__address=::1 NEO4J_server_http_enabled=false", "GRAPHD_BOLT:[::1]:7687 GRAPHD_HTTP:off", ""},
		{"NEO4J_server_bolt_advertised__address=:7000 NEO4J_server_default__advertised__address=db", "GRAPHD_ADVERTISED_ADDRESS:db:7000", ""},
		{"NEO4J_db_transaction_timeout=90 NEO4J_db_logs_query_threshold=1d2h", "GRAPHD_QUERY_TIMEOUT:1m30s GRAPHD_SLOW_QUERY:26h0m0s", ""},
		{"NEO4J_db_transaction_timeout=soon", "", "NEO4J_db_transaction_timeout is ignored: it must be a time"},
		{"NEO4J_server_directories_import=/csv NEO4J_EDITION=enterprise", "GRAPHD_EDITION:enterprise GRAPHD_IMPORT_DIR:/csv", ""},
		{"GRAPHD_IN_IMAGE=drop-in NEO4J_server_directories_import=/import NEO4J_apoc_export_file_enabled=true", "GRAPHD_EXPORT_DIR:/import GRAPHD_IMPORT_DIR:/import", ""},
		{"GRAPHD_IN_IMAGE=drop-in NEO4J_server_directories_import=/ NEO4J_apoc_export_file_enabled=true", "GRAPHD_IMPORT_DIR:/", "--export-dir"},
		{"NEO4J_server_memory_heap_max__size=1G", "", "--max-memory"},
		{"NEO4J_dbms_tx__log_rotation_size=42M", "", "NEO4J_dbms_tx__log_rotation_size is ignored"},
		{`NEO4J_PLUGINS=["apoc","n10s"]`, "", `"n10s"`},
		{`NEO4J_PLUGINS=["apoc"] NEO4J_ACCEPT_LICENSE_AGREEMENT=yes NEO4J_URI=bolt://x NEO4J_PORT_7687_TCP_PORT=7687`, "", ""},
	} {
		e, err := readEnvironment(strings.Fields(c.environ))
		warnings := strings.Join(e.warnings, "\n")
		if err != nil || fmt.Sprint(e.set) != "map["+c.set+"]" || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s gives %v, %q and %v", c.environ, e.set, warnings, err)
		}
	}
}

func TestAServerNeedsItsPasswordFile(t *testing.T) {
	for _, path := range []string{writeFile(t, "empty", "\n"), filepath.Join(t.TempDir(), "missing")} {
		cmd := graphd(t, "--ephemeral", "--bolt", "127.0.0.1:0", "--http", "off")
		cmd.Env = append(cmd.Env, "NEO4J_AUTH_FILE="+path)
		if out, err := cmd.CombinedOutput(); err == nil || !strings.Contains(string(out), "NEO4J_AUTH_FILE must name") {
			t.Errorf("got %v and %s", err, out)
		}
		if e, _ := readEnvironment([]string{"NEO4J_AUTH=a/b", "NEO4J_AUTH_FILE=" + path}); len(e.set) > 0 {
			t.Errorf("a backup would lose its login to %v", e.set)
		}
	}
}

func TestAStoreOfNeo4jIsLeftAlone(t *testing.T) {
	data := t.TempDir()
	if err := os.MkdirAll(filepath.Join(data, "databases/neo4j/neostore"), 0o700); err != nil {
		t.Fatal(err)
	}
	expectExit(t, 1, "graphd copy", "--data", data, "--bolt", "127.0.0.1:0", "--http", "off")
	expectExit(t, 1, "graphd copy", "import", "--data", data, "--overwrite-destination", "--nodes", writeFile(t, "n.csv", ":ID\n1"))
	_, address, _ := serve(t, "--ephemeral")
	backup := filepath.Join(t.TempDir(), "backup")
	succeed(t, nil, "backup", "--bolt", address, backup)
	expectExit(t, 1, "graphd copy", "restore", "--data", data, "--overwrite", backup)
	if files := contents(t, data); len(files) > 0 {
		t.Errorf("it wrote %v", files)
	}
}

func TestCommandLinesOfNeo4j(t *testing.T) {
	options := writeFile(t, "options", "--nodes 'A=my file.csv' # people\n\"--quote=\\\"\"\n--strict true\n")
	for line, want := range map[string]string{
		"/graphd neo4j":                                      "",
		"/bin/neo4j console --pprof":                         "--pprof",
		"neo4j-admin":                                        "--help",
		"cypher-shell.exe -v":                                "shell|-v",
		"graphd import --data TRUE":                          "import|--data|TRUE",
		"neo4j status":                                       "health",
		"/bin/cypher-shell -d neo4j":                         "shell|-d|neo4j",
		"graphd import neo4j --nodes=A=a.csv B=b.csv":        "import|neo4j|--nodes=A=a.csv|--nodes=B=b.csv",
		"graphd import --nodes a.csv other":                  "import|--nodes|a.csv|other",
		"graphd import full --nodes=a.csv":                   "import|full|--nodes=a.csv",
		"graphd import full --nodes=a.csv --verbose neo4j":   "import|--nodes=a.csv|--verbose|neo4j",
		"graphd import --trim-strings TRUE @@at @none":       "import|--trim-strings=true|@at|@none",
		"neo4j-admin database import full neo4j @" + options: `import|neo4j|--nodes|A=my file.csv|--quote="|--strict=true`,
	} {
		if got := strings.Join(commandLine(strings.Fields(line)), "|"); got != want {
			t.Errorf("%s gives %s, want %s", line, got, want)
		}
	}
}

func TestImportTakesEveryOptionOfNeo4jAdmin(t *testing.T) {
	report := filepath.Join(t.TempDir(), "import.report")
	expectExit(t, 0, "Skipped 30 duplicate nodes", append(strings.Fields(`neo4j-admin database import full --threads 4 --strict=false
		--normalize-types=false --format=block --high-parallel-io=on --max-off-heap-memory=70% --read-buffer-size=4m --input-type=csv
		--skip-bad-entries-logging=false --expand-commands --additional-config=neo4j.conf --multiline-fields=a.csv --multiline-fields-format=v2
		--auto-skip-subsequent-headers --skip-duplicate-nodes true neo4j`),
		"--report-file", report, "--nodes", writeFile(t, "n.csv", ":ID"+strings.Repeat("\n1", 31)))...)
	if text, err := os.ReadFile(report); err != nil || strings.Count(string(text), "n.csv, line") != 30 {
		t.Errorf("got %v and the report %s", err, text)
	}
	expectExit(t, 2, "Parquet", "import", "--input-type=parquet", "--nodes=a.parquet")
}
