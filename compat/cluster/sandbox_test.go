//go:build compat && linux

package cluster

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

const sandboxVariable = "GRAPHD_TEST_SANDBOX"

// sandbox is what a test may break besides processes. Each error says why the machine forbids that part.
//
// The test runs in network and mount namespaces of its own, so it changes nothing of the
// machine's, can reach nothing outside, and leaves nothing behind however it ends. Its namespace
// routes between those of the members. Clients therefore reach both sides of a partition.
type sandbox struct {
	t                 *testing.T
	noNetwork, noDisk error
}

// inSandbox runs the test again, in a child with new namespaces, and there calls body.
func inSandbox(t *testing.T, body func(*sandbox)) {
	if os.Getenv(sandboxVariable) != "" {
		s := &sandbox{t: t}
		s.noNetwork = s.prepareRouter()
		body(s)
		return
	}
	args := []string{"-test.run=^" + t.Name() + "$"}
	flag.Visit(func(f *flag.Flag) {
		if !strings.HasPrefix(f.Name, "test.") || f.Name == "test.v" || f.Name == "test.timeout" {
			args = append(args, "-"+f.Name+"="+f.Value.String())
		}
	})
	cmd := exec.CommandContext(t.Context(), os.Args[0], args...)
	cmd.Env = append(os.Environ(), sandboxVariable+"=1")
	cmd.Stdout, cmd.Stderr = t.Output(), t.Output()
	cmd.SysProcAttr = &syscall.SysProcAttr{Unshareflags: syscall.CLONE_NEWNET | syscall.CLONE_NEWNS, Pdeathsig: syscall.SIGKILL}
	_, err := exec.LookPath("ip")
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		err = fmt.Errorf("no namespaces, which need root and iproute2: %w", err)
		body(&sandbox{t: t, noNetwork: err, noDisk: err})
		return
	}
	must(t, cmd.Wait())
}

// ip runs commands of iproute2.
func ip(commands ...string) error {
	for _, command := range commands {
		if out, err := exec.Command("ip", strings.Fields(command)...).CombinedOutput(); err != nil {
			return fmt.Errorf("ip %s: %w: %s", command, err, out)
		}
	}
	return nil
}

func (s *sandbox) prepareRouter() error {
	must(s.t, ip("link set lo up"))
	// ip keeps the names of namespaces under /run.
	if err := syscall.Mount("tmpfs", "/run", "tmpfs", 0, ""); err != nil {
		return fmt.Errorf("mounting /run: %w", err)
	}
	return errors.Join(os.WriteFile("/proc/sys/net/ipv4/ip_forward", []byte("1"), 0),
		ip("netns add probe", "link add probe type veth peer name eth0 netns probe", "rule add dport 1 blackhole"))
}

// planCluster prepares three founders, each with its own network and disk where that is allowed.
func (s *sandbox) planCluster() *cluster {
	c := newCluster(s.t)
	for i := range 3 {
		host, gateway, dir := c.host, fmt.Sprint("192.0.2.", 4*i+1), s.t.TempDir()
		if s.noDisk == nil {
			if s.noDisk = syscall.Mount("tmpfs", dir, "tmpfs", 0, "size=512m"); s.noDisk == nil {
				s.t.Cleanup(func() { must(s.t, syscall.Unmount(dir, syscall.MNT_DETACH)) })
			}
		}
		if s.noNetwork != nil {
			c.add(host, dir)
			continue
		}
		host = fmt.Sprint("192.0.2.", 4*i+2)
		m := c.add(host, dir)
		m.enter = []string{"ip", "netns", "exec", m.name}
		link, inside := "to-"+m.name, "-n "+m.name
		must(s.t, ip("netns add "+m.name, "link add "+link+" type veth peer name eth0 netns "+m.name,
			"address add "+gateway+"/30 dev "+link, "link set "+link+" up",
			inside+" address add "+host+"/30 dev eth0", inside+" link set eth0 up", inside+" link set lo up",
			inside+" route add default via "+gateway))
	}
	c.found()
	return c
}

// packets selects all that one member sends to another.
func packets(from, to *member) string {
	source, _, _ := strings.Cut(from.peer, ":")
	target, _, _ := strings.Cut(to.peer, ":")
	return "from " + source + " to " + target
}

// calls selects the connections that one member makes to another. Those made the other way go on
// working, whereas TCP soon stalls in both directions when one loses all its packets.
func calls(from, to *member) string {
	_, port, _ := strings.Cut(to.peer, ":")
	return packets(from, to) + " dport " + port
}

// drop loses the selected packets without a word to their sender.
func (s *sandbox) drop(selectors ...string) (heal func()) {
	change := func(verb string) {
		for _, selector := range selectors {
			must(s.t, ip("rule "+verb+" "+selector+" blackhole"))
		}
	}
	change("add")
	return func() { change("delete") }
}

func (s *sandbox) isolate(m *member, others []*member) (heal func()) {
	return s.drop(packets(m, others[0]), packets(m, others[1]), packets(others[0], m), packets(others[1], m))
}

// fillDisk takes all the free space of the member's own file system.
func (s *sandbox) fillDisk(m *member) (heal func()) {
	file, err := os.Create(filepath.Join(filepath.Dir(m.data), "ballast"))
	must(s.t, err)
	defer file.Close()
	for size, step := int64(0), int64(16<<20); step >= 4096; {
		if err := syscall.Fallocate(int(file.Fd()), 0, size, step); errors.Is(err, syscall.ENOSPC) {
			step /= 2
		} else if !errors.Is(err, syscall.EINTR) {
			must(s.t, err)
			size += step
		}
	}
	return func() { must(s.t, os.Remove(file.Name())) }
}
