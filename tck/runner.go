package tck

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

const scenarioTimeout = 30 * time.Second

// Mode is the kind of transaction in which a scenario's query runs.
type Mode string

// The two modes. Set-up queries use AutoCommit in both.
const (
	AutoCommit Mode = "autocommit"
	Explicit   Mode = "explicit"
)

// Database is an empty graph that a Runner has to itself.
type Database struct {
	Driver neo4j.DriverWithContext
	// Register adds a test procedure. It is nil for a server in another process.
	Register func(Procedure) error
	Close    func()
}

// Runner runs scenarios one after another. It keeps its database until a
// scenario may have changed it, which is fast and also puts the server's plan
// cache to the test.
type Runner struct {
	Open     func(context.Context) (*Database, error)
	Mode     Mode
	GraphDir string // the folder of the TCK's named graphs
	// CodesOnly judges an error by its status code alone, for a server that
	// does not report the TCK's phase and detail.
	CodesOnly bool

	db *Database
}

// Failure says why a scenario failed.
type Failure struct {
	Query string // the last query sent on the scenario's behalf
	Err   error
}

// Run runs one scenario and returns nil if it passes.
func (r *Runner) Run(s *Scenario) *Failure {
	ctx, cancel := context.WithTimeout(context.Background(), scenarioTimeout)
	defer cancel()
	if r.db == nil {
		db, err := r.Open(ctx)
		if err != nil {
			return &Failure{Err: fmt.Errorf("opening a database: %w", err)}
		}
		r.db = db
	}
	x := &execution{Runner: r}
	err := x.runSteps(ctx, s.Steps)
	if x.dirty || err != nil {
		r.Close()
	}
	if err != nil {
		return &Failure{Query: x.query, Err: err}
	}
	return nil
}

// Close releases the runner's database.
func (r *Runner) Close() {
	if r.db != nil {
		r.db.Close()
		r.db = nil
	}
}

// execution is the state of one scenario.
type execution struct {
	*Runner
	params  map[string]any
	dirty   bool // whether the database may differ from a new one
	query   string
	outcome *outcome       // of the latest query or control query
	effects map[string]int // of the latest query
}

// outcome is all that the server said about one query.
type outcome struct {
	columns []string
	rows    [][]any
	summary neo4j.ResultSummary
	err     error
	started bool // whether the server accepted RUN
	judged  bool // whether a step has looked at this outcome
}

func (x *execution) runSteps(ctx context.Context, steps []Step) error {
	for _, step := range steps {
		if err := x.runStep(ctx, step); err != nil {
			return err
		}
	}
	if x.outcome == nil {
		return errors.New("the scenario runs no query")
	}
	return x.requireJudged()
}

func (x *execution) requireJudged() error {
	if x.outcome != nil && !x.outcome.judged {
		return errors.New("no step checks the query's result")
	}
	return nil
}

func (x *execution) setUp(ctx context.Context, query string) error {
	x.dirty, x.query = true, query
	if o := x.send(ctx, AutoCommit, query, x.params); o.err != nil {
		return fmt.Errorf("set-up failed: %s", describe(o.err))
	}
	return nil
}

// execute runs the query under test and measures its side effects.
func (x *execution) execute(ctx context.Context, query string) error {
	var before graphState
	if x.dirty {
		var err error
		if before, err = x.readGraph(ctx); err != nil {
			return err
		}
	}
	if err := x.observe(ctx, query); err != nil {
		return err
	}
	after, err := x.readGraph(ctx)
	if err != nil {
		return errors.Join(x.outcome.err, err)
	}
	x.effects = sideEffects(before, after)
	x.dirty = x.dirty || len(x.effects) > 0
	return nil
}

// observe runs a query whose outcome the following steps judge.
func (x *execution) observe(ctx context.Context, query string) error {
	if err := x.requireJudged(); err != nil {
		return err
	}
	x.query, x.outcome = query, x.send(ctx, x.Mode, query, x.params)
	if summary := x.outcome.summary; summary != nil && summary.StatementType() != neo4j.StatementTypeReadOnly {
		x.dirty = true
	}
	return nil
}

// send runs a query in a transaction of its own and commits it.
func (x *execution) send(ctx context.Context, mode Mode, query string, params map[string]any) *outcome {
	session := x.db.Driver.NewSession(ctx, neo4j.SessionConfig{})
	defer session.Close(ctx)
	o := &outcome{}
	if mode == AutoCommit {
		result, err := session.Run(ctx, query, params)
		if o.err = err; err == nil {
			o.err = o.read(ctx, result)
		}
		return o
	}
	o.err = o.runInTransaction(ctx, session, query, params)
	return o
}

func (o *outcome) runInTransaction(ctx context.Context, session neo4j.SessionWithContext, query string, params map[string]any) error {
	tx, err := session.BeginTransaction(ctx)
	if err != nil {
		return err
	}
	result, err := tx.Run(ctx, query, params)
	if err != nil {
		return err
	}
	if err := o.read(ctx, result); err != nil {
		return err
	}
	return tx.Commit(ctx)
}

func (o *outcome) read(ctx context.Context, result neo4j.ResultWithContext) (err error) {
	o.started = true
	if o.columns, err = result.Keys(); err != nil {
		return err
	}
	for result.Next(ctx) {
		o.rows = append(o.rows, result.Record().Values)
	}
	o.summary, err = result.Consume(ctx)
	return err
}

func firstLine(s string) string {
	line, _, _ := strings.Cut(s, "\n")
	return line
}
