//go:build compat

package compat

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	peer "graphd/compat/neo4j"
	"graphd/compat/process"
	"graphd/compat/publicdata"
)

const (
	user          = "neo4j"
	password      = "compat-password"
	clientTimeout = 4 * time.Minute
)

var onNeo4j = flag.Bool("neo4j", false, "run against Neo4j 5.26 instead of bin/graphd")

// noReporting keeps the frameworks from sending usage data and traces to their makers.
var noReporting = []string{
	"GRAPHITI_TELEMETRY_ENABLED=false",
	"LANGSMITH_TRACING=false", "LANGSMITH_TRACING_V2=false", "LANGCHAIN_TRACING=false", "LANGCHAIN_TRACING_V2=false",
}

// startServer runs an empty server until the test ends, and returns its host and port.
// Neo4j ignores the flags.
func startServer(t *testing.T, graphdFlags ...string) string {
	t.Helper()
	if *onNeo4j {
		return startNeo4j(t, peer.LTS)
	}
	return startGraphd(t, graphdFlags...)
}

func stopAtEnd(t *testing.T, stop func() error) {
	t.Cleanup(func() {
		if err := stop(); err != nil {
			t.Errorf("stopping the server: %v", err)
		}
	})
}

func startNeo4j(t *testing.T, release peer.Release, settings ...[2]string) string {
	options := peer.Options{Release: release, Password: password, QuickJIT: true, Settings: map[string]string{
		"dbms.security.auth_max_failed_attempts": "0", // the clients' wrong passwords must not lock the user out
	}}
	for _, setting := range settings {
		options.Settings[setting[0]] = setting[1]
	}
	server, err := peer.Start(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	stopAtEnd(t, server.Stop)
	return server.Addr
}

func startGraphd(t *testing.T, flags ...string) string {
	port, err := process.FreePort()
	if err != nil {
		t.Fatal(err)
	}
	addr := fmt.Sprint("127.0.0.1:", port)
	cmd := exec.Command(inProject(t, "bin/graphd"), append([]string{"--ephemeral", "--bolt", addr, "--http", "off"}, flags...)...)
	cmd.Dir = t.TempDir()
	cmd.Env = append(os.Environ(), "NEO4J_AUTH="+user+"/"+password)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	server, err := process.Start(ctx, cmd, "Bolt enabled on")
	if err != nil {
		t.Fatalf("%v (make build makes the binary)", err)
	}
	stopAtEnd(t, func() error { return errors.Join(cmd.Process.Signal(os.Interrupt), server.Wait()) })
	return addr
}

func inProject(t *testing.T, path string) string {
	return filepath.Join(publicdata.ProjectRoot(t), filepath.FromSlash(path))
}

// onBothSchemes runs test with a direct and with a routing URI.
func onBothSchemes(t *testing.T, addr string, test func(t *testing.T, uri string)) {
	for _, scheme := range []string{"bolt", "neo4j"} {
		t.Run(scheme, func(t *testing.T) { test(t, scheme+"://"+addr) })
	}
}

// client prepares a program that finds the server through the variables that
// cypher-shell also reads.
func client(t *testing.T, uri, program string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), clientTimeout)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = append(os.Environ(), "NEO4J_URI="+uri, "NEO4J_USERNAME="+user, "NEO4J_PASSWORD="+password, "NEO4J_DATABASE=neo4j")
	cmd.Env = append(cmd.Env, noReporting...)
	if *onNeo4j {
		cmd.Env = append(cmd.Env, "WITHOUT_APOC=1", "WITHOUT_CYPHER_25=1")
	}
	return cmd
}

func connect(t *testing.T, uri, password string) neo4j.DriverWithContext {
	t.Helper()
	driver, err := neo4j.NewDriverWithContext(uri, neo4j.BasicAuth(user, password, ""))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = driver.Close(context.Background()) })
	return driver
}

func execute(t *testing.T, driver neo4j.DriverWithContext, query string, params map[string]any) *neo4j.EagerResult {
	t.Helper()
	result, err := neo4j.ExecuteQuery(t.Context(), driver, query, params, neo4j.EagerResultTransformer)
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	return result
}
