// Package neo4j fetches Neo4j Community and runs it as a separate process,
// as the oracle of tests and a peer in benchmarks. It needs Java 17 and Maven.
//
// The server listens for Bolt on loopback only, reports no usage, and ends
// when the process that started it does. Several servers may run at once.
package neo4j

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"

	"graphd/compat/process"
)

//go:embed Launcher.java
var launcher []byte

// Options configure a server. The zero value gives an empty, temporary
// database on a free port, with no authentication.
type Options struct {
	Release   Release
	Plugins   []Plugin
	Port      int               // the Bolt port; 0 picks a free one
	DataDir   string            // kept after Stop; empty for a temporary folder
	ImportDir string            // the root of LOAD CSV's file URLs; empty for an empty folder
	Heap      string            // such as "4g"; empty for 1g
	PageCache string            // such as "2g"; empty for 128m
	Password  string            // of user neo4j, 8 characters or more; empty turns authentication off
	QuickJIT  bool              // use only the JVM's first compiler: less CPU in tests, unfair in benchmarks
	Settings  map[string]string // further settings, named as in neo4j.conf
}

// Server is a running Neo4j.
type Server struct {
	Addr string // host:port of the Bolt listener

	proc    *process.Process
	stdin   io.Closer
	scratch string
}

// Start runs a server and returns when it accepts queries. ctx bounds the
// start only.
func Start(ctx context.Context, opts Options) (*Server, error) {
	classpath, err := opts.Release.Classpath(ctx)
	if err != nil {
		return nil, err
	}
	if opts.Port == 0 {
		if opts.Port, err = process.FreePort(); err != nil {
			return nil, err
		}
	}
	s := &Server{Addr: "127.0.0.1:" + strconv.Itoa(opts.Port)}
	if s.scratch, err = os.MkdirTemp("", "neo4j"); err != nil {
		return nil, err
	}
	if err := s.launch(ctx, classpath, opts); err != nil {
		return nil, errors.Join(fmt.Errorf("starting Neo4j: %w", err), os.RemoveAll(s.scratch))
	}
	return s, nil
}

func (s *Server) launch(ctx context.Context, classpath string, opts Options) error {
	source := filepath.Join(s.scratch, "Launcher.java")
	if err := os.WriteFile(source, launcher, 0o600); err != nil {
		return err
	}
	home, err := filepath.Abs(cmp.Or(opts.DataDir, filepath.Join(s.scratch, "home")))
	if err != nil {
		return err
	}
	if opts.ImportDir, err = filepath.Abs(cmp.Or(opts.ImportDir, filepath.Join(s.scratch, "import"))); err != nil {
		return err
	}
	java, err := opts.Release.Java()
	if err != nil {
		return err
	}
	if err := os.Mkdir(s.pluginDir(), 0o700); err != nil {
		return err
	}
	if slices.Contains(opts.Plugins, APOC) {
		if classpath, err = withoutHadoop(classpath); err != nil {
			return err
		}
	}
	for _, plugin := range opts.Plugins {
		jars, err := plugin.install(ctx, s.pluginDir())
		if err != nil {
			return err
		}
		classpath += string(filepath.ListSeparator) + jars
	}
	args := append(jvmFlags(opts), "-cp", classpath, source, home, opts.Password)
	for name, value := range s.settings(opts) {
		args = append(args, name+"="+value)
	}
	cmd := exec.Command(java, args...)
	if s.stdin, err = cmd.StdinPipe(); err != nil {
		return err
	}
	s.proc, err = process.Start(ctx, cmd, "Started.")
	return err
}

func (s *Server) pluginDir() string { return filepath.Join(s.scratch, "plugins") }

func jvmFlags(opts Options) []string {
	flags := []string{
		"-Xmx" + cmp.Or(opts.Heap, "1g"),
		"-Dfile.encoding=UTF-8",
		"-Duser.timezone=UTC",
		"-Dapoc.import.file.enabled=true", // APOC reads no setting of Neo4j's for this
		// Neo4j's own start script opens these, for its page cache.
		"--add-opens=java.base/java.nio=ALL-UNNAMED",
		"--add-opens=java.base/java.io=ALL-UNNAMED",
		"--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
	}
	if opts.QuickJIT {
		return append(flags, "-XX:TieredStopAtLevel=1", "-XX:ReservedCodeCacheSize=240m", "-XX:+UseSerialGC")
	}
	return append(flags, "-XX:+UseG1GC")
}

func (s *Server) settings(opts Options) map[string]string {
	settings := map[string]string{
		"server.bolt.enabled":            "true",
		"server.bolt.listen_address":     s.Addr,
		"server.bolt.advertised_address": s.Addr,
		"server.bolt.telemetry.enabled":  "false",
		"server.directories.import":      opts.ImportDir,
		"server.memory.pagecache.size":   cmp.Or(opts.PageCache, "128m"),
		"dbms.security.auth_enabled":     strconv.FormatBool(opts.Password != ""),
		"dbms.usage_report.enabled":      "false",
		"db.tx_log.preallocate":          strconv.FormatBool(!opts.QuickJIT),
	}
	if opts.Release == Current { // which would otherwise broadcast its presence
		settings["server.fleet_discovery.enabled"], settings["dbms.fleet_manager.enabled"] = "false", "false"
	}
	if len(opts.Plugins) > 0 {
		settings["server.directories.plugins"], settings["dbms.security.procedures.unrestricted"] = s.pluginDir(), "apoc.*,gds.*"
	}
	maps.Copy(settings, opts.Settings)
	return settings
}

// URI returns the server's bolt:// address.
func (s *Server) URI() string { return "bolt://" + s.Addr }

// PID returns the id of the server's process, for measuring its memory.
func (s *Server) PID() int { return s.proc.PID() }

// Stop shuts the server down cleanly and removes its temporary files.
func (s *Server) Stop() error {
	_ = s.stdin.Close() // already closed if the server has died, which Wait reports
	return errors.Join(s.proc.Wait(), os.RemoveAll(s.scratch))
}
