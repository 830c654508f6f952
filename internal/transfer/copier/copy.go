package copier

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/transfer/literal"
)

// ErrNotEmpty is the cause of a refusal to write to a database that has nodes. The caller
// knows which flag allows it.
var ErrNotEmpty = errors.New("the target is not empty")

// Options says how to copy.
type Options struct {
	Append   bool // the target may have nodes
	NoSchema bool
}

// Counts is how much a target was given.
type Counts struct{ Nodes, Relationships, Schema int }

// CopyTo adds the database to a target, in many transactions, and checks that the counts of
// each label and type have grown by just as much. The schema goes first, so that constraints
// guard the data. Its memory is one batch, and two ids for each node.
func (s Server) CopyTo(ctx context.Context, target Server, options Options) (Counts, error) {
	w := &writer{ctx: ctx, session: target.session(ctx, neo4j.AccessModeWrite), added: map[string]int64{}, batch: map[string][]any{}}
	defer w.session.Close(ctx)
	before, err := w.countAllNames()
	if err != nil {
		return Counts{}, fmt.Errorf("the target: %w", err)
	}
	if before[anyNode] > 0 && !options.Append {
		return Counts{}, fmt.Errorf("%w: it has %d nodes", ErrNotEmpty, before[anyNode])
	}
	if err = s.pour(ctx, w, options); w.err != nil {
		err = fmt.Errorf("writing to the target: %w", w.err)
	} else if err != nil {
		err = fmt.Errorf("reading from the source: %w", err)
	} else {
		err = w.checkCounts(before)
	}
	if err != nil {
		return w.written, fmt.Errorf("%w. %s", err, aftermath(w.written, before[anyNode]))
	}
	return w.written, nil
}

func (s Server) pour(ctx context.Context, w *writer, options Options) error {
	if !options.NoSchema {
		if err := s.copySchema(ctx, w); err != nil {
			return err
		}
	}
	r, err := s.beginReading(ctx)
	if err != nil {
		return err
	}
	defer r.session.Close(ctx)
	if err := r.readGraph(ctx, w); err != nil {
		return err
	}
	return w.flush()
}

// copySchema has a transaction of its own at the source, which would otherwise sit idle while
// the target builds indexes.
func (s Server) copySchema(ctx context.Context, w *writer) error {
	r, err := s.beginReading(ctx)
	if err != nil {
		return err
	}
	statements, err := r.readSchema(ctx)
	if err = errors.Join(err, r.session.Close(ctx)); err != nil {
		return err
	}
	for _, statement := range statements {
		_, err := w.session.ExecuteWrite(ctx, func(tx neo4j.ManagedTransaction) (any, error) {
			return nil, eachRecord(ctx, tx, statement, nil, func(*neo4j.Record) error { return nil })
		}, unhurried)
		refusal, refused := errors.AsType[*neo4j.Neo4jError](err)
		switch {
		case err == nil || refused && refusal.Title() == "EquivalentSchemaRuleAlreadyExists":
			w.written.Schema++
		case refused && (refusal.Category() == "Schema" || refusal.Category() == "Statement" || refusal.Title() == "InvalidArguments"):
			s.warn("skipped %s: %s", statement, refusal.Msg)
		default:
			w.err = fmt.Errorf("%s (--no-schema leaves out the schema): %w", statement, err)
			return w.err
		}
	}
	return nil
}

// aftermath says what a failed copy has left. It never advises deleting what the source lacks.
func aftermath(written Counts, nodesBefore int64) string {
	kept := fmt.Sprintf("The target keeps the %d nodes and %d relationships that were written", written.Nodes, written.Relationships)
	switch {
	case written.Nodes == 0:
		return "No node was written"
	case nodesBefore == 0:
		return kept + "; it had none before. Remove those before you try again"
	}
	return fmt.Sprintf("%s, beside the %d nodes of its own. Another --append would add them a second time", kept, nodesBefore)
}

func (w *writer) checkCounts(before map[string]int64) error {
	patterns := slices.Sorted(maps.Keys(w.added))
	after, err := w.countEach(patterns)
	if err != nil {
		return err
	}
	for _, pattern := range patterns {
		if grown := after[pattern] - before[pattern]; grown != w.added[pattern] {
			return fmt.Errorf("the counts differ, as if something else writes to the target: the source has %d of %s, and the target gained %d",
				w.added[pattern], pattern, grown)
		}
	}
	return nil
}

// countAllNames counts the target's nodes and relationships, in all and for each label and type.
func (w *writer) countAllNames() (map[string]int64, error) {
	counts, err := w.countEach([]string{anyNode})
	if err != nil || counts[anyNode] == 0 {
		return counts, err
	}
	patterns := []string{anyNode, anyRel}
	for query, form := range map[string]string{"CALL db.labels()": "(:%s)", "CALL db.relationshipTypes()": "()-[:%s]->()"} {
		result, err := w.session.Run(w.ctx, query, nil)
		records, err := neo4j.CollectWithContext(w.ctx, result, err)
		if err != nil {
			return nil, err
		}
		for _, record := range records {
			patterns = append(patterns, fmt.Sprintf(form, literal.Name(fmt.Sprint(record.Values[0]))))
		}
	}
	return w.countEach(patterns)
}

func (w *writer) countEach(patterns []string) (map[string]int64, error) {
	return neo4j.ExecuteWrite(w.ctx, w.session, func(tx neo4j.ManagedTransaction) (counts map[string]int64, err error) {
		counts = map[string]int64{}
		for _, pattern := range patterns {
			if counts[pattern], err = count(w.ctx, tx, pattern); err != nil {
				return nil, err
			}
		}
		return counts, nil
	}, unhurried)
}

// Holds reports whether a query gives a row. An error counts as none.
func (s Server) Holds(ctx context.Context, query string) bool {
	session := s.session(ctx, neo4j.AccessModeRead)
	defer session.Close(ctx)
	result, err := session.Run(ctx, query, nil)
	return err == nil && result.Next(ctx)
}
