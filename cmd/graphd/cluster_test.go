//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/servertest"
)

// member is a process that is started as an operator would.
type member struct {
	t                  *testing.T
	data, bolt, listen string
	flags              []string
	cmd                *exec.Cmd
}

func newMembers(t *testing.T, n int) (members []*member, secret string) {
	secret = filepath.Join(t.TempDir(), "secret")
	if err := os.WriteFile(secret, []byte("0123456789abcdef0123456789abcdef\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	var peers []string
	for range n {
		m := &member{t: t, data: filepath.Join(t.TempDir(), "data"), bolt: servertest.FreeAddress(t), listen: servertest.FreeAddress(t)}
		members, peers = append(members, m), append(peers, m.listen)
	}
	for _, m := range members {
		m.flags = []string{"--peers", strings.Join(peers, ","), "--cluster-secret-file", secret}
	}
	return members, secret
}

func (m *member) start() {
	m.cmd = graphd(m.t, append([]string{"--data", m.data, "--bolt", m.bolt, "--http", "off", "--cluster", m.listen}, m.flags...)...)
	if err := m.cmd.Start(); err != nil {
		m.t.Fatal(err)
	}
	cmd := m.cmd
	m.t.Cleanup(func() { _ = cmd.Wait() }) // the end of the test's context has killed it
}

func (m *member) kill() {
	_ = m.cmd.Process.Kill()
	_ = m.cmd.Wait() // it reports the signal
}

func (m *member) try(query string) (string, error) {
	ctx := m.t.Context()
	driver, err := neo4j.NewDriverWithContext("bolt://"+m.bolt, neo4j.NoAuth())
	if err != nil {
		return "", err
	}
	defer driver.Close(ctx)
	result, err := driver.NewSession(ctx, neo4j.SessionConfig{}).Run(ctx, query, nil)
	record, err := neo4j.SingleWithContext(ctx, result, err)
	if err != nil {
		return "", err
	}
	return fmt.Sprint(record.Values[0]), nil
}

// awaits repeats a statement, which must be idempotent, until it gives a value.
func (m *member) awaits(query, want string) {
	m.t.Helper()
	servertest.Eventually(m.t, query+" gives "+want, func() bool { got, _ := m.try(query); return got == want })
}

const (
	wellMembers = "SHOW SERVERS YIELD statusMessage AS s WHERE s = '' RETURN count(*)"
	nodeCount   = "MATCH (n) RETURN count(n)"
)

func startAll(members []*member) {
	for _, m := range members {
		m.start()
	}
	for _, m := range members {
		m.awaits(wellMembers, fmt.Sprint(len(members)))
	}
}

func TestLifeOfACluster(t *testing.T) {
	members, secret := newMembers(t, 3)
	a, b, c := members[0], members[1], members[2]
	startAll(members)
	b.awaits("MERGE (n {id: 1}) RETURN n.id", "1")
	expectExit(t, 0, "leader", "cluster", "status", "--bolt", a.bolt)
	expectExit(t, 0, c.bolt, "cluster", "status", "--cluster", a.listen, "--cluster-secret-file", secret)
	expectExit(t, 1, "no member", "cluster", "remove", "nobody:1", "--bolt", a.bolt)
	out, err := graphd(t, "cluster", "transfer", c.listen, "--cluster", b.listen, "--cluster-secret-file", secret).CombinedOutput()
	if err != nil || !regexp.MustCompile(regexp.QuoteMeta(c.bolt)+` +leader`).Match(out) {
		t.Fatalf("%v: %s", err, out)
	}

	c.kill()
	a.awaits("MERGE (n {id: 2}) RETURN n.id", "2")
	c.start()
	c.awaits(nodeCount, "2")
	backup := filepath.Join(t.TempDir(), "backup")
	expectExit(t, 0, "Backed up neo4j", "backup", backup, "--bolt", c.bolt)
	c.kill()
	expectExit(t, 0, "", "cluster", "remove", c.listen, "--bolt", b.bolt)
	a.awaits("SHOW SERVERS YIELD name RETURN count(*)", "2")
	a.awaits("MERGE (n {id: 3}) RETURN n.id", "3")

	// The majority is lost. One folder founds a new cluster, and a backup another.
	expectExit(t, 1, "stop the graphd that uses it", "cluster", "recover", "--data", a.data)
	a.kill()
	b.kill()
	expectExit(t, 0, "neo4j: nodes 3", "check", a.data)
	expectExit(t, 1, "belongs to a member", "restore", backup, "--data", a.data, "--overwrite")
	expectExit(t, 0, "neo4j: nodes 3", "cluster", "recover", "--data", a.data)
	b.data, c.data = t.TempDir(), t.TempDir()
	startAll(members)
	b.awaits(nodeCount, "3")
	for _, m := range members {
		m.kill()
		m.data = t.TempDir()
	}
	expectExit(t, 0, "Restored", "restore", backup, "--data", c.data)
	startAll(members)
	a.awaits(nodeCount, "2")
}

func TestAMemberWithALowerMemoryLimitStops(t *testing.T) {
	members, _ := newMembers(t, 3)
	large, small := members[0], members[2]
	small.flags = append(small.flags, "--max-memory", "32MiB")
	startAll(members)
	expectExit(t, 0, "", "cluster", "transfer", large.listen, "--bolt", large.bolt)
	const batches = 12
	for i := range batches {
		large.awaits(fmt.Sprintf("WITH reduce(s = 'x', i IN range(1, 13) | s + s) AS text UNWIND range(1, 500) AS i "+
			"MERGE (n:Batch%d {i: i}) SET n.text = text RETURN count(n)", i), "500")
	}
	large.awaits("SHOW SERVERS YIELD address, statusMessage AS s WHERE s CONTAINS 'memory limit' RETURN collect(address)", "["+small.bolt+"]")
	large.awaits("CALL dbms.routing.getRoutingTable({}) YIELD servers RETURN servers[1].addresses", "["+members[1].bolt+"]")
	small.kill()
	small.flags = members[1].flags
	small.start()
	small.awaits(nodeCount, fmt.Sprint(batches*500))
}

func TestClusterFlagsAreChecked(t *testing.T) {
	for want, args := range map[string][]string{
		"needs --cluster-secret-file": {"--cluster", "127.0.0.1:1"},
		"need --cluster":              {"--peers", "127.0.0.1:1"},
		"--replica needs --join":      {"--cluster", "127.0.0.1:1", "--cluster-secret-file", "s", "--replica"},
		"neither --ephemeral":         {"--cluster", "127.0.0.1:1", "--cluster-secret-file", "s", "--ephemeral"},
		"is not an address":           {"--cluster", "127.0.0.1:1", "--cluster-secret-file", "s", "--peers", "nowhere"},
	} {
		expectExit(t, 2, want, args...)
	}
	expectExit(t, 1, "is empty", "--cluster", "127.0.0.1:1", "--cluster-secret-file", os.DevNull)
}
