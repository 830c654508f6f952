//go:build compat && linux

package cluster

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/compat/process"
)

// member is one server, across its restarts. Only the test's own goroutine starts and stops it.
type member struct {
	t                *testing.T
	name, data       string
	bolt, http, peer string
	enter            []string // the command that runs another in its network namespace
	flags            []string // all but its folder and its client addresses
	auth             string   // NEO4J_AUTH
	driver           neo4j.DriverWithContext

	running *process.Process
	past    string // the output of its earlier runs
}

func (m *member) command(ctx context.Context) *exec.Cmd {
	args := slices.Concat(m.enter, []string{binary(m.t), "--data", m.data, "--bolt", m.bolt, "--http", m.http}, m.flags)
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Env = append(os.Environ(), "NEO4J_AUTH="+m.auth)
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return cmd
}

// start does not wait, since a member may not be ready before others have started.
func (m *member) start() {
	m.t.Helper()
	var err error
	if m.running, err = process.Start(m.t.Context(), m.command(context.Background()), ""); err != nil {
		m.t.Fatalf("%v (make build makes the binary)", err)
	}
}

func (m *member) signal(s syscall.Signal) {
	m.t.Helper()
	if err := syscall.Kill(m.running.PID(), s); err != nil {
		m.t.Fatalf("%s has ended by itself: %v", m.name, m.running.Wait())
	}
}

func (m *member) kill() {
	m.t.Helper()
	m.signal(syscall.SIGKILL)
	m.discard()
}

func (m *member) stop() {
	m.t.Helper()
	m.signal(syscall.SIGTERM)
	if err := m.running.Wait(); err != nil {
		m.t.Errorf("%s did not stop cleanly: %v", m.name, errors.Unwrap(err))
	}
	m.discard()
}

// discard ends the process, if there still is one.
func (m *member) discard() {
	if m.running != nil {
		m.running.Kill()
		m.past, m.running = m.output(), nil
	}
}

func (m *member) wipe() {
	m.t.Helper()
	must(m.t, os.RemoveAll(m.data))
}

func (m *member) output() string {
	if m.running == nil {
		return m.past
	}
	return m.past + m.running.Output()
}

// answers reports whether a GET of the path gives 200.
func (m *member) answers(path string) bool {
	ctx, cancel := context.WithTimeout(m.t.Context(), 2*time.Second)
	defer cancel()
	status, _, err := m.request(ctx, "GET", path, nil)
	return err == nil && status == 200
}

func (m *member) leads() bool { return m.running != nil && m.answers("/db/neo4j/cluster/writable") }

func (m *member) awaitReady() {
	m.t.Helper()
	eventually(m.t, m.name+" is ready", func() error {
		return expect(m.answers("/readyz") && m.answers("/db/neo4j/cluster/available"), "it is not")
	})
}
