package system

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/bench/workload"
)

const (
	user        = "neo4j"
	password    = "bench-password"
	listenLimit = time.Minute
	maxRetries  = 10
)

// connect waits for a server that was started at began, logs in and asks for a first answer.
func (s *Server) connect(ctx context.Context, addr string, began time.Time) error {
	if err := s.openSessions(ctx, addr); err != nil {
		return err
	}
	if _, err := s.query(ctx, "RETURN 1", nil); err != nil {
		return err
	}
	s.FirstAnswer = time.Since(began)
	return nil
}

func (s *Server) openSessions(ctx context.Context, addr string) error {
	for deadline := time.Now().Add(listenLimit); ; time.Sleep(time.Millisecond) {
		conn, err := net.Dial("tcp", addr)
		if err == nil {
			_ = conn.Close()
			break
		}
		if time.Now().After(deadline) || ctx.Err() != nil {
			return err
		}
	}
	driver, err := neo4j.NewDriverWithContext("bolt://"+addr, neo4j.BasicAuth(user, password, ""))
	if err != nil {
		return err
	}
	s.onStop(func() error { return driver.Close(context.WithoutCancel(ctx)) })
	for range workload.Clients + 1 {
		s.Clients = append(s.Clients, boltClient{driver.NewSession(ctx, neo4j.SessionConfig{DatabaseName: "neo4j"})})
	}
	return nil
}

// query runs a statement that is not measured.
func (s *Server) query(ctx context.Context, text string, params workload.Params) ([][]any, error) {
	const limit = 6 * time.Hour
	replies, err := s.Clients[0].Run(ctx, text, []workload.Params{params}, limit)
	if err == nil && replies[0].TimedOut {
		err = errors.New("timed out")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text, err)
	}
	return replies[0].Rows, nil
}

func (s *Server) queryAll(ctx context.Context, texts ...string) error {
	for _, text := range texts {
		if _, err := s.query(ctx, text, nil); err != nil {
			return err
		}
	}
	return nil
}

// Work returns how many rows the operators of a query pass on or look at, over all the parameters.
func (s *Server) Work(ctx context.Context, text string, params []workload.Params) (rows int64, err error) {
	for _, p := range params {
		result, err := s.Clients[0].(boltClient).session.Run(ctx, "PROFILE "+text, p)
		if err != nil {
			return 0, err
		}
		summary, err := result.Consume(ctx)
		if err != nil {
			return 0, err
		}
		rows += rowsUnder(summary.Profile())
	}
	return rows, nil
}

func rowsUnder(plan neo4j.ProfiledPlan) int64 {
	rows := max(plan.Records(), plan.DbHits())
	for _, child := range plan.Children() {
		rows += rowsUnder(child)
	}
	return rows
}

// boltClient runs statements in auto-commit.
type boltClient struct{ session neo4j.SessionWithContext }

func (c boltClient) Run(ctx context.Context, text string, params []workload.Params, limit time.Duration) ([]Reply, error) {
	var config []func(*neo4j.TransactionConfig)
	if limit > 0 {
		config = append(config, neo4j.WithTxTimeout(limit))
	}
	replies := make([]Reply, 0, len(params))
	var total time.Duration
	for _, p := range params {
		began := time.Now()
		records, err := c.collect(ctx, text, p, config)
		reply := Reply{Took: time.Since(began), TimedOut: hasCode(err, "TransactionTimedOut")}
		if limit > 0 && reply.Took >= limit && hasCode(err, "ProcedureCallFailed") { // as OpenGDS reports a time-out
			reply.TimedOut = true
		}
		if err != nil && !reply.TimedOut {
			return nil, err
		}
		if limit > 0 {
			reply.Rows = rowsOf(records)
		}
		replies = append(replies, reply)
		if total += reply.Took; limit > 0 && total >= limit {
			break
		}
	}
	return replies, nil
}

// collect tries again after a deadlock, as an application would.
func (c boltClient) collect(ctx context.Context, text string, params workload.Params, config []func(*neo4j.TransactionConfig)) ([]*neo4j.Record, error) {
	for attempt := 0; ; attempt++ {
		result, err := c.session.Run(ctx, text, params, config...)
		records, err := neo4j.CollectWithContext(ctx, result, err)
		if attempt == maxRetries || !hasCode(err, "DeadlockDetected") {
			return records, err
		}
	}
}

func hasCode(err error, part string) bool {
	failure, ok := errors.AsType[*neo4j.Neo4jError](err)
	return ok && strings.Contains(failure.Code, part)
}

func rowsOf(records []*neo4j.Record) [][]any {
	rows := make([][]any, len(records))
	for i, record := range records {
		rows[i] = record.Values
		for j, value := range rows[i] {
			if node, ok := value.(neo4j.Node); ok {
				rows[i][j] = node.Props
			}
		}
	}
	return rows
}
