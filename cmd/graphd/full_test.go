//go:build linux && !race

package main

import (
	"flag"
	"fmt"
	"strings"
	"syscall"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

var fullLimit = flag.Int("full-limit", 0, "fill servers in every way, under this --max-memory in MiB")

const (
	someWords  = "reduce(s = '', k IN range(1, 60) | s + 'w' + toInteger(rand() * 5000) + ' ')"
	someFloats = "[k IN range(1, 384) | toInteger(rand() * 64) / 64.0 + 1]"
)

// fillings are ways to fill a server: a schema, and a statement that is repeated.
var fillings = map[string]struct{ schema, batch string }{
	"relationships": {"RETURN 1", `UNWIND range(1, 500) AS i CREATE (n:N) WITH collect(n) AS nodes
		UNWIND range(0, 19999) AS i WITH nodes[i % 500] AS a, nodes[i * 7 % 499] AS b CREATE (a)-[:R]->(b)`},
	"strings":   {"RETURN 1", "WITH reduce(s = 'x', i IN range(1, 12) | s + s) AS s UNWIND range(1, 200) AS i CREATE (:N {x: s + i})"},
	"range":     {"CREATE INDEX FOR (n:N) ON (n.x)", "UNWIND range(1, 5000) AS i CREATE (:N {x: randomUUID()})"},
	"text":      {"CREATE TEXT INDEX FOR (n:N) ON (n.x)", "UNWIND range(1, 2000) AS i CREATE (:N {x: randomUUID()})"},
	"full-text": {"CREATE FULLTEXT INDEX words FOR (n:N) ON EACH [n.x]", "UNWIND range(1, 300) AS i CREATE (:N {x: " + someWords + "})"},
	"vector":    {"CREATE VECTOR INDEX near FOR (n:N) ON n.x", "UNWIND range(1, 300) AS i CREATE (:N {x: " + someFloats + "})"},
}

func startFull(t *testing.T, dir string) *capped {
	return startUnder(t, *fullLimit<<20, neo4j.SessionConfig{}, "--data", dir, "--sync", "interval")
}

// fill returns how often a statement ran before it was refused.
func (c *capped) fill(statement string) (batches int) {
	for batches = 0; batches < 100*(*fullLimit); batches++ {
		if outcome := c.run(statement); strings.Contains(outcome, outOfMemory) {
			return batches
		} else if outcome != "" {
			c.t.Fatal(outcome)
		}
	}
	c.t.Fatal("the server never refused")
	return 0
}

func checkPeak(t *testing.T, what string, kiB int64) {
	t.Helper()
	share := float64(kiB) / 1024 / float64(*fullLimit)
	if t.Logf("%s peaked at %.2f times the limit", what, share); share > 1.15 {
		t.Fail()
	}
}

func TestFullServerStartsAgain(t *testing.T) {
	const size = "RETURN COUNT { () }, COUNT { ()-->() }"
	if *fullLimit == 0 {
		t.Skip("it takes minutes; give -full-limit")
	}
	for name, filling := range fillings {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			c := startFull(t, dir)
			c.run(filling.schema)
			first, held := c.fill(filling.batch), c.run(size)
			_ = c.cmd.Process.Kill()
			_ = c.cmd.Wait()

			check := graphd(t, "check", "--max-memory", fmt.Sprint(*fullLimit, "MiB"), dir)
			if out, err := check.CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			checkPeak(t, "the check", int64(check.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)) //nolint:unconvert // it has 32 bits on some systems

			c = startFull(t, dir)
			if got := c.run("CALL db.awaitIndexes()") + c.run(size); got != held {
				t.Fatalf("the start found %s of %s", got, held)
			}
			checkPeak(t, "the start", c.peak())
			if got := c.run("MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS") + c.run(size); got != "[0 0]" {
				t.Fatalf("emptying gave %s", got)
			}
			second := c.fill(filling.batch)
			if t.Logf("%d batches fitted, and then %d", first, second); second < first*3/4 {
				t.Fail()
			}
		})
	}
}
