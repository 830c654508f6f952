// Command bench measures graphd beside Neo4j, Ladybug, FalkorDB and a null Bolt
// server, checks that their answers agree, and reports each target as met or
// missed. docs/performance.md gives the method. Systems take turns.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"

	"graphd/bench/algorithms"
	"graphd/bench/dataset"
	"graphd/bench/measure"
	"graphd/bench/system"
	"graphd/bench/workload"
)

type options struct {
	system.Config
	systems, only   *regexp.Regexp
	sizes           []dataset.Size
	documents       dataset.Size
	seed            uint64
	budget          measure.Budget
	jvmWarmUp       time.Duration
	search          bool
	algorithms      bool
	prepare, report bool
	docs, serveNull string
}

func parseOptions() (*options, error) {
	o := &options{}
	flag.StringVar(&o.Cache, "cache", ".cache/bench", "`folder` for the data, the loaded stores and the results")
	flag.StringVar(&o.Graphd, "graphd", "bin/graphd", "the `binary` to measure")
	systems := flag.String("systems", "", "run the systems that match this `regexp`: "+strings.Join(workload.Systems, ", "))
	only := flag.String("only", "", "run the workloads that match this `regexp`, such as ^lsqb/ or start|memory")
	sizes := flag.String("sizes", "1M,10M", "relationships in the graphs, smallest first")
	documents := flag.String("documents", "100k", "documents to search")
	flag.Uint64Var(&o.seed, "seed", 1, "seed of the data and the parameters")
	flag.DurationVar(&o.budget.Timed, "time", 600*time.Millisecond, "time for measuring a read; the warm-ups and the writes scale with it")
	flag.DurationVar(&o.budget.Limit, "limit", 8*time.Second, "time limit of a query")
	flag.DurationVar(&o.jvmWarmUp, "jvm-warm-up", time.Minute, "time that Neo4j runs short reads before any is measured; half as long for writes")
	flag.BoolVar(&o.search, "search", false, "run the vector and full-text workloads instead of the others")
	flag.BoolVar(&o.algorithms, "algorithms", false, "run the graph algorithms instead, beside OpenGDS (as neo4j) and networkit")
	flag.BoolVar(&o.prepare, "prepare", false, "only generate the data and load the stores")
	flag.BoolVar(&o.report, "report", false, "only report the results of earlier runs")
	flag.BoolVar(&o.Profile, "pprof", false, "run only graphd, and write a CPU profile of each workload instead of a result")
	flag.BoolVar(&o.BoltLoad, "bolt-load", false, "fill graphd over Bolt at each start, instead of starting it on an imported store")
	flag.StringVar(&o.docs, "docs", "", "write the tables into this Markdown `file`, and the chart beside it")
	flag.StringVar(&o.serveNull, system.ServeNullFlag, "", "be the null server at this `address`; the benchmark passes this to itself")
	flag.Parse()

	var errs [6]error
	o.Cache, errs[0] = filepath.Abs(o.Cache)
	o.Graphd, errs[1] = filepath.Abs(o.Graphd)
	o.systems, errs[2] = regexp.Compile(*systems)
	o.only, errs[3] = regexp.Compile(*only)
	o.documents, errs[4] = dataset.ParseSize(*documents)
	for text := range strings.SplitSeq(*sizes, ",") {
		size, err := dataset.ParseSize(text)
		o.sizes, errs[5] = append(o.sizes, size), errors.Join(errs[5], err)
	}
	slices.Sort(o.sizes)
	switch err := errors.Join(errs[:]...); {
	case err != nil:
		return nil, err
	case flag.NArg() > 0:
		return nil, fmt.Errorf("%q is not a flag", flag.Arg(0))
	case o.budget.Timed <= 0 || o.budget.Limit < time.Millisecond:
		return nil, errors.New("-time must be above 0, and -limit 1ms or more")
	case !slices.ContainsFunc(workload.Systems, o.runs):
		return nil, fmt.Errorf("-systems %q matches none that can run", *systems)
	}
	return o, nil
}

// runs reports whether the flags pick a system.
func (o *options) runs(name string) bool {
	return o.systems.MatchString(name) && (!o.Profile || name == workload.Graphd) &&
		(!o.search || name == workload.Graphd || name == workload.Neo4j)
}

func main() {
	log.SetFlags(log.Ltime)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	o, err := parseOptions()
	if err != nil {
		return err
	}
	debug.SetGCPercent(800) // the client shares the cores with the server that it measures
	if o.serveNull != "" {
		return system.ServeNull(o.serveNull, os.Stdin)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	if o.algorithms {
		return algorithms.Run(ctx, o.Config, o.sized(dataset.Skewed), o.systems, o.only)
	}
	if o.prepare {
		return o.prepareAll(ctx)
	}
	if !o.report {
		if err = o.measureAll(ctx); o.Profile || ctx.Err() != nil {
			return err
		}
	}
	return errors.Join(err, o.writeReport())
}
