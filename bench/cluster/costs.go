package main

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// cpuPerStatement returns the seconds of processor time that each server spends on one statement of a load.
func (r *rig) cpuPerStatement(ctx context.Context, on *server, clients int, text string) ([]float64, error) {
	spent := make([]float64, len(r.servers))
	add := func(sign float64) error {
		for i, s := range r.servers {
			seconds, err := s.metric("process_cpu_seconds_total")
			if spent[i] += sign * seconds; err != nil {
				return err
			}
		}
		return nil
	}
	if err := add(-1); err != nil {
		return nil, err
	}
	times, err := load(ctx, on.driver, clients, text, after(r.timed))
	if err == nil {
		err = add(1)
	}
	for i := range spent {
		spent[i] /= float64(len(times))
	}
	return spent, err
}

// measureCosts finds the terms of the model in docs/cluster.md, and works its table out.
func measureCosts(ctx context.Context, r *rig) error {
	const clients, replicas, micro = 16, 4, 1e6
	if err := r.found(ctx); err != nil {
		return err
	}
	three, err := r.cpuPerStatement(ctx, r.servers[0], clients, smallWrite)
	if err != nil {
		return err
	}
	reads, err := r.cpuPerStatement(ctx, r.servers[1], clients, pointRead)
	for i := 0; i < replicas && err == nil; i++ {
		_, err = r.join(ctx, "--replica")
	}
	if err != nil {
		return err
	}
	more, err := r.cpuPerStatement(ctx, r.servers[0], clients, smallWrite)
	if err != nil {
		return err
	}
	follower, read, each := (three[1]+three[2])/2, reads[1], max(more[0]-three[0], 0)/replicas
	fmt.Printf("\n| Processor time, under %d clients | µs |\n|---|--:|\n", clients)
	fmt.Printf("| *f*: a commit, on a follower | %.0f |\n| *r*: a point read | %.0f |\n", follower*micro, read*micro)
	fmt.Printf("| *l*: a commit, on the leader of three | %.0f |\n| *s*: more on the leader, for each further member | %.0f |\n", three[0]*micro, each*micro)
	fmt.Print("\n| Replicas, of 2 cores each | Reads a second, at 1,000 commits | At 5,000 | Most commits a second |\n|---|--:|--:|--:|\n")
	for _, n := range []float64{0, 10, 50} {
		const cores = 2
		most := cores / (three[0] + n*each)
		cell := func(commits float64) string {
			if commits > most {
				return "the leader is the limit"
			}
			return fmt.Sprintf("%.0f", (n+2)*max(cores-commits*follower, 0)/read)
		}
		fmt.Printf("| %.0f | %s | %s | %.0f |\n", n, cell(1000), cell(5000), most)
	}
	return nil
}

// measureCatchUp founds a cluster on a large graph, and adds a member while writes go on.
func measureCatchUp(ctx context.Context, r *rig) error {
	leader, err := r.buildGraph(ctx)
	if err == nil {
		err = r.found(ctx)
	}
	if err != nil {
		return err
	}
	var joined atomic.Bool
	var times []time.Duration
	written := make(chan error)
	go func() {
		var err error
		times, err = load(ctx, leader.driver, 2, smallWrite, joined.Load)
		written <- err
	}()
	began := time.Now()
	joiner, err := r.join(ctx, "--max-memory", r.memory)
	took := time.Since(began)
	joined.Store(true)
	if failure := <-written; err != nil || failure != nil {
		return fmt.Errorf("joining: %w; writing: %w", err, failure)
	}
	if err := r.checkCounts(ctx, leader, joiner, len(times)); err != nil {
		return err
	}
	fmt.Printf("\nA new member caught up with %d relationships in %.1f s, at a peak of %s under a limit of %s. "+
		"Meanwhile %d writes took %s at the median, and %s at most.\n",
		r.rels, took.Seconds(), joiner.peakMemory(), r.memory, len(times), percentile(times, 50), percentile(times, 100))
	return nil
}

// buildGraph leaves a single server's folder with ten relationships to a node.
func (r *rig) buildGraph(ctx context.Context) (*server, error) {
	s, err := r.newServer()
	if err == nil {
		err = r.start(ctx, s)
	}
	for _, text := range []string{
		"UNWIND range(0, $nodes - 1) AS i CALL (i) { CREATE (:Person {number: i}) } IN TRANSACTIONS OF 100000 ROWS",
		`MATCH (a:Person) CALL (a) { UNWIND range(1, 10) AS k MATCH (b) WHERE id(b) = (id(a) * 7919 + k * 104729) % $nodes
		 CREATE (a)-[:KNOWS]->(b) } IN TRANSACTIONS OF 50000 ROWS`,
	} {
		if err == nil {
			err = s.query(ctx, text, map[string]any{"nodes": r.rels / 10})
		}
	}
	if s != nil {
		s.kill()
	}
	return s, err
}

func (r *rig) checkCounts(ctx context.Context, leader, joiner *server, events int) error {
	bookmarks := neo4j.ExecuteQueryWithBookmarkManager(neo4j.NewBookmarkManager(neo4j.BookmarkManagerConfig{}))
	for _, s := range []*server{leader, joiner} {
		result, err := neo4j.ExecuteQuery(ctx, s.driver, "RETURN COUNT { ()-[:KNOWS]->() }, COUNT { (:Event) }", nil,
			neo4j.EagerResultTransformer, neo4j.ExecuteQueryWithReadersRouting(), bookmarks)
		if err != nil {
			return err
		}
		if got, want := fmt.Sprint(result.Records[0].Values), fmt.Sprint([]int{r.rels, events}); got != want {
			return fmt.Errorf("%s has %s relationships and events, and should have %s", s.bolt, got, want)
		}
	}
	return nil
}

func (s *server) peakMemory() string {
	status, _ := os.ReadFile(fmt.Sprint("/proc/", s.process.PID(), "/status")) // only Linux has it
	match := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)
	if match == nil {
		return "unknown size"
	}
	kib, _ := strconv.Atoi(string(match[1]))
	return fmt.Sprint(kib>>10, " MiB")
}
