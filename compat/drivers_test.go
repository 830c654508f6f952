//go:build compat

package compat

import (
	"os"
	"os/exec"
	"testing"

	"graphd/compat/maven"
)

// Each driver's checks are written in its own language, in the folder of that name.

func TestJavaDriver(t *testing.T) {
	t.Parallel()
	classpath := classpath(t, "java/pom.xml")
	onBothSchemes(t, startServer(t), func(t *testing.T, uri string) {
		succeed(t, java(t, uri, "-cp", classpath, "java/DriverTest.java"))
	})
}

func TestJDBCDriver(t *testing.T) {
	t.Parallel()
	succeed(t, java(t, "neo4j://"+startServer(t), "-cp", classpath(t, "jdbc/pom.xml"), "jdbc/JdbcTest.java"))
}

func TestPythonDriver(t *testing.T) {
	t.Parallel()
	addr := startServer(t)
	for _, environment := range []string{"python", "python-bolt4"} {
		t.Run(environment, func(t *testing.T) {
			onBothSchemes(t, addr, func(t *testing.T, uri string) {
				succeed(t, pytest(t, uri, environment, "python/test_driver.py"))
			})
		})
	}
}

func TestJavaScriptDriver(t *testing.T) {
	t.Parallel()
	addr := startServer(t)
	for _, module := range []string{"neo4j-driver", "neo4j-driver-4.4", "neo4j-driver-4.1"} {
		t.Run(module, func(t *testing.T) {
			onBothSchemes(t, addr, func(t *testing.T, uri string) {
				cmd := client(t, uri, "node", "--test-reporter=spec", "javascript/driver.test.mjs")
				cmd.Env = append(cmd.Env, "DRIVER_MODULE="+module)
				succeed(t, cmd)
			})
		})
	}
}

func classpath(t *testing.T, pomFile string) string {
	t.Helper()
	pom, err := os.ReadFile(pomFile)
	if err != nil {
		t.Fatal(err)
	}
	path, err := maven.Classpath(t.Context(), pom)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// java prepares a JVM that is tuned to start quickly.
func java(t *testing.T, uri string, args ...string) *exec.Cmd {
	flags := []string{"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8"}
	return client(t, uri, "java", append(flags, args...)...)
}

// pytest prepares a file of tests in one of the environments that the Makefile installs.
func pytest(t *testing.T, uri, environment, file string) *exec.Cmd {
	return client(t, uri, inProject(t, ".cache/"+environment+"/bin/python"), "-m", "pytest", "-q", "--tb=short", file)
}

// succeed runs cmd, which must exit with status 0, and returns its output.
func succeed(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd.Path, err, out)
	}
	return string(out)
}
