//go:build compat

package container

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// mount returns a folder with one file, both for their owner alone. That is root when the tests run as root.
func mount(t *testing.T, name, text string) string {
	dir := t.TempDir()
	if err := os.Chmod(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return dir
}

// The settings are those of a typical compose file for Neo4j.
func TestDropIn(t *testing.T) {
	e := newEngine(t)
	e.build("drop-in")
	mounts := []string{"-v", mount(t, "note", "") + ":/data", "-v", mount(t, "people.csv", "name\nAda\nBo\n") + ":/import"}
	inside := func(script string) []string {
		return append(append([]string{"run", "--rm"}, append(e.limits(), mounts...)...), e.name, "sh", "-c", script)
	}
	e.do(inside("chown -R 0:0 /data /import")...)
	e.atEnd(inside("rm -rf /data/* /import/*; chmod 777 /data /import")...) // or else only root could remove them
	settings := append([]string{
		"-v", mount(t, "auth", "neo4j/"+password+"\n") + ":/run/secrets:ro", "-e", "NEO4J_AUTH_FILE=/run/secrets/auth",
		"-e", `NEO4J_PLUGINS=["apoc"]`, "-e", "NEO4J_server_memory_heap_max__size=1G", "-e", "NEO4J_db_transaction_timeout=30s",
	}, mounts...)

	first := start(e, settings, "neo4j")
	if !strings.Contains(first.Output(), "NEO4J_server_memory_heap_max__size is ignored") {
		t.Errorf("no warning in:\n%s", first.Output())
	}
	sh := func(script string) string { return e.do("exec", e.name, "sh", "-c", script) }
	if status := sh("cat /proc/1/status"); !regexp.MustCompile(`(?s)Name:\s+neo4j.*Uid:(\s+7474){4}\s+Gid:(\s+7474){4}.*CapEff:\s+0+\n`).MatchString(status) {
		t.Errorf("the server has not left root:\n%s", status)
	}
	web, shell := "http://127.0.0.1:"+e.innerPort(first.web, 7474), "cypher-shell -a 127.0.0.1:"+e.innerPort(first.bolt, 7687)+" -u neo4j"
	for _, healthCheck := range []string{
		"wget --no-verbose --tries=1 --spider " + web + " || exit 1", "wget -qO- " + web + " | grep neo4j_version",
		shell + " -p '" + password + "' 'RETURN 1'", "neo4j status", "graphd health",
	} {
		sh(healthCheck)
	}
	if out, err := e.cmd("exec", e.name, "sh", "-c", shell+" -p wrong 'RETURN 1'").CombinedOutput(); err == nil {
		t.Errorf("a wrong password gave %s", out)
	}
	first.want("LOAD CSV WITH HEADERS FROM 'file:///people.csv' AS row CREATE (p:Person {name: row.name}) RETURN apoc.text.join(collect(p.name), '+')", "[Ada+Bo]")
	first.want("SHOW SETTINGS 'query-timeout' YIELD value", "[30s]")
	first.stop(e)
	start(e, settings).want("MATCH (p:Person) RETURN count(p)", "[2]")
}
