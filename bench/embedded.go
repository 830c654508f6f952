package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"runtime"
	"testing"
	"time"

	"graphd"
	"graphd/bench/dataset"
	"graphd/bench/measure"
	"graphd/bench/report"
	"graphd/bench/system"
	"graphd/bench/workload"
	"graphd/graphdtest"
)

// measureEmbedded runs graphd in this process, on the smallest graph. It comes last, as that
// graph's heap would change how the client of the other systems collects its garbage.
func (o *options) measureEmbedded(ctx context.Context, _ string) (err error) {
	g := o.graphs()[0]
	s, db, err := o.StartEmbedded(ctx, g)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Stop()) }()
	results := measure.Results{}
	if o.runs(workload.Ladybug) {
		err = o.readBesideLadybug(ctx, s, g, results)
	}
	var failures [3]error
	results[measure.Clone], failures[0] = measureClones(ctx, db)
	results[measure.TestServer], failures[1] = measureTestServers()
	fixture := graphdtest.Fixture(graphdtest.Script("UNWIND range(1, 100000) AS i CREATE (:A {id: i})-[:R]->(:B)"))
	results[measure.TestBranch], failures[2] = measureTestServers(fixture)
	for name, result := range results {
		log.Printf("  %-28s %s", name, report.Line(result))
	}
	return errors.Join(err, errors.Join(failures[:]...), o.save(s, workload.Embedded, g, results))
}

// readBesideLadybug has the two take turns at the point reads.
func (o *options) readBesideLadybug(ctx context.Context, s *system.Server, g dataset.Graph, results measure.Results) (err error) {
	peer, err := o.Start(ctx, workload.Ladybug, g)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, peer.Stop()) }()
	budget := o.budget
	budget.WarmUp = budget.Timed / 4
	for _, w := range workload.For(g) {
		if w.Class() != "point" || w.Clients > 1 {
			continue
		}
		both := measure.Run(ctx, measure.Entry{Server: s, Workload: w, Budget: budget}, measure.Entry{Server: peer, Workload: w, Budget: budget})
		answered, err := measure.Compare(map[string][]measure.Answer{s.Name: both[0].Answers, peer.Name: both[1].Answers})
		if err != nil || answered != len(both) {
			return errors.Join(fmt.Errorf("embedded graphd and Ladybug do not agree on %s: %s%s", w.Name, both[0].Error, both[1].Error), err)
		}
		results[w.Name], results[measure.OfLadybug+w.Name] = both[0], both[1]
	}
	return nil
}

// measureClones gives the time of a durable clone after a commit, and the heap that one keeps.
func measureClones(ctx context.Context, db *graphd.DB) (measure.Result, error) {
	const clones = 10
	liveHeap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // which empties the pools
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc + stats.StackInuse)
	}
	var times []time.Duration
	before := liveHeap()
	for i := range clones {
		if _, err := db.Exec(ctx, "CREATE ()", nil); err != nil {
			return measure.Result{}, err
		}
		began := time.Now()
		if _, err := db.Exec(ctx, "CREATE DATABASE $name CLONE neo4j", graphd.Params{"name": fmt.Sprint("branch", i)}); err != nil {
			return measure.Result{}, err
		}
		times = append(times, time.Since(began))
	}
	result := measure.Summarize(times)
	result.Resident = (liveHeap() - before) / clones
	return result, nil
}

// pretendTest is as much of a test as graphdtest.New uses.
type pretendTest struct {
	testing.TB
	cleanup func()
	err     error
}

func (t *pretendTest) Helper()                           {}
func (t *pretendTest) Cleanup(cleanup func())            { t.cleanup = cleanup }
func (t *pretendTest) Fatalf(format string, args ...any) { t.Errorf(format, args...) }
func (t *pretendTest) Errorf(format string, args ...any) { t.err = fmt.Errorf(format, args...) }

func measureTestServers(seeds ...graphdtest.Seed) (measure.Result, error) {
	const servers = 200
	var times []time.Duration
	for range servers {
		t, began := &pretendTest{}, time.Now()
		graphdtest.New(t, seeds...)
		if times = append(times, time.Since(began)); t.err == nil {
			t.cleanup()
		}
		if t.err != nil {
			return measure.Result{}, t.err
		}
	}
	return measure.Summarize(times[1:]), nil // the first builds the fixture
}
