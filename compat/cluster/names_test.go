//go:build compat && linux

package cluster

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// Each member's name resolves only after it has started, and one later stands for another address.
func TestNamesResolveLateAndChange(t *testing.T) {
	needsLong(t) // Go keeps the hosts file for five seconds
	t.Parallel()
	inSandbox(t, func(s *sandbox) {
		hosts := filepath.Join(t.TempDir(), "hosts")
		must(t, os.WriteFile(hosts, nil, 0o600))
		if s.noNetwork != nil {
			t.Skip("SKIPPED: ", s.noNetwork)
		}
		must(t, syscall.Mount(hosts, "/etc/hosts", "", syscall.MS_BIND, ""))
		c := newCluster(t)
		for range 3 {
			m := c.add(c.host, t.TempDir())
			m.peer = strings.Replace(m.peer, c.host, m.name+".test", 1)
		}
		c.found()
		resolve := func(last int) {
			must(t, os.WriteFile(hosts, fmt.Appendf(nil, "127.0.0.1 a.test\n127.0.0.2 b.test\n127.0.0.%d c.test\n", last), 0o600))
		}
		for _, m := range c.members {
			m.start()
		}
		eventually(t, "a member has tried a name", func() error {
			return expect(strings.Contains(c.members[2].output(), ".test"), "none has")
		})
		resolve(3)
		c.start()
		c.leader().write("CREATE (:Early)")

		c.members[2].kill()
		resolve(4)
		c.start()
		c.members[0].kill()
		c.members[2].write("CREATE (:Late)")
		c.awaitRows("MATCH (n) RETURN count(n)", "[[2]]")
	})
}
