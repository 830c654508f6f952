//go:build unix

package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

var killRounds = flag.Int("kill-rounds", 4, "how often TestKillUnderLoad kills the server")

// A writer's commit counts up, adds an entry with the count, and deletes an old one. So
// the count tells exactly which entries exist. The ballast makes snapshots frequent.
const (
	entriesKept = 50
	addEntry    = `MERGE (w:Writer {id: $writer}) SET w.count = coalesce(w.count, 0) + 1, w.ballast = $ballast
		CREATE (w)-[:WROTE]->(:Entry {n: w.count})
		WITH w OPTIONAL MATCH (w)-->(old:Entry {n: w.count - $kept}) DETACH DELETE old
		RETURN w.count`
	readEntries = `MATCH (w:Writer {id: $writer})-->(e:Entry)
		RETURN coalesce(max(w.count), 0), count(e), coalesce(min(e.n), 1), coalesce(max(e.n), 0)`
)

func dial(t *testing.T, address string, token neo4j.AuthToken) neo4j.DriverWithContext {
	driver, err := neo4j.NewDriverWithContext("bolt://"+address, token)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = driver.Close(t.Context()) })
	return driver
}

// queryRow runs a statement once, with no retry, and returns its first row, if any.
func queryRow(t *testing.T, driver neo4j.DriverWithContext, database, query string, params map[string]any) ([]any, error) {
	session := driver.NewSession(t.Context(), neo4j.SessionConfig{DatabaseName: database})
	defer session.Close(t.Context())
	result, err := session.Run(t.Context(), query, params)
	records, err := neo4j.CollectWithContext(t.Context(), result, err)
	if err != nil || len(records) == 0 {
		return nil, err
	}
	return records[0].Values, nil
}

// load runs a writer for each count, which it keeps at what was acknowledged, and returns
// once each has made a commit. They write until kill has ended the server.
func load(t *testing.T, server *exec.Cmd, driver neo4j.DriverWithContext, counts []int64) (kill func()) {
	var running, started sync.WaitGroup
	var killed atomic.Bool
	for writer := range counts {
		params := map[string]any{"writer": writer, "kept": entriesKept, "ballast": strings.Repeat("x", writer*writer*2000)}
		started.Add(1)
		running.Go(func() {
			begun := sync.OnceFunc(started.Done)
			defer begun()
			row, err := queryRow(t, driver, "", addEntry, params)
			for ; err == nil; row, err = queryRow(t, driver, "", addEntry, params) {
				counts[writer] = row[0].(int64)
				begun()
			}
			if !killed.Load() {
				t.Errorf("writer %d: %v", writer, err)
			}
		})
	}
	started.Wait()
	return func() {
		killed.Store(true)
		if err := server.Process.Kill(); err != nil {
			t.Error(err)
		}
		running.Wait()
	}
}

// checkEntries returns the writers' counts, having checked that each commit is whole.
func checkEntries(t *testing.T, driver neo4j.DriverWithContext, writers int) (counts []int64) {
	t.Helper()
	nodes := int64(0)
	for writer := range writers {
		row, err := queryRow(t, driver, "", readEntries, map[string]any{"writer": writer})
		if err != nil {
			t.Fatal(err)
		}
		count := row[0].(int64)
		entries := min(count, entriesKept)
		if fmt.Sprint(row) != fmt.Sprint([]int64{count, entries, count - entries + 1, count}) {
			t.Fatalf("writer %d has half a commit: count, entries, first and last are %v", writer, row)
		}
		counts, nodes = append(counts, count), nodes+entries+min(count, 1)
	}
	if row, err := queryRow(t, driver, "", "MATCH (n) RETURN count(n)", nil); err != nil || row[0] != nodes {
		t.Fatalf("got %v nodes (%v), want %d", row, err, nodes)
	}
	return counts
}

func TestKillUnderLoad(t *testing.T) {
	const writers = 8
	data, chance, acked := t.TempDir(), rand.New(rand.NewPCG(1, 2)), make([]int64, writers)
	for round := range *killRounds + 1 {
		// The system outlives the process, so even --sync=interval may lose nothing.
		mode := []string{"always", "always", "interval"}[round%3]
		passed := t.Run(fmt.Sprint("round ", round), func(t *testing.T) {
			cmd, address, _ := serve(t, "--data", data, "--sync", mode, "--slow-query", "0")
			driver := dial(t, address, neo4j.NoAuth())
			for writer, count := range checkEntries(t, driver, writers) {
				if count != acked[writer] && count != acked[writer]+1 {
					t.Fatalf("writer %d was told of %d commits, and has %d", writer, acked[writer], count)
				}
				acked[writer] = count
			}
			if round == *killRounds {
				return
			}
			kill := load(t, cmd, driver, acked)
			time.Sleep(time.Duration(chance.IntN(200)) * time.Millisecond)
			kill()
		})
		if !passed {
			return
		}
	}
	t.Logf("commits by writer: %v", acked)
	expectExit(t, 0, "is sound", "check", data)
}
