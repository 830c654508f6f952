package bolt_test

import (
	"strings"
	"testing"

	"graphd/internal/servertest"
)

func since(c *client, v ver, value string) string {
	if c.version < v {
		return "absent"
	}
	return value
}

func TestAutoCommit(t *testing.T) {
	eachVersion(t, func(t *testing.T, c *client) {
		c.has(c.ok(run("UNWIND range(1, 5) AS x RETURN x")), "fields", `['x']`, "qid", "absent", "db", since(c, 58, "neo4j"))
		r := c.ok(pull(dict{"n": 2}))
		same(t, r.rows()+r.meta.String(), "[[1], [2]]{has_more: true}")
		c.has(c.ok(discard(dict{"n": 1})), "has_more", "true")
		r = c.ok(pull(dict{"n": 2}))
		same(t, r.rows(), "[[4], [5]]")
		c.has(r, "has_more", "absent", "type", "r", "db", "neo4j", "stats", "absent", "notifications", "absent",
			"statuses.0.gql_status", since(c, 56, "00000"))

		c.has(c.ok(run("CREATE (:A {x: 1})-[:R]->()")), "fields", "[]")
		r = c.ok(discard(dict{"n": -1}))
		c.has(r, "type", "w", "statuses.0.gql_status", since(c, 56, "00001"), "stats.contains-updates", "true",
			"stats.nodes-created", "2", "stats.relationships-created", "1", "stats.labels-added", "1", "stats.properties-set", "1")
		r = c.ok(runWith("MATCH (n) RETURN count(n)", dict{}, dict{"bookmarks": []string{r.get("bookmark")}, "mode": "r"}), pullAll)
		same(t, r.rows(), "[[2]]")
	})
}

func TestExplicitTransaction(t *testing.T) {
	eachVersion(t, func(t *testing.T, c *client) {
		c.has(c.ok(begin), "db", since(c, 58, "neo4j"))
		c.has(c.ok(run("UNWIND [1, 2] AS x RETURN x")), "qid", "0")
		c.has(c.ok(run("UNWIND [3, 4] AS x CREATE () RETURN x")), "qid", "1")
		same(t, c.ok(pull(dict{"n": 1, "qid": 0})).rows(), "[[1]]")
		same(t, c.ok(pull(dict{"n": 1})).rows(), "[[3]]")
		c.has(c.ok(pull(dict{"n": -1, "qid": 0})), "bookmark", "absent", "type", "r")
		other := connect(t, c.server, c.version)
		same(t, other.query("MATCH (n) RETURN count(n)"), "[[0]]")
		if c.ok(commit).get("bookmark") == "absent" { // with a result still open
			t.Error("COMMIT gave no bookmark")
		}
		for _, undo := range [][]byte{rollback, reset} {
			c.has(c.ok(begin, run("CREATE ()")), "qid", "0")
			same(t, c.ok(undo).meta.String(), "{}")
		}
		same(t, other.query("MATCH (n) RETURN count(n)"), "[[2]]")
	})
}

func TestFailureIgnoresUntilReset(t *testing.T) {
	eachVersion(t, func(t *testing.T, c *client) {
		c.ok(begin, run("CREATE ()"), pullAll)
		c.send(run("RETURN\n  x"), pullAll, commit, begin)
		r := c.failure("Statement.SyntaxError", "line 2, column 3")
		c.has(r, "gql_status", since(c, 57, "42001"), "cause.gql_status", since(c, 57, "42N62"),
			"diagnostic_record._classification", since(c, 57, "CLIENT_ERROR"),
			"diagnostic_record._detail", since(c, 57, "UndefinedVariable"),
			"diagnostic_record._phase", since(c, 57, "compile time"),
			"diagnostic_record._position", since(c, 57, "{column: 3, line: 2, offset: 9}"))
		if c.version >= 57 && (r.get("code") != "absent" || r.get("description") == "absent") {
			t.Errorf("%v has the old shape", r.meta)
		}
		for range 3 {
			c.expect("IGNORED")
		}
		c.ok(reset, run("UNWIND [1, 0] AS x RETURN 1 / x"))
		c.send(pullAll)
		r = c.failure("Statement.ArithmeticError", "")
		same(t, r.rows(), "[[1]]")
		c.has(r, "diagnostic_record._phase", since(c, 57, "runtime"))
		c.ok(reset)
		same(t, c.query("MATCH (n) RETURN count(n)"), "[[0]]")
	})
}

func TestNotifications(t *testing.T) {
	const query, code = "MATCH (n:Missing) RETURN n", "Neo.ClientNotification.Statement.UnknownLabelWarning"
	eachVersion(t, func(t *testing.T, c *client) {
		path, disabled := "notifications.0.code", "notifications_disabled_categories"
		if r := c.ok(run(query), pullAll); c.version < 56 {
			c.has(r, path, code, "notifications.0.severity", "WARNING", "notifications.0.position.line", "1")
		} else {
			path, disabled = "statuses.1.neo4j_code", "notifications_disabled_classifications"
			c.has(r, path, code, "statuses.0.gql_status", "02000", "statuses.1.diagnostic_record._classification", "UNRECOGNIZED")
		}
		if c.version < 52 {
			return
		}
		quiet := dial(t, c.server).shake(c.version)
		quiet.login(dict{disabled: []string{"UNRECOGNIZED"}})
		c.has(quiet.ok(run(query), pullAll), path, "absent")
		c.has(quiet.ok(runWith(query, dict{}, dict{disabled: []string{}}), pullAll), path, code)
		c.has(c.ok(message(0x11, dict{"notifications_minimum_severity": "OFF"}), run(query), pullAll), path, "absent")
	})
}

func TestBreachesCloseTheConnection(t *testing.T) {
	s := servertest.Start(t)
	for name, messages := range map[string][][]byte{
		"PULL with no result":      {pullAll},
		"COMMIT with none open":    {commit},
		"ROLLBACK with none open":  {rollback},
		"BEGIN twice":              {begin, begin},
		"RUN over an open result":  {run("RETURN 1"), run("RETURN 2")},
		"HELLO twice":              {message(0x01, dict{})},
		"LOGON twice":              {logon("a", "b")},
		"LOGOFF in a transaction":  {begin, logoff},
		"RESET after LOGOFF":       {logoff, reset},
		"an unknown request":       {message(0x55)},
		"too few fields":           {message(0x10, "RETURN 1")},
		"something but a request":  {{0x01}},
		"half a request's heading": {{0xB0}},
	} {
		t.Run(name, func(t *testing.T) {
			c := connect(t, s, latest)
			c.send(messages...)
			for range messages[1:] {
				c.expect("SUCCESS")
			}
			if code := c.failure("", "").get("neo4j_code"); !strings.HasPrefix(code, "Neo.ClientError.Request.Invalid") {
				t.Errorf("got %s", code)
			}
			c.closed()
		})
	}
}

func TestBadFieldsFailTheTransaction(t *testing.T) {
	param := func(p encoded) []byte { return runWith("RETURN $p", dict{"p": p}, dict{}) }
	c := connect(t, servertest.Start(t), latest)
	for text, m := range map[string][]byte{
		`"n"`:                   pull(dict{"n": 0}),
		`"qid"`:                 pull(dict{"n": 1, "qid": "x"}),
		"No such statement: 7":  pull(dict{"n": 1, "qid": 7}),
		`"query"`:               message(0x10, 1, dict{}, dict{}),
		`"parameters"`:          message(0x10, "RETURN 1", 1, dict{}),
		"cannot be a parameter": param("\xB3N\x01\x90\xA0"),
		"DateTimeZoneId":        param("\xB3i\x01\x01\x81x"),
		"declares more items":   param("\xD6\x7F\xFF\xFF\xFF"),
		"follow its last field": append(run("RETURN 1"), 0),
	} {
		c.ok(begin, run("CREATE ()"))
		c.send(m, commit)
		c.failure("", text)
		c.expect("IGNORED")
		c.ok(reset)
	}
	c.send(runWith("CREATE ()", dict{}, dict{"mode": "x"}))
	c.failure("Request.Invalid", `"mode"`)
	c.ok(reset, message(0x54, 1))
	c.send(runWith("CREATE ()", dict{}, dict{"mode": "r", "db": nil}))
	c.failure("Statement.AccessMode", "")
	c.ok(reset)
	same(t, c.query("MATCH (n) RETURN count(n)"), "[[0]]")
}

func TestChunking(t *testing.T) {
	c := connect(t, servertest.Start(t), latest)
	for _, b := range append([]byte{0, 0, 0, 0}, chunked(1, run("RETURN 1"), pullAll)...) {
		c.write([]byte{b})
	}
	c.expect("SUCCESS")
	same(t, c.expect("SUCCESS").rows(), "[[1]]")

	// The sizes lie around the read buffer, one and two chunks, and a spill.
	for _, around := range []int{4 << 10, 0xFFFF, 2 * 0xFFFF, 256 << 10, 512 << 10} {
		for size := around - 24; size <= around+2; size++ {
			text := strings.Repeat("0123456789a", size/11+1)[:size]
			if got := c.ok(runWith("RETURN $p", dict{"p": text}, dict{}), pullAll).records[0].At(0).Str(); got != text {
				t.Fatalf("a string of %d bytes came back changed", size)
			}
		}
	}
}

func TestResetStopsARunningQuery(t *testing.T) {
	eachVersion(t, func(t *testing.T, c *client) {
		c.send(begin, run("CREATE ()"), pullAll, run(endless), pullAll, commit)
		for range 4 { // these arrive while the PULL runs
			c.expect("SUCCESS")
		}
		c.write(chunked(1, reset))
		c.failure("Transaction.Terminated", "")
		c.expect("IGNORED")
		c.expect("SUCCESS")
		same(t, c.query("MATCH (n) RETURN count(n)"), "[[0]]")
	})
}

func TestResetStopsAWaitForALock(t *testing.T) {
	s := servertest.Start(t)
	holder, waiter := connect(t, s, latest), connect(t, s, latest)
	holder.query("CREATE ()")
	holder.ok(begin, run("MATCH (n) SET n.x = 1"), pullAll)
	waiter.send(begin, run("MATCH (n) SET n.x = 2"), pullAll)
	waiter.expect("SUCCESS")
	waiter.send(reset)
	waiter.failure("", "")
	waiter.expect("IGNORED")
	waiter.expect("SUCCESS")
	holder.ok(commit)
	same(t, waiter.query("MATCH (n) RETURN n.x"), "[[1]]")
}

func TestRequestsBehindASlowOneAreKept(t *testing.T) {
	s := servertest.Start(t)
	holder, waiter := connect(t, s, latest), connect(t, s, latest)
	holder.query("CREATE ()")
	holder.ok(begin, run("MATCH (n) SET n.x = 1"), pullAll)
	waiter.send(begin, run("MATCH (n) SET n.x = n.x + 1"), pullAll)
	waiter.expect("SUCCESS") // sent by the watcher, which now reads ahead
	// The bytes of a RESET inside a parameter are no RESET.
	decoy := encoded("\xCD\x60\x00" + strings.Repeat("\x00\x02\xB0\x0F\x00\x00", 0x1000))
	waiter.send(runWith("MATCH (n) RETURN n.x, size($p)", dict{"p": decoy}, dict{}), pullAll)
	holder.ok(commit)
	for range 3 {
		waiter.expect("SUCCESS")
	}
	same(t, waiter.expect("SUCCESS").rows(), "[[2, 24576]]")
}

func TestVanishedClientIsRolledBack(t *testing.T) {
	s := servertest.Start(t)
	idle, busy := connect(t, s, latest), connect(t, s, latest)
	idle.ok(begin, run("CREATE ()"), pullAll)
	busy.ok(begin, run("CREATE ()"), pullAll, run(endless))
	busy.send(pullAll, commit)
	_, _ = idle.conn.Close(), busy.conn.Close()
	c := connect(t, s, latest)
	c.alone()
	same(t, c.query("MATCH (n) RETURN count(n)"), "[[0]]")
}

func TestRowsStream(t *testing.T) {
	c := connect(t, servertest.Start(t), latest)
	c.ok(run("UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b RETURN b"))
	same(t, c.ok(pull(dict{"n": 2})).rows(), "[[1], [2]]")
	c.send(pullAll)
	same(t, string(c.nextMessage()), "\xB1\x71\x91\x03")
	c.send(reset)
	for c.nextMessage()[1] == 0x71 {
		continue
	}
	c.expect("SUCCESS")
}

func TestShutdownTellsRunningQueries(t *testing.T) {
	s := servertest.Start(t)
	idle, busy := connect(t, s, latest), connect(t, s, latest)
	busy.send(run(endless), pullAll)
	busy.expect("SUCCESS")
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	busy.failure("Neo.TransientError.General.DatabaseUnavailable", "shutting down")
	busy.closed()
	idle.closed()
}
