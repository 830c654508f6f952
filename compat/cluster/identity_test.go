//go:build compat && linux

package cluster

import (
	"os"
	"strings"
	"testing"
)

// copyFolder restarts a member, and returns a copy of its folder as it was meanwhile.
func (m *member) copyFolder() string {
	dir := m.t.TempDir()
	m.stop()
	must(m.t, os.CopyFS(dir, os.DirFS(m.data)))
	m.start()
	m.awaitReady()
	return dir
}

// A volume that is rolled back has forgotten commits that it acknowledged.
func TestAnOutdatedFolderIsNoticed(t *testing.T) {
	t.Parallel()
	c := startCluster(t)
	m := c.follower()
	old := m.copyFolder()
	c.leader().write("CREATE ()", "CREATE ()", "CREATE ()")
	c.awaitRows("MATCH (n) RETURN count(n)", "[[3]]")
	m.kill()
	m.data = old
	m.start()
	eventually(t, "it catches up, or says what to do", func() error {
		got, _ := try(t.Context(), m.driver, reading, "MATCH (n) RETURN count(n)", nil)
		return expect(got.String() == "[[3]]" || strings.Contains(m.output(), "empty"), "it has %v", got)
	})
}

func TestACopyDoesNotReplaceARunningMember(t *testing.T) {
	t.Parallel()
	c := startCluster(t)
	original, leader := c.follower(), c.leader()
	twin := c.joiner(leader)
	twin.data = original.copyFolder()
	twin.start()
	eventually(t, "the copy is refused", func() error { return expect(strings.Contains(twin.output(), "copy"), "it is not") })
	twin.discard()
	leader.write("CREATE ()")
	leader.awaitRole(original, "follower", "leader")
	c.awaitIdentical()
}

func TestAWipedLoneFounderRejoins(t *testing.T) {
	needsLong(t)
	t.Parallel()
	c := newCluster(t)
	founder := c.add(c.host, t.TempDir())
	c.found()
	c.start()
	founder.write("CREATE (:Kept)")
	second, third := c.joiner(founder), c.joiner(founder)
	c.start()
	founder.awaitRole(second, "follower", "leader")
	founder.awaitRole(third, "follower", "leader")
	founder.kill()
	founder.wipe()
	c.start()
	c.awaitRows("MATCH (n) RETURN labels(n)", "[[[Kept]]]")
}
