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

// graphs lists those on which queries run.
func (o *options) graphs() []dataset.Graph {
	if o.search {
		return []dataset.Graph{dataset.Search(o.documents, o.seed)}
	}
	return o.sized(dataset.Social)
}

func (o *options) sized(graph func(dataset.Size, uint64) dataset.Graph) (graphs []dataset.Graph) {
	for _, size := range o.sizes {
		graphs = append(graphs, graph(size, o.seed))
	}
	return graphs
}

func (o *options) prepareAll(ctx context.Context) (err error) {
	prepare := func(name string, graphs ...dataset.Graph) {
		for _, g := range graphs {
			if o.runs(name) && name != workload.Null && ctx.Err() == nil {
				_, failure := o.Prepare(ctx, name, g)
				err = errors.Join(err, failure)
			}
		}
	}
	for _, g := range o.graphs() {
		for _, name := range workload.Systems {
			prepare(name, g)
		}
	}
	if !o.search {
		prepare(workload.Neo4j, dataset.Empty())
		prepare(workload.Graphd, o.memoryGraphs()...)
	}
	return errors.Join(err, ctx.Err())
}

// measureAll goes on to the next system when one fails.
func (o *options) measureAll(ctx context.Context) (err error) {
	matched := false
	for _, g := range o.graphs() {
		all := workload.For(g)
		for _, name := range workload.Systems {
			picked := slices.DeleteFunc(slices.Clone(all), func(w workload.Workload) bool {
				return !w.RunsOn(name) || !o.only.MatchString(w.Name)
			})
			if o.runs(name) && len(picked) > 0 && ctx.Err() == nil {
				matched = true
				err = errors.Join(err, o.measureSystem(ctx, name, g, picked))
			}
		}
	}
	for _, step := range []struct {
		name, system string
		run          func(context.Context, string) error
	}{
		{measure.Start, workload.Graphd, o.measureStart},
		{measure.Start, workload.Neo4j, o.measureStart},
		{measure.Memory, workload.Graphd, o.measureMemory},
	} {
		if o.runs(step.system) && o.only.MatchString(step.name) && !o.search && !o.Profile && ctx.Err() == nil {
			matched = true
			err = errors.Join(err, step.run(ctx, step.system))
		}
	}
	if !matched {
		return fmt.Errorf("-only %q matches no workload of these systems", o.only)
	}
	return errors.Join(err, ctx.Err())
}

func (o *options) measureSystem(ctx context.Context, name string, g dataset.Graph, picked []workload.Workload) (err error) {
	log.Printf("%s on %s", name, g.Name)
	var s *system.Server
	if name == workload.Null {
		s, err = o.startNull(ctx, g, picked)
	} else {
		s, err = o.Start(ctx, name, g)
	}
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Stop()) }()
	if err := o.warmUp(ctx, s, g); err != nil {
		return fmt.Errorf("warming %s up: %w", name, err)
	}
	if o.Profile {
		return o.profile(ctx, s, g, picked)
	}
	results := measure.Results{}
	firstLoad := slices.IndexFunc(picked, func(w workload.Workload) bool { return w.Next != nil })
	for i, w := range picked {
		result := measure.Run(ctx, s, w, o.budgetOf(name, w, i == firstLoad))
		if ctx.Err() != nil {
			break
		}
		log.Printf("  %-24s %s", w.Name, report.Line(result))
		results[w.Name] = result
	}
	return o.save(s, g, results)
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

func (o *options) budgetOf(name string, w workload.Workload, firstLoad bool) measure.Budget {
	b := o.budget
	if w.Next != nil {
		b.Timed *= 2 // a p99 needs many runs, and writes are slow
	}
	b.WarmUp = b.Timed / 4
	switch name {
	case workload.Neo4j:
		b.WarmUp = 3 * b.Timed / 2
		if firstLoad {
			b.WarmUp += o.jvmWarmUp / 2 // the JVM has compiled none of the code that writes
		}
	case workload.FalkorDB:
		b.Limit /= 2 // it reaches the limit often, and mostly where no target depends on it
	}
	return b
}

func (o *options) save(s *system.Server, g dataset.Graph, results measure.Results) error {
	for name, r := range results {
		r.Version, r.Machine = s.Version, machine()
		results[name] = r
	}
	if err := os.MkdirAll(o.Folder(g), 0o750); err != nil {
		return err
	}
	return measure.Save(o.Folder(g), s.Name, results)
}

// startNull gives the null server the rows that graphd returned.
func (o *options) startNull(ctx context.Context, g dataset.Graph, picked []workload.Workload) (*system.Server, error) {
	results, err := measure.Load(o.Folder(g), workload.Graphd)
	if err != nil {
		return nil, err
	}
	var canned []nullserver.Canned
	for _, w := range picked {
		result := results[w.Name]
		if result.Fingerprint != w.Fingerprint(workload.Graphd) || len(result.Answers) != len(w.Params) {
			return nil, fmt.Errorf("the null server replays graphd's answers; run %s on graphd first", w.Name)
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
		result := measure.Run(ctx, s, w, b)
		if err := <-done; err != nil {
			return err
		}
		log.Printf("  %-24s %s\n  %s", w.Name, report.Line(result), path)
	}
	return nil
}

// writeReport covers all results in the cache for these sizes, whichever run made them.
func (o *options) writeReport() error {
	graphs := slices.Concat(o.sized(dataset.Social), []dataset.Graph{dataset.Search(o.documents, o.seed)})
	r, err := report.Load(o.Folder, graphs, o.memoryGraphs())
	if err != nil {
		return err
	}
	fmt.Print(r.Markdown(o.only))
	if err := r.Check(); err != nil {
		return err
	}
	if o.docs == "" {
		return nil
	}
	return r.WriteDocs(o.docs)
}
