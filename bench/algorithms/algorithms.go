// Package algorithms measures graphd's graph algorithms beside OpenGDS and NetworKit, checks
// that their answers agree, and prints each target as met or missed. Systems take turns.
package algorithms

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"

	"graphd/bench/dataset"
	"graphd/bench/system"
	names "graphd/bench/workload"
	peer "graphd/compat/neo4j"
)

const (
	networKit = "networkit"
	// A workload runs so many times, or until it has taken patience. One run may take limit.
	runs, patience, limit = 5, 8 * time.Second, 2 * time.Minute
)

// cores is the same for all systems. OpenGDS refuses more than 4.
var cores = min(runtime.NumCPU(), 4)

var (
	//go:embed peer_networkit.py
	networKitSource string
	//go:embed requirements.txt
	requirements []byte
)

// timing is one run of a workload, in seconds.
type timing struct {
	Project, Compute, Answer float64
	bytesPerRelationship     float64
	timedOut                 bool
}

func (t timing) total() float64 { return t.Project + t.Compute }

// best holds a system's quickest run of each workload.
type best map[string]timing

func (b best) offer(w workload, t timing) {
	if before, has := b[w.name]; !has || t.total() < before.total() {
		b[w.name] = t
	}
}

// Run measures the workloads that match only, on the systems that match systems.
func Run(ctx context.Context, c system.Config, graphs []dataset.Graph, systems, only *regexp.Regexp) (err error) {
	c.Plugins = []peer.Plugin{peer.GDS}
	for _, g := range graphs {
		var picked []workload
		for _, w := range workloads {
			if only.MatchString(w.name) && (w.largest == 0 || g.Size <= w.largest) {
				picked = append(picked, w)
			}
		}
		timings := map[string]best{names.Graphd: {}, networKit: {}, names.Neo4j: {}}
		var rival func(workload) error
		if systems.MatchString(networKit) {
			rival = func(w workload) error { return measureNetworKit(ctx, c, g, w, timings[networKit]) }
		}
		for _, name := range []string{names.Graphd, names.Neo4j} {
			if systems.MatchString(name) && ctx.Err() == nil {
				err = errors.Join(err, measureServer(ctx, c, name, g, picked, timings[name], rival))
			}
			rival = nil
		}
		err = errors.Join(err, report(os.Stdout, g.Name, picked, timings[names.Graphd], timings[names.Neo4j], timings[networKit]))
	}
	return errors.Join(err, ctx.Err())
}

// measureServer gives rival, unless it is nil, turns at the workloads that NetworKit has. Those margins
// are the thinnest, and the machine's speed drifts by more within a minute.
func measureServer(ctx context.Context, c system.Config, name string, g dataset.Graph, picked []workload, into best, rival func(workload) error) (err error) {
	s, err := c.Start(ctx, name, g)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Stop()) }()
	for range 3 { // fills the page cache, and lets the JVM compile
		if _, err := runOnce(ctx, s, workloads[3]); err != nil {
			return err
		}
	}
	for _, w := range picked {
		turn := func() error {
			t, err := runOnce(ctx, s, w)
			into.offer(w, t)
			return err
		}
		if w.inNetworKit && rival != nil {
			err = repeat(func() error { return errors.Join(repeat(turn), rival(w)) })
		} else {
			err = repeat(turn)
		}
		if err != nil {
			delete(into, w.name)
			return fmt.Errorf("%s on %s: %w", w.name, name, err)
		}
		log.Printf("%s, %s, %s: %.3f s and %.3f s", g.Name, name, w.name, into[w.name].Project, into[w.name].Compute)
	}
	return nil
}

func repeat(step func() error) (err error) {
	for run, began := 0, time.Now(); err == nil && run < runs && time.Since(began) < patience; run++ {
		err = step()
	}
	return err
}

func runOnce(ctx context.Context, s *system.Server, w workload) (t timing, err error) {
	ask := func(text string) (seconds, answer float64) {
		if err != nil || text == "" {
			return 0, 0
		}
		var replies []system.Reply
		if replies, err = s.Clients[0].Run(ctx, strings.ReplaceAll(text, "$", "concurrency: "+strconv.Itoa(cores)), []names.Params{nil}, limit); err != nil {
			return 0, 0
		}
		if replies[0].TimedOut {
			t.timedOut = true
			return limit.Seconds(), 0
		}
		answer, err = strconv.ParseFloat(fmt.Sprint(replies[0].Rows[0][0]), 64)
		return replies[0].Took.Seconds(), answer
	}
	t.Project, _ = ask(fmt.Sprintf("CALL gds.graph.project('g', 'Node', %s, {readConcurrency: %d}) YIELD nodeCount", w.relationships, cores))
	if s.Name == names.Graphd && w.relationships != weighted {
		_, t.bytesPerRelationship = ask("CALL gds.graph.list('g') YIELD sizeInBytes, relationshipCount RETURN 1.0 * sizeInBytes / relationshipCount")
	}
	ask(w.before)
	t.Compute, t.Answer = ask(w.call)
	ask("CALL gds.graph.drop('g') YIELD nodeCount")
	return t, err
}

func measureNetworKit(ctx context.Context, c system.Config, g dataset.Graph, w workload, into best) error {
	csv, err := c.CSV(g)
	if err != nil {
		return err
	}
	python, err := c.PythonWith(ctx, requirements)
	if err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, python, "-c", networKitSource, g.Relationships[0].File(), strconv.Itoa(int(g.Size)/10), strconv.Itoa(cores), w.name)
	cmd.Dir, cmd.Stderr = csv, os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return fmt.Errorf("NetworKit: %w", err)
	}
	var t timing
	if err = json.Unmarshal(out, &t); err == nil {
		into.offer(w, t)
	}
	return err
}
