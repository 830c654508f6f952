package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"graphd/bench/dataset"
	"graphd/bench/measure"
	"graphd/bench/nullserver"
	"graphd/bench/report"
	"graphd/bench/system"
	"graphd/bench/workload"
)

// contender is a running system. It is paused unless it has its turn.
type contender struct {
	*system.Server
	title     string // of its results
	workloads []workload.Workload
	results   measure.Results
	hasLoaded bool // it has run a workload that writes
}

// measureGraph starts the systems on a graph, and has them take turns at each workload.
// It goes on without a system that fails to start.
func (o *options) measureGraph(ctx context.Context, g dataset.Graph, picked []workload.Workload) (err error) {
	var field []*contender
	defer func() {
		for _, c := range field {
			err = errors.Join(err, o.save(c.Server, c.title, g, c.results), c.Stop())
		}
	}()
	enter := func(title, name string, g dataset.Graph) {
		c, failure := o.startContender(ctx, name, g, picked, field)
		if err = errors.Join(err, failure); c != nil {
			c.title, field = title, append(field, c)
		}
	}
	for _, name := range workload.Systems {
		if o.runs(name) && slices.ContainsFunc(picked, func(w workload.Workload) bool { return w.RunsOn(name) }) {
			enter(name, name, g)
		}
	}
	if o.Profile && err == nil {
		return o.profile(ctx, field[0].Server, g, picked)
	}
	graphs := o.graphs()
	forGrowth := len(graphs) > 1 && g.Size == graphs[len(graphs)-1].Size && o.runs(workload.Graphd)
	if forGrowth {
		enter(workload.SmallGraphd, workload.Graphd, graphs[0])
	}
	for i := 0; i < len(picked) && ctx.Err() == nil; i++ {
		err = errors.Join(err, o.contest(ctx, field, picked[i].Name, forGrowth))
	}
	return err
}

func (o *options) startContender(ctx context.Context, name string, g dataset.Graph, picked []workload.Workload, field []*contender) (*contender, error) {
	log.Printf("starting %s on %s", name, g.Name)
	c := &contender{workloads: workload.For(g), results: measure.Results{}}
	var err error
	if name == workload.Null {
		c.Server, err = o.startNull(ctx, picked, field)
	} else {
		c.Server, err = o.Start(ctx, name, g)
	}
	if err != nil {
		return nil, err
	}
	if err := errors.Join(o.warmUp(ctx, c.Server, g), c.Pause()); err != nil {
		return nil, errors.Join(fmt.Errorf("warming %s up: %w", name, err), c.Stop())
	}
	return c, nil
}

// contest measures one workload on all who can run it.
func (o *options) contest(ctx context.Context, field []*contender, name string, withWork bool) error {
	var entries []measure.Entry
	var runners []*contender
	for _, c := range field {
		w := c.workloads[slices.IndexFunc(c.workloads, func(w workload.Workload) bool { return w.Name == name })]
		if w.RunsOn(c.Name) {
			entries, runners = append(entries, measure.Entry{Server: c.Server, Workload: w, Budget: o.budgetOf(c, w)}), append(runners, c)
			c.hasLoaded = c.hasLoaded || w.Next != nil
		}
	}
	var err error
	for i, result := range measure.Run(ctx, entries...) {
		if ctx.Err() != nil {
			break
		}
		c, w := runners[i], entries[i].Workload
		if withWork && c.Name == workload.Graphd && w.Next == nil && result.Error == "" {
			failures := [3]error{c.Resume()}
			result.Work, failures[1] = c.Work(ctx, w.Text, w.Params)
			failures[2] = c.Pause()
			err = errors.Join(err, errors.Join(failures[:]...))
		}
		log.Printf("  %-22s %-13s %s", name, c.title, report.Line(result))
		c.results[name] = result
	}
	return err
}

func (o *options) warmUp(ctx context.Context, s *system.Server, g dataset.Graph) error {
	if g.Corpus != nil {
		if err := s.AwaitIndexes(ctx); err != nil {
			return err
		}
	}
	switch s.Name {
	case workload.Graphd: // in its first seconds it hashes the password and gathers huge pages
		return measure.Exercise(ctx, s, workload.For(g), o.jvmWarmUp/12)
	case workload.Neo4j:
		if err := s.FillPageCache(ctx); err != nil {
			return err
		}
		return measure.Exercise(ctx, s, workload.For(g), o.jvmWarmUp)
	}
	return nil
}

func (o *options) budgetOf(c *contender, w workload.Workload) measure.Budget {
	b := o.budget
	// A p99 needs many runs, and writes are slow. Scans are judged one by one, and in the plain
	// time a large one runs five times, all of which one garbage collection can overlap.
	if w.Next != nil || strings.HasPrefix(w.Name, "scan/") {
		b.Timed *= 4
	}
	b.WarmUp = b.Timed / 4
	switch c.Name {
	case workload.Neo4j:
		b.WarmUp = 3 * b.Timed / 2
		if w.Next != nil && !c.hasLoaded {
			b.WarmUp += o.jvmWarmUp / 2 // the JVM has compiled none of the code that writes
		}
	case workload.FalkorDB:
		b.Limit /= 2 // it reaches the limit often, and mostly where no target depends on it
	}
	if w.Background != "" {
		b.Timed *= 2
	}
	return b
}

// startNull gives the null server the rows that graphd returns.
func (o *options) startNull(ctx context.Context, picked []workload.Workload, field []*contender) (*system.Server, error) {
	if len(field) == 0 {
		return nil, errors.New("the null server replays graphd's answers, so graphd must run too")
	}
	var canned []nullserver.Canned
	for _, w := range picked {
		if !w.RunsOn(workload.Null) || w.Clients > 1 && slices.ContainsFunc(canned, func(c nullserver.Canned) bool { return c.Query == w.Text }) {
			continue
		}
		result := measure.Run(ctx, measure.Entry{Server: field[0].Server, Workload: w, Budget: measure.Budget{Timed: time.Millisecond, Limit: o.budget.Limit}})[0]
		if len(result.Answers) != len(w.Params) {
			return nil, fmt.Errorf("graphd did not answer %s for the null server: %s", w.Name, result.Error)
		}
		for i, answer := range result.Answers {
			c := nullserver.Canned{Query: w.Text, Parameter: "id", Value: int64(w.Params[i]["id"].(int))}
			if err := json.Unmarshal([]byte("["+strings.Join(answer, ",")+"]"), &c.Rows); err != nil {
				return nil, err
			}
			canned = append(canned, c)
		}
	}
	return system.StartNull(ctx, canned)
}

func (o *options) profile(ctx context.Context, s *system.Server, g dataset.Graph, picked []workload.Workload) error {
	dir := filepath.Join(o.Folder(g), "profiles")
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return err
	}
	seconds := max(int(math.Ceil(o.budget.Timed.Seconds())), 2)
	b := measure.Budget{Timed: time.Duration(seconds) * time.Second, Limit: o.budget.Limit}
	for _, w := range picked {
		path := filepath.Join(dir, strings.ReplaceAll(w.Name, "/", "-")+".pprof")
		done := make(chan error)
		go func() { done <- s.Profile(ctx, seconds, path) }()
		result := measure.Run(ctx, measure.Entry{Server: s, Workload: w, Budget: b})[0]
		if err := errors.Join(s.Resume(), <-done); err != nil {
			return err
		}
		log.Printf("  %-24s %s\n  %s", w.Name, report.Line(result), path)
	}
	return nil
}
