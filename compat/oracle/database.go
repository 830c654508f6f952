// Package oracle runs the same statements on two databases and compares what they
// answer. It speaks only Bolt, through Neo4j's Go driver. Its tests compare graphd
// with itself under other indexes and planner rules, and with Neo4j.
//
// A Database belongs to one goroutine.
package oracle

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/compat/querygen"
)

// Database is a session on a server whose contents may be erased.
type Database struct {
	Name    string
	session neo4j.SessionWithContext
	graph   querygen.Query // what Load last ran
}

// Open starts a session, which lasts until the driver is closed.
func Open(ctx context.Context, name string, driver neo4j.DriverWithContext, config neo4j.SessionConfig) *Database {
	config.FetchSize = neo4j.FetchAll
	return &Database{Name: name, session: driver.NewSession(ctx, config)}
}

// Do runs statements that must succeed, each in a transaction of its own.
func (d *Database) Do(ctx context.Context, statements ...querygen.Query) error {
	for _, q := range statements {
		if answer := d.Commit(ctx, q); answer.Err != nil {
			return fmt.Errorf("%s: %s: %w", d.Name, q.Text, answer.Err)
		}
	}
	return nil
}

// Load runs a statement that replaces the whole graph. Try goes back to that graph.
func (d *Database) Load(ctx context.Context, graph querygen.Query) error {
	d.graph = graph
	return d.Do(ctx, graph)
}

// DropSchema drops all constraints, and all indexes but those for lookup.
func (d *Database) DropSchema(ctx context.Context) error {
	for _, kind := range []string{"CONSTRAINT", "INDEX"} {
		result, err := d.session.Run(ctx, "SHOW "+kind+" YIELD name, type WHERE type <> 'LOOKUP'", nil)
		records, err := neo4j.CollectWithContext(ctx, result, err)
		if err != nil {
			return err
		}
		for _, record := range records {
			drop := querygen.Query{Text: "DROP " + kind + " $name", Params: map[string]any{"name": record.Values[0]}}
			if err := d.Do(ctx, drop); err != nil {
				return err
			}
		}
	}
	return nil
}

// Commit runs a statement in a transaction of its own.
func (d *Database) Commit(ctx context.Context, q querygen.Query) *Answer {
	result, err := d.session.Run(ctx, q.Text, q.Params)
	return readAnswer(ctx, q, result, err)
}

var wholeGraph = querygen.Query{
	Text: "MATCH (n) RETURN n AS a, null AS r, null AS b UNION ALL MATCH (a)-[r]->(b) RETURN a, r, b",
}

// CommitAndRead is Commit for a statement that may write: the answer holds the
// graph that it left, whether it failed or not.
func (d *Database) CommitAndRead(ctx context.Context, q querygen.Query) (*Answer, error) {
	answer, graph := d.Commit(ctx, q), d.Commit(ctx, wholeGraph)
	answer.Graph = graph.Rows
	return answer, graph.Err
}

// Try runs a query and then undoes what it wrote. The query's own failure is part
// of the answer; the error is any other.
func (d *Database) Try(ctx context.Context, q querygen.Query) (*Answer, error) {
	switch {
	case !q.Writes:
		return d.Commit(ctx, q), nil
	case q.Commits:
		answer, err := d.CommitAndRead(ctx, q)
		return answer, errors.Join(err, d.Do(ctx, d.graph))
	}
	tx, err := d.session.BeginTransaction(ctx)
	if err != nil {
		return nil, err
	}
	run := func(q querygen.Query) *Answer {
		result, err := tx.Run(ctx, q.Text, q.Params)
		return readAnswer(ctx, q, result, err)
	}
	answer := run(q)
	if answer.Err == nil {
		graph := run(querygen.Query{Text: wholeGraph.Text, Loose: q.Loose})
		answer.Graph, err = graph.Rows, graph.Err
	}
	return answer, errors.Join(err, tx.Close(ctx))
}

// Plan returns the operators of a query's plan with their details, or "" for a query
// that commits. It uses PROFILE, because under EXPLAIN the driver gives an
// operator's last child in place of all the others.
func (d *Database) Plan(ctx context.Context, q querygen.Query) (_ string, err error) {
	if q.Commits {
		return "", nil
	}
	tx, err := d.session.BeginTransaction(ctx)
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, tx.Close(ctx)) }()
	result, err := tx.Run(ctx, "PROFILE "+q.Text, q.Params)
	if err != nil {
		return "", err
	}
	summary, err := result.Consume(ctx)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	var write func(op neo4j.ProfiledPlan, indent string)
	write = func(op neo4j.ProfiledPlan, indent string) {
		details, _ := op.Arguments()["Details"].(string)
		fmt.Fprintf(&text, "%s%s %s\n", indent, op.Operator(), details)
		for i, child := range op.Children() {
			write(child, indent+strings.Repeat("  ", len(op.Children())-1-i))
		}
	}
	write(summary.Profile(), "")
	return text.String(), nil
}
