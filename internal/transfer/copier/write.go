package copier

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/transfer/dump"
	"graphd/internal/transfer/literal"
)

// A batch is written once it has so many rows, or about so many bytes.
const (
	batchRows  = 5000
	batchBytes = 2 << 20
)

// writer is the sink that adds to a database, a transaction for each batch.
type writer struct {
	ctx     context.Context
	session neo4j.SessionWithContext
	ids     []int64          // the target's id of each node, by its number
	added   map[string]int64 // the matches of each pattern that is checked, the batch included
	written Counts
	err     error // why the target did not take a batch

	batch      map[string][]any // the rows of each statement
	held       Counts
	batchBytes int
}

func (w *writer) addNode(labels []string, properties map[string]any) error {
	slices.Sort(labels)
	for _, label := range labels {
		w.added["(:"+literal.Name(label)+")"]++
	}
	w.added[anyNode]++
	w.held.Nodes++
	w.ids = append(w.ids, -1)
	return w.hold(assignments("UNWIND $rows AS row CREATE (e"+dump.NodeGroup{Labels: labels}.Pattern()+")", "RETURN row[0], id(e)",
		[]any{len(w.ids) - 1}, properties))
}

func (w *writer) addRel(start, end int, relType string, properties map[string]any) error {
	if w.held.Nodes > 0 { // their ids are needed
		if err := w.flush(); err != nil {
			return err
		}
	}
	name := literal.Name(relType)
	w.added["()-[:"+name+"]->()"]++
	w.added[anyRel]++
	w.held.Relationships++
	return w.hold(assignments("UNWIND $rows AS row MATCH (a) WHERE id(a) = row[0] MATCH (b) WHERE id(b) = row[1] CREATE (a)-[e:"+name+"]->(b)", "",
		[]any{w.ids[start], w.ids[end]}, properties))
}

func (w *writer) hold(statement string, row []any) error {
	w.batch[statement] = append(w.batch[statement], row)
	if w.batchBytes += roughSize(row); w.batchBytes < batchBytes && w.held.Nodes+w.held.Relationships < batchRows {
		return nil
	}
	return w.flush()
}

// flush writes the batch. After a transient error the driver does so again, and noteID then
// replaces the ids of the first try.
func (w *writer) flush() error {
	_, w.err = w.session.ExecuteWrite(w.ctx, func(tx neo4j.ManagedTransaction) (any, error) {
		for _, statement := range slices.Sorted(maps.Keys(w.batch)) {
			if err := eachRecord(w.ctx, tx, statement, map[string]any{"rows": w.batch[statement]}, w.noteID); err != nil {
				return nil, err
			}
		}
		return nil, nil
	}, unhurried)
	if w.err != nil {
		return w.err
	}
	w.written.Nodes += w.held.Nodes
	w.written.Relationships += w.held.Relationships
	w.held, w.batchBytes = Counts{}, 0
	clear(w.batch)
	return nil
}

func (w *writer) noteID(record *neo4j.Record) error {
	var number, given int64
	if err := scan(record, &number, &given); err != nil {
		return err
	}
	if number < 0 || number >= int64(len(w.ids)) {
		return fmt.Errorf("the target answered for the node %d, which it was not sent", number)
	}
	w.ids[number] = given
	return nil
}
