//go:build compat && linux

package cluster

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"graphd/compat/process"
)

var released = flag.String("released", "", "a binary of an earlier release, to make the folder that founds a cluster")

// status returns the line of each member, by its cluster address.
func (m *member) status() map[string]string {
	lines := map[string]string{}
	out, _ := graphd(m.t, "cluster", "status", "--bolt", m.bolt) // an error leaves no lines
	for line := range strings.Lines(out) {
		if fields := strings.Fields(line); len(fields) > 3 && fields[0] != "ID" {
			lines[fields[1]] += line
		}
	}
	return lines
}

// awaitRole waits until one member lists another once, in one of the roles. With no role, it must not list it.
func (m *member) awaitRole(of *member, roles ...string) {
	m.t.Helper()
	eventually(m.t, m.name+" lists "+of.name+" as "+strings.Join(roles, " or "), func() error {
		status := m.status()
		line := status[of.peer]
		if len(roles) == 0 {
			return expect(line == "" && status[m.peer] != "", "%v", status)
		}
		return expect(strings.Count(line, "\n") == 1 && slices.Contains(roles, strings.Fields(line)[3]), "%v", status)
	})
}

// runAlone runs statements on the member's folder in a single server, of the given binary.
func (m *member) runAlone(binary string, queries ...string) {
	flags := m.flags
	m.flags = nil
	cmd := m.command(m.t.Context())
	cmd.Path, m.flags = binary, flags
	var err error
	m.running, err = process.Start(within(m.t, patience), cmd, "Started.")
	must(m.t, err)
	m.write(queries...)
	m.stop()
}

func TestASingleServerFoundsACluster(t *testing.T) {
	t.Parallel()
	c := planCluster(t)
	maker := binary(t)
	if *released != "" {
		maker = *released
	}
	branching := len(everything) - 2 // which an earlier release may lack
	c.members[1].runAlone(maker, everything[:branching]...)
	c.start()
	c.follower().write(everything[branching:]...)
	for _, m := range c.members {
		m.awaitEverything()
	}
	c.follower().write("CREATE (:Later)")
	c.awaitIdentical()
}

func TestDifferentDataIsNeverMerged(t *testing.T) {
	t.Parallel()
	c := planCluster(t)
	a, b := c.members[0], c.members[1]
	a.runAlone(binary(t), "CREATE (:A)")
	b.runAlone(binary(t), "CREATE (:B)")
	for _, m := range c.members {
		m.start()
	}
	eventually(t, "one refuses", func() error { return expect(strings.Contains(a.output()+b.output(), "different data"), "none has") })
	for _, m := range c.members {
		must(t, expect(!m.answers("/readyz"), "%s is ready", m.name))
		m.discard()
	}
	a.flags, b.flags = nil, nil
	a.start()
	b.start()
	a.awaitRows("MATCH (n) RETURN labels(n)", "[[[A]]]")
	b.awaitRows("MATCH (n) RETURN labels(n)", "[[[B]]]")
}

func TestAWipedMemberRejoinsAsANewOne(t *testing.T) {
	t.Parallel()
	c := startCluster(t)
	c.leader().write(everything...)
	for _, m := range c.members[:pick(1, 3)] {
		witness := c.others(m)[0]
		witness.awaitRole(m, "leader", "follower")
		before := strings.Fields(witness.status()[m.peer])[0]
		m.kill()
		m.wipe()
		c.start()
		m.awaitEverything()
		eventually(t, "it has a new id", func() error {
			line := witness.status()[m.peer]
			return expect(line != "" && !strings.Contains(line, before), "%s", line)
		})
		witness.awaitRole(m, "leader", "follower")
	}
	// It votes, or no write could follow this.
	c.members[1].kill()
	c.leader().write("CREATE (:Later)")
	c.awaitIdentical()
}

// A majority of empty folders must not found a second cluster, nor outvote the member that has the data.
func TestRecoveryFromTheLossOfAMajority(t *testing.T) {
	t.Parallel()
	c := startCluster(t)
	c.leader().write(everything...)
	survivor := c.follower()
	survivor.awaitEverything()
	killAll(c.others(survivor)...)
	for _, m := range c.others(survivor) {
		m.wipe()
		m.start()
	}
	time.Sleep(3 * time.Second)
	for _, m := range c.members {
		must(t, expect(!m.leads(), "%s leads", m.name))
	}
	survivor.stop()
	operate(t, "cluster", "recover", "--data", survivor.data)
	c.start()
	for _, m := range c.members {
		m.awaitEverything()
	}
	c.follower().write("CREATE (:Later)")
	c.awaitIdentical()
}

func TestAWrongSecretIsRefused(t *testing.T) {
	t.Parallel()
	c := startCluster(t)
	leader, wrong := c.leader(), newSecret(t)
	stranger := c.joiner(leader)
	stranger.flags[slices.Index(stranger.flags, c.secret)] = wrong
	stranger.start()
	eventually(t, "it says why", func() error { return expect(strings.Contains(stranger.output(), "secret"), "it has not") })
	must(t, expect(!stranger.answers("/readyz"), "it is ready"))
	leader.awaitRole(stranger)
	if out, err := graphd(t, "cluster", "status", "--cluster", leader.peer, "--cluster-secret-file", wrong); err == nil || !strings.Contains(out, "secret") {
		t.Errorf("status with a wrong secret: %s", out)
	}
}

func TestJoinTransferAndRemove(t *testing.T) {
	t.Parallel()
	c := startCluster(t)
	c.leader().write(everything...)
	founders := slices.Clone(c.members)
	voter, replica := c.joiner(c.follower()), c.joiner(c.follower(), "--replica")
	c.start()
	voter.awaitEverything()
	replica.awaitEverything()
	replica.write("CREATE (:ThroughTheReplica)")
	replica.awaitRole(voter, "follower", "leader")
	voter.awaitRole(replica, "replica")

	if out, err := graphd(t, "cluster", "transfer", replica.peer, "--bolt", voter.bolt); err == nil {
		t.Errorf("a replica was made leader:\n%s", out)
	}
	eventually(t, "the new member leads", func() error {
		_, err := graphd(t, "cluster", "transfer", voter.peer, "--bolt", replica.bolt)
		return expect(err == nil && voter.leads(), "%v", err)
	})

	// The leader goes, and then a member that is down. Two voters and the replica are left.
	operate(t, "cluster", "remove", voter.peer, "--cluster", founders[0].peer, "--cluster-secret-file", c.secret)
	replica.awaitRole(voter)
	eventually(t, "the removed member is out of service", func() error { return expect(!voter.answers("/readyz"), "it is ready") })
	voter.discard()
	founders[2].kill()
	c.leader()
	operate(t, "cluster", "remove", founders[2].peer, "--bolt", founders[0].bolt)
	replica.awaitRole(founders[2])
	replica.stop()
	replica.start()
	replica.awaitReady()
	replica.write("CREATE (:Later)")
	c.awaitIdentical()

	founders[1].kill()
	eventually(t, "one voter and a replica are no majority", func() error { return expect(!founders[0].leads(), "it leads") })
}

func TestABackupRestoresIntoANewCluster(t *testing.T) {
	t.Parallel()
	old := startCluster(t)
	old.leader().write(everything...)
	source, file := old.follower(), filepath.Join(t.TempDir(), "backup")
	source.awaitEverything()
	operate(t, "backup", "--bolt", source.bolt, file)
	killAll(old.members...)

	c := planCluster(t)
	operate(t, "restore", file, "--data", c.members[2].data)
	must(t, os.Remove(file))
	c.start()
	for _, m := range c.members {
		m.awaitEverything()
	}
	c.follower().write("CREATE (:Later)")
	c.awaitIdentical()
}
