// Package process runs a server as a child process for a test or a benchmark.
// It imports nothing of graphd. A Process may be stopped from any goroutine,
// any number of times.
package process

import (
	"bytes"
	"context"
	"fmt"
	"net"
	"os/exec"
	"strings"
	"sync"
	"time"
)

const (
	pollInterval = 20 * time.Millisecond
	gracePeriod  = 30 * time.Second
)

// Process is a running child and all that it has printed.
type Process struct {
	cmd    *exec.Cmd
	output lockedBuffer
	exited chan struct{}
	err    error // the child's exit status, set before exited closes
}

// FreePort returns a loopback port on which nothing listens.
func FreePort() (int, error) {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	return l.Addr().(*net.TCPAddr).Port, l.Close()
}

// Start runs cmd and returns once it has printed ready. If the child exits
// first, or ctx ends, the error holds its output and no child is left.
func Start(ctx context.Context, cmd *exec.Cmd, ready string) (*Process, error) {
	p := &Process{cmd: cmd, exited: make(chan struct{})}
	cmd.Stdout, cmd.Stderr = &p.output, &p.output
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		p.err = cmd.Wait()
		close(p.exited)
	}()
	for !strings.Contains(p.Output(), ready) {
		select {
		case <-p.exited:
			return nil, fmt.Errorf("%s ended before it was ready (%s):\n%s", cmd.Path, cmd.ProcessState, p.Output())
		case <-ctx.Done():
			p.Kill()
			return nil, fmt.Errorf("waiting for %s: %w\n%s", cmd.Path, ctx.Err(), p.Output())
		case <-time.After(pollInterval):
		}
	}
	return p, nil
}

// PID returns the child's process id.
func (p *Process) PID() int { return p.cmd.Process.Pid }

// Output returns what the child has written to its standard output and error.
func (p *Process) Output() string { return p.output.String() }

// Wait gives a child that was asked to stop a grace period, then kills it. It
// returns an error unless the child exited with status 0.
func (p *Process) Wait() error {
	select {
	case <-p.exited:
	case <-time.After(gracePeriod):
		p.Kill()
	}
	if p.err != nil {
		return fmt.Errorf("%s: %w\n%s", p.cmd.Path, p.err, p.Output())
	}
	return nil
}

// Kill ends the child at once and waits until it is gone.
func (p *Process) Kill() {
	_ = p.cmd.Process.Kill() // fails only if the child has already exited
	<-p.exited
}

type lockedBuffer struct {
	mu  sync.Mutex
	buf bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buf.Write(p)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buf.String()
}
