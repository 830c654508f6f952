// Command filtered measures SEARCH with a filter, on graphd and on the current Neo4j, each with
// its default settings for a vector index. docs/performance.md gives the method. Systems take turns.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"regexp"
	"time"

	"graphd/bench/dataset"
	"graphd/bench/measure"
	peer "graphd/compat/neo4j"
	"graphd/compat/process"
)

// The targets, for graphd.
const (
	recallGoal = 0.95
	ratioGoal  = 2
)

type options struct {
	graphd    string
	systems   *regexp.Regexp
	documents int
	timed     time.Duration
}

// system starts an empty server on a folder.
type system struct {
	name  string
	start func(ctx context.Context, folder string) (uri string, stop func() error, err error)
}

func main() {
	log.SetFlags(log.Ltime)
	o := options{systems: regexp.MustCompile("")}
	flag.StringVar(&o.graphd, "graphd", "bin/graphd", "the `binary` to measure")
	flag.TextVar(o.systems, "systems", o.systems, "run the systems that match this `regexp`")
	flag.IntVar(&o.documents, "documents", 100_000, "the number of vectors")
	flag.DurationVar(&o.timed, "time", 8*time.Second, "time for each search, in the warm-up and again when it is measured")
	flag.Parse()
	measure.Main(o.run)
}

func (o *options) run(ctx context.Context) error {
	corpus := dataset.Search(dataset.Size(o.documents), 1).Corpus
	searches, all := newSearches(corpus), [2][]result{}
	for i, s := range [2]system{
		{"graphd", func(ctx context.Context, folder string) (string, func() error, error) {
			return process.StartGraphd(ctx, o.graphd, folder)
		}},
		{"neo4j", startNeo4j},
	} {
		if o.systems.MatchString(s.name) {
			var err error
			if all[i], err = o.measure(ctx, s, corpus, searches); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
	}
	report(os.Stdout, searches, all[0], all[1])
	return nil
}

func startNeo4j(ctx context.Context, folder string) (string, func() error, error) {
	// Neo4j's manual advises a heap of fixed size, and the vector module for vector indexes.
	if err := os.Setenv("JDK_JAVA_OPTIONS", "-Xms2g --add-modules=jdk.incubator.vector"); err != nil {
		return "", nil, err
	}
	server, err := peer.Start(ctx, peer.Options{Release: peer.Current, DataDir: folder, Heap: "2g", PageCache: "1g"})
	if err != nil {
		return "", nil, err
	}
	return server.URI(), server.Stop, nil
}

func (o *options) measure(ctx context.Context, s system, corpus *dataset.Corpus, searches []search) (results []result, err error) {
	folder, err := os.MkdirTemp("", "filtered")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	uri, stop, err := s.start(ctx, folder)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, stop()) }()
	c, err := connect(uri)
	if err != nil {
		return nil, err
	}
	defer c.Close(ctx)
	log.Printf("%s: loading and indexing %d vectors", s.name, corpus.Documents)
	if err := c.load(ctx, corpus); err != nil {
		return nil, err
	}
	log.Printf("%s: measuring", s.name)
	for range 2 { // the first round is the warm-up
		results = make([]result, len(searches))
		for i := range searches {
			if results[i], err = c.measure(ctx, &searches[i], o.timed); err != nil {
				return nil, err
			}
		}
	}
	return results, nil
}

// report takes nil for a system that was not run.
func report(w io.Writer, searches []search, ours, theirs []result) {
	fmt.Fprintf(w, "| Filter keeps | Clients | graphd | Neo4j %s | Ratio | Recall %v, ratio %v |\n|--:|--:|--:|--:|--:|---|\n", peer.Current, recallGoal, ratioGoal)
	for i, s := range searches {
		cells := [4]string{}
		for j, results := range [][]result{ours, theirs} {
			if results != nil {
				cells[j] = fmt.Sprintf("%.0f/s, recall %.3f", results[i].rate, results[i].recall)
			}
		}
		if ours != nil && theirs != nil {
			ratio := ours[i].rate / theirs[i].rate
			if cells[2], cells[3] = fmt.Sprintf("%.1f", ratio), "missed"; ratio >= ratioGoal && ours[i].recall >= recallGoal {
				cells[3] = "met"
			}
		}
		fmt.Fprintf(w, "| %d%% | %d | %s | %s | %s | %s |\n", s.percent, s.clients, cells[0], cells[1], cells[2], cells[3])
	}
}
