package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	peer "graphd/compat/neo4j"
)

const (
	smallWrite = "CREATE (:Event {number: $n, text: 'a small durable write'})"
	pointRead  = "MATCH (e:Event) WHERE id(e) = $n % 100 RETURN e.number"
)

// load has clients repeat a statement until stop says so, and returns the times that it took, sorted.
func load(ctx context.Context, driver neo4j.DriverWithContext, clients int, text string, stop func() bool) ([]time.Duration, error) {
	times, errs := make([][]time.Duration, clients), make([]error, clients)
	var running sync.WaitGroup
	for i := range clients {
		running.Go(func() {
			session := driver.NewSession(ctx, neo4j.SessionConfig{DatabaseName: "neo4j"})
			defer session.Close(ctx)
			for n := 0; errs[i] == nil && !stop(); n++ {
				began := time.Now()
				errs[i] = run(ctx, session, text, map[string]any{"n": n})
				times[i] = append(times[i], time.Since(began))
			}
		})
	}
	running.Wait()
	return slices.Sorted(slices.Values(slices.Concat(times...))), errors.Join(errs...)
}

func after(d time.Duration) func() bool {
	end := time.Now().Add(d)
	return func() bool { return time.Now().After(end) }
}

func percentile(sorted []time.Duration, p int) string {
	return fmt.Sprintf("%.2f ms", sorted[(len(sorted)-1)*p/100].Seconds()*1000)
}

func (r *rig) printWrites(ctx context.Context, name string, driver neo4j.DriverWithContext, warmUp time.Duration) error {
	const many = 16
	if _, err := load(ctx, driver, many, smallWrite, after(warmUp)); err != nil {
		return err
	}
	one, err := load(ctx, driver, 1, smallWrite, after(r.timed))
	if err != nil {
		return err
	}
	all, err := load(ctx, driver, many, smallWrite, after(r.timed))
	if err == nil {
		fmt.Printf("| %s | %s | %s | %.0f | %.0f |\n", name, percentile(one, 50), percentile(one, 99),
			float64(len(one))/r.timed.Seconds(), float64(len(all))/r.timed.Seconds())
	}
	return err
}

func measureWrites(ctx context.Context, r *rig) error {
	fmt.Print("| Small durable writes | Median | 99th percentile | A second, 1 client | A second, 16 clients |\n|---|--:|--:|--:|--:|\n")
	alone, err := r.newServer()
	if err == nil {
		err = r.start(ctx, alone)
	}
	if err == nil {
		err = r.printWrites(ctx, "One graphd", alone.driver, r.timed)
	}
	if err != nil {
		return err
	}
	alone.kill()
	if err := r.found(ctx); err != nil {
		return err
	}
	return errors.Join(
		r.printWrites(ctx, "Three members, on the leader", r.servers[0].driver, r.timed),
		r.printWrites(ctx, "Three members, through a follower", r.servers[1].driver, r.timed))
}

func measureNeo4j(ctx context.Context, r *rig) (err error) {
	server, err := peer.Start(ctx, peer.Options{DataDir: r.folder, Heap: "2g", PageCache: "1g"})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, server.Stop()) }()
	driver, err := neo4j.NewDriverWithContext(server.URI(), neo4j.NoAuth())
	if err != nil {
		return err
	}
	defer driver.Close(ctx)
	return r.printWrites(ctx, "One Neo4j 5.26", driver, 8*r.timed) // Java needs longer to warm up
}

// measureBookmarks reads on a follower the moment that a write is acknowledged, with its bookmark
// and in turn without. The difference is the wait.
func measureBookmarks(ctx context.Context, r *rig) error {
	if err := r.found(ctx); err != nil {
		return err
	}
	writer := r.servers[0].driver.NewSession(ctx, neo4j.SessionConfig{DatabaseName: "neo4j"})
	defer writer.Close(ctx)
	var times [2][]time.Duration
	for n, stop := 0, after(2*r.timed); !stop() || n < 2; n++ {
		result, err := writer.Run(ctx, smallWrite+" WITH 1 AS done MATCH (e:Event) RETURN count(e)", map[string]any{"n": n})
		written, err := neo4j.SingleWithContext(ctx, result, err)
		if err != nil {
			return err
		}
		config := neo4j.SessionConfig{DatabaseName: "neo4j", AccessMode: neo4j.AccessModeRead}
		if n%2 == 1 {
			config.Bookmarks = writer.LastBookmarks()
		}
		reader, began := r.servers[1+n/2%2].driver.NewSession(ctx, config), time.Now()
		result, err = reader.Run(ctx, "MATCH (e:Event) RETURN count(e)", nil)
		seen, err := neo4j.SingleWithContext(ctx, result, err)
		times[n%2] = append(times[n%2], time.Since(began))
		if err = errors.Join(err, reader.Close(ctx)); err != nil {
			return err
		}
		if n%2 == 1 && seen.Values[0] != written.Values[0] {
			return fmt.Errorf("a bookmarked read saw %v of %v writes", seen.Values[0], written.Values[0])
		}
	}
	fmt.Print("\n| A read on a follower, just after a write | Median | 99th percentile |\n|---|--:|--:|\n")
	for i, name := range []string{"Without a bookmark", "With the write's bookmark"} {
		slices.Sort(times[i])
		fmt.Printf("| %s | %s | %s |\n", name, percentile(times[i], 50), percentile(times[i], 99))
	}
	return nil
}
