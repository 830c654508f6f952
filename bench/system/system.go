// Package system installs, loads, starts and stops graphd and its peers, each as
// a separate process on loopback, and runs queries on them. It imports dataset
// and workload, and reaches the graphd server only through its binary.
//
// A Client belongs to one goroutine. Several processes may share a cache: an
// entry is built under a lock, appears whole or not at all, and never changes,
// because a system that is written to runs on a copy.
package system

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"github.com/gofrs/flock"

	"graphd/bench/dataset"
	"graphd/bench/workload"
	peer "graphd/compat/neo4j"
)

// Reply is the outcome of one run of a query.
type Reply struct {
	Took     time.Duration
	Rows     [][]any // a node is the map of its properties
	TimedOut bool
}

// Client is one connection.
type Client interface {
	// Run runs a query with each set of parameters in turn. With a limit, no run
	// may take longer, it stops early once all together have, and it keeps the rows.
	Run(ctx context.Context, text string, params []workload.Params, limit time.Duration) ([]Reply, error)
}

// Server is a running system.
type Server struct {
	Name, Version string
	Clients       []Client      // workload.Clients and one more over Bolt; otherwise one
	FirstAnswer   time.Duration // from starting the process to the first answer after a login

	plugins  []peer.Plugin
	pid      int
	httpAddr string
	cleanups []func() error
}

func (s *Server) onStop(cleanup func() error) { s.cleanups = append(s.cleanups, cleanup) }

// Stop ends the system's processes and removes what they wrote.
func (s *Server) Stop() (err error) {
	if s.cleanups != nil {
		_ = s.Resume() // if the process is gone, its cleanup says so
	}
	for i := len(s.cleanups) - 1; i >= 0; i-- {
		err = errors.Join(err, s.cleanups[i]())
	}
	s.cleanups = nil
	return err
}

var residentLine = regexp.MustCompile(`VmRSS:\s*(\d+) kB`)

// Resident returns the resident memory of graphd or Neo4j, in bytes. It needs Linux.
func (s *Server) Resident() (int64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.pid))
	match := residentLine.FindSubmatch(status)
	if match == nil {
		return 0, errors.Join(fmt.Errorf("%s has no resident size in /proc", s.Name), err)
	}
	kilobytes, err := strconv.ParseInt(string(match[1]), 10, 64)
	return kilobytes << 10, err
}

// Config says where things are. Its paths are absolute.
type Config struct {
	Cache    string
	Graphd   string        // the binary
	Profile  bool          // let graphd serve profiles
	Plugins  []peer.Plugin // of Neo4j
	BoltLoad bool          // fill a new graphd over Bolt at each start, instead of caching an import
}

// launcher is how one system is run. Both functions register what they start with s.onStop.
type launcher struct {
	load     func(c Config, ctx context.Context, s *Server, g dataset.Graph, csv, store string) error
	start    func(c Config, ctx context.Context, s *Server, store string) error
	readOnly bool
}

var launchers = map[string]launcher{
	workload.Graphd:   {load: Config.loadGraphd, start: Config.startGraphd},
	workload.Neo4j:    {load: Config.loadNeo4j, start: Config.restartNeo4j},
	workload.Ladybug:  {load: Config.loadLadybug, start: Config.startLadybug, readOnly: true},
	workload.FalkorDB: {load: Config.loadFalkorDB, start: Config.startFalkorDB, readOnly: true},
}

// Folder is where all that is cached about a graph lies.
func (c Config) Folder(g dataset.Graph) string {
	return filepath.Join(c.Cache, fmt.Sprintf("%s-seed%d-r%d", g.Name, g.Seed, dataset.Revision))
}

// CSV returns the folder of g's files, which it generates if the cache has none.
func (c Config) CSV(g dataset.Graph) (string, error) {
	return cached(filepath.Join(c.Folder(g), "csv"), g.WriteCSV)
}

// Prepare returns the folder of a system's store of g, generating and loading it if the cache has none.
func (c Config) Prepare(ctx context.Context, name string, g dataset.Graph) (string, error) {
	csv, err := c.CSV(g)
	if err != nil {
		return "", err
	}
	return cached(filepath.Join(c.Folder(g), name), func(store string) error {
		s := &Server{Name: name}
		err := launchers[name].load(c, ctx, s, g, csv, store)
		return errors.Join(err, s.Stop())
	})
}

// Start runs a system that holds g. Nothing written to it is kept.
func (c Config) Start(ctx context.Context, name string, g dataset.Graph) (*Server, error) {
	s := &Server{Name: name, plugins: c.Plugins}
	if err := c.start(ctx, s, g); err != nil {
		return nil, errors.Join(fmt.Errorf("starting %s on %s: %w", name, g.Name, err), s.Stop())
	}
	return s, nil
}

func (c Config) start(ctx context.Context, s *Server, g dataset.Graph) error {
	if c.BoltLoad && s.Name == workload.Graphd {
		return c.startGraphdAndSend(ctx, s, g)
	}
	store, err := c.Prepare(ctx, s.Name, g)
	if err != nil {
		return err
	}
	l := launchers[s.Name]
	if l.readOnly {
		return l.start(c, ctx, s, store)
	}
	scratch, err := c.scratch(s)
	if err != nil {
		return err
	}
	if err := copyAndSync(scratch, store); err != nil {
		return err
	}
	return l.start(c, ctx, s, scratch)
}

// scratch makes a folder that lasts as long as s. It is in the cache, because
// the system's temporary folder may be in memory, where a sync costs nothing.
func (c Config) scratch(s *Server) (string, error) {
	dir, err := os.MkdirTemp(c.Cache, "scratch")
	if err == nil {
		s.onStop(func() error { return os.RemoveAll(dir) })
	}
	return dir, err
}

// copyAndSync leaves no dirty pages that would slow the syncs of a measured commit.
func copyAndSync(to, from string) error {
	if err := os.CopyFS(to, os.DirFS(from)); err != nil {
		return err
	}
	return filepath.WalkDir(to, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(f.Sync(), f.Close())
	})
}

// cached returns dir, once build has filled it.
func cached(dir string, build func(dir string) error) (string, error) {
	if err := os.MkdirAll(filepath.Dir(dir), 0o750); err != nil {
		return "", err
	}
	lock := flock.New(dir + ".lock")
	if free, err := lock.TryLock(); err == nil && !free {
		log.Printf("waiting for another process to build %s", dir)
	}
	if err := lock.Lock(); err != nil {
		return "", err
	}
	defer lock.Close()
	if _, err := os.Stat(dir); err == nil {
		return dir, nil
	}
	log.Printf("building %s", dir)
	work := dir + ".partial"
	if err := errors.Join(os.RemoveAll(work), os.Mkdir(work, 0o750)); err != nil {
		return "", err
	}
	if err := build(work); err != nil {
		return "", fmt.Errorf("building %s: %w", dir, err)
	}
	return dir, os.Rename(work, dir)
}
