// Package graphdtest gives a test a graphd of its own: in memory, on a free loopback port that
// takes any credentials, and gone when the test ends. Tests that use it may run in parallel.
package graphdtest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"testing"

	"graphd"
)

// New starts a server, whose address for a driver is its URI. It holds what the seeds put in
// it, in their order.
func New(t testing.TB, seeds ...Seed) *graphd.DB {
	t.Helper()
	db, rest, err := open(graphd.Options{Bolt: "127.0.0.1:0"}, seeds)
	if err != nil {
		t.Fatalf("graphdtest: %v", err)
	}
	t.Cleanup(func() { // before the seeds run, as one may end the test
		if err := db.Close(); err != nil {
			t.Errorf("graphdtest: %v", err)
		}
	})
	if err := sow(db, rest); err != nil {
		t.Fatalf("graphdtest: %v", err)
	}
	return db
}

// Seed is data for a server to start with. It may be used by many tests at once.
type Seed struct {
	fill    func(*graphd.DB) error
	fixture func() (*graphd.DB, error)
}

// Func is a seed that calls fill on each new server.
func Func(fill func(*graphd.DB) error) Seed { return Seed{fill: fill} }

// Script is a seed that runs Cypher statements, as [graphd.DB.ExecScript] does.
func Script(cypher string) Seed {
	return Func(func(db *graphd.DB) error { return db.ExecScript(context.Background(), cypher) })
}

// File is a seed that runs the script in a file.
func File(path string) Seed {
	return Func(func(db *graphd.DB) error {
		cypher, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if err := Script(string(cypher)).fill(db); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		return nil
	})
}

// Fixture is a seed that is built from others only once, when it is first used. Each server
// then starts as a branch of it, in a time that does not depend on its size. Keep it in a
// package variable, and give it as the first seed. It holds only the database neo4j.
func Fixture(seeds ...Seed) Seed {
	return Seed{fixture: sync.OnceValues(func() (*graphd.DB, error) {
		db, rest, err := open(graphd.Options{}, seeds)
		if err != nil {
			return nil, err
		}
		if err = sow(db, rest); err == nil {
			_, err = db.Exec(context.Background(), "CALL db.awaitIndexes()", nil) // so that no branch has to build them
		}
		return db, errors.Join(err, db.Close()) // closed, it keeps no goroutine
	})}
}

// open starts from the first seed if that is a fixture, and returns those that are still to run.
func open(options graphd.Options, seeds []Seed) (db *graphd.DB, rest []Seed, err error) {
	if len(seeds) > 0 && seeds[0].fixture != nil {
		if options.Clone, err = seeds[0].fixture(); err != nil {
			return nil, nil, err
		}
		seeds = seeds[1:]
	}
	db, err = graphd.Open(options)
	return db, seeds, err
}

func sow(db *graphd.DB, seeds []Seed) error {
	for _, seed := range seeds {
		if seed.fill == nil {
			return errors.New("a Seed comes from Func, Script or File; only the first may be a Fixture")
		}
		if err := seed.fill(db); err != nil {
			return err
		}
	}
	return nil
}
