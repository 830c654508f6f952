package copier

import (
	"context"
	"errors"
	"fmt"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/storage"
	"graphd/internal/transfer/dump"
)

var errChanged = errors.New("the source changed while it was read; stop its writers, and try again")

type fetcher struct {
	Server
	builder    *storage.Builder
	nodes      map[int64]storage.NodeID // by the source's id
	rels       int64
	total      int64
	props      []storage.Prop
	packedRoom []byte
}

// Fetch reads the database in one transaction. On graphd that is one snapshot. Neo4j has
// none to give, so Fetch fails if it sees the counts change or a relationship dangle.
func (s Server) Fetch(ctx context.Context, withSchema bool) (*dump.Dump, error) {
	session := s.session(ctx, neo4j.AccessModeRead)
	defer session.Close(ctx)
	tx, err := session.BeginTransaction(ctx)
	if err != nil {
		return nil, err
	}
	defer tx.Close(ctx)
	var statements []string
	if withSchema {
		if statements, err = fetchSchema(ctx, tx); err != nil {
			return nil, fmt.Errorf("reading the schema (--no-schema leaves it out): %w", err)
		}
	}
	f := &fetcher{Server: s, builder: storage.NewBuilder(storage.Options{}), nodes: map[int64]storage.NodeID{}}
	if err := f.fetchGraph(ctx, tx); err != nil {
		return nil, err
	}
	db, err := f.builder.Finish(0)
	if err != nil {
		return nil, err
	}
	d := dump.Of(db)
	d.Schema = statements
	return d, nil
}

func countAll(ctx context.Context, tx runner) (counts [2]int64, err error) {
	if counts[0], err = count(ctx, tx, anyNode); err == nil {
		counts[1], err = count(ctx, tx, anyRel)
	}
	return counts, err
}

func (f *fetcher) fetchGraph(ctx context.Context, tx runner) error {
	before, err := countAll(ctx, tx)
	if err != nil {
		return err
	}
	f.total = before[0] + before[1]
	if err := eachRecord(ctx, tx, "MATCH (n) RETURN id(n), labels(n), properties(n)", nil, f.addNode); err != nil {
		return err
	}
	if err := eachRecord(ctx, tx, "MATCH (a)-[r]->(b) RETURN id(a), id(b), type(r), properties(r)", nil, f.addRel); err != nil {
		return err
	}
	after, err := countAll(ctx, tx)
	if err == nil && (after != before || after != [2]int64{int64(len(f.nodes)), f.rels}) {
		return errChanged
	}
	return err
}

func (f *fetcher) addNode(record *neo4j.Record) error {
	var id int64
	var names []any
	var properties map[string]any
	if err := scan(record, &id, &names, &properties); err != nil {
		return err
	}
	if _, seen := f.nodes[id]; seen {
		return errChanged
	}
	props, err := f.pack(properties)
	if err != nil {
		return fmt.Errorf("the node with id %d: %w", id, err)
	}
	labels := make([]storage.LabelID, len(names))
	for i, name := range texts(names) {
		labels[i] = f.builder.Names().InternLabel(name)
	}
	node := storage.NodeID(len(f.nodes))
	f.nodes[id] = node
	f.advance()
	return f.builder.AddNode(node, labels, props)
}

func (f *fetcher) addRel(record *neo4j.Record) error {
	var startID, endID int64
	var relType string
	var properties map[string]any
	if err := scan(record, &startID, &endID, &relType, &properties); err != nil {
		return err
	}
	start, hasStart := f.nodes[startID]
	end, hasEnd := f.nodes[endID]
	if !hasStart || !hasEnd {
		return errChanged
	}
	props, err := f.pack(properties)
	if err != nil {
		return fmt.Errorf("a relationship from the node with id %d: %w", startID, err)
	}
	rel := storage.RelID(f.rels)
	f.rels++
	f.advance()
	return f.builder.AddRel(rel, start, end, f.builder.Names().InternType(relType), props)
}

func (f *fetcher) advance() {
	if done := int64(len(f.nodes)) + f.rels; done%fetchSize == 0 {
		f.report(min(done, f.total), f.total)
	}
}

func (f *fetcher) pack(properties map[string]any) (_ storage.Props, err error) {
	f.props = f.props[:0]
	for key, x := range properties {
		value, err := fromDriver(x)
		if err != nil {
			return "", fmt.Errorf("the property %q: %w", key, err)
		}
		f.props = append(f.props, storage.Prop{Key: f.builder.Names().InternKey(key), Value: value})
	}
	f.packedRoom, err = storage.PackProps(f.packedRoom[:0], f.props)
	return storage.Props(f.packedRoom), err
}

// texts returns the items of a list of strings; null has none.
func texts(list any) []string {
	items, _ := list.([]any)
	all := make([]string, len(items))
	for i, item := range items {
		all[i] = fmt.Sprint(item)
	}
	return all
}
