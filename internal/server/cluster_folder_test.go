package server_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"graphd/internal/server"
	"graphd/internal/servertest"
)

func TestAMemberDeletesOnlyTheDataThatItsClusterHas(t *testing.T) {
	t.Parallel()
	c := servertest.NewCluster(t, 1)
	m, other := c.Members[0], t.TempDir()
	databases := filepath.Join(m.DataDir, "databases")
	alone(t, m.DataDir, "CREATE (:Founding)")
	c.Start()
	m.Stop()
	if _, err := os.Stat(databases); !os.IsNotExist(err) {
		t.Fatalf("the files that it was founded with are still there: %v", err)
	}

	alone(t, other, "CREATE (:Late)")
	check(t, os.Rename(filepath.Join(other, "databases"), databases))
	expectEverywhere(t, c.Start(), "MATCH (n) RETURN labels(n)", "[Founding]")
	m.Stop()
	check(t, os.Rename(databases, filepath.Join(other, "databases")))
	if got := alone(t, other, "MATCH (n) RETURN labels(n)"); got != "[Late]" {
		t.Errorf("the data that came late is now %q", got)
	}
}

func TestFoundingKeepsWhatIsNoDatabase(t *testing.T) {
	t.Parallel()
	c := servertest.NewCluster(t, 1)
	m := c.Members[0]
	databases := filepath.Join(m.DataDir, "databases")
	alone(t, m.DataDir, "CREATE ()")
	check(t, os.CopyFS(filepath.Join(databases, "neo4j_copy"), os.DirFS(filepath.Join(databases, "neo4j"))))
	c.Start()
	m.Stop()
	if left, err := os.ReadDir(databases); len(left) != 1 || left[0].Name() != "neo4j_copy" {
		t.Errorf("left are %v: %v", left, err)
	}
}

func TestANewMemberLeavesAnotherFolderNamedClusterAlone(t *testing.T) {
	t.Parallel()
	m := servertest.NewCluster(t, 1).Members[0]
	secret := filepath.Join(m.DataDir, "cluster", "secret")
	check(t, os.MkdirAll(filepath.Dir(secret), 0o700))
	check(t, os.WriteFile(secret, m.Peer.Secret, 0o600))
	s, err := servertest.New(func(c *server.Config) { c.Engine.DataDir, c.Cluster = m.DataDir, &m.Peer })
	if err == nil {
		check(t, s.Close())
	}
	if !strings.Contains(fmt.Sprint(err), secret+" is not graphd's") {
		t.Errorf("its start: %v", err)
	}
	_, err = os.Stat(secret)
	check(t, err)
}
