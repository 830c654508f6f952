//go:build unix

package main

import (
	"runtime"
	"strings"
	"syscall"
	"testing"

	"graphd/internal/servertest"
	"graphd/internal/transfer/dump/dumptest"
)

func TestCopySkipsOnlyWhatTheTargetRefuses(t *testing.T) {
	source, target := servertest.Start(t), servertest.Start(t)
	for _, statement := range []string{
		"CREATE CONSTRAINT here FOR (n:A) REQUIRE n.id IS UNIQUE", "CREATE INDEX taken FOR (n:A) ON n.x",
		"CREATE FULLTEXT INDEX words FOR (n:A) ON EACH [n.x] OPTIONS {indexConfig: {`fulltext.analyzer`: 'german'}}",
		"CREATE (:A {id: 1, x: 'Häuser'})",
	} {
		dumptest.Run(t, source.Driver(), statement, nil)
	}
	dumptest.Run(t, target.Driver(), "CREATE CONSTRAINT there FOR (n:A) REQUIRE n.id IS UNIQUE", nil)
	dumptest.Run(t, target.Driver(), "CREATE INDEX taken FOR (n:B) ON n.y", nil)
	out := succeed(t, nil, "copy", "--from", source.URI, "--to", target.URI)
	if strings.Count(out, "warning: skipped") != 2 || !strings.Contains(out, "1 node, 0 relationships and 1 index or constraint") {
		t.Errorf("got %s", out)
	}
	if found := dumptest.Run(t, target.Driver(), "CALL db.index.fulltext.queryNodes('words', 'Haus')", nil); len(found) != 1 {
		t.Errorf("the index finds %v", found)
	}
}

func TestAFailedAppendAdvisesNoDeletion(t *testing.T) {
	source, target := servertest.Start(t), servertest.Start(t)
	dumptest.Run(t, source.Driver(), "UNWIND range(1, 6000) AS i CREATE (:A {id: i})", nil)
	dumptest.Run(t, target.Driver(), "CREATE CONSTRAINT FOR (n:A) REQUIRE n.id IS UNIQUE", nil)
	dumptest.Run(t, target.Driver(), "CREATE (:A {id: 6000})", nil)
	expectExit(t, 1, "keeps the 5000 nodes and 0 relationships that were written, beside the 1 nodes of its own. Another --append",
		"copy", "--from", source.URI, "--to", target.URI, "--append")
}

func TestCopyNamesTheFlagForASingleDatabase(t *testing.T) {
	source := servertest.Start(t)
	for flag, want := range map[string]bool{"--single-database=false": true, "--single-database": false} {
		_, target, _ := serve(t, "--ephemeral", flag)
		if out := succeed(t, nil, "copy", "--from", source.URI, "--to", target); strings.Contains(out, "--single-database") != want {
			t.Errorf("with %s, got %s", flag, out)
		}
	}
}

// BenchmarkCopyMemory reports the peak memory of graphd copy for 20,000 nodes with ever more text.
func BenchmarkCopyMemory(b *testing.B) {
	if runtime.GOOS != "linux" {
		b.Skip("the unit of Maxrss is Linux's")
	}
	for name, bytes := range map[string]int{"20MB": 1000, "200MB": 10_000, "800MB": 40_000} {
		b.Run(name, func(b *testing.B) {
			_, source, _ := serve(b, "--ephemeral", "--init", writeFile(b, "fill.cypher",
				"UNWIND range(1, 20000) AS i CALL (i) { CREATE ({text: i + '"+strings.Repeat("x", bytes)+"'}) } IN TRANSACTIONS"))
			for b.Loop() {
				_, target, _ := serve(b, "--ephemeral")
				cmd := graphd(b, "copy", "--from", source, "--to", target)
				if out, err := cmd.CombinedOutput(); err != nil {
					b.Fatalf("%v: %s", err, out)
				}
				b.ReportMetric(float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "peak-MiB")
			}
		})
	}
}
