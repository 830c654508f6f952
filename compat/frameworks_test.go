//go:build compat

package compat

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	peer "graphd/compat/neo4j"
)

// The frameworks leave the connection to a driver, so each runs on one scheme: the routing one.

func TestLangChain(t *testing.T) { pythonFramework(t, "python-rag", "python/test_langchain.py") }
func TestGraphRAG(t *testing.T)  { pythonFramework(t, "python-rag", "python/test_graphrag.py") }
func TestGraphiti(t *testing.T)  { pythonFramework(t, "python-rag", "python/test_graphiti.py") }
func TestNeomodel(t *testing.T)  { pythonFramework(t, "python-neomodel", "python/test_neomodel.py") }

// A server that reports a current version is sent SEARCH instead of the procedures.
func TestGraphRAGInCypher25(t *testing.T) {
	pythonFramework(t, "python-rag", "python/test_graphrag.py", "--default-language", "25")
}

func TestLlamaIndex(t *testing.T) { pythonFramework(t, "python-stores", "python/test_llamaindex.py") }

// LightRAG fills a Neo4j, and must find its graph on graphd after a copy.
func TestLightRAG(t *testing.T) {
	t.Parallel()
	run := func(uri, tests string) {
		cmd := pytest(t, uri, "python-stores", "python/test_lightrag.py")
		cmd.Args = append(cmd.Args, "--disable-warnings", "-k", tests)
		t.Log(succeed(t, cmd))
	}
	from, to := "neo4j://"+startNeo4j(t, peer.LTS), "neo4j://"+startGraphd(t, "--single-database")
	run(from, "test_fill")
	graphd(t, "copy", "--from", from, "--to", to)
	run(to, "test_copied")
}

func TestGDSClient(t *testing.T)  { pythonFramework(t, "python-gds", "python/test_gds.py") }
func TestGDSClient1(t *testing.T) { pythonFramework(t, "python-gds1", "python/test_gds.py") }

func pythonFramework(t *testing.T, environment, file string, graphdFlags ...string) {
	t.Parallel()
	cmd := pytest(t, "neo4j://"+startServer(t, graphdFlags...), environment, file)
	cmd.Args = append(cmd.Args, "--disable-warnings")
	t.Log(succeed(t, cmd))
}

func TestGraphQL(t *testing.T) {
	t.Parallel()
	t.Log(succeed(t, client(t, "neo4j://"+startServer(t), "node", "--test-reporter=spec", "javascript/graphql.test.mjs")))
}

func TestSpringData(t *testing.T) {
	t.Parallel()
	jars, classes := classpath(t, "spring/pom.xml"), t.TempDir()
	sources, err := filepath.Glob("spring/movies/*.java")
	if err != nil {
		t.Fatal(err)
	}
	// Spring Data binds constructors and queries by their parameters' names.
	javac := append([]string{"-parameters", "-proc:none", "-cp", jars, "-d", classes}, sources...)
	succeed(t, exec.CommandContext(t.Context(), "javac", javac...))
	succeed(t, java(t, "neo4j://"+startServer(t), "-cp", jars+string(os.PathListSeparator)+classes, "movies.RepositoryTest"))
}
