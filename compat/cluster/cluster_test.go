//go:build compat && linux

package cluster

import (
	"context"
	"crypto/rand"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"graphd/compat/publicdata"
)

const (
	user     = "neo4j"
	password = "cluster-password"
	// patience bounds every wait. It is long, as no test here judges speed.
	patience = 90 * time.Second
	// The ports are below those that the kernel hands out, so none is taken while its member is down.
	firstPort = 17700
)

var (
	long = flag.Bool("long", false, "run the long tests too, and the others at full length")
	logs = flag.String("logs", "", "keep the servers' output in this folder")

	clusters atomic.Int32
)

// cluster is the servers of one test, which has a loopback address to itself.
type cluster struct {
	t            *testing.T
	host, secret string
	members      []*member
}

func needsLong(t *testing.T) {
	if !*long {
		t.Skip("make cluster-test runs this")
	}
}

// pick returns the size of a test in CI, or at full length.
func pick(short, full int) int {
	if *long {
		return full
	}
	return short
}

func inProject(t *testing.T, path string) string {
	return filepath.Join(publicdata.ProjectRoot(t), path)
}

func binary(t *testing.T) string { return inProject(t, "bin/graphd") }

func newSecret(t *testing.T) string {
	file := filepath.Join(t.TempDir(), "secret")
	must(t, os.WriteFile(file, []byte(rand.Text()+"\n"), 0o600))
	return file
}

func newCluster(t *testing.T) *cluster {
	pid := os.Getpid()
	return &cluster{t: t, secret: newSecret(t), host: fmt.Sprintf("127.%d.%d.%d", 1+pid>>8%250, pid%256, 1+clusters.Add(1)%250)}
}

// planCluster prepares three founders, and starts none.
func planCluster(t *testing.T, flags ...string) *cluster {
	c := newCluster(t)
	for range 3 {
		c.add(c.host, t.TempDir())
	}
	c.found(flags...)
	return c
}

func startCluster(t *testing.T, flags ...string) *cluster {
	c := planCluster(t, flags...)
	c.start()
	return c
}

// add prepares a server that is in no cluster yet, with its data folder under dir.
func (c *cluster) add(host, dir string) *member {
	n := len(c.members)
	address := func(offset int) string { return fmt.Sprint(host, ":", firstPort+10*n+offset) }
	m := &member{t: c.t, name: string(rune('a' + n)), bolt: address(1), http: address(2), peer: address(3), auth: user + "/" + password}
	m.data = filepath.Join(dir, m.name)
	m.driver = connect(c.t, "bolt://"+m.bolt, user, password)
	c.members = append(c.members, m)
	c.t.Cleanup(func() {
		m.discard()
		if *logs != "" {
			must(c.t, os.WriteFile(filepath.Join(*logs, filepath.Base(c.t.Name())+"-"+m.name+".log"), []byte(m.past), 0o600))
		} else if c.t.Failed() {
			c.t.Logf("the end of %s's output:\n%s", m.name, m.past[max(0, len(m.past)-3000):])
		}
	})
	return m
}

// found gives all members the flags of founders.
func (c *cluster) found(flags ...string) {
	var peers []string
	for _, m := range c.members {
		peers = append(peers, m.peer)
	}
	for _, m := range c.members {
		m.flags = append([]string{"--cluster", m.peer, "--peers", strings.Join(peers, ","), "--cluster-secret-file", c.secret}, flags...)
	}
}

// joiner prepares a server that joins through another.
func (c *cluster) joiner(through *member, flags ...string) *member {
	m := c.add(c.host, c.t.TempDir())
	m.flags = append([]string{"--cluster", m.peer, "--join", through.peer, "--cluster-secret-file", c.secret}, flags...)
	return m
}

// start starts the members that are down, and waits for all.
func (c *cluster) start() {
	c.t.Helper()
	for _, m := range c.members {
		if m.running == nil {
			m.start()
		}
	}
	for _, m := range c.members {
		m.awaitReady()
	}
	c.leader()
}

func (c *cluster) leader() (leader *member) {
	c.t.Helper()
	eventually(c.t, "there is one leader", func() error {
		leaders := slices.DeleteFunc(slices.Clone(c.members), func(m *member) bool { return !m.leads() })
		if len(leaders) == 1 {
			leader = leaders[0]
		}
		return expect(leader != nil, "there are %d", len(leaders))
	})
	return leader
}

func (c *cluster) others(than ...*member) []*member {
	return slices.DeleteFunc(slices.Clone(c.members), func(m *member) bool { return slices.Contains(than, m) })
}

func (c *cluster) follower() *member { return c.others(c.leader())[0] }

// graphd runs one of the binary's commands to its end.
func graphd(t *testing.T, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, binary(t), args...)
	cmd.Env = append(os.Environ(), "GRAPHD_PASSWORD="+password)
	out, err := cmd.CombinedOutput()
	if err != nil {
		err = fmt.Errorf("graphd %s: %w\n%s", strings.Join(args, " "), err, out)
	}
	return string(out), err
}

func operate(t *testing.T, args ...string) string {
	t.Helper()
	out, err := graphd(t, args...)
	must(t, err)
	return out
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expect(holds bool, format string, args ...any) error {
	if holds {
		return nil
	}
	return fmt.Errorf(format, args...)
}

func eventually(t *testing.T, what string, check func() error) {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(50 * time.Millisecond) {
		err := check()
		if err == nil {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("waited %s until %s: %v", patience, what, err)
		}
	}
}
