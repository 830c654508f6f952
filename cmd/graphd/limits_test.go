//go:build linux && !race

package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// These tests run a real process, as only there can its peak memory be read.

const (
	memoryLimit = 96 << 20
	outOfMemory = "--max-memory"
	timedOut    = "TransactionTimedOut"
)

// capped is a server under a memory limit, and a session on it.
type capped struct {
	t       *testing.T
	cmd     *exec.Cmd
	session neo4j.SessionWithContext
}

func startCapped(t *testing.T, args ...string) *capped {
	return startUnder(t, memoryLimit, neo4j.SessionConfig{FetchSize: 1}, args...)
}

func startUnder(t *testing.T, limit int, config neo4j.SessionConfig, args ...string) *capped {
	cmd, address, _ := serve(t, append(args, "--slow-query", "0", "--max-memory", strconv.Itoa(limit))...)
	driver, err := neo4j.NewDriverWithContext("bolt://"+address, neo4j.NoAuth())
	if err != nil {
		t.Fatal(err)
	}
	return &capped{t, cmd, driver.NewSession(t.Context(), config)}
}

// run returns a query's rows, or else its error, as text.
func (c *capped) run(query string, config ...func(*neo4j.TransactionConfig)) (text string) {
	result, err := c.session.Run(c.t.Context(), query, nil, config...)
	for err == nil && result.Next(c.t.Context()) {
		text += fmt.Sprint(result.Record().Values)
	}
	if err == nil {
		err = result.Err()
	}
	if err != nil {
		return err.Error()
	}
	return text
}

// want checks an outcome, and that the server is still within bounds and answers.
func (c *capped) want(query, outcome string, config ...func(*neo4j.TransactionConfig)) {
	c.t.Helper()
	if got := c.run(query, config...); !strings.Contains(got, outcome) || outcome == "" && got != "" {
		c.t.Errorf("%.120s: got %.300s, want %q", query, got, outcome)
	}
	if got := c.run("RETURN 1"); got != "[1]" {
		c.t.Fatalf("after %.120s the server is gone: %s", query, got)
	}
	if kiB := c.peak(); kiB<<10 > memoryLimit*5/4 {
		c.t.Fatalf("after %.120s the peak is %d MiB", query, kiB>>10)
	}
}

// peak returns the most KiB that the server has held.
func (c *capped) peak() int64 {
	c.t.Helper()
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", c.cmd.Process.Pid))
	peak := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)
	if peak == nil {
		c.t.Fatalf("the server is gone: %v", err)
	}
	kiB, _ := strconv.ParseInt(string(peak[1]), 10, 64)
	return kiB
}

// numbered repeats a text, with each # replaced by its number.
func numbered(text string, count int) string {
	var all strings.Builder
	for i := range count {
		all.WriteString(strings.ReplaceAll(text, "#", strconv.Itoa(i)))
	}
	return all.String()
}

func TestValuesOnBothSidesOfTheLimits(t *testing.T) {
	c := startCapped(t, "--ephemeral", "--max-depth", "50")
	c.want("CREATE INDEX FOR (n:P) ON (n.x)", "")
	c.want("UNWIND range(1, 100) AS i CREATE (:P {x: i})", "")
	const text, shared = "WITH reduce(s = 'a', i IN range(1, #) | s + s) AS s ", "WITH reduce(a = [1], i IN range(1, #) | [a, a]) AS a "
	for _, test := range []struct{ query, within, answer, beyond, refusal string }{
		{"RETURN size(reduce(a = [], i IN range(2, #) | [a]))", "50", "[1]", "51", "--max-depth"},
		{"RETURN size(keys(reduce(a = {}, i IN range(2, #) | {a: a})))", "50", "[1]", "51", "--max-depth"},
		{"WITH reduce(a = [], i IN range(3, #) | [a]) AS a RETURN size(collect(a))", "50", "[1]", "51", "--max-depth"},
		{"CREATE (n {x: range(1, #)}) RETURN size(n.x)", "100000", "[100000]", "150000000", outOfMemory},
		{"MATCH (n:P {x: range(1, #)}) RETURN count(n)", "100000", "[0]", "150000000", outOfMemory},
		{"MATCH (n:P) WHERE n.x > range(1, #) RETURN count(n)", "100000", "[0]", "150000000", outOfMemory},
		{shared + "RETURN a = a", "15", "[true]", "25", outOfMemory},
		{text + "CREATE (n {s: s}) RETURN size(n.s)", "20", "[1048576]", "25", outOfMemory},
		{text + "RETURN size(normalize(replace(s, 'a', 'é'), NFD))", "17", "[262144]", "23", outOfMemory},
		{text + "RETURN s =~ '(a|b)+(?<=a)'", "16", "[true]", "22", outOfMemory},
		{text + "RETURN 'a' =~ replace(s, 'a', 'a?')", "8", "[true]", "21", outOfMemory},
	} {
		c.want(strings.ReplaceAll(test.query, "#", test.within), test.answer)
		c.want(strings.ReplaceAll(test.query, "#", test.beyond), test.refusal)
	}
}

func TestTextOnBothSidesOfTheLimits(t *testing.T) {
	c := startCapped(t, "--ephemeral")
	for _, test := range []struct {
		head, part, tail string
		within, beyond   int
	}{
		{"RETURN size([", "1,", "1]) > 0", 50_000, 3_000_000},
		{"RETURN ", "1 = # OR ", "true", 5_000, 500_000},
		{"CREATE ", "(a#:A {i: #}), ", "() RETURN true", 10_000, 300_000},
		{"WITH true AS a ", "WITH a AS a ", "RETURN a", 1_000, 500_000},
	} {
		c.want(test.head+numbered(test.part, test.within)+test.tail, "[true]")
		c.want(test.head+numbered(test.part, test.beyond)+test.tail, outOfMemory)
	}
	c.want("RETURN size('"+strings.Repeat("x", 5_000_000)+"')", "[5000000]")
}

func TestQueryTimeoutCoversParsing(t *testing.T) {
	c := startCapped(t, "--ephemeral", "--query-timeout", "1ms")
	// The fault at its end is never reached.
	if got := c.run(strings.Repeat("CREATE () ", 30_000) + "nonsense"); !strings.Contains(got, timedOut) {
		t.Errorf("got %.300s", got)
	}
}

func TestFullServerCanBeEmptied(t *testing.T) {
	const atOnce, inBatches = "MATCH (n) DETACH DELETE n", "MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 10000 ROWS"
	for name, test := range map[string]struct{ pattern, empty string }{
		"nodes at once":            {"(:N {i: i})", atOnce},
		"part by part":             {"(:N)-[:R]->(:N {i: i})", "MATCH (n) WITH n LIMIT 10000 DETACH DELETE n"},
		"relationships in batches": {"(:N)-[:R]->(:N {i: i})", inBatches},
	} {
		t.Run(name, func(t *testing.T) {
			c := startCapped(t)
			fill := "UNWIND range(1, 100000) AS i CREATE " + test.pattern
			refusal := ""
			for i := 0; i < 100 && refusal == ""; i++ {
				refusal = c.run(fill)
			}
			if !strings.Contains(refusal, outOfMemory) {
				t.Fatalf("filling the server ended with %q", refusal)
			}
			c.want("MATCH (n) RETURN count(n) > 500000", "[true]")
			c.want(test.empty, "")
			for strings.Contains(test.empty, "LIMIT") && !t.Failed() && c.run("MATCH (n) RETURN count(n)") != "[0]" {
				c.want(test.empty, "")
			}
			c.want("MATCH (n) RETURN count(n)", "[0]")
			c.want(fill, "")
		})
	}
}

func TestABatchedSetFreesTheOldValues(t *testing.T) {
	c := startCapped(t, "--ephemeral")
	const text = "apoc.text.repeat(toString(rand()), 100)" // about 2 KB, for half of the limit in all
	c.want("UNWIND range(1, 22000) AS i CALL () { CREATE (:N {text: "+text+"}) } IN TRANSACTIONS", "")
	c.want("MATCH (n:N) SET n.text = "+text, outOfMemory)
	c.want("MATCH (n:N) CALL (n) { SET n.text = "+text+" } IN TRANSACTIONS", "")
}

func TestIndexBuildIsBounded(t *testing.T) {
	c := startCapped(t, "--ephemeral")
	c.want("UNWIND range(1, 1000000) AS i CALL (i) { CREATE (:N {i: i}) } IN TRANSACTIONS OF 200000 ROWS", "")
	c.want("CREATE INDEX FOR (n:N) ON (n.i)", timedOut, neo4j.WithTxTimeout(time.Millisecond))
	c.want("CREATE CONSTRAINT FOR (n:N) REQUIRE n.i IS UNIQUE", outOfMemory)
	c.want("MATCH (n:N) WHERE n.i > 100000 DELETE n", "")
	c.want("CREATE CONSTRAINT FOR (n:N) REQUIRE n.i IS UNIQUE", "")
}

func TestOpenResultsAreBounded(t *testing.T) {
	c := startCapped(t, "--ephemeral")
	tx, err := c.session.BeginTransaction(t.Context())
	// Each result waits in the middle of a long pipeline, and so holds a large stack.
	query, open := numbered("UNWIND [1, 2] AS x# ", 300)+"RETURN 1", 0
	for ; err == nil && open < 100_000; open++ {
		_, err = tx.Run(t.Context(), query, nil)
	}
	if err == nil || !strings.Contains(err.Error(), outOfMemory) || open < 100 {
		t.Fatalf("got %v after %d results", err, open)
	}
	_ = tx.Close(t.Context()) // it has failed already
	c.want("RETURN 2", "[2]")
}
