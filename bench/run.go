package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"graphd/bench/dataset"
	"graphd/bench/measure"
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

// measureAll goes on to the next graph when one fails.
func (o *options) measureAll(ctx context.Context) (err error) {
	matched := false
	for _, g := range o.graphs() {
		picked := slices.DeleteFunc(workload.For(g), func(w workload.Workload) bool {
			return !o.only.MatchString(w.Name) || !slices.ContainsFunc(workload.Systems, func(name string) bool { return o.runs(name) && w.RunsOn(name) })
		})
		if len(picked) > 0 && ctx.Err() == nil {
			matched = true
			err = errors.Join(err, o.measureGraph(ctx, g, picked))
		}
	}
	for _, step := range []struct {
		name, system string
		run          func(context.Context, string) error
	}{
		{measure.Start, workload.Graphd, o.measureStart},
		{measure.Start, workload.Neo4j, o.measureStart},
		{measure.Memory, workload.Graphd, o.measureMemory},
		{workload.Embedded, workload.Graphd, o.measureEmbedded},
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

// save keeps the results of a server under a name.
func (o *options) save(s *system.Server, name string, g dataset.Graph, results measure.Results) error {
	for key, r := range results {
		r.Version, r.Machine = s.Version, machine()
		results[key] = r
	}
	if err := os.MkdirAll(o.Folder(g), 0o750); err != nil {
		return err
	}
	return measure.Save(o.Folder(g), name, results)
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
