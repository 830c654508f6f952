package system

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"graphd/bench/dataset"
	peer "graphd/compat/neo4j"
)

// The page cache holds the whole store up to about 30M relationships.
const neo4jHeap, neo4jPageCache = "4g", "4g"

func (c Config) loadNeo4j(ctx context.Context, s *Server, g dataset.Graph, csv, store string) error {
	if g.Nodes != nil {
		if err := importNeo4j(ctx, g, csv, store); err != nil {
			return err
		}
	}
	if err := startNeo4j(ctx, s, store, password); err != nil {
		return err
	}
	if err := s.complete(ctx, g); err != nil {
		return err
	}
	return s.queryAll(ctx, "CALL db.prepareForReplanning(20000)") // samples the indexes for the planner
}

func importNeo4j(ctx context.Context, g dataset.Graph, csv, store string) error {
	classpath, err := peer.Classpath(ctx)
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(store, "neo4j.conf"), nil, 0o600); err != nil {
		return err
	}
	args := []string{
		"-Xmx" + neo4jHeap, "-XX:+UseParallelGC", "--add-opens=java.base/java.nio=ALL-UNNAMED", "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
		"-cp", classpath, "org.neo4j.cli.AdminTool", "database", "import", "full", "neo4j",
		"--report-file=" + filepath.Join(store, "import.report"),
	}
	cmd := exec.CommandContext(ctx, "java", append(args, importArguments(g)...)...)
	cmd.Env = append(os.Environ(), "NEO4J_HOME="+store, "NEO4J_CONF="+store)
	_, err = runIn(csv, cmd)
	return err
}

// restartNeo4j finds the password in the store, so setting it is no part of the time to start.
func (Config) restartNeo4j(ctx context.Context, s *Server, store string) error {
	return startNeo4j(ctx, s, store, "")
}

func startNeo4j(ctx context.Context, s *Server, store, newPassword string) error {
	if _, err := peer.Classpath(ctx); err != nil { // a download is no part of that time either
		return err
	}
	// Neo4j's manual advises a heap of fixed size, and the vector module for vector indexes.
	if err := os.Setenv("JDK_JAVA_OPTIONS", "-Xms"+neo4jHeap+" --add-modules=jdk.incubator.vector"); err != nil {
		return err
	}
	began := time.Now()
	server, err := peer.Start(ctx, peer.Options{
		DataDir: store, Heap: neo4jHeap, PageCache: neo4jPageCache, Password: newPassword, Plugins: s.plugins,
		Settings: map[string]string{
			"dbms.security.auth_enabled":            "true",
			"db.transaction.monitor.check.interval": "250ms", // so that a time limit holds
		},
	})
	if err != nil {
		return err
	}
	s.pid = server.PID()
	s.onStop(server.Stop)
	if err := s.connect(ctx, server.Addr, began); err != nil {
		return err
	}
	rows, err := s.query(ctx, "CALL dbms.components() YIELD versions, edition RETURN versions[0] + ' ' + edition", nil)
	if err != nil {
		return err
	}
	s.Version = fmt.Sprintf("Neo4j %s, heap %s, page cache %s", rows[0][0], neo4jHeap, neo4jPageCache)
	return nil
}

// FillPageCache makes Neo4j read every record and property. It returns no list, so it needs no heap.
func (s *Server) FillPageCache(ctx context.Context) error {
	return s.queryAll(ctx,
		"MATCH (n) RETURN count(properties(n))",
		"MATCH ()-[r]->() RETURN count(r.since)")
}
