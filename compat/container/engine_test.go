//go:build compat

package container

import (
	"flag"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"graphd/compat/process"
)

const projectRoot = "../.."

var engineName = flag.String("engine", "", "docker or podman; by default docker if its engine runs")

// engine is Docker or Podman. name is that of every image, container and volume of one run.
type engine struct {
	t             *testing.T
	command, name string
}

func newEngine(t *testing.T) engine {
	e := engine{t, *engineName, "graphd-test-" + strconv.Itoa(os.Getpid())}
	if e.command == "" {
		if e.command = "podman"; exec.Command("docker", "info").Run() == nil {
			e.command = "docker"
		}
	}
	t.Log("using", e.command)
	return e
}

// output runs a program that must succeed, and returns its standard output.
func output(t *testing.T, program string, args ...string) string {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", cmd, err, out, &complaints)
	}
	return strings.TrimSpace(string(out))
}

func (e engine) cmd(args ...string) *exec.Cmd { return exec.Command(e.command, e.withRuntime(args)...) }

func (e engine) do(args ...string) string {
	e.t.Helper()
	return output(e.t, e.command, e.withRuntime(args)...)
}

func (e engine) withRuntime(args []string) []string {
	if e.command == "podman" {
		return append([]string{"--runtime", "runc"}, args...)
	}
	return args
}

// atEnd removes something after the test, if it came to exist.
func (e engine) atEnd(args ...string) { e.t.Cleanup(func() { _ = e.cmd(args...).Run() }) }

// build builds a target of the Dockerfile. Under Podman it pulls nothing: the builder is the
// installed Go, with its caches, and the base of drop-in the installed BusyBox.
func (e engine) build(target string) {
	if e.command == "docker" {
		e.atEnd("rmi", e.name)
		e.do("build", "--target", target, "--build-arg", "VERSION="+version, "-t", e.name, projectRoot)
		return
	}
	builder, busybox := e.localBuilder(), "scratch"
	if target == "drop-in" {
		busybox = e.localBusyBox()
	}
	e.atEnd("rmi", e.name)
	output(e.t, "buildah", "bud", "--isolation", "chroot", "--pull-never",
		"--format", "docker", // the OCI format has no HEALTHCHECK
		"-v", e.goEnv("GOMODCACHE")+":/go/pkg/mod:ro", "-v", e.goEnv("GOCACHE")+":/tmp/go-cache",
		"--target", target, "--build-arg", "BUSYBOX="+busybox,
		"--build-arg", "BUILDER="+builder, "--build-arg", "VERSION="+version, "-t", e.name, projectRoot)
}

func (e engine) goEnv(name string) string { return output(e.t, "go", "env", name) }

func (e engine) localBuilder() string {
	output(e.t, "go", "list", "-deps", projectRoot+"/cmd/...") // fills the module cache
	image, scratch := "localhost/"+e.name+"-builder", output(e.t, "buildah", "from", "scratch")
	defer output(e.t, "buildah", "rm", scratch)
	output(e.t, "buildah", "copy", scratch, e.goEnv("GOROOT"), "/usr/local/go")
	output(e.t, "buildah", "copy", scratch, e.t.TempDir(), "/tmp")
	output(e.t, "buildah", "config", "--env", "PATH=/usr/local/go/bin", "--env", "GOPROXY=off", scratch)
	e.atEnd("rmi", image)
	output(e.t, "buildah", "commit", scratch, image)
	return image
}

// localBusyBox needs a busybox that is linked statically, such as Debian's busybox-static.
func (e engine) localBusyBox() string {
	program, err := exec.LookPath("busybox")
	if err != nil {
		e.t.Fatal(err)
	}
	image, scratch := "localhost/"+e.name+"-busybox", output(e.t, "buildah", "from", "scratch")
	defer output(e.t, "buildah", "rm", scratch)
	output(e.t, "buildah", "copy", scratch, program, "/bin/busybox")
	output(e.t, "buildah", "run", "--isolation", "chroot", scratch, "/bin/busybox", "--install", "-s", "/bin")
	e.atEnd("rmi", image)
	output(e.t, "buildah", "commit", scratch, image)
	return image
}

// limits returns the flags of run that Podman needs where it can neither make a network nor raise a limit.
func (e engine) limits() []string {
	if e.command == "docker" {
		return nil
	}
	return []string{"--network", "host", "--ulimit", "nofile=1024:1024", "--ulimit", "nproc=1024:1024"}
}

// network returns the flags of run that put Bolt and HTTP at two loopback addresses.
func (e engine) network(bolt, http string) []string {
	if e.command == "docker" {
		return []string{"-p", bolt + ":7687", "-p", http + ":7474"}
	}
	return append(e.limits(), "-e", "GRAPHD_BOLT="+bolt, "-e", "GRAPHD_HTTP="+http)
}

// innerPort returns the port inside the container that network maps an address to.
func (e engine) innerPort(address string, usual int) string {
	if e.command == "docker" {
		return strconv.Itoa(usual)
	}
	_, port, _ := net.SplitHostPort(address)
	return port
}

func freeAddress(t *testing.T) string {
	port, err := process.FreePort()
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("127.0.0.1:%d", port)
}
