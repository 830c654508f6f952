// Command cluster measures three members on this machine: small durable writes beside one Neo4j,
// the wait of a bookmarked read, what each member spends on a commit, and a new member's catching up.
// It prints the tables of docs/cluster.md.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"time"

	"graphd/bench/measure"
)

type options struct {
	cache, graphd string
	only          *regexp.Regexp
	timed         time.Duration
	rels          int
	memory        string
	firstPort     int
}

func main() {
	log.SetFlags(log.Ltime)
	o := options{only: regexp.MustCompile("")}
	flag.StringVar(&o.cache, "cache", ".cache/bench/cluster", "`folder` for the servers' data")
	flag.StringVar(&o.graphd, "graphd", "bin/graphd", "the `binary` to measure")
	flag.TextVar(o.only, "only", o.only, "run the parts that match this `regexp`: writes, neo4j, bookmarks, costs, catch-up")
	flag.DurationVar(&o.timed, "time", 5*time.Second, "time for each measurement, and for its warm-up")
	flag.IntVar(&o.rels, "relationships", 10_000_000, "the size of the graph to catch up with")
	flag.StringVar(&o.memory, "max-memory", "1GiB", "the `limit` of the member that catches up")
	flag.IntVar(&o.firstPort, "first-port", 0, "use the ports from this one on, and not any that are free")
	flag.Parse()
	measure.Main(o.run)
}

func (o *options) run(ctx context.Context) error {
	if err := os.MkdirAll(o.cache, 0o750); err != nil {
		return err
	}
	for _, part := range []struct {
		name    string
		measure func(context.Context, *rig) error
	}{{"writes", measureWrites}, {"neo4j", measureNeo4j}, {"bookmarks", measureBookmarks}, {"costs", measureCosts}, {"catch-up", measureCatchUp}} {
		if !o.only.MatchString(part.name) {
			continue
		}
		log.Print(part.name)
		r, err := o.newRig()
		if err == nil {
			err = part.measure(ctx, r)
			r.close()
		}
		if err != nil {
			return fmt.Errorf("%s: %w", part.name, err)
		}
	}
	return nil
}
