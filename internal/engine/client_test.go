package engine_test

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/builtin/procedures"
	"graphd/internal/servertest"
	"graphd/internal/types"
	"graphd/tck/notation"
)

var ctx = context.Background()

// client is one driver session. It never retries, so every failure shows.
type client struct {
	t       *testing.T
	session neo4j.SessionWithContext
	tx      neo4j.ExplicitTransaction
}

func connect(t *testing.T, driver neo4j.DriverWithContext, config ...neo4j.SessionConfig) *client {
	c := &client{t: t, session: driver.NewSession(ctx, append(config, neo4j.SessionConfig{})[0])}
	t.Cleanup(func() { _ = c.session.Close(ctx) })
	return c
}

// start returns a server and two clients of it.
func start(t *testing.T, options ...servertest.Option) (s *servertest.Server, a, b *client) {
	s = servertest.Start(t, options...)
	return s, connect(t, s.Driver()), connect(t, s.Driver())
}

func (c *client) begin(options ...func(*neo4j.TransactionConfig)) {
	c.t.Helper()
	var err error
	if c.tx, err = c.session.BeginTransaction(ctx, options...); err != nil {
		c.t.Errorf("begin: %v", err)
	}
}

func (c *client) tryCommit() error {
	tx := c.tx
	c.tx = nil
	return tx.Commit(ctx)
}

func (c *client) commit() {
	c.t.Helper()
	if err := c.tryCommit(); err != nil {
		c.t.Errorf("commit: %v", err)
	}
}

func (c *client) rollback() {
	_ = c.tx.Close(ctx)
	c.tx = nil
}

// open starts a statement; params alternates between names and values.
func (c *client) open(query string, params ...any) (neo4j.ResultWithContext, error) {
	named := map[string]any{}
	for i := 0; i < len(params); i += 2 {
		named[params[i].(string)] = params[i+1]
	}
	if c.tx != nil {
		return c.tx.Run(ctx, query, named)
	}
	return c.session.Run(ctx, query, named)
}

// try returns a statement's rows, joined by "; ".
func (c *client) try(query string, params ...any) (string, error) {
	result, err := c.open(query, params...)
	if err != nil {
		return "", err
	}
	records, err := result.Collect(ctx)
	return strings.Join(formatRows(records), "; "), err
}

func formatRows(records []*neo4j.Record) []string {
	rows := make([]string, len(records))
	for i, record := range records {
		cells := make([]string, len(record.Values))
		for j, value := range record.Values {
			cells[j] = notation.Format(value)
		}
		rows[i] = strings.Join(cells, " | ")
	}
	return rows
}

func (c *client) run(query string, params ...any) string {
	c.t.Helper()
	rows, err := c.try(query, params...)
	if err != nil {
		c.t.Errorf("%s: %v", query, err)
	}
	return rows
}

func (c *client) want(query, rows string, params ...any) {
	c.t.Helper()
	if got := c.run(query, params...); got != rows {
		c.t.Errorf("%s\n got %s\nwant %s", query, got, rows)
	}
}

func (c *client) wantError(query, code string, params ...any) {
	c.t.Helper()
	_, err := c.try(query, params...)
	wantCode(c.t, err, code)
}

// eventually waits until a statement gives the rows.
func (c *client) eventually(query, rows string) {
	c.t.Helper()
	for deadline := time.Now().Add(20 * time.Second); c.run(query) != rows; time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.t.Fatalf("%s never gave %s", query, rows)
		}
	}
}

// background starts a statement, and returns the function that waits for it.
func (c *client) background(query string) func() (string, error) {
	var rows string
	var err error
	var wg sync.WaitGroup
	wg.Go(func() { rows, err = c.try(query) })
	return func() (string, error) {
		wg.Wait()
		return rows, err
	}
}

// codeOf returns the last part of an error's status code, or "" for nil.
func codeOf(err error) string {
	if known, ok := errors.AsType[*neo4j.Neo4jError](err); ok {
		return known.Title()
	}
	if err != nil {
		return err.Error()
	}
	return ""
}

func wantCode(t *testing.T, err error, code string) {
	t.Helper()
	if codeOf(err) != code {
		t.Errorf("error %v, want code %q", err, code)
	}
}

// define registers a procedure with no arguments and no columns.
func define(s *servertest.Server, name string, call func(*procedures.Context) error) {
	s.Engine.RegisterProcedure(&procedures.Procedure{
		ProcedureSignature: types.ProcedureSignature{Name: name},
		Call:               func(c *procedures.Context, _ []types.Value, _ procedures.Yield) error { return call(c) },
	})
}

// interleave runs query on c, and runs meanwhile when query first calls test.pause().
func interleave(s *servertest.Server, c *client, query string, meanwhile func()) string {
	c.t.Helper()
	var once sync.Once
	define(s, "test.pause", func(*procedures.Context) error {
		once.Do(meanwhile)
		return nil
	})
	return c.run(query)
}
