// Command applications measures graphd beside two releases of Neo4j on everyday statements
// over a web shop's graph, as object mappers, dashboards and language models write them. It
// checks that the answers agree. With -work it compares the counts of PROFILE instead of
// times. docs/performance.md gives the method. Systems take turns.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"graphd/bench/measure"
)

type options struct {
	cache, graphd string
	systems, only *regexp.Regexp
	scale         int
	timed, limit  time.Duration
	work          bool
}

func main() {
	log.SetFlags(log.Ltime)
	o := options{systems: regexp.MustCompile(""), only: regexp.MustCompile("")}
	flag.StringVar(&o.cache, "cache", ".cache/bench/applications", "`folder` for the results")
	flag.StringVar(&o.graphd, "graphd", "bin/graphd", "the `binary` to measure")
	flag.TextVar(o.systems, "systems", o.systems, "run the systems that match this `regexp`; the others' last results are reported")
	flag.TextVar(o.only, "only", o.only, "run the statements whose group or text matches this `regexp`")
	flag.IntVar(&o.scale, "scale", 2000, "a tenth of the shop's customers; 2000 or more")
	flag.DurationVar(&o.timed, "time", 200*time.Millisecond, "time for each statement, in the warm-up and again when it is measured")
	flag.DurationVar(&o.limit, "limit", 10*time.Second, "time limit of a statement")
	flag.BoolVar(&o.work, "work", false, "compare the database hits of the reads, at a quarter of the scale and at all of it")
	flag.Parse()
	measure.Main(o.run)
}

func (o *options) run(ctx context.Context) error {
	if err := os.MkdirAll(o.cache, 0o750); err != nil {
		return err
	}
	statements, all := readStatements(o.only), map[string]results{}
	for _, s := range systems {
		measured, err := o.resultsOf(ctx, s, statements)
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		all[s.name] = measured
	}
	if o.work {
		return reportWork(os.Stdout, statements, all)
	}
	return reportTimes(os.Stdout, statements, all)
}

// resultsOf measures a system and keeps its results, or reads those of its last run.
func (o *options) resultsOf(ctx context.Context, s system, statements []statement) (measured results, err error) {
	file := filepath.Join(o.cache, fmt.Sprintf("%s-%d-work-%t.json", s.name, o.scale, o.work))
	if !o.systems.MatchString(s.name) {
		text, err := os.ReadFile(file)
		if errors.Is(err, os.ErrNotExist) {
			return nil, nil
		}
		return measured, errors.Join(err, json.Unmarshal(text, &measured))
	}
	measure := o.measureTimes
	if o.work {
		measure = o.measureWork
	}
	if measured, err = measure(ctx, s, statements); err != nil {
		return nil, err
	}
	text, err := json.MarshalIndent(measured, "", " ")
	return measured, errors.Join(err, os.WriteFile(file, text, 0o600))
}
