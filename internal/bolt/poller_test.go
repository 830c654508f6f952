package bolt_test

import (
	"fmt"
	"testing"
	"time"

	"graphd/internal/server"
	"graphd/internal/servertest"
)

func TestAPollingConnectionServesAllAndNoticesTheEnd(t *testing.T) {
	s := servertest.Start(t, func(c *server.Config) { c.PollTime = 5 * time.Millisecond })
	quick, other := connect(t, s, 58), connect(t, s, 58)
	for round := range 3 {
		for i := range 200 {
			same(t, quick.query(fmt.Sprint("RETURN ", i)), fmt.Sprintf("[[%d]]", i))
		}
		same(t, other.query(fmt.Sprint("RETURN ", round)), fmt.Sprintf("[[%d]]", round))
	}
	for range 200 {
		quick.query("RETURN 1")
	}
	quick.ok(message(0x11, dict{}), run("CREATE ()"), pull(dict{"n": -1}))
	if err := quick.conn.Close(); err != nil {
		t.Fatal(err)
	}
	other.alone()
	same(t, other.query("MATCH (n) RETURN count(n)"), "[[0]]")
}

func TestFieldsThatNearlyRepeatAreReadAgain(t *testing.T) {
	c, all := connect(t, servertest.Start(t), 58), pull(dict{"n": -1})
	for _, query := range []string{"RETURN 1", "RETURN 1", "RETURN 12", "RETURN 13", "RETURN 1"} {
		same(t, c.query(query), "[["+query[len("RETURN "):]+"]]")
	}
	c.ok(runWith("CREATE ()", dict{}, dict{"mode": "w"}), all)
	c.ok(runWith("CREATE ()", dict{}, dict{"mode": "w"}), all)
	c.send(runWith("CREATE ()", dict{}, dict{"mode": "r"}))
	c.failure("Neo.ClientError.Statement.AccessMode", "read access mode")
}
