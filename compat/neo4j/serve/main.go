// Command serve runs Neo4j on loopback until it is interrupted, for
// comparing answers by hand and for running the test suites against it.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"syscall"

	"graphd/compat/neo4j"
)

func main() {
	var opts neo4j.Options
	flag.IntVar(&opts.Port, "port", 0, "Bolt port (default: a free one)")
	flag.StringVar(&opts.DataDir, "data", "", "folder that keeps the database (default: a temporary one)")
	flag.StringVar(&opts.ImportDir, "import", "", "folder that LOAD CSV reads")
	flag.StringVar(&opts.Heap, "heap", "", "largest JVM heap (default 1g)")
	flag.StringVar(&opts.PageCache, "page-cache", "", "page cache size (default 128m)")
	flag.StringVar(&opts.Password, "password", "", "password of user neo4j (default: no authentication)")
	flag.BoolVar(&opts.QuickJIT, "quick-jit", true, "use only the JVM's first compiler, which saves CPU")
	flag.BoolFunc("current", "run the current release instead of 5.26", func(string) error {
		opts.Release = neo4j.Current
		return nil
	})
	flag.Func("plugin", "add apoc or gds", func(name string) error {
		if name != string(neo4j.APOC) && name != string(neo4j.GDS) {
			return errors.New("it is apoc or gds")
		}
		opts.Plugins = append(opts.Plugins, neo4j.Plugin(name))
		return nil
	})
	flag.Parse()
	if err := serve(opts); err != nil {
		log.Fatal(err)
	}
}

func serve(opts neo4j.Options) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	server, err := neo4j.Start(ctx, opts)
	if err != nil {
		return err
	}
	fmt.Println(server.URI())
	<-ctx.Done()
	return server.Stop()
}
