package engine_test

import (
	"errors"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/auth"
	"graphd/internal/engine"
	"graphd/internal/guard"
	"graphd/internal/servertest"
	"graphd/internal/types"
)

const (
	endless          = "UNWIND range(1, 2000000000) AS i UNWIND range(1, 2000000000) AS j WITH i + j AS k WHERE k < 0 RETURN k"
	openTransactions = "SHOW TRANSACTIONS YIELD transactionId RETURN count(*)"
)

func TestQueryTimeout(t *testing.T) {
	_, c, _ := start(t, servertest.WithEngine(func(o *engine.Options) { o.QueryTimeout = 300 * time.Millisecond }))
	c.wantError(endless, "TransactionTimedOut")
	c.begin(neo4j.WithTxTimeout(time.Hour))
	c.want("RETURN 1", "1")
	time.Sleep(400 * time.Millisecond) // time between statements does not count
	c.want("RETURN 1", "1")
	c.wantError(endless, "TransactionTimedOut")
}

func TestClientTimeoutEndsALockWait(t *testing.T) {
	_, holder, waiter := start(t)
	holder.run("CREATE (:N)")
	holder.begin()
	holder.run("MATCH (n:N) SET n.x = 1")
	waiter.begin(neo4j.WithTxTimeout(50 * time.Millisecond))
	waiter.wantError("MATCH (n:N) SET n.x = 2", "LockClientStopped")
	holder.commit()
}

func TestSilentClientLosesItsLocks(t *testing.T) {
	_, silent, other := start(t, servertest.WithEngine(func(o *engine.Options) { o.IdleTimeout = 200 * time.Millisecond }))
	other.run("CREATE (:N {x: 0})")
	silent.begin()
	silent.run("MATCH (n:N) SET n.x = 100")
	silent.mustOpen("UNWIND range(1, 1000000) AS i RETURN i") // paused in mid-stream
	other.want("MATCH (n:N) SET n.x = n.x + 1 RETURN n.x", "1")
	other.eventually(openTransactions, "1")
	wantCode(t, silent.tryCommit(), "TransactionTimedOut")
}

func TestRunningQueryIsNotIdle(t *testing.T) {
	_, c, _ := start(t, servertest.WithEngine(func(o *engine.Options) { o.IdleTimeout = 100 * time.Millisecond }))
	result, err := c.session.Run(ctx, endless, nil, neo4j.WithTxTimeout(300*time.Millisecond))
	if err == nil {
		_, err = result.Collect(ctx)
	}
	wantCode(t, err, "TransactionTimedOutClientConfiguration")
}

func TestClientThatStopsReadingLosesItsLocks(t *testing.T) {
	s, other, _ := start(t)
	other.run("CREATE (:N {x: 0})")
	session := s.Engine.NewSession(auth.Unrestricted(), engine.ClientInfo{})
	defer session.Close()
	result, err := session.Run("MATCH (n:N) SET n.x = 100 RETURN n", nil, engine.TxOptions{Timeout: 500 * time.Millisecond})
	if err != nil {
		t.Fatal(err)
	}
	_, err = result.Pull(-1, func(engine.Entities, []types.Value) error {
		other.want("MATCH (n:N) SET n.x = n.x + 1 RETURN n.x", "1")
		return nil
	})
	if err == nil || !strings.Contains(err.Error(), "timeout") {
		t.Errorf("Pull = %v", err)
	}
}

func TestInterruptHoldsUntilReset(t *testing.T) {
	session := servertest.Start(t).Engine.NewSession(auth.Unrestricted(), engine.ClientInfo{})
	defer session.Close()
	result, err := session.Run(endless, nil, engine.TxOptions{})
	if err != nil {
		t.Fatal(err)
	}
	time.AfterFunc(10*time.Millisecond, session.Interrupt)
	_, pullErr := result.Pull(1, func(engine.Entities, []types.Value) error { return nil })
	_, runErr := session.Run("RETURN 1", nil, engine.TxOptions{})
	for _, err := range []error{pullErr, runErr} {
		if known, ok := errors.AsType[*types.Error](err); !ok || known.Class != types.Terminated {
			t.Errorf("error %v, want Terminated", err)
		}
	}
	session.Reset()
	if _, err := session.Run("RETURN 1", nil, engine.TxOptions{}); err != nil {
		t.Error(err)
	}
}

func TestTerminateTransactions(t *testing.T) {
	_, victim, admin := start(t)
	victim.begin(neo4j.WithTxMetadata(map[string]any{"job": "victim"}))
	victim.run("CREATE (:N)")
	wait := victim.background(endless)
	admin.eventually("SHOW TRANSACTIONS YIELD metaData, currentQuery WHERE currentQuery STARTS WITH 'UNWIND' RETURN metaData", "{job: 'victim'}")
	admin.want(`SHOW TRANSACTIONS YIELD transactionId AS id, metaData WHERE metaData.job = 'victim'
		TERMINATE TRANSACTIONS id YIELD message RETURN message`, "'Transaction terminated.'")
	_, err := wait()
	wantCode(t, err, "Terminated")
	admin.want("MATCH (n) RETURN count(n)", "0")
}

func TestDroppingADatabaseEndsItsTransactions(t *testing.T) {
	s, admin, _ := start(t)
	admin.run("CREATE DATABASE other")
	user := connect(t, s.Driver(), neo4j.SessionConfig{DatabaseName: "other"})
	user.begin()
	user.run("CREATE ()")
	admin.run("CREATE OR REPLACE DATABASE other")
	wantCode(t, user.tryCommit(), "DatabaseUnavailable")
	user.want("MATCH (n) RETURN count(n)", "0")
}

func TestDepthOfAQuery(t *testing.T) {
	_, c, _ := start(t, servertest.WithEngine(func(o *engine.Options) { o.MaxDepth = 20 }))
	nested := func(depth int) string {
		return "RETURN " + strings.Repeat("(", depth) + "1" + strings.Repeat(")", depth)
	}
	c.wantError(nested(25), "SyntaxError")
	c.want(nested(15), "1")
}

func TestMemoryLimit(t *testing.T) {
	const outOfMemory = "MemoryPoolOutOfMemoryError"
	runtime.GC()
	limit := guard.LiveHeap() + 60<<20
	_, c, _ := start(t, servertest.WithEngine(func(o *engine.Options) { o.MaxMemory = limit }))

	c.want("UNWIND range(1, 100000) AS i RETURN size(collect(i))", "100000")
	for _, query := range []string{
		"UNWIND range(1, 100000000) AS i RETURN size(collect(i))",
		"UNWIND range(1, 100000000) AS i RETURN i ORDER BY -i",
		"RETURN size(reduce(s = 'x', i IN range(1, 29) | s + s))",
		"CREATE (n) WITH n UNWIND range(1, 100000000) AS i RETURN i",
		"UNWIND range(1, 100000000) AS i CREATE ({i: i})",
	} {
		c.wantError(query, outOfMemory)
	}
	c.want("MATCH (n) RETURN count(n)", "0")

	const fill = "UNWIND range(1, 10) AS i CREATE (:Big {text: $text})"
	text := strings.Repeat("x", 10_000)
	var err error
	for i := 0; err == nil && i < 2000; i++ {
		_, err = c.try(fill, "text", text)
	}
	wantCode(t, err, outOfMemory)
	c.want("MATCH (n:Big) RETURN count(n) > 2000", "true")
	c.run("MATCH (n:Big) DETACH DELETE n")
	c.run(fill, "text", text)
}
