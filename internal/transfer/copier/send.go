package copier

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/storage"
	"graphd/internal/transfer/dump"
	"graphd/internal/transfer/literal"
)

const batchRows = 5000

// ErrNotEmpty is the cause of a refusal to write to a database that has nodes. The caller
// knows which flag allows it.
var ErrNotEmpty = errors.New("the target is not empty")

// CheckEmpty fails with ErrNotEmpty if the database has a node.
func (s Server) CheckEmpty(ctx context.Context) error {
	session := s.session(ctx, neo4j.AccessModeWrite)
	defer session.Close(ctx)
	counts, err := countEach(ctx, session, []string{anyNode})
	if err == nil && counts[anyNode] > 0 {
		return fmt.Errorf("%w: it has %d nodes", ErrNotEmpty, counts[anyNode])
	}
	return err
}

type sender struct {
	Server
	*dump.Dump
	writer neo4j.SessionWithContext
	newIDs []int64 // the target's id of each node
	done   int64
}

// Send adds a dump to the database, in many transactions, and checks that the counts of
// each label and type have grown by just as much. The schema goes first, so that a target
// which cannot hold it is given no data.
func (s Server) Send(ctx context.Context, d *dump.Dump) error {
	w := &sender{Server: s, Dump: d, writer: s.session(ctx, neo4j.AccessModeWrite), newIDs: make([]int64, d.Graph.NodeIDLimit())}
	defer w.writer.Close(ctx)
	added := expectedCounts(d)
	patterns := slices.Sorted(maps.Keys(added))
	before, err := countEach(ctx, w.writer, patterns)
	if err != nil {
		return err
	}
	if err := w.sendSchema(ctx); err != nil {
		return err
	}
	if err := w.sendGraph(ctx); err != nil {
		return fmt.Errorf("%w; the target keeps the %d nodes and relationships that were written, so empty it before you try again", err, w.done)
	}
	after, err := countEach(ctx, w.writer, patterns)
	if err != nil {
		return err
	}
	for _, pattern := range patterns {
		if grown := after[pattern] - before[pattern]; grown != added[pattern] {
			return fmt.Errorf("the counts differ: the source has %d of %s, and the target gained %d; is something else writing to it?", added[pattern], pattern, grown)
		}
	}
	return nil
}

// expectedCounts returns the number of matches of each pattern that is checked.
func expectedCounts(d *dump.Dump) map[string]int64 {
	counts := map[string]int64{anyNode: int64(d.Graph.NodeCount()), anyRel: int64(d.Graph.RelCount())}
	for _, group := range d.Nodes {
		for _, label := range group.Labels {
			counts["(:"+literal.Name(label)+")"] += int64(len(group.IDs))
		}
	}
	for _, group := range d.Rels {
		counts["()-[:"+literal.Name(group.Type)+"]->()"] = int64(len(group.IDs))
	}
	return counts
}

func countEach(ctx context.Context, session neo4j.SessionWithContext, patterns []string) (map[string]int64, error) {
	return neo4j.ExecuteWrite(ctx, session, func(tx neo4j.ManagedTransaction) (counts map[string]int64, err error) {
		counts = map[string]int64{}
		for _, pattern := range patterns {
			if counts[pattern], err = count(ctx, tx, pattern); err != nil {
				return nil, err
			}
		}
		return counts, nil
	})
}

// write runs one statement in a transaction of its own. After a transient error the driver
// runs it again, so visit may see a record twice.
func (w *sender) write(ctx context.Context, query string, rows []any, visit func(*neo4j.Record) error) error {
	_, err := w.writer.ExecuteWrite(ctx, func(tx neo4j.ManagedTransaction) (any, error) {
		return nil, eachRecord(ctx, tx, query, map[string]any{"rows": rows}, visit)
	})
	if err == nil {
		w.done += int64(len(rows))
		w.report(w.done, w.Size())
	}
	return err
}

func ignore(*neo4j.Record) error { return nil }

func (w *sender) sendSchema(ctx context.Context) error {
	for _, statement := range w.Schema {
		if err := w.write(ctx, statement, nil, ignore); err != nil && !alreadyThere(statement, err) {
			return fmt.Errorf("the target refuses %s (--no-schema leaves out the schema): %w", statement, err)
		}
	}
	return nil
}

// alreadyThere reports whether err says that the target has such an index or constraint,
// under whatever name. An index that stands in a constraint's way does not count.
func alreadyThere(statement string, err error) bool {
	refusal, refused := errors.AsType[*neo4j.Neo4jError](err)
	if !refused {
		return false
	}
	switch refusal.Title() {
	case "EquivalentSchemaRuleAlreadyExists":
		return true
	case "IndexAlreadyExists":
		return !strings.HasPrefix(statement, "CREATE CONSTRAINT")
	}
	return false
}

func (w *sender) sendGraph(ctx context.Context) error {
	for _, group := range w.Nodes {
		query := "UNWIND $rows AS row CREATE (n" + group.Pattern() + ") SET n = row[1] RETURN row[0], id(n)"
		for batch := range dump.Batches(group.IDs, batchRows, w.Graph.NodeProps) {
			if err := w.write(ctx, query, w.nodeRows(batch), w.noteID); err != nil {
				return err
			}
		}
	}
	for _, group := range w.Rels {
		query := "UNWIND $rows AS row MATCH (a) WHERE id(a) = row[0] MATCH (b) WHERE id(b) = row[1] " +
			"CREATE (a)-[r:" + literal.Name(group.Type) + "]->(b) SET r = row[2]"
		for batch := range dump.Batches(group.IDs, batchRows, w.Graph.RelProps) {
			if err := w.write(ctx, query, w.relRows(batch), ignore); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *sender) nodeRows(batch []storage.NodeID) []any {
	rows := make([]any, len(batch))
	for i, id := range batch {
		rows[i] = []any{int64(id), propsToDriver(w.Graph.Names(), w.Graph.NodeProps(id))}
	}
	return rows
}

func (w *sender) noteID(record *neo4j.Record) error {
	var old, given int64
	if err := scan(record, &old, &given); err != nil {
		return err
	}
	if old < 0 || old >= int64(len(w.newIDs)) {
		return fmt.Errorf("the target answered for the node %d, which it was not sent", old)
	}
	w.newIDs[old] = given
	return nil
}

func (w *sender) relRows(batch []storage.RelID) []any {
	rows := make([]any, len(batch))
	for i, id := range batch {
		start, end, _ := w.Graph.RelEnds(id)
		rows[i] = []any{w.newIDs[start], w.newIDs[end], propsToDriver(w.Graph.Names(), w.Graph.RelProps(id))}
	}
	return rows
}
