package server_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"graphd/internal/engine"
	"graphd/internal/server"
	"graphd/internal/servertest"
)

const roles = "SHOW SERVERS YIELD role, statusMessage WHERE statusMessage = '' RETURN role, count(*) ORDER BY role"

// alone runs a query on a single server that has the folder.
func alone(t *testing.T, dir, query string) string {
	s := servertest.Start(t, servertest.WithEngine(func(o *engine.Options) { o.DataDir = dir }))
	defer s.Close()
	return rowsOf(s.Run(query, nil))
}

func expectFailure(t *testing.T, m *servertest.Member, want string) {
	t.Helper()
	select {
	case err := <-m.Failed():
		if !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	case <-time.After(time.Minute):
		t.Fatalf("it never failed with %q", want)
	}
	m.Stop()
}

func TestMembersComeAndGo(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	c.Leader().Run("CREATE (:N)", nil)
	replica := c.Joiner()
	replica.Peer.Replica = true
	c.Start()
	replica.Run("CREATE (:N)", nil)
	expectEverywhere(t, c, roles, "follower 2; leader 1; replica 1")
	expectEverywhere(t, c, "SHOW DATABASE neo4j YIELD role, writer, lastCommittedTxn AS txn, replicationLag AS lag "+
		"RETURN role, writer, txn, lag, count(*) ORDER BY role, writer", "primary false 2 0 2; primary true 2 0 1; secondary false 2 0 1")
	if _, err := replica.Try("CALL graphd.cluster.transfer($to)", map[string]any{"to": replica.BoltAddr}); !strings.Contains(fmt.Sprint(err), "does not vote") {
		t.Error(err)
	}

	wiped := c.Followers()[0]
	was := wiped.Engine.Cluster().ID()
	wiped.Stop()
	c.Leader().Run("CREATE (:N)", nil)
	expectEverywhere(t, c, "SHOW DATABASE neo4j YIELD currentStatus AS s, replicationLag AS lag WHERE s = 'unknown' RETURN lag", "-1")
	check(t, os.RemoveAll(wiped.DataDir))
	if c.Start(); wiped.Engine.Cluster().ID() == was {
		t.Error("it came back as the member that it was")
	}
	expectEverywhere(t, c, roles, "follower 2; leader 1; replica 1")
	expectRows(t, wiped, "MATCH (n) RETURN count(n)", "3")

	leader := c.Leader()
	replica.Run("CALL graphd.cluster.remove($name)", map[string]any{"name": leader.Peer.Listen})
	for range 2 { // and a restart does not bring it back
		servertest.Eventually(t, "it knows that it was removed", func() bool {
			_, err := leader.Try("RETURN 1", nil)
			return strings.Contains(fmt.Sprint(err), "was removed")
		})
		leader.Stop()
		leader.Start()
	}
	leader.Stop()
	expectEverywhere(t, c, roles, "follower 1; leader 1; replica 1")
}

func TestAMemberMovesToAnotherAddress(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	moved := c.Followers()[0]
	moved.Stop()
	moved.Peer.Listen = strings.Replace(servertest.FreeAddress(t), "127.0.0.1", "localhost", 1)
	c.Start()
	moved.Run("CREATE ()", nil)
	expectEverywhere(t, c, "SHOW SERVERS YIELD clusterAddress AS a WHERE a STARTS WITH 'localhost' RETURN a", moved.Peer.Listen)
}

func TestACopyOfARunningMemberIsRefused(t *testing.T) {
	t.Parallel()
	c := servertest.StartCluster(t)
	original, copied := c.Followers()[0], t.TempDir()
	original.Stop()
	check(t, os.CopyFS(copied, os.DirFS(original.DataDir)))
	twin := c.Start().Joiner()
	twin.DataDir = copied
	expectFailure(t, twin.Start(), "is a copy")
	original.Run("CREATE ()", nil)
	expectEverywhere(t, c, roles, "follower 2; leader 1")
}

func TestALoneFounderThatLostItsFolderRejoins(t *testing.T) {
	t.Parallel()
	c := servertest.NewCluster(t, 1)
	founder := c.Members[0]
	c.Joiner()
	c.Joiner()
	c.Start().Leader().Run("CREATE ()", nil)
	founder.Stop()
	founder.DataDir = t.TempDir()
	expectEverywhere(t, c.Start(), "MATCH (n) RETURN count(n)", "1")
}

func TestDifferentDataIsNeverMerged(t *testing.T) {
	t.Parallel()
	c := servertest.NewCluster(t, 3)
	a, b := c.Members[1], c.Members[2]
	alone(t, a.DataDir, "CREATE (:Common)")
	check(t, os.CopyFS(b.DataDir, os.DirFS(a.DataDir)))
	alone(t, a.DataDir, "CREATE (:A)") // so they have one id, and as many commits
	alone(t, b.DataDir, "CREATE (:B)")
	for _, m := range c.Members {
		m.Start()
	}
	expectFailure(t, a, "different data")
	expectFailure(t, b, "different data")
	own := b.DataDir
	b.DataDir = t.TempDir()
	c.Start()
	expectEverywhere(t, c, "MATCH (n) RETURN labels(n)", "[Common]; [A]")

	joiner := c.Joiner()
	joiner.DataDir = own
	expectFailure(t, joiner.Start(), "never merged")
	if got := alone(t, own, "MATCH (n) RETURN labels(n)"); got != "[Common]; [B]" {
		t.Errorf("its folder now holds %s", got)
	}

	a.Stop()
	_, err := servertest.New(servertest.WithEngine(func(o *engine.Options) { o.DataDir = a.DataDir }))
	if !strings.Contains(fmt.Sprint(err), "belongs to a member") {
		t.Errorf("a member's folder without --cluster: %v", err)
	}
}

func TestCopiesOfOneFolderFoundOneCluster(t *testing.T) {
	t.Parallel()
	c := servertest.NewCluster(t, 3)
	alone(t, c.Members[0].DataDir, "CREATE (:Common)")
	for _, m := range c.Members[1:] {
		check(t, os.CopyFS(m.DataDir, os.DirFS(c.Members[0].DataDir)))
	}
	expectEverywhere(t, c.Start(), "MATCH (n) RETURN count(n)", "1")
}

func TestInitRunsOnceForACluster(t *testing.T) {
	t.Parallel()
	script := filepath.Join(t.TempDir(), "init.cypher")
	check(t, os.WriteFile(script, []byte("CREATE ({id: randomUUID()});"), 0o600))
	c := servertest.StartCluster(t, func(c *server.Config) { c.Engine.InitScript = script })
	id := rowsOf(c.Leader().Run("MATCH (n) RETURN n.id", nil))
	restart(c, c.Members...)
	if expectEverywhere(t, c, "MATCH (n) RETURN n.id", id); len(id) != 36 {
		t.Errorf("the script made %q", id)
	}
}
